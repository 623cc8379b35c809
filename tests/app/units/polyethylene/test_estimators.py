import math

import pytest

from app.validation import polyethylene_runs as runs
from app.validation import trials
from controllers.smith import Correction


def test_interactive_wins_under_slow_drift_and_passive_under_fast():
    slow, fast = runs.prediction_errors(leak=0.2, hours=6), runs.prediction_errors(leak=1.0, hours=2)
    assert slow[Correction.INTERACTIVE] < slow[Correction.PASSIVE] < slow[Correction.MODEL]
    assert fast[Correction.PASSIVE] < fast[Correction.INTERACTIVE] < fast[Correction.MODEL]


def test_an_analysis_is_six_minutes_late_and_the_selected_prediction_feeds_the_loops(simulate):
    reactor = simulate("polyethylene", "film")
    start = reactor.read("model.ethylene")
    reactor.write("upset.nitrogen_leak", 5)
    reactor.write("AY201.BETA", 0.5)
    reactor.advance(719)
    assert reactor.read("AI201.PV") == pytest.approx(start)
    reactor.advance(1)
    assert reactor.read("AI201.PV") == pytest.approx(trials.series(reactor, "model.ethylene")[360])
    model, passive, interactive = (reactor.read(f"AY201.{kind.name}") for kind in Correction)
    assert passive < model - 0.3
    assert interactive == pytest.approx((model + passive) / 2, abs=1e-3)
    for kind in Correction:
        errors = trials.series(reactor, f"AY201.{kind.name}") - trials.series(reactor, "model.ethylene")
        assert reactor.read(f"model.rms_{kind}") == pytest.approx(trials.rms(errors), rel=0.03)
        reactor.write("select.predictor", kind.value)
        assert reactor.read("AIC204.PV") == pytest.approx(
            reactor.read(f"AY201.{kind.name}") / 100 * reactor.read("PIC201.PV")
        )


def test_the_kalman_filter_recovers_four_wrong_parameters():
    assert runs.parameter_estimates(hours=3, noise=False) == pytest.approx(runs.PARAMETER_ERRORS, rel=0.03)


def test_estimated_parameters_stop_the_model_from_drifting(simulate):
    reactor = simulate("polyethylene", "film")
    reactor.write("select.parameters", "estimated")
    reactor.write("upset.butene_rate", 150)
    reactor.advance(trials.HOUR * 3 // 2)
    drift = abs(trials.series(reactor, "AY201.MODEL") - trials.series(reactor, "model.ethylene"))
    assert drift[1200] > 0.1
    assert drift[-1] - drift[-1201] < 0.2 * drift[1200]


def test_the_laboratory_removes_the_bias_of_a_wrong_correlation():
    for error in runs.inference_errors(hours=8, sample_every_s=1200):
        assert abs(error.corrected) < 0.25 * abs(error.uncorrected)


def test_a_frozen_chromatograph_alarms_and_a_failed_transmitter_spoils_no_estimate(simulate):
    reactor = simulate("polyethylene")
    reactor.write("select.temperature", "ETC")
    reactor.write("AI202.FAULT", "frozen")
    for tag in ("FI202", "TI205", "FI206", "WIC201", "QI201"):
        reactor.write(f"{tag}.FAULT", "fail_low")
    reactor.advance(900)
    assert reactor.read("AI201.OLD") == "unacknowledged"
    assert math.isnan(reactor.read("FI202.PV"))
    estimates = [reactor.read(name) for name in ("TIC201.PV", "AY201.PV", "QY202.PV", "ekf.catalyst_decay")]
    assert estimates == pytest.approx([103.85, 100 * 6.67 / 21, 955, 100], rel=1e-3)
