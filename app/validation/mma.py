"""What Soroush and Kravaris (1994) say of their experiments, beside what the simulator does."""

from collections.abc import Iterator

import numpy as np

from app.units.mma import tunings
from app.validation.findings import Finding, Table, Verdict
from app.validation.mma_runs import Experiment, Strategy, first_hour, last_hour, run
from controllers.glc_channel import GlcTuning
from plants.buffered import Vector
from plants.mma.parameters import LITRE_PER_HOUR, Parameters

ROBUST = Strategy()
PUBLISHED = Strategy(law="published")
FAST = Strategy(tuning="fast")
SLOW_WALL = Strategy(wall="slow")
PID = Strategy("PID")

FULL_HEATER = Parameters().jacket.most_heater_power - 1e-4  # kW
FULL_FLOW = Parameters().feeds.most_monomer_flow / LITRE_PER_HOUR - 1e-4  # l/h
ABOUT = 0.25  # the share by which we may differ from a time that the paper gives as "about"
TIE = 0.02  # errors within this share of each other count as equal
# Each variant appears where it makes a difference.
COMPARED = {
    Experiment.START_UP: (ROBUST, FAST),
    Experiment.TEMPERATURE_STEP: (ROBUST, PUBLISHED),
    Experiment.CONVERSION_STEP: (ROBUST, FAST),
    Experiment.SLOW_KINETICS: (ROBUST,),
    Experiment.FOULING: (ROBUST, PUBLISHED),
}


def tables() -> Iterator[Table]:
    yield start_up()
    yield temperature_step()
    yield conversion_step()
    yield requested_response()
    yield glc_beside_pid()


def _finding(item: str, paper: str, ours: str, agrees: bool | np.bool_) -> Finding:
    return Finding(item, paper, ours, Verdict.compared(bool(agrees)))


def _jacket_limit(item: str, jacket: Vector, paper_h: float) -> Finding:
    over = jacket > tunings.JACKET_LIMIT
    ours = f"from {first_hour(over):.3f} to {last_hour(over):.3f} h" if over.any() else "never"
    paper = f"at 90.05 °C from about {paper_h} h, for a while"
    agrees = abs(first_hour(over) / paper_h - 1) < ABOUT
    return _finding(item, paper, f"{ours}; peak {jacket.max():.1f} °C", agrees)


def _full_heater(heater: Vector) -> Finding:
    full = heater > FULL_HEATER
    return _finding("Heater", "full power at first", f"full until {last_hour(full):.3f} h", full[10])


def start_up() -> Table:
    ours = run(Experiment.START_UP, ROBUST)
    slow = run(Experiment.START_UP, SLOW_WALL, hours=1)
    opens_h = first_hour(ours.flow > 0)
    settled_h = last_hour(np.abs(ours.conversion - 50) > 1)
    over_read = (ours.conversion_reading - ours.conversion).max()
    findings = (
        _full_heater(ours.heater),
        _jacket_limit("Jacket", ours.jacket, 0.12),
        _jacket_limit("Jacket, slow wall", slow.jacket, 0.12),
        _finding(
            "Monomer feed",
            "zero for about 0.5 h",
            f"zero for {opens_h:.2f} h",
            abs(opens_h / 0.5 - 1) < ABOUT,
        ),
        _finding(
            "Temperature",
            "goes to its setpoint and stays",
            f"peak {ours.temperature.max():.1f} °C; ends at {ours.temperature[-1]:.2f} °C",
            abs(ours.temperature[-1] - 70.05) < 0.1,
        ),
        _finding(
            "Conversion",
            "goes to its setpoint, more slowly",
            f"peak {ours.conversion.max():.1f} %; within 1 % after {settled_h:.1f} h",
            abs(ours.conversion[-1] - 50) < 1,
        ),
        Finding(
            "Densitometer", "reads high while it warms", f"by {over_read:.0f} % (built in)", Verdict.OURS_ONLY
        ),
    )
    note = (
        "GLC with the robust law and the paper's conversion tuning. The slow wall rides the jacket limit as "
        "the paper describes, but contradicts the heat-transfer values that it prints."
    )
    return Table("start-up from cold", findings, note)


