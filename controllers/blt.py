"""Luyben's biggest-log-modulus tuning (BLT) of one PI loop for each output of a square process."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from controllers.pid import Tuning

Real = NDArray[np.float64]
Complex = NDArray[np.complex128]

DECIBELS_PER_LOOP = 2.0  # Luyben's limit on the closed-loop peak
DETUNINGS = np.geomspace(1.0, 50.0, 30)  # the factors that are searched, 1 being Ziegler-Nichols


class TuningError(ValueError):
    """The method has no answer for this process. The message says why."""


@dataclass(frozen=True)
class FrequencyResponse:
    """Of a stable process. The grid must start well below its slowest mode and resolve its delays."""

    frequencies: Real  # rad/s, rising
    matrices: Complex  # one outputs-by-inputs matrix for each frequency

    def delayed(self, delay_s: float) -> "FrequencyResponse":
        shift = np.exp(-1j * self.frequencies * delay_s)
        return FrequencyResponse(self.frequencies, self.matrices * shift[:, None, None])


def first_order_response(gains: Real, lags_s: Real, frequencies: Real) -> FrequencyResponse:
    return FrequencyResponse(frequencies, gains / (1 + 1j * frequencies[:, None, None] * lags_s))


def ziegler_nichols(process: FrequencyResponse, loop: int) -> Tuning:
    """The PI settings of one loop with the others open."""
    response = process.matrices[:, loop, loop]
    sign = np.sign(response[0].real)
    lag = -np.unwrap(np.angle(sign * response))
    beyond = np.flatnonzero(lag >= np.pi)
    if not beyond.size:
        raise TuningError(f"loop {loop + 1} never lags by half a cycle, so it has no ultimate gain")
    around = slice(beyond[0] - 1, beyond[0] + 1)
    frequency = np.interp(np.pi, lag[around], process.frequencies[around])
    magnitude = np.interp(np.pi, lag[around], np.abs(response[around]))
    return Tuning(gain=float(sign / magnitude / 2.2), integral_s=float(2 * np.pi / frequency / 1.2))


def _return_difference(process: FrequencyResponse, tunings: list[Tuning]) -> Complex:
    gains = np.array([tuning.gain for tuning in tunings])
    integrals_s = np.array([tuning.integral_s for tuning in tunings])
    controllers = gains * (1 + 1 / (1j * process.frequencies[:, None] * integrals_s))
    return np.linalg.det(np.eye(len(tunings)) + process.matrices * controllers[:, None, :])


def log_modulus(process: FrequencyResponse, tunings: list[Tuning]) -> float:
    """The closed loop's biggest log modulus in dB, or infinity if it is unstable."""
    difference = _return_difference(process, tunings)
    # Nyquist: each integrator starts a quarter turn behind, and a stable loop gives back just that.
    phase = np.unwrap(np.angle(difference * 1j ** len(tunings)))
    if abs(phase[0]) > np.pi / 2 or abs(phase[-1] - len(tunings) * np.pi / 2) > np.pi:
        return np.inf
    return float(20 * np.log10(np.abs(1 - 1 / difference).max()))


def _least(acceptable: Callable[[float], bool]) -> float:
    low = DETUNINGS[0]
    for high in DETUNINGS:
        if acceptable(high):
            break
        low = high
    else:
        raise TuningError("no detuning of the Ziegler-Nichols settings makes the loops settle together")
    while high - low > 1e-4 * high:
        middle = (low + high) / 2
        low, high = (low, middle) if acceptable(middle) else (middle, high)
    return float(high)


def tune(process: FrequencyResponse) -> list[Tuning]:
    """Ziegler-Nichols settings, all detuned by the least factor that keeps the peak within the limit."""
    loops = process.matrices.shape[1]
    tight = [ziegler_nichols(process, loop) for loop in range(loops)]

    def detuned(factor: float) -> list[Tuning]:
        return [Tuning(tuning.gain / factor, tuning.integral_s * factor) for tuning in tight]

    return detuned(_least(lambda factor: log_modulus(process, detuned(factor)) <= DECIBELS_PER_LOOP * loops))
