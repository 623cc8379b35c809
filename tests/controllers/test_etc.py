import math

import casadi
import numpy as np
import pytest

from controllers.etc import ErrorTrajectoryControl, Trajectory
from controllers.lie import AffineSystem
from plants.buffered import Buffered

STEP_S = 0.002
CRITICALLY_DAMPED = Trajectory((1.0, 2.0), 0.0)


def pendulum_law(trajectory=CRITICALLY_DAMPED):
    state, torque, gravity = casadi.SX.sym("state", 2), casadi.SX.sym("torque"), casadi.SX.sym("gravity")
    rates = casadi.vertcat(state[1], gravity * casadi.sin(state[0]) - (2 + casadi.cos(state[0])) * torque)
    system = AffineSystem.from_rates(state, torque, rates)
    return ErrorTrajectoryControl(system, state[0], gravity, trajectory, Buffered, STEP_S)


def swing(law, seconds, load=0.0):
    angle = speed = 0.0
    angles = []
    for _ in range(round(seconds / STEP_S)):
        law.observe([angle, speed, 9.0])
        torque = law.update(1.0, angle, -100, 100)
        speed += STEP_S * (9 * math.sin(angle) - (2 + math.cos(angle)) * torque + load)
        angle += STEP_S * speed
        angles.append(angle)
    return np.array(angles)


def test_an_unstable_nonlinear_plant_follows_the_linear_error_trajectory():
    angles = swing(pendulum_law(), 5)
    times = STEP_S * np.arange(1, angles.size + 1)
    assert 1 - angles == pytest.approx((1 + times) * np.exp(-times), abs=2e-3)


def test_only_the_integral_removes_an_unmeasured_load():
    assert swing(pendulum_law(), 12, load=0.3)[-1] == pytest.approx(1.3, abs=2e-3)
    assert swing(pendulum_law(Trajectory((12.0, 6.0), 8.0)), 8, load=0.3)[-1] == pytest.approx(1, abs=2e-3)


def test_it_takes_over_without_a_bump_and_rides_through_a_bad_estimate():
    law = pendulum_law()
    law.observe([0.4, 0.2, 9.0])
    law.align(1.0, 0.4, 7.0)
    law.observe([0.4, math.nan, 9.0])
    assert law.update(1.0, 0.4, -100, 100) == pytest.approx(7.0)


@pytest.mark.parametrize(("low", "blocked"), [(0.0, 0), (-100.0, -1)])
def test_the_integral_does_not_wind_up(low, blocked):
    law = pendulum_law(Trajectory((1.0, 2.0), 50.0))
    law.observe([0.0, 0.0, 9.0])
    for _ in range(500):
        law.update(1.0, 0.0, low, 100, blocked)
    assert law.update(0.0, 0.0, -100, 100) == 0


def test_a_trajectory_of_the_wrong_order_is_refused():
    with pytest.raises(ValueError, match="relative order is 2"):
        pendulum_law(Trajectory((1.0,), 0.0))
