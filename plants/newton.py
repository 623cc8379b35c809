"""Newton's method on symbolic equations. Unlike following a transient, it also finds unstable states."""

import casadi
import numpy as np
from numpy.typing import ArrayLike

from plants.buffered import Buffered

ITERATIONS = 40
TOLERANCE = 1e-11  # of the last step: relative, or absolute for an unknown below 1


def find_root(residual: casadi.SX, unknowns: casadi.SX, guess: ArrayLike) -> list[float] | None:
    """The unknowns that bring the residual to zero, or None if the iteration does not converge."""
    jacobian = casadi.jacobian(residual, unknowns)
    evaluate = Buffered(
        casadi.Function("newton", [unknowns], list(map(casadi.densify, (residual, jacobian))))
    )
    values = np.array(guess, dtype=float)
    for _ in range(ITERATIONS):
        error, slopes = evaluate(values)
        try:
            step = np.linalg.solve(slopes.reshape(values.size, -1).T, error)
        except np.linalg.LinAlgError:
            return None
        values -= step
        if np.all(np.abs(step) <= TOLERANCE * (1 + np.abs(values))):
            return values.tolist()
    return None
