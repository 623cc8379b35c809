import control
import numpy as np
import pytest

from controllers import inferential_design as method
from controllers.blt import FrequencyResponse
from controllers.pid import Tuning


def random_gains(sensors):
    random = np.random.default_rng(sensors)
    return method.Gains(*(random.normal(size=(rows, 2)) for rows in (2, 2, sensors, sensors)))


def closed(gains, matrix, primary, secondary):
    """The steady effect of a disturbance with the feedforward loop closed (Eq. 5)."""
    return primary + gains.process @ np.linalg.solve(np.eye(2) - matrix @ gains.secondary, matrix @ secondary)


@pytest.mark.parametrize("sensors", [2, 3, 8])
@pytest.mark.parametrize("compensation", [1.0, 0.8, 0.0])
def test_the_matrix_cancels_the_share_of_the_disturbances_that_was_asked_for(sensors, compensation):
    gains = random_gains(sensors)
    matrix = method.feedforward_matrix(gains, compensation)
    left = closed(gains, matrix, gains.disturbance, gains.secondary_disturbance)
    assert left == pytest.approx((1 - compensation) * gains.disturbance)


def test_the_short_forms_agree_with_closing_the_loop():
    gains = random_gains(3)
    matrix = method.feedforward_matrix(gains, 0.7)
    expected = closed(gains, matrix, gains.process, gains.secondary)
    assert method.compensated_process(gains, 0.7) == pytest.approx(expected)
    process, secondary = (
        FrequencyResponse(np.zeros(1), part[None]) for part in (gains.process, gains.secondary)
    )
    assert method.compensated_response(process, secondary, matrix).matrices[0] == pytest.approx(expected)
    other = np.array([[1.0], [2.0]]), np.array([[0.5], [-1.0], [3.0]])
    assert method.unforeseen_effect(gains, *other, 0.7) == pytest.approx(closed(gains, matrix, *other))


def test_another_sensor_never_makes_the_design_less_robust():
    gains = random_gains(8)
    norms = [method.robustness(gains.using(range(count))).correction_norm for count in range(2, 9)]
    assert norms == sorted(norms, reverse=True)


def test_readings_that_perfect_compensation_would_not_move_are_refused():
    with pytest.raises(method.DesignError, match="infinite gain"):
        method.feedforward_matrix(method.Gains(*[np.eye(2)] * 3, np.diag([1.0, 2.0])))


@pytest.mark.parametrize("gain", [0.2, 3.0])
def test_growth_is_the_largest_pole_that_python_control_finds(gain):
    plant = method.SampledPlant(
        *(np.array([[value]]) for value in (0.9, 0.2, 1.0, -2.0)), period_s=60, delay=3
    )
    z = control.tf([1, 0], [1], 60)
    inner = control.feedback(0.2 / (z - 0.9), 0.5 * -2.0, sign=1)
    whole = control.feedback(inner * gain * (1 + 0.1 * z / (z - 1)) / z**3)
    assert plant.growth([0], np.array([[0.5]])) == pytest.approx(abs(inner.poles()).max())
    assert plant.growth([0], np.array([[0.5]]), [Tuning(gain, 600)]) == pytest.approx(
        abs(whole.poles()).max()
    )
