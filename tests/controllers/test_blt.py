import control
import numpy as np
import pytest

from controllers import blt
from controllers.pid import Tuning

FREQUENCIES = np.geomspace(1e-5, 10, 2000)


def wood_and_berry():
    """Luyben's own example, with time in minutes."""
    gains = np.array([[12.8, -18.9], [6.6, -19.4]])
    lags = np.array([[16.7, 21.0], [10.9, 14.4]])
    delays = np.array([[1, 3], [7, 3]])
    matrices = blt.first_order_response(gains, lags, FREQUENCIES).matrices
    return blt.FrequencyResponse(FREQUENCIES, matrices * np.exp(-1j * FREQUENCIES[:, None, None] * delays))


def test_the_wood_and_berry_column_gets_its_textbook_settings():
    top, bottom = blt.tune(wood_and_berry())
    assert (top.gain, top.integral_s) == pytest.approx((0.375, 8.29), rel=0.01)
    assert (bottom.gain, bottom.integral_s) == pytest.approx((-0.075, 23.6), rel=0.01)


def single_loop():
    process = blt.first_order_response(np.array([[2.0]]), np.array([[10.0]]), FREQUENCIES).delayed(3)
    return process, control.tf([2], [10, 1]) * control.tf(*control.pade(3, 8))


def test_ziegler_nichols_rests_on_the_margin_that_python_control_finds():
    process, oracle = single_loop()
    ultimate_gain, _, frequency, _ = control.margin(oracle)
    tuning = blt.ziegler_nichols(process, 0)
    assert tuning.gain == pytest.approx(ultimate_gain / 2.2, rel=1e-3)
    assert tuning.integral_s == pytest.approx(2 * np.pi / frequency / 1.2, rel=1e-3)


@pytest.mark.parametrize("gain", [-0.5, 0.5, 2.0, 3.5, 10.0])
def test_log_modulus_and_stability_agree_with_python_control(gain):
    process, oracle = single_loop()
    closed = control.feedback(oracle * control.tf([8 * gain, gain], [8, 0]))
    stable = closed.poles().real.max() < 0
    expected = 20 * np.log10(np.abs(closed(1j * FREQUENCIES)).max()) if stable else np.inf
    assert blt.log_modulus(process, [Tuning(gain, 8)]) == pytest.approx(expected, abs=0.01)


def test_a_pairing_that_integral_action_must_destabilise_is_refused():
    process = blt.first_order_response(np.array([[1.0, 2], [2, 1]]), np.full((2, 2), 10.0), FREQUENCIES)
    with pytest.raises(blt.TuningError, match="no detuning"):
        blt.tune(process.delayed(3))


def test_a_process_with_no_ultimate_gain_is_refused():
    with pytest.raises(blt.TuningError, match="no ultimate gain"):
        blt.tune(blt.first_order_response(np.ones((1, 1)), np.ones((1, 1)), FREQUENCIES))
