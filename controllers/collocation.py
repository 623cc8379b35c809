"""Orthogonal collocation of a banded differential-algebraic model, one interval at a time."""

import math
from dataclasses import dataclass
from functools import cached_property

import casadi
import numpy as np
from scipy.linalg.lapack import dgbtrf, dgbtrs
from scipy.sparse import csc_array

from controllers.evaluation import Bind, Vector

# Nodes as shares of the interval. The last must be 1, since it starts the next interval.
RADAU = ((4 - math.sqrt(6)) / 10, (4 + math.sqrt(6)) / 10, 1.0)  # order 5, L-stable
_GAUSS = (0.5 - math.sqrt(0.15), 0.5, 0.5 + math.sqrt(0.15))
STRETCHED_GAUSS = tuple(node / _GAUSS[-1] for node in _GAUSS)  # Zhu and Wang's nodes; order 3
IMPLICIT_EULER = (1.0,)

ITERATIONS = 14
TOLERANCE = 1e-6  # of a scaled correction
REUSE_BELOW = 2e-3  # after a correction this small, the next one uses the same factorisation


class NoSolution(Exception):
    """The model's equations could not be solved."""


@dataclass(frozen=True, eq=False)
class DaeModel:
    """d(stored)/dt = rate, in which a row that stores nothing is algebraic.

    `equations` maps (state, inputs, parameters) to (stored, rate, outputs). What is stored, and the outputs,
    depend on the state alone. The cost of a solve grows with the square of the Jacobian's bandwidth.
    """

    equations: casadi.Function
    guess: Vector  # a plausible state
    scale: Vector  # the typical size of each state
    lower: Vector
    upper: Vector
    largest_change: Vector  # that one Newton iteration is trusted to make

    @cached_property
    def functions(self) -> tuple[casadi.Function, casadi.Function]:
        """The values, and the slopes of stored, rate and outputs by state, and of rate by parameter."""
        arguments = self.equations.sx_in()
        state, _, parameters = arguments
        values = self.equations(*arguments)
        slopes = [casadi.jacobian(value, state) for value in values]
        slopes.append(casadi.densify(casadi.jacobian(values[1], parameters)))
        return (
            casadi.Function("values", arguments, list(map(casadi.densify, values)), {"cse": True}),
            casadi.Function("slopes", arguments, slopes, {"cse": True}),
        )


@dataclass(frozen=True)
class Interval:
    states: Vector  # at each node
    stored: Vector  # at the end
    outputs: Vector  # at each node


def differentiation_matrix(nodes: tuple[float, ...]) -> Vector:
    """Maps a polynomial's values at 0 and at the nodes to its slopes at the nodes."""
    points = np.array([0.0, *nodes])[:, None]
    powers = np.arange(len(points))
    return (powers * points[1:] ** (powers - 1)) @ np.linalg.inv(points**powers)


