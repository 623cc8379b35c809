"""Design of inferential feedforward from gains. Equation numbers are Zhang and Agustriyanto's."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from controllers.blt import FrequencyResponse
from controllers.pid import Tuning

Matrix = NDArray[np.float64]

WORST_CONDITION = 1e10  # beyond this an inverse is mostly rounding error


class DesignError(ValueError):
    """No feedforward can be designed as asked. The message is for the user."""


@dataclass(frozen=True)
class Gains:
    """Steady-state gains, with a row for each output and a column for each cause."""

    process: Matrix  # G: primary outputs from the manipulated variables
    disturbance: Matrix  # Gd1: primary outputs from the disturbances
    secondary: Matrix  # Gs: secondary readings from the manipulated variables
    secondary_disturbance: Matrix  # Gd2: secondary readings from the disturbances

    def using(self, sensors: Sequence[int]) -> "Gains":
        """With only these secondary readings."""
        rows = list(sensors)
        return Gains(self.process, self.disturbance, self.secondary[rows], self.secondary_disturbance[rows])

    @property
    def inference(self) -> Matrix:
        """Gd1 Gd2⁺: how far the primary outputs will drift for a drift of the secondary readings."""
        return self.disturbance @ np.linalg.pinv(self.secondary_disturbance)

    @property
    def correction(self) -> Matrix:
        """A of Eq. 9: the moves that cancel that drift."""
        return -np.linalg.solve(self.process, self.inference).astype(np.float64)


@dataclass(frozen=True)
class Robustness:
    """The paper's measures for choosing sensors (section 2.2.4). Small norms tolerate model error."""

    correction_norm: float  # largest singular value of G⁻¹ Gd1 Gd2⁺
    inference_norm: float  # largest singular value of Gd1 Gd2⁺
    process: Matrix  # GN of Eq. 17: the gains that the feedback loops see
    relative_gain: float  # of GN's first loop; 1 means that the loops do not interact


def relative_gain(process: Matrix) -> float:
    if np.linalg.cond(process) > WORST_CONDITION:
        return np.nan
    return float(process[0, 0] * np.linalg.inv(process)[0, 0])


def compensated_process(gains: Gains, compensation: float = 1.0) -> Matrix:
    """Eq. 17."""
    return gains.process - compensation * gains.inference @ gains.secondary


def robustness(gains: Gains, compensation: float = 1.0) -> Robustness:
    """The norms are those of full compensation, since a factor scales them alike for any sensors."""
    process = compensated_process(gains, compensation)
    return Robustness(
        correction_norm=float(np.linalg.norm(gains.correction, 2)),
        inference_norm=float(np.linalg.norm(gains.inference, 2)),
        process=process,
        relative_gain=relative_gain(process),
    )


def feedforward_matrix(gains: Gains, compensation: float = 1.0) -> Matrix:
    """F of Eq. 12, cancelling this share of each disturbance's steady-state effect."""
    correction = compensation * gains.correction
    loop = np.eye(len(gains.secondary)) + gains.secondary @ correction
    if np.linalg.cond(loop) > WORST_CONDITION:
        raise DesignError(
            "Cancelling the disturbances would leave these readings unchanged, which takes infinite gain. "
            "Lower the compensation."
        )
    return correction @ np.linalg.inv(loop)


def unforeseen_effect(gains: Gains, primary: Matrix, secondary: Matrix, compensation: float = 1.0) -> Matrix:
    """Eq. 24: what is left of disturbances that the design did not consider, given their gains."""
    return primary - compensation * gains.inference @ secondary


def inner_loop_gain(matrix: Matrix, gains: Gains) -> float:
    """The largest real part among the eigenvalues of F Gs.

    The moves change the readings that cause them. Above 1 that loop feeds itself.
    """
    return float(np.linalg.eigvals(matrix @ gains.secondary).real.max())


def compensated_response(
    process: FrequencyResponse, secondary: FrequencyResponse, matrix: Matrix
) -> FrequencyResponse:
    """Eq. 16, which simplifies to G (I - F Gs)⁻¹."""
    inner = np.linalg.inv(np.eye(len(matrix)) - matrix @ secondary.matrices)
    return FrequencyResponse(process.frequencies, process.matrices @ inner)


@dataclass(frozen=True)
class SampledPlant:
    """A linear plant as its controllers see it: next state = transition @ state + moves @ inputs."""

    transition: Matrix
    moves: Matrix
    primary: Matrix  # outputs from the state
    secondary: Matrix
    period_s: float
    delay: int  # periods by which the primary readings are late; at least 1

    def growth(self, sensors: Sequence[int], matrix: Matrix, tunings: Sequence[Tuning] = ()) -> float:
        """The factor by which the slowest mode changes each period; below 1 the plant settles.

        With no tunings the feedforward acts alone.
        """
        inner = self.transition + self.moves @ matrix @ self.secondary[list(sensors)]
        if not tunings:
            return float(np.abs(np.linalg.eigvals(inner)).max())
        # The state grows by the readings on their way, newest first, and then the integrals.
        states, loops = self.moves.shape
        integrals = states + loops * self.delay
        oldest = slice(integrals - loops, integrals)
        proportional = np.diag([tuning.gain for tuning in tunings])
        integral = np.diag([tuning.gain * self.period_s / tuning.integral_s for tuning in tunings])
        whole = np.zeros((integrals + loops, integrals + loops))
        whole[:states, :states] = inner
        whole[:states, oldest] = -self.moves @ (proportional + integral)
        whole[:states, integrals:] = self.moves
        whole[states : states + loops, :states] = self.primary
        whole[states + loops : integrals, states : oldest.start] = np.eye(loops * (self.delay - 1))
        whole[integrals:, oldest] = -integral
        whole[integrals:, integrals:] = np.eye(loops)
        return float(np.abs(np.linalg.eigvals(whole)).max())
