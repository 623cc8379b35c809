import control
import numpy as np
import pytest

from controllers.pid import Pid, Tuning


def close_loop(pid, steps, setpoint=1.0, low=-1e9, high=1e9, lag_s=20.0):
    """The response of a first-order process of unit gain."""
    share = 1 - np.exp(-pid.period_s / lag_s)
    value, values = 0.0, []
    for _ in range(steps):
        values.append(value)
        value += share * (pid.update(setpoint, value, low, high) - value)
    return np.array(values)


@pytest.mark.parametrize("weight", [1.0, 0.4])
@pytest.mark.parametrize("derivative_s", [0.0, 3.0])
def test_a_setpoint_step_follows_linear_theory(weight, derivative_s):
    s = control.tf("s")
    gain, integral_s, process = 2.0, 8.0, 1 / (20 * s + 1)
    on_setpoint = gain * (weight + 1 / (integral_s * s))
    on_reading = gain * (1 + 1 / (integral_s * s) + derivative_s * s / (derivative_s / 10 * s + 1))
    times = np.arange(6000) * 0.01
    expected = control.step_response(on_setpoint * control.feedback(process, on_reading), times).outputs
    pid = Pid(Tuning(gain, integral_s, derivative_s, weight), period_s=0.01)
    assert close_loop(pid, len(times)) == pytest.approx(expected, abs=0.002)


def test_aligning_with_an_error_and_feedforward_leaves_only_the_integral_step():
    pid = Pid(Tuning(5.0, 100.0, 10.0, 0.6))
    pid.feedforward = 7.0
    pid.align(setpoint=50.0, measurement=48.0, output=30.0)
    assert pid.update(50.0, 48.0, 0, 100) == pytest.approx(30.0 + 5.0 * 2.0 / 100.0)


def test_feedforward_adds_to_the_output_at_once():
    pid = Pid(Tuning(5.0, 100.0))
    pid.align(50.0, 50.0, 30.0)
    pid.feedforward = 4.0
    assert pid.update(50.0, 50.0, 0, 100) == pytest.approx(34.0)


@pytest.mark.parametrize("error", [10.0, -10.0])
def test_the_output_leaves_a_limit_as_soon_as_the_error_turns(error):
    pid = Pid(Tuning(1.0, 5.0))
    pid.align(0.0, 0.0, 50.0)
    outputs = [pid.update(error, 0.0, 0, 100) for _ in range(3600)]
    assert outputs[-1] == (100 if error > 0 else 0)
    assert 0 < pid.update(-0.01 * error, 0.0, 0, 100) < 100


def test_the_integral_holds_only_in_the_blocked_direction():
    pid = Pid(Tuning(1.0, 5.0))
    pid.align(0.0, 0.0, 50.0)
    assert [pid.update(1.0, 0.0, 0, 100, blocked=1) for _ in range(3)] == [51.0] * 3
    assert pid.update(-1.0, 0.0, 0, 100, blocked=1) == pytest.approx(48.8)
