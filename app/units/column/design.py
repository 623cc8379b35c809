"""Designs feedforward and feedback for any choice of trays, from the paper's gains or from this model's."""

from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum
from functools import cache, lru_cache
from itertools import combinations

import numpy as np

from app.units.column import paper
from app.units.column.paper import Scheme
from controllers import blt
from controllers import inferential_design as method
from controllers.blt import FrequencyResponse
from controllers.inferential_design import DesignError, Gains, Matrix, Robustness, SampledPlant
from controllers.pid import Tuning
from plants.column.equations import TRAYS, Inputs
from plants.column.steady import LinearColumn, linearise

FREQUENCIES = np.geomspace(1e-7, 0.1, 700)  # rad/s; from far below the slowest loop to above the sampling
_MOVES = [Inputs._fields.index(name) for name in ("reflux", "steam")]
_DISTURBANCES = [Inputs._fields.index(name) for name in ("feed", "feed_methanol")]
_FEED_TEMPERATURE = [Inputs._fields.index("feed_temperature")]


class Source(StrEnum):
    """Whose gains a design rests on."""

    PAPER = "paper"
    MODEL = "model"


@dataclass(frozen=True)
class Design:
    scheme: Scheme
    tuned: bool  # False when BLT has no answer, and the feedback-only tuning stands in
    noise_gain: float  # the most g/s that 1 K of thermometer error can move the flows
    # The rest is judged on this model, linearised at its normal state, whichever gains the design used.
    stable_alone: bool
    stable_with_feedback: bool


@cache
def _linear() -> LinearColumn:
    return linearise()


@cache
def gains(source: Source) -> Gains:
    if source == Source.PAPER:
        return paper.GAINS
    products, trays = np.split(_linear().gains(), [2])
    return Gains(products[:, _MOVES], products[:, _DISTURBANCES], trays[:, _MOVES], trays[:, _DISTURBANCES])


@cache
def _model_response() -> blt.Complex:
    return _linear().response(FREQUENCIES)[:, :, _MOVES]


@cache
def sampled_plant() -> SampledPlant:
    linear = _linear()
    transition, inputs = linear.sampled(paper.CONTROL_PERIOD_S)
    products, trays = np.split(linear.output_matrix, [2])
    delay = paper.ANALYSER_DELAY_S // paper.CONTROL_PERIOD_S
    return SampledPlant(transition, inputs[:, _MOVES], products, trays, paper.CONTROL_PERIOD_S, delay)


def feedback_process(sensors: list[int], matrix: Matrix) -> FrequencyResponse:
    """What the composition loops see on this model with the feedforward in place (Eq. 16).

    Every design is tuned on it. The paper prints no tray dynamics, and giving its compensated gains the
    lags of the bare process doubles the steam gain, which leaves even the best pair unstable.
    """
    products, trays = np.split(_model_response(), [2], axis=1)
    process = method.compensated_response(
        FrequencyResponse(FREQUENCIES, products), FrequencyResponse(FREQUENCIES, trays[:, sensors]), matrix
    )
    # Holding an output for a period delays it by half of one.
    return process.delayed(paper.ANALYSER_DELAY_S + paper.CONTROL_PERIOD_S / 2)


@cache
def feedback_tunings() -> tuple[Tuning, ...]:
    """BLT for this model without feedforward."""
    return tuple(blt.tune(feedback_process([], np.zeros((2, 0)))))


def ranked_pairs(source: Source, compensation: float = 1.0) -> list[tuple[tuple[int, ...], Robustness]]:
    """All 28 pairs of trays, the most robust first."""
    pairs = combinations(range(1, TRAYS + 1), 2)
    measured = [(pair, robustness(pair, source, compensation)) for pair in pairs]
    return sorted(measured, key=lambda entry: entry[1].correction_norm)


def robustness(trays: tuple[int, ...], source: Source, compensation: float = 1.0) -> Robustness:
    return method.robustness(gains(source).using(_sensors(trays)), compensation)


def feed_temperature_effect(trays: tuple[int, ...], compensation: float) -> Matrix:
    """Eq. 24 on this model's gains: the wt% left at top and bottom for each K of warmer feed."""
    sensors = _sensors(trays)
    products, temperatures = np.split(_linear().gains()[:, _FEED_TEMPERATURE], [2])
    chosen = gains(Source.MODEL).using(sensors)
    return method.unforeseen_effect(chosen, products, temperatures[sensors], compensation)[:, 0]


def _sensors(trays: tuple[int, ...]) -> list[int]:
    if not trays:
        raise DesignError("Choose at least one tray.")
    if len(set(trays)) < len(trays) or not all(1 <= tray <= TRAYS for tray in trays):
        raise DesignError(f"Choose different trays from 1 to {TRAYS}.")
    return [tray - 1 for tray in trays]


@lru_cache(maxsize=256)
def design(trays: tuple[int, ...], source: Source, compensation: float) -> Design:
    """Raises DesignError when there is no such design. A bad one is returned: trying it is the lesson."""
    if not 0 <= compensation <= 1:
        raise DesignError("The compensation factor must lie between 0 and 1.")
    sensors = _sensors(trays)
    chosen = gains(source).using(sensors)
    matrix = method.feedforward_matrix(chosen, compensation)
    plant = sampled_plant()
    stable_alone = plant.growth(sensors, matrix) < 1
    top, bottom = feedback_tunings()
    tuned = False
    if stable_alone:  # BLT presumes a stable process
        with suppress(blt.TuningError):
            top, bottom = blt.tune(feedback_process(sensors, matrix))
            tuned = True
    return Design(
        scheme=Scheme(trays, tuple(map(tuple, matrix.tolist())), top, bottom),
        tuned=tuned,
        noise_gain=float(np.linalg.norm(matrix, 2)),
        stable_alone=stable_alone,
        stable_with_feedback=plant.growth(sensors, matrix, (top, bottom)) < 1,
    )
