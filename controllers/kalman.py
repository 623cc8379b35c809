"""The extended Kalman filter, with its Jacobians taken from the model."""

from collections.abc import Sequence
from dataclasses import dataclass

import casadi
import numpy as np
from numpy.typing import ArrayLike

from controllers.evaluation import Bind, Evaluator, Vector


@dataclass(frozen=True)
class Deviations:
    """Standard deviations, in the units of the states and of the measurements."""

    initial: Sequence[float]
    process: Sequence[float]  # added at each prediction
    measurement: Sequence[float]


class ExtendedKalmanFilter:
    """`transition` maps (state, inputs) to the next state, and `observation` to the measurements.

    To estimate a parameter, make it a state that the transition leaves as it is.
    """

    STATE = ("state", "covariance")

    def __init__(
        self,
        transition: casadi.Function,
        observation: casadi.Function,
        state: ArrayLike,
        deviations: Deviations,
        bind: Bind,
    ) -> None:
        self._transition = _linearised(transition, bind)
        self._observation = _linearised(observation, bind)
        self._initial = np.square(deviations.initial)
        self._process = np.diag(np.square(deviations.process))
        self._measurement = np.square(deviations.measurement)
        self.state: Vector = np.array(state, dtype=float)
        self.covariance: Vector = np.diag(self._initial)

    @property
    def deviations(self) -> Vector:
        return np.sqrt(np.diag(self.covariance))

    def restart(self, values: Sequence[float]) -> None:
        """Start the leading states afresh from these values, and keep what is known of the others."""
        count = len(values)
        self.state[:count] = values
        self.covariance[:count, :] = self.covariance[:, :count] = 0.0
        self.covariance[:count, :count] = np.diag(self._initial[:count])

    def predict(self, inputs: ArrayLike) -> None:
        state, slopes = self._transition(self.state, inputs)
        jacobian = slopes.reshape(self.state.size, -1).T
        self.state = state.copy()
        self.covariance = jacobian @ self.covariance @ jacobian.T + self._process

    def correct(self, measurements: ArrayLike, inputs: ArrayLike) -> None:
        """Use those measurements that are good."""
        expected, slopes = self._observation(self.state, inputs)
        innovation = np.asarray(measurements) - expected
        good = np.isfinite(innovation)
        jacobian = slopes.reshape(self.state.size, -1).T[good]
        noise = np.diag(self._measurement[good])
        cross = jacobian @ self.covariance
        gain = np.linalg.solve(cross @ jacobian.T + noise, cross).T
        self.state = self.state + gain @ innovation[good]
        # Joseph's form keeps the covariance symmetric and positive.
        rest = np.eye(self.state.size) - gain @ jacobian
        self.covariance = rest @ self.covariance @ rest.T + gain @ noise @ gain.T


def _linearised(function: casadi.Function, bind: Bind) -> Evaluator:
    state, inputs = function.sx_in()
    value = casadi.densify(function(state, inputs))
    jacobian = casadi.densify(casadi.jacobian(value, state))
    return bind(casadi.Function(function.name(), [state, inputs], [value, jacobian]))
