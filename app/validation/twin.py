"""Zhu and Wang's operating point and two soft-sensor cases, with the tests that the paper leaves out."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from app.units.twin.estimation import HORIZON, FeedEstimator
from app.units.twin.signals import FITTED, INTERVAL_S, PLACE, SIGNALS, at_nodes
from app.units.twin.tags import FEED_TEMPERATURE, HEATER, SIDES
from app.validation.findings import Finding, Table, Verdict
from app.validation.trials import rms, series, trial
from controllers.collocation import RADAU, STRETCHED_GAUSS
from controllers.evaluation import Vector
from controllers.moving_horizon import Window
from plants.twin import design
from plants.twin.plant import Inputs, TwinColumns

LEAN = 0.3  # published: the feed in case A, and after the step in case B
STEP_AT = 10  # published: whole intervals before the step
GUESS = 0.4
NOISE_SEEDS = (1, 2, 3)
DUTY_BIAS = 0.005
EFFICIENCY_ERROR = 0.03
# The largest error in mole fraction that this program accepts; chosen.
EXACT, NOISY, MISMATCHED = 0.002, 0.005, 0.015


@dataclass(frozen=True)
class Case:
    """What the instruments would read without noise through one window, and each interval's true feed."""

    title: str
    times: Vector
    log: Vector
    truth: Vector


@functools.cache
def case_a() -> Case:
    plant = TwinColumns(Inputs(feed_methanol=LEAN))
    inputs = plant.steady_inputs
    read = {HEATER: inputs.heater, FEED_TEMPERATURE: inputs.feed_celsius}
    for side, values, celsius in zip(SIDES, plant.columns, plant.celsius, strict=True):
        for stream in ("feed", "reflux", "distillate"):
            read[getattr(side, stream)] = getattr(inputs, f"{side.prefix}_{stream}")
        for name in ("pressure", "drum_level", "sump_level"):
            read[getattr(side, name)] = getattr(values, name)
        for tag, stage in zip(side.thermometers, side.column.thermometers, strict=True):
            read[tag] = celsius[stage - 1]
    times = np.arange(0.0, HORIZON.intervals * INTERVAL_S + 1, 60)
    log = np.tile([read[signal.tag] for signal in SIGNALS], (len(times), 1))
    return Case("Case A: steady at 0.3", times, log, np.full(HORIZON.intervals, LEAN))


@functools.cache
def case_b(refluxes_fixed: bool) -> Case:
    """Logged from the whole simulator, with its valves, lags and loops."""
    duration_s = HORIZON.intervals * INTERVAL_S
    simulator = trial("twin", "steady", {"AY401.SWITCH": "off"})
    for side in SIDES if refluxes_fixed else ():
        simulator.write(f"{side.reflux}.MODE", "AUTO")
    simulator.advance(STEP_AT * INTERVAL_S)
    simulator.write("upset.feed_methanol", 100 * LEAN)
    simulator.advance(duration_s - simulator.time)
    simulator.close()
    log = np.column_stack([series(simulator, f"{signal.tag}.PV") for signal in SIGNALS])
    truth = np.where(np.arange(HORIZON.intervals) < STEP_AT, design.FEED_METHANOL, LEAN)
    title = (
        f"Case B: 0.4 to 0.3 in interval 11, {'refluxes fixed' if refluxes_fixed else 'temperature loops on'}"
    )
    return Case(title, np.arange(duration_s + 1.0), log, truth)


def unfitted_window(
    case: Case, estimator: FeedEstimator, seed: int | None = None, duty_bias: float = 0.0
) -> Window:
    """With a seed, every fitted reading at every node gets noise of its full standard deviation."""
    noise = np.random.default_rng(seed)
    fitted = [PLACE[signal.tag] for signal in FITTED]
    window = None
    for index in range(HORIZON.intervals):
        times = case.times - index * INTERVAL_S
        rows = (times >= 0) & (times <= INTERVAL_S)
        readings = at_nodes(times[rows], case.log[rows], estimator.nodes, times[1] - times[0])
        if seed is not None:
            readings[:, fitted] += noise.normal(0.0, HORIZON.deviations, (len(readings), len(fitted)))
        readings[:, PLACE[HEATER]] *= 1 + duty_bias
        window = estimator.with_interval(window, readings, GUESS)
    assert window is not None
    return window


