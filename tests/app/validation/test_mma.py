"""Expected values are from an independent prototype: within 0.2 K, 0.3 % of conversion, 5 % or a sample."""

import re

import pytest

from app.validation import mma
from app.validation.findings import Verdict
from app.validation.mma_runs import Experiment, first_hour, last_hour, run


def hours(expected):
    return pytest.approx(expected, rel=0.05, abs=5 / 3600)


def celsius(kelvin):
    return pytest.approx(kelvin - 273.15, abs=0.2)


def percent(expected):
    return pytest.approx(expected, abs=0.3)


def differing(table):
    return [finding.item for finding in table.findings if finding.verdict is Verdict.DIFFERS]


def test_start_up_matches_the_reference():
    ours = run(Experiment.START_UP, mma.ROBUST)
    assert last_hour(ours.heater > 3.129) == hours(0.106)
    assert (ours.temperature.max(), ours.jacket.max()) == (celsius(344.5), celsius(357.7))
    assert first_hour(ours.flow > 0) == hours(0.55)
    assert first_hour(ours.conversion > 49) == hours(1.22)
    assert ours.conversion.max() == percent(52.6)
    assert last_hour(abs(ours.conversion - 50) > 1) == hours(2.7)
    assert (ours.temperature_error, ours.conversion_error) == pytest.approx((2.82, 32.4), rel=0.05)
    assert differing(mma.start_up()) == ["Jacket"]


def test_the_slow_wall_rides_the_jacket_limit():
    ours = run(Experiment.START_UP, mma.SLOW_WALL, hours=1)
    over = ours.jacket > 90.05
    assert (first_hour(over), last_hour(over)) == (hours(0.108), hours(0.163))
    assert ours.jacket.max() == celsius(364.0)
    assert first_hour(ours.flow > 0) == hours(0.59)


def test_the_temperature_step_matches_the_reference():
    ours = run(Experiment.TEMPERATURE_STEP, mma.ROBUST)
    assert (ours.heater > 3.129).sum() / 3600 == hours(0.017)
    assert (ours.temperature.max(), ours.jacket.max()) == (celsius(348.5), celsius(362.2))
    assert (ours.conversion_reading.max(), ours.conversion.max()) == (percent(52.6), percent(51.5))
    assert (ours.flow[-1], ours.flow.max()) == pytest.approx((0.655, 0.72), rel=0.05)
    assert differing(mma.temperature_step()) == ["Jacket", "Monomer feed limit"]


def test_the_conversion_step_matches_the_reference():
    ours = run(Experiment.CONVERSION_STEP, mma.ROBUST)
    assert first_hour(ours.conversion > 54.5) == hours(0.92)
    assert ours.conversion.max() == percent(55.6)
    assert ours.flow.min() == pytest.approx(0.335, rel=0.05)
    assert abs(ours.temperature - 70.05).max() < 0.01
    assert differing(mma.conversion_step()) == ["Monomer feed"]


def test_only_the_corrected_eq_6_describes_a_small_conversion_step():
    corrected, printed, *_ = mma.requested_response().findings
    assert (corrected.verdict, printed.verdict) == (Verdict.AGREES, Verdict.DIFFERS)


def test_the_temperature_step_is_shown_to_miss_eq_6_by_what_sampling_alone_costs():
    *_, temperature, ideal = mma.requested_response().findings
    (missed,), (by_sampling, from_ideal) = (
        map(float, re.findall(r"[\d.]+(?= %)", finding.ours)) for finding in (temperature, ideal)
    )
    assert temperature.verdict is Verdict.DIFFERS
    assert missed < by_sampling
    assert from_ideal < missed / 5


def test_the_comparison_says_where_pid_wins_and_where_glc_does(monkeypatch):
    monkeypatch.setattr(mma, "COMPARED", {Experiment.CONVERSION_STEP: (mma.ROBUST,)})
    step, overshoot = mma.glc_beside_pid().findings
    assert run(Experiment.CONVERSION_STEP, mma.PID).conversion_error == pytest.approx(1.6, rel=0.05)
    assert run(Experiment.START_UP, mma.PID).conversion.max() == percent(55.8)
    assert step.ours.endswith("PID wins")
    assert overshoot.ours.endswith("GLC wins")
