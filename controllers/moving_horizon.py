"""Moving-horizon estimation of parameters that are constant within each interval of a window.

The method is sequential: collocation simulates the window, and only the parameters are optimised, by
Gauss-Newton steps that each solve a bounded linear least-squares problem.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import lsq_linear

from controllers.collocation import IMPLICIT_EULER, RADAU, Collocation, DaeModel, Interval, NoSolution
from controllers.evaluation import Bind, Vector

PASSES = 16  # through the window, in one fit
BACKTRACKS = 3
EULER_STEPS = 3  # from node to node, when an interval needs a better guess
STEADY_STEPS = 40


@dataclass(frozen=True)
class Horizon:
    intervals: int
    interval_s: float
    deviations: tuple[float, ...]  # the standard deviation of each measured output
    lower: tuple[float, ...]  # bounds on each parameter
    upper: tuple[float, ...]
    largest_step: float  # of a parameter in one iteration
    tolerance: float  # a step this small ends the fit
    # A parameter's change between intervals counts as one standard deviation at this size. Make it loose:
    # it is there to carry the estimate across an interval that has no measurements.
    loose_change: float
    nodes: tuple[float, ...] = RADAU


@dataclass(frozen=True)
class Window:
    """The data of a window and its latest solution. Arrays are indexed by interval, then node."""

    inputs: Vector
    measured: Vector  # NaN where a reading is missing
    parameters: Vector  # row 0 belongs to the start, and row k + 1 to interval k
    # Until the window first moves, it starts at the steady state of these inputs and its own parameters.
    # Then they are empty, and it starts at the fitted end of the interval that it dropped.
    steady_inputs: Vector
    states: Vector  # at the start and at each interval's end; may be fewer, or none
    modelled: Vector  # the outputs of the latest solution

    def __len__(self) -> int:
        return len(self.inputs)


@dataclass(frozen=True)
class Simulation:
    """One pass through a window. The sensitivities' last axis runs over the flattened parameters."""

    states: list[Vector]  # the start, then each interval's nodes
    state_sensitivities: list[Vector]  # without the columns of later intervals, which are zero
    outputs: Vector
    sensitivities: Vector  # of the outputs; block lower triangular


