"""Every loop of the wired column, against what an operator expects of it."""

import numpy as np
import pytest

MINUTE, HOUR = 60, 3600

# Tag, setpoint step, time to settle, and how close it must come.
STEPS = [
    ("FIC101", 2.0, 45, 0.02),
    ("FIC102", 2.0, 45, 0.02),
    ("FIC103", 2.0, 45, 0.02),
    ("LIC101", 10.0, 40 * MINUTE, 0.5),
    ("LIC102", 10.0, 40 * MINUTE, 0.5),
    ("AIC101", 0.4, 3 * HOUR, 0.08),
    ("AIC102", 1.0, 3 * HOUR, 0.1),
]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("tag", "step", "seconds", "tolerance"), STEPS, ids=[step[0] for step in STEPS])
def test_every_loop_follows_a_setpoint_step(simulate, tag, step, seconds, tolerance, sign):
    column = simulate("column")
    column.write(f"{tag}.MODE", "AUTO")
    setpoint = column.read(f"{tag}.SP") + sign * step
    column.write(f"{tag}.SP", setpoint)
    column.advance(seconds)
    assert column.read(f"{tag}.PV") == pytest.approx(setpoint, abs=tolerance)


def outputs_after_saturation(column, tag, error, saturated_s):
    """A stuck valve keeps the plant steady, so only the controller can remember."""
    slave = {"AIC101": "FIC102", "AIC102": "FIC103"}.get(tag, tag)
    for master in {"AIC101", "AIC102"} - {tag}:
        column.write(f"{master}.MODE", "MAN")
    column.write(f"{tag}.MODE", "AUTO")
    column.write(f"{slave}.VALVE_FAULT", "stuck")
    setpoint = column.read(f"{tag}.SP")
    column.write(f"{tag}.SP", setpoint + error)
    while 0 < column.read(f"{slave}.OP") < 100:
        column.advance(MINUTE)
        assert column.time < HOUR, "the loop never saturated"
    column.advance(saturated_s)
    column.write(f"{tag}.SP", setpoint)
    column.write(f"{slave}.VALVE_FAULT", "none")
    outputs = []
    for _ in range(30):
        column.advance(20)
        outputs.append(column.read(f"{tag}.OP"))
    return np.array(outputs)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("tag", "error"),
    [
        ("FIC101", 5),
        ("FIC102", 5),
        ("FIC103", 5),
        ("LIC101", 30),
        ("LIC102", 15),
        ("AIC101", 3),
        ("AIC102", 3),
    ],
)
def test_every_loop_recovers_from_an_hour_of_saturation_as_from_a_minute(simulate, tag, error, sign):
    brief = outputs_after_saturation(simulate("column"), tag, sign * error, MINUTE)
    long = outputs_after_saturation(simulate("column"), tag, sign * error, HOUR)
    assert long == pytest.approx(brief, abs=0.01)


@pytest.mark.parametrize(
    ("tag", "flow", "top", "bottom", "tray_1", "distillate"),
    [("FIC103", 14.49, 93.186, 1.065, 95.249, 9.6838), ("FIC101", 20.053, 95.254, 10.525, 81.953, 9.3426)],
)
def test_the_wired_plant_settles_at_the_reference_steady_states(
    simulate, tag, flow, top, bottom, tray_1, distillate
):
    column = simulate("column")
    for slave in ("FIC102", "FIC103"):
        column.write(f"{slave}.MODE", "AUTO")
    column.write(f"{tag}.SP", flow)
    column.advance(3 * HOUR)
    readings = [column.read(name) for name in ("AIC101.PV", "AIC102.PV", "TI101.PV")]
    assert readings == pytest.approx([top, bottom, tray_1], abs=0.05)
    assert column.read("FI104.PV") == pytest.approx(distillate, abs=0.01)


def test_the_analysers_are_five_minutes_late(simulate):
    column = simulate("column")
    column.write("upset.feed_methanol", 60)
    column.advance(4 * MINUTE)
    true = column.read("model.bottom")
    assert column.read("AIC102.PV") == pytest.approx(5, abs=0.01)
    column.advance(5 * MINUTE)
    assert column.read("AIC102.PV") == true > 5.3


@pytest.mark.parametrize(
    ("upset", "value", "point", "direction"),
    [
        ("feed_methanol", 40, "model.bottom", -1),
        ("feed_temperature", 25, "model.bottom", 1),
        ("feed_pump", 0, "model.top", -1),
        ("reflux_pump", 0, "model.top", -1),
        ("steam_supply", 0, "model.bottom", 1),
        ("steam_heat", 90, "model.bottom", 1),
        ("tray_efficiency", 85, "model.top", -1),
    ],
)
def test_every_upset_pushes_its_product_the_way_that_physics_says(simulate, upset, value, point, direction):
    column = simulate("column")
    before = column.read(point)
    column.write(f"upset.{upset}", value)
    column.advance(8 * MINUTE)
    assert direction * (column.read(point) - before) > 0.5