def temperature_step() -> Table:
    ours = run(Experiment.TEMPERATURE_STEP, ROBUST)
    slow = run(Experiment.TEMPERATURE_STEP, SLOW_WALL, hours=0.25)
    findings = (
        _finding(
            "Temperature",
            "tracks the step",
            f"peak {ours.temperature.max():.1f} °C; ends at {ours.temperature[-1]:.2f} °C",
            abs(ours.temperature[-1] - 75.05) < 0.1,
        ),
        _full_heater(ours.heater),
        _jacket_limit("Jacket", ours.jacket, 0.02),
        _jacket_limit("Jacket, slow wall", slow.jacket, 0.02),
        _finding(
            "Monomer feed",
            "rises",
            f"{ours.flow[0]:.3f} to {ours.flow[-1]:.3f} l/h",
            ours.flow[-1] > ours.flow[0],
        ),
        _finding(
            "Monomer feed limit",
            "reaches 3.6 l/h",
            f"peak {ours.flow.max():.2f} l/h",
            ours.flow.max() > FULL_FLOW,
        ),
        _finding(
            "Conversion",
            "overshoots, partly as a false reading",
            f"reads {ours.conversion_reading.max():.1f} %; truly {ours.conversion.max():.1f} %",
            ours.conversion_reading.max() > ours.conversion.max() > 50.1,
        ),
    )
    return Table("temperature setpoint from 70.05 to 75.05 °C", findings)


def conversion_step() -> Table:
    ours = run(Experiment.CONVERSION_STEP, ROBUST)
    fast = run(Experiment.CONVERSION_STEP, FAST)
    disturbed = np.abs(ours.temperature - 70.05).max()
    dip = ours.heater[0] - ours.heater.min()
    findings = (
        _finding(
            "Conversion",
            "tracks the step",
            f"54.5 % at {first_hour(ours.conversion >= 54.5):.2f} h; peak {ours.conversion.max():.1f} %",
            abs(ours.conversion[-1] - 55) < 0.5,
        ),
        _finding(
            "Temperature", "undisturbed: one-way decoupling", f"within {disturbed:.4f} K", disturbed < 0.05
        ),
        _finding("Heater", "less power", f"dips by {1e3 * dip:.0f} W", dip > 1e-3),
        _finding("Monomer feed", "briefly zero", f"least {ours.flow.min():.2f} l/h", ours.flow.min() == 0),
        Finding(
            "Monomer feed, fast tuning",
            "",
            f"zero for {(fast.flow == 0).sum() / 3600:.2f} h",
            Verdict.OURS_ONLY,
        ),
    )
    return Table("conversion setpoint from 50 to 55 %", findings)


def _distance_from_eq6(output: Vector, step: float, tuning: GlcTuning, *, printed: bool = False) -> float:
    """The largest difference from the requested step response, in % of the step."""
    reset = tuning.gain / tuning.lag_s
    lead = tuning.gain if printed else tuning.gain + 1
    numerator, denominator = [lead, reset], [tuning.inertia_s2, tuning.lag_s, tuning.gain + 1, reset]
    sampled = output[tunings.PERIOD_S :: tunings.PERIOD_S]  # the controller sees the step at its first sample
    times = tunings.PERIOD_S * np.arange(len(sampled), dtype=float)
    # By partial fractions, since scipy.signal would add megabytes to the executable. The poles are distinct.
    poles = np.roots(denominator)
    residues = np.polyval(numerator, poles) / (poles * np.polyval(np.polyder(denominator), poles))
    wanted = 1 + (np.exp(np.outer(times, poles)) @ residues).real
    return 100 * float(np.abs((sampled - output[0]) / step - wanted).max())