class MovingHorizon:
    """Keeps nothing between calls: a fit depends on its window alone. An instance serves one thread."""

    def __init__(self, model: DaeModel, horizon: Horizon, bind: Bind) -> None:
        self.model = model
        self.horizon = horizon
        self._collocation = Collocation(model, horizon.nodes, bind)
        self._euler = Collocation(model, IMPLICIT_EULER, bind)

    def open(self, steady_inputs: Vector, inputs: Vector, measured: Vector, guess: Vector) -> Window:
        """A window of one interval."""
        parameters = np.array([guess, guess], dtype=float)
        no_states = np.zeros((0, len(self.model.guess)))
        return Window(inputs[None], measured[None], parameters, steady_inputs, no_states, np.zeros(0))

    def extend(self, window: Window, inputs: Vector, measured: Vector) -> Window:
        """Add an interval, guessing no change. A full window, which must be fitted, drops its oldest."""
        drop = int(len(window) >= self.horizon.intervals)
        return replace(
            window,
            inputs=np.concatenate((window.inputs[drop:], inputs[None])),
            measured=np.concatenate((window.measured[drop:], measured[None])),
            parameters=np.concatenate((window.parameters[drop:], window.parameters[-1:])),
            steady_inputs=np.zeros(0) if drop else window.steady_inputs,
            states=window.states[drop:],
        )

    def fit(self, window: Window, checkpoint: Callable[[], None] = lambda: None) -> tuple[Window, int]:
        """The window with the parameters that fit it best, and the number of passes that this took.

        Raises NoSolution. `checkpoint` is called before each interval, and may raise to abandon the fit.
        """
        horizon = self.horizon
        parameters = np.clip(window.parameters, horizon.lower, horizon.upper)
        best = self.simulate(window, parameters, checkpoint=checkpoint)
        errors, slopes = self._least_squares(window, parameters, best)
        step, backtracks = self._step(parameters, errors, slopes), 0
        for passes in range(1, PASSES + 1):
            # Near a kink in the model, halving a step that does not pay is the way to converge.
            if np.max(np.abs(step)) < horizon.tolerance * (10 if backtracks else 1):
                ends = np.array([states[-1] for states in best.states])
                return replace(window, parameters=parameters, states=ends, modelled=best.outputs), passes
            guesses = [
                states + slope @ step.ravel()[: slope.shape[-1]]
                for states, slope in zip(best.states, best.state_sensitivities, strict=True)
            ]
            with suppress(NoSolution):
                trial = self.simulate(window, parameters + step, guesses, checkpoint)
                trial_errors, slopes = self._least_squares(window, parameters + step, trial)
                if trial_errors @ trial_errors <= errors @ errors:
                    parameters, best, errors = parameters + step, trial, trial_errors
                    step, backtracks = self._step(parameters, errors, slopes), 0
                    continue
            step, backtracks = step / 3, backtracks + 1
            if backtracks > BACKTRACKS:
                break
        raise NoSolution

    def simulate(
        self,
        window: Window,
        parameters: Vector,
        guesses: list[Vector] | None = None,
        checkpoint: Callable[[], None] = lambda: None,
    ) -> Simulation:
        """The window's outputs under these parameters, with their sensitivities."""
        width = parameters.shape[1]
        with np.errstate(all="ignore"):
            guess = guesses[0] if guesses else window.states[:1] if len(window.states) else self.model.guess
            solved, slopes = self._start(window, parameters[0], guess)
            states, state_sensitivities = [solved.states], [slopes.states]
            outputs = np.zeros(window.measured.shape)
            sensitivities = np.zeros((*outputs.shape, parameters.size))
            for index, inputs in enumerate(window.inputs):
                checkpoint()
                guess = guesses[index + 1] if guesses else self._guess(window, index, solved.states[-1])
                solved = self._interval(solved, inputs, parameters[index + 1], guess)
                carried = np.concatenate((slopes.stored, np.zeros((len(slopes.stored), width))), axis=1)
                slopes = self._collocation.sensitivities(carried, slice(-width, None))
                states.append(solved.states)
                state_sensitivities.append(slopes.states)
                outputs[index] = solved.outputs
                sensitivities[index, :, :, : carried.shape[1]] = slopes.outputs
        return Simulation(states, state_sensitivities, outputs, sensitivities)

    def _start(self, window: Window, parameters: Vector, guess: Vector) -> tuple[Interval, Interval]:
        """The state at the start of the window, and its sensitivities."""
        unchanged = np.zeros((len(self.model.guess), len(parameters)))
        if len(window.steady_inputs):
            steady = self._steady(window.steady_inputs, parameters, guess)
            return steady, self._euler.sensitivities(unchanged, slice(None))
        state = window.states[0].astype(float)
        stored = self._euler.stored(state, window.inputs[0, 0], parameters)
        return Interval(state[None], stored, np.zeros(0)), Interval(unchanged[None], unchanged, np.zeros(0))

    def _steady(self, inputs: Vector, parameters: Vector, guess: Vector) -> Interval:
        """By Newton's method, or else by following the model's own transient in growing steps."""
        state = np.clip(guess, self.model.lower, self.model.upper).ravel()
        stored = self._euler.stored(state, inputs, parameters)
        with suppress(NoSolution):
            return self._euler.solve(stored, inputs, parameters, math.inf, state)
        step_s = self.horizon.interval_s / 30
        for _ in range(STEADY_STEPS):
            if step_s > 1e4 * self.horizon.interval_s:
                return self._euler.solve(stored, inputs, parameters, math.inf, state)
            try:
                solved = self._euler.solve(stored, inputs, parameters, step_s, state)
            except NoSolution:
                step_s /= 4
            else:
                state, stored, step_s = solved.states[0], solved.stored, 3 * step_s
        raise NoSolution

    def _guess(self, window: Window, index: int, start: Vector) -> Vector:
        """A straight line to the interval's last known end."""
        end = window.states[index + 1] if index + 1 < len(window.states) else start
        return start + np.outer(self.horizon.nodes, end - start)

    def _interval(self, before: Interval, inputs: Vector, parameters: Vector, guess: Vector) -> Interval:
        length_s = self.horizon.interval_s
        guess = np.clip(guess, self.model.lower, self.model.upper)
        with suppress(NoSolution):
            return self._collocation.solve(before.stored, inputs, parameters, length_s, guess)
        marched, reached = [], before
        for at_node, share in zip(inputs, np.diff((0.0, *self.horizon.nodes)), strict=True):
            for _ in range(EULER_STEPS):
                step_s = share * length_s / EULER_STEPS
                reached = self._euler.solve(reached.stored, at_node, parameters, step_s, reached.states[-1])
            marched.append(reached.states[-1])
        return self._collocation.solve(before.stored, inputs, parameters, length_s, np.array(marched))

    def _least_squares(self, window: Window, parameters: Vector, run: Simulation) -> tuple[Vector, Vector]:
        """The weighted errors, and their slopes by the flattened parameters."""
        deviations = np.array(self.horizon.deviations)
        known = np.isfinite(window.measured)
        errors = ((run.outputs - window.measured) / deviations)[known]
        slopes = (run.sensitivities / deviations[:, None])[known]
        identity, width = np.eye(parameters.size), parameters.shape[1]
        changes = (identity[width:] - identity[:-width]) / self.horizon.loose_change
        return np.concatenate((errors, changes @ parameters.ravel())), np.concatenate((slopes, changes))

    def _step(self, parameters: Vector, errors: Vector, slopes: Vector) -> Vector:
        horizon = self.horizon
        down = np.maximum(horizon.lower - parameters, -horizon.largest_step).ravel()
        up = np.minimum(horizon.upper - parameters, horizon.largest_step).ravel()
        if not np.isfinite(slopes).all():
            raise NoSolution
        return lsq_linear(slopes, -errors, (down, up), method="bvls").x.reshape(parameters.shape)
