import casadi
import numpy as np
import pytest

from controllers.lie import AffineSystem, lie_derivative


def value(expression, symbols, numbers):
    return casadi.Function("value", [symbols], [expression])(numbers).full()


def test_a_linear_system_gives_its_markov_parameters():
    a = np.array([[0.0, 1, 0], [0, 0, 1], [-6, -11, -6]])
    b = np.array([[0.0], [0], [2]])
    state, push = casadi.SX.sym("state", 3), casadi.SX.sym("push")
    system = AffineSystem.from_rates(state, push, casadi.DM(a) @ state + casadi.DM(b) * push)
    at = np.array([1.0, -2, 0.5])

    assert [system.relative_order(state[row]) for row in range(3)] == [3, 2, 1]
    assert value(system.along_drift(state[0], 3), state, at).item() == pytest.approx((a @ a @ a @ at)[0])
    assert value(system.characteristic_matrix(state[0]), state, at) == pytest.approx((a @ a @ b)[:1])


def test_a_pendulum_keeps_its_energy_along_its_own_motion():
    state = casadi.SX.sym("state", 2)
    field = casadi.vertcat(state[1], -casadi.sin(state[0]))
    energy = state[1] ** 2 / 2 - casadi.cos(state[0])
    assert value(lie_derivative(energy, field, state), state, [0.7, 1.3]).item() == pytest.approx(0)


def test_extending_a_unicycle_by_its_speed_makes_the_matrix_regular():
    state, inputs = casadi.SX.sym("state", 3), casadi.SX.sym("inputs", 2)
    speed, turn = casadi.vertsplit(inputs)
    rates = casadi.vertcat(speed * casadi.cos(state[2]), speed * casadi.sin(state[2]), turn)
    system = AffineSystem.from_rates(state, inputs, rates)
    extended = system.extended(0, speed)

    before = value(system.characteristic_matrix(state[:2]), state, [0, 0, 0.4])
    after = value(extended.characteristic_matrix(state[:2]), extended.state, [0, 0, 0.4, 3.0])
    assert np.linalg.det(before) == 0
    assert np.linalg.det(after) == pytest.approx(3.0)  # the determinant is the speed


def test_an_input_that_enters_nonlinearly_is_refused():
    state, push = casadi.SX.sym("state"), casadi.SX.sym("push")
    with pytest.raises(ValueError, match="not linear"):
        AffineSystem.from_rates(state, push, push**2 - state)


def test_an_output_that_no_input_reaches_is_refused():
    state, push = casadi.SX.sym("state", 2), casadi.SX.sym("push")
    system = AffineSystem.from_rates(state, push, casadi.vertcat(push, -state[1]))
    with pytest.raises(ValueError, match="No input"):
        system.relative_order(state[1])
