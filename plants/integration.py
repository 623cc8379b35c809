"""Fixed-step integration of symbolic equations."""

from collections.abc import Callable

import casadi


def runge_kutta(rate: Callable[[casadi.SX], casadi.SX], state: casadi.SX, step_s: float) -> casadi.SX:
    """The state after one classical fourth-order step, with the inputs held."""
    k1 = rate(state)
    k2 = rate(state + step_s / 2 * k1)
    k3 = rate(state + step_s / 2 * k2)
    k4 = rate(state + step_s * k3)
    return state + step_s / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
