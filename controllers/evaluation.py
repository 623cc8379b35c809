"""How a model-based algorithm evaluates the CasADi functions that it derives from its model."""

from collections.abc import Callable
from typing import Protocol

import casadi
import numpy as np
from numpy.typing import ArrayLike, NDArray

Vector = NDArray[np.float64]


class Evaluator(Protocol):
    """Returns the nonzeros of each result, in arrays that the next call may overwrite."""

    def __call__(self, *arguments: ArrayLike) -> tuple[Vector, ...]: ...


# A unit passes `plants.buffered.Buffered` here, together with the model.
Bind = Callable[[casadi.Function], Evaluator]
