"""Reference values are from an independent prototype of the same equations."""

import pytest

from app.validation import polyethylene_runs as runs
from app.validation import trials

ETC = runs.TUNINGS["ETC, slow"]


@pytest.mark.parametrize(
    ("tuning", "exchanger", "overshoot", "settling"),
    [
        ("PID, plain", "C", 1.14, 8.9),
        ("ETC, slow", "A", 0.10, 3.7),
        ("ETC, slow", "B", 0.09, 3.9),
        ("ETC, slow", "C", 0.11, 4.0),
        ("PID, weighted", "C", 0.14, 4.1),
        ("ETC, fast", "C", 1.25, 7.5),
    ],
)
def test_the_papers_step(tuning, exchanger, overshoot, settling):
    response = runs.setpoint_step({**runs.TUNINGS[tuning], "select.exchanger": exchanger})
    assert response.overshoot == pytest.approx(overshoot, abs=0.05)
    assert response.settling_min == pytest.approx(settling, rel=0.1)


def test_a_trainee_sees_the_papers_ranking_through_the_noise():
    etc, pid = runs.setpoint_step(ETC, noise=True), runs.setpoint_step({}, noise=True)
    assert etc.overshoot < 0.3 < 0.8 < pid.overshoot
    assert etc.settling_min < pid.settling_min


def test_a_hidden_rise_in_activity_costs_etc_tenfold_the_error():
    load = {"upset.catalyst_activity": 105}
    assert (runs.load_error(load), runs.load_error(ETC | load)) == pytest.approx((1.9, 19.2), rel=0.1)


def test_hdpe_runs_away_in_manual():
    hot, stuck, _ = runs.runaway_minutes(runs.open_loop("hdpe", 0.5, 190 * 60))
    assert (hot, stuck) == pytest.approx((60, 180), rel=0.1)


def test_no_switch_bumps_a_valve_in_the_middle_of_an_upset(simulate):
    reactor = simulate("polyethylene", "film")
    reactor.write("upset.hydrogen_leak", 2)
    reactor.write("upset.catalyst_activity", 110)
    reactor.advance(800)
    outputs = ("TIC201.OP", "AIC202.OP", "AIC203.OP", "AIC204.OP")
    for point, choice in (
        ("select.temperature", "ETC"),
        ("select.etc_tuning", "fast"),
        ("select.predictor", "model"),
        ("select.temperature", "PID"),
        ("select.pid_tuning", "weighted"),
        ("select.predictor", "interactive"),
    ):
        before = [reactor.read(name) for name in outputs]
        reactor.write(point, choice)
        reactor.advance(1)
        assert [reactor.read(name) for name in outputs] == pytest.approx(before, abs=0.05), point


def test_overshoot_and_purge_changes_grade_and_hands_the_loops_back(simulate):
    reactor = simulate("polyethylene", "roto")
    reactor.write("select.transition", "purge")
    reactor.write("select.grade", "hdpe")
    reactor.advance(600)
    assert [reactor.read(name) for name in ("grade.status", "AIC203.MODE", "HIC201.OP")] == [
        "purging",
        "CAS",
        80,
    ]
    while reactor.read("grade.status") != "steady" and reactor.time < 8 * trials.HOUR:
        reactor.advance(600)
    wasted = trials.series(reactor, "model.off_spec")
    assert (wasted.argmax() / trials.HOUR, wasted[-1]) == pytest.approx((5.5, 103), rel=0.1)
    assert reactor.read("grade.off_spec") == pytest.approx(wasted[-1], rel=0.05)
    assert trials.series(reactor, "model.sticking_margin").min() > 9
    assert [reactor.read(name) for name in ("AIC203.MODE", "HIC201.OP", "TIC201.SP")] == [
        "AUTO",
        12.5,
        103.85,
    ]


def test_the_operator_can_take_a_loop_or_the_whole_change_back(simulate):
    reactor = simulate("polyethylene", "film")
    reactor.write("select.transition", "step")
    reactor.write("AIC202.MODE", "MAN")
    reactor.write("select.grade", "roto")
    reactor.advance(360)
    assert [reactor.read(name) for name in ("AIC202.MODE", "AIC203.SP", "FIC201.SP")] == ["MAN", 0.177, 4.5]
    assert reactor.read("TIC201.SP") == pytest.approx(86.85 + 1)
    reactor.write("select.transition", "manual")
    reactor.write("AIC203.SP", 0.1)
    reactor.advance(60)
    assert [reactor.read(name) for name in ("TIC201.MODE", "AIC203.SP", "grade.status")] == [
        "AUTO",
        0.1,
        "changing",
    ]