def errors(case: Case, estimator: FeedEstimator, seed: int | None = None, duty_bias: float = 0.0) -> Vector:
    """Of each interval's estimate, from one cold fit of the whole window."""
    window, _ = estimator.solver.fit(unfitted_window(case, estimator, seed, duty_bias))
    return window.parameters[1:, 0] - case.truth


def _finding(item: str, runs: list[Vector], limit: float | None, paper: str = "not tested") -> Finding:
    largest = float(np.max(np.abs(runs)))
    ours = f"rms {rms(np.array(runs)):.4f}, largest {largest:.4f}" + (f" (limit {limit})" if limit else "")
    if limit and largest > limit:
        return Finding(item, paper, ours, Verdict.FAILED)
    return Finding(item, paper, ours, Verdict.OURS_ONLY if paper == "not tested" else Verdict.AGREES)


def _case_table(case: Case) -> Table:
    exact = FeedEstimator(RADAU)
    wrong_trays = [FeedEstimator(RADAU, 1 + sign * EFFICIENCY_ERROR) for sign in (-1, 1)]
    claim = "follows the feed; no error is stated"
    seed = NOISE_SEEDS[0]
    findings = (
        _finding("No noise, Radau nodes", [errors(case, exact)], EXACT, claim),
        _finding("No noise, the paper's nodes", [errors(case, FeedEstimator(STRETCHED_GAUSS))], EXACT, claim),
        _finding(
            "Noise of 0.1 K and 1 %, 3 runs", [errors(case, exact, each) for each in NOISE_SEEDS], NOISY
        ),
        _finding(
            "Noise, tray efficiency 3 % off", [errors(case, each, seed) for each in wrong_trays], MISMATCHED
        ),
        _finding("Noise, duty read 0.5 % high", [errors(case, exact, seed, DUTY_BIAS)], None),
    )
    note = (
        "Errors in methanol mole fraction over the 20 intervals, from a first guess of 0.4. The last row is "
        "the sensor's weak spot: it trusts the duty reading, and a small bias there outweighs all the noise."
    )
    return Table(case.title, findings, note)


def _operating_point() -> Table:
    findings = []
    for side, values in zip(SIDES, TwinColumns().columns, strict=True):
        for item, paper, ours, tolerance in (
            ("distillate methanol", 0.99, values.top, 0.0005),
            ("bottoms methanol", 0.01, values.bottom, 0.0005),
            ("top pressure, bar", side.column.pressure, values.pressure, 0.02),
        ):
            verdict = Verdict.required(abs(ours - paper) <= tolerance)
            findings.append(Finding(f"{side.label} {item}", f"{paper:g}", f"{ours:.4f}", verdict))
        published = {"HP": 20, "LP": 16}[side.label]
        ours_text = f"{side.column.feed_stage}, which is {published} counted from the top"
        findings.append(
            Finding(f"{side.label} feed stage", f"{published}, counted upward", ours_text, Verdict.DIFFERS)
        )
    note = (
        "Two tray efficiencies, two refluxes and the exchanger's conductance were fitted to these figures, "
        "and the LP pressure is controlled. Agreement shows only that the point is feasible at 9.95 kW."
    )
    return Table("Table 1, the operating point", tuple(findings), note)


def tables() -> Iterator[Table]:
    yield _operating_point()
    for case in (case_a(), case_b(refluxes_fixed=True), case_b(refluxes_fixed=False)):
        yield _case_table(case)
