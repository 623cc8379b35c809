"""Kim and Lee's operating point and rankings, and the cases in which those rankings turn round."""

from collections.abc import Iterator

from app.units.polyethylene.tracking import PARAMETERS
from app.validation import polyethylene_runs as runs
from app.validation.findings import Finding, Table, Verdict
from app.validation.trials import HOUR
from controllers.smith import Correction
from plants.polyethylene.exchanger import Exchanger
from plants.polyethylene.grades import HDPE
from plants.polyethylene.steady import steady_state

NOT_GIVEN = "not given"
PAPER_WATER_INLET = 292.14  # K


def tables() -> Iterator[Table]:
    for table in (_operating_point, _temperature_control, _predictors, _estimators, _runaways):
        yield table()


def _ours(item: str, ours: str, holds: bool = True) -> Finding:
    return Finding(item, NOT_GIVEN, ours, Verdict.OURS_ONLY if holds else Verdict.FAILED)


def _operating_point() -> Table:
    findings = []
    for exchanger in reversed(Exchanger):
        water = steady_state(HDPE.recipe, exchanger).inputs.water_command
        agrees = abs(water - PAPER_WATER_INLET) < 0.1
        verdict = Verdict.required(agrees) if exchanger is Exchanger.C else Verdict.compared(agrees)
        findings.append(
            Finding(
                f"Water inlet with exchanger {exchanger}, K", f"{PAPER_WATER_INLET}", f"{water:.2f}", verdict
            )
        )
    note = "The ethylene pressure was fitted to this figure with exchanger C, so it is no independent check."
    return Table("Operating point: 377 K and 5.8 kg/h of catalyst", tuple(findings), note)


def _temperature_control() -> Table:
    steps = {name: runs.setpoint_step(settings) for name, settings in runs.TUNINGS.items()}
    loads = {
        name: runs.load_error({**settings, "upset.catalyst_activity": 105})
        for name, settings in runs.TUNINGS.items()
    }
    pid, etc, *presets = runs.TUNINGS
    findings = [
        Finding(
            "Overshoot, K",
            "ETC much less",
            f"ETC {steps[etc].overshoot:.2f}, PID {steps[pid].overshoot:.2f}",
            Verdict.required(steps[etc].overshoot < 0.3 and steps[pid].overshoot > 0.8),
        ),
        Finding(
            f"Settling within {runs.SETTLING_BAND} K, min",
            "ETC sooner",
            f"ETC {steps[etc].settling_min:.1f}, PID {steps[pid].settling_min:.1f}",
            Verdict.required(steps[etc].settling_min < steps[pid].settling_min),
        ),
        _ours(
            "Load: absolute error after +5 % activity, K min",
            f"ETC {loads[etc]:.1f}, PID {loads[pid]:.1f}: ETC is worse",
            loads[etc] > loads[pid],
        ),
    ]
    for name in presets:
        figures = (
            f"{steps[name].overshoot:.2f} K, {steps[name].settling_min:.1f} min, {loads[name]:.1f} K min"
        )
        findings.append(_ours(f"{name}: overshoot, settling, load", figures))
    note = (
        "The paper gives no tunings. Its ranking appears with a plain PID and a slow-integral ETC, which "
        "pays for it with much worse load rejection. A setpoint-weighted PID matches that ETC's step."
    )
    return Table("PID and ETC on the step from 377 K to 380 K (Fig. 9)", tuple(findings), note)


def _predictors() -> Table:
    def ranking(errors: dict[Correction, float]) -> tuple[list[Correction], str]:
        order = sorted(errors, key=errors.__getitem__)
        return order, " < ".join(f"{kind} {errors[kind]:.2f}" for kind in order)

    slow_order, slow = ranking(runs.prediction_errors(leak=0.2, hours=6))
    fast_order, fast = ranking(runs.prediction_errors(leak=1.0, hours=2))
    paper = "interactive is best"
    expected = [Correction.INTERACTIVE, Correction.PASSIVE, Correction.MODEL]
    findings = (
        Finding(
            "Slow drift: 0.2 mol/s of nitrogen for 6 h", paper, slow, Verdict.required(slow_order == expected)
        ),
        Finding(
            "Fast drift: 1 mol/s for 2 h",
            paper,
            fast,
            Verdict.compared(fast_order[0] is Correction.INTERACTIVE),
        ),
    )
    note = (
        "With β = 0.1 the interactive correction filters the chromatograph's 1 % noise but lags ten "
        "analyses. Under fast drift the passive correction wins."
    )
    return Table("Smith predictor: RMS error in ethylene, mol% (Fig. 7)", findings, note)


def _estimators() -> Table:
    findings = []
    for name, estimate in runs.parameter_estimates(hours=3, noise=False).items():
        true = runs.PARAMETER_ERRORS[name]
        ours = f"{estimate:.1f} %, true {true:.0f} %"
        findings.append(
            _ours(
                f"Kalman filter after 3 h: {PARAMETERS[name].lower()}", ours, abs(estimate / true - 1) < 0.03
            )
        )
    errors = runs.inference_errors(hours=8, sample_every_s=1200)
    for item, error in zip(("Melt-index error, %", "Density error, kg/m³"), errors, strict=True):
        ours = f"{error.corrected:+.2f}; {error.uncorrected:+.2f} without the laboratory"
        holds = abs(error.corrected) < 0.25 * abs(error.uncorrected)
        findings.append(Finding(item, "follows the laboratory", ours, Verdict.required(holds)))
    note = "Without noise. The property errors are those after 8 h, with a sample requested every 20 minutes."
    return Table("Parameter tracking and property inference (Fig. 8)", tuple(findings), note)


def _runaways() -> Table:
    hot, stuck, _ = runs.runaway_minutes(runs.open_loop("hdpe", 0.5, 190 * 60))
    findings = [_ours("Loop in MAN, water 0.5 K warmer", f"{hot:.0f}, {stuck:.0f}, –", stuck > 0)]
    for item, upset, value in (
        ("Recycle compressor stops", "upset.compressor", 0),
        ("Cooling water stops", "upset.cooling_water", 0),
        ("Cooler fouls to 20 %", "upset.exchanger", 20),
        ("Catalyst feed triples", "upset.catalyst_feeder", 300),
    ):
        times = runs.runaway_minutes(runs.run("hdpe", {**runs.NO_TRIP, upset: value}, HOUR))
        findings.append(_ours(item, ", ".join(f"{minutes:.1f}" for minutes in times), times[-1] > 0))
    title = "HDPE unattended, without the trip: minutes to +2 K, to sticking and to melting"
    return Table(title, tuple(findings), "The sticking and melting temperatures are chosen.")
