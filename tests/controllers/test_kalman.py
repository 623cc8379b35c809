import math

import casadi
import numpy as np
import pytest
from scipy.linalg import solve_discrete_are

from controllers.kalman import Deviations, ExtendedKalmanFilter
from plants.buffered import Buffered

STATE, INPUT = casadi.SX.sym("state", 2), casadi.SX.sym("input")
MOTION = np.array([[0.9, 0.5], [0.0, 0.8]])
DEVIATIONS = Deviations(initial=(1.0, 1.0), process=(0.1, 0.2), measurement=(0.5, 0.3))


def kalman(transition, observation, state=(0.0, 0.0), deviations=DEVIATIONS):
    functions = (casadi.Function("model", [STATE, INPUT], [value]) for value in (transition, observation))
    return ExtendedKalmanFilter(*functions, state, deviations, Buffered)


@pytest.mark.parametrize("good", [1, 2])
def test_the_covariance_settles_on_the_riccati_solution_for_the_good_measurements(good):
    estimator = kalman(casadi.DM(MOTION) @ STATE, STATE)
    for _ in range(100):
        estimator.correct([0.0, 0.0 if good == 2 else math.nan], 0.0)
        estimator.predict(0.0)
    noise = np.diag([0.25, 0.09][:good])
    expected = solve_discrete_are(MOTION.T, np.eye(2)[:, :good], np.diag([0.01, 0.04]), noise)
    assert estimator.covariance == pytest.approx(expected)


def test_it_finds_an_unknown_rate_constant():
    transition = casadi.vertcat(STATE[0] * casadi.exp(-STATE[1]) + INPUT, STATE[1])
    estimator = kalman(transition, STATE[0], (1.0, 0.1), Deviations((0.1, 0.3), (1e-3, 1e-3), (0.01,)))
    level = 1.0
    for _ in range(50):
        level = level * math.exp(-0.25) + 0.5
        estimator.predict(0.5)
        estimator.correct([level], 0.5)
    assert estimator.state[1] == pytest.approx(0.25, rel=1e-3)
    assert estimator.deviations[1] < 0.01


def test_no_good_measurement_changes_nothing_and_a_restart_keeps_the_other_states():
    estimator = kalman(casadi.DM(MOTION) @ STATE, STATE, (1.0, 2.0))
    estimator.predict(0.0)
    estimator.correct([math.nan, math.nan], 0.0)
    estimator.restart([5.0])
    assert estimator.state == pytest.approx([5.0, 1.6])
    assert estimator.covariance == pytest.approx(np.diag([1.0, 0.8**2 + 0.2**2]))