def _ideal_sampled_step(tuning: GlcTuning, seconds: int) -> Vector:
    """Each second of a unit step on a perfect double integrator, whose input is held between samples."""
    outputs, output, slope, curvature, integral = [], 0.0, 0.0, 0.0, 0.0
    for time in range(seconds):
        outputs.append(output)
        if time and not time % tunings.PERIOD_S:
            error = 1 - output
            integral += error * tunings.PERIOD_S / tuning.lag_s
            curvature = (error + tuning.gain * (error + integral) - tuning.lag_s * slope) / tuning.inertia_s2
        output, slope = output + slope + curvature / 2, slope + curvature
    return np.array(outputs)


def requested_response() -> Table:
    conversion = run(Experiment.SMALL_CONVERSION_STEP, PUBLISHED).conversion
    temperature = run(Experiment.SMALL_TEMPERATURE_STEP, PUBLISHED).temperature
    tuning = tunings.CONVERSION_TUNINGS["paper"].glc
    corrected = _distance_from_eq6(conversion, 0.5, tuning)
    printed = _distance_from_eq6(conversion, 0.5, tuning, printed=True)
    sampled = _distance_from_eq6(temperature, 0.1, tunings.TEMPERATURE_GLC)
    ideal = _ideal_sampled_step(tunings.TEMPERATURE_GLC, len(temperature))
    by_sampling = _distance_from_eq6(ideal, 1.0, tunings.TEMPERATURE_GLC)
    from_ideal = 100 * np.abs((temperature - temperature[0]) / 0.1 - ideal).max()
    findings = (
        Finding(
            "Conversion, corrected", "exact", f"within {corrected:.2f} %", Verdict.required(corrected < 1)
        ),
        _finding("Conversion, as printed", "exact", f"within {printed:.1f} %", printed < 1),
        _finding("Temperature, corrected", "exact", f"within {sampled:.1f} %", sampled < 1),
        Finding(
            "A perfectly linear loop, sampled every 5 s",
            "",
            f"within {by_sampling:.1f} %; the temperature is within {from_ideal:.1f} % of it",
            Verdict.OURS_ONLY,
        ),
    )
    note = (
        "The PI's output includes the setpoint, so its derivative has the factor 1 + Kc, not the printed Kc. "
        "Eq. 6 is for continuous control: the temperature loop is fast enough to feel the 5 s sampling."
    )
    return Table("small steps beside the requested response, Eq. 6", findings, note)


def _better(glc: float, pid: float, negligible: float) -> str:
    if abs(glc - pid) <= max(TIE * max(glc, pid), negligible):
        return "a tie"
    return "GLC wins" if glc < pid else "PID wins"


def glc_beside_pid() -> Table:
    findings = []
    for experiment, strategies in COMPARED.items():
        for glc_strategy in strategies:
            pid_strategy = Strategy("PID", tuning=glc_strategy.tuning)
            glc, pid = run(experiment, glc_strategy), run(experiment, pid_strategy)
            heat, feed = (
                (glc.temperature_error, pid.temperature_error),
                (glc.conversion_error, pid.conversion_error),
            )
            ours = (
                f"temperature {heat[0]:.3f} / {heat[1]:.3f}: {_better(*heat, 0.002)}; "
                f"conversion {feed[0]:.2f} / {feed[1]:.2f}: {_better(*feed, 0.02)}"
            )
            findings.append(
                Finding(f"{experiment.value.title}: {glc_strategy.title}", "", ours, Verdict.OURS_ONLY)
            )
    glc_peak, pid_peak = (run(Experiment.START_UP, strategy).conversion.max() for strategy in (ROBUST, PID))
    ours = f"{glc_peak:.1f} / {pid_peak:.1f} %: {_better(glc_peak - 50, pid_peak - 50, 0.1)}"
    findings.append(Finding("Start-up: peak conversion, GLC robust", "", ours, Verdict.OURS_ONLY))
    note = (
        "Integrals of the true absolute error, GLC / PID at the same tuning preset, in K h and % h. "
        "The paper tried no PID. Ours was tuned for this model, and GLC's conversion tuning was not."
    )
    return Table("GLC beside PID", tuple(findings), note)