class Collocation:
    """Solves for the states at an interval's nodes, and then for their sensitivities on the same LU factors.

    Arrays have a row for each node. An instance serves one thread.
    """

    def __init__(self, model: DaeModel, nodes: tuple[float, ...], bind: Bind) -> None:
        self.model = model
        self.count = count = len(nodes)
        self.size = size = len(model.guess)
        values, slopes = model.functions
        self._values, self._slopes = bind(values.map(count)), bind(slopes.map(count))
        self._derivative = differentiation_matrix(nodes)
        self._stored_slope, self._output_slope = (_sparse(slopes.sparsity_out(index)) for index in (0, 2))

        # The nodes are interleaved, which keeps the band narrow: unknown k of node j is number k·count + j.
        node = np.arange(count)
        rows, columns = map(np.array, slopes.sparsity_out(0).get_triplet())
        stored = np.broadcast_arrays(rows * count + node[:, None, None], columns * count + node[:, None])
        rows, columns = map(np.array, slopes.sparsity_out(1).get_triplet())
        rate = [rows * count + node[:, None], columns * count + node[:, None]]
        offsets = np.concatenate([(row - column).ravel() for row, column in (stored, rate)])
        self._below, self._above = max(int(offsets.max()), 0), max(int(-offsets.min()), 0)
        self._height = 2 * self._below + self._above + 1
        self._stored_places, self._rate_places = (
            (self._below + self._above + row - column + column * self._height).ravel()
            for row, column in (stored, rate)
        )
        self._storage = np.zeros(self._height * size * count)

    def stored(self, state: Vector, inputs: Vector, parameters: Vector) -> Vector:
        return self._values(*self._arguments(state, inputs, parameters))[0][: self.size].copy()

    def solve(
        self, stored_before: Vector, inputs: Vector, parameters: Vector, length_s: float, guess: Vector
    ) -> Interval:
        """Newton's method from the guess. An infinite length gives a steady state."""
        model = self.model
        self._weights = self._derivative / length_s
        states, *given = self._arguments(guess, inputs, parameters)
        states = states.reshape(self.count, self.size)
        before = self._weights[:, :1] * stored_before
        size = math.inf
        for _ in range(ITERATIONS):
            stored, rate, outputs = (v.reshape(self.count, -1) for v in self._values(states.ravel(), *given))
            error = rate - before - self._weights[:, 1:] @ stored
            if size > REUSE_BELOW:
                self._factorise(states.ravel(), *given)
            change = self._divide(error[:, :, None])[:, :, 0]
            last, size = size, float(np.max(np.abs(change) / model.scale))
            if size < TOLERANCE:
                return Interval(states, stored[-1].copy(), outputs.copy())
            if not math.isfinite(size):
                break
            if size > last / 2:
                size = math.inf  # slow progress calls for a new factorisation
            damping = max(1.0, float(np.max(np.abs(change) / model.largest_change)))
            states = np.clip(states + change / damping, model.lower, model.upper)
        raise NoSolution

    def sensitivities(self, stored_before: Vector, own: slice) -> Interval:
        """How the interval just solved changes with some unknowns, which make a last axis on every array.

        `stored_before` says how they change its start. `own` picks those that are its parameters.
        """
        forcing = -self._weights[:, :1, None] * stored_before
        forcing[:, :, own] += self._by_parameter
        states = self._divide(forcing)
        self._stored_slope.data[:] = self._stored_nonzeros[-1]
        outputs = []
        for nonzeros, at_node in zip(self._output_nonzeros, states, strict=True):
            self._output_slope.data[:] = nonzeros
            outputs.append(self._output_slope @ at_node)
        return Interval(states, self._stored_slope @ states[-1], np.array(outputs))

    def _arguments(self, *arrays: Vector) -> list[Vector]:
        """Each array once for every node, flattened."""
        return [np.tile(array, self.count) if array.ndim == 1 else array.ravel() for array in arrays]

    def _factorise(self, *arguments: Vector) -> None:
        stored, rate, outputs, by_parameter = (v.reshape(self.count, -1) for v in self._slopes(*arguments))
        self._stored_nonzeros, self._output_nonzeros = stored, outputs
        self._by_parameter = by_parameter.reshape(self.count, -1, self.size).transpose(0, 2, 1)
        self._storage[:] = 0.0
        self._storage[self._stored_places] = (self._weights[:, 1:, None] * stored).ravel()
        self._storage[self._rate_places] -= rate.ravel()
        band = self._storage.reshape((self._height, -1), order="F")
        self._factors, self._pivots, singular = dgbtrf(band, self._below, self._above, overwrite_ab=True)
        if singular:
            raise NoSolution

    def _divide(self, right: Vector) -> Vector:
        """Solve with the factors, for right sides indexed by node, equation and case."""
        cases = right.shape[2]
        interleaved = right.transpose(2, 1, 0).reshape(cases, -1).T
        solution, _ = dgbtrs(self._factors, self._below, self._above, interleaved, self._pivots)
        return solution.T.reshape(cases, self.size, self.count).transpose(2, 1, 0)


def _sparse(pattern: casadi.Sparsity) -> csc_array:
    return csc_array((np.zeros(pattern.nnz()), pattern.row(), pattern.colind()), shape=pattern.shape)
