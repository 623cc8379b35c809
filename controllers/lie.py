"""Lie derivatives, relative orders and the characteristic matrix of a symbolic model."""

from dataclasses import dataclass

import casadi


def lie_derivative(output: casadi.SX, field: casadi.SX, state: casadi.SX, order: int = 1) -> casadi.SX:
    """The rate of change of `output` along `field`, taken `order` times.

    A field of several columns, such as the input fields, gives a column for each.
    """
    for _ in range(order):
        output = casadi.jacobian(output, state) @ field
    return output


@dataclass(frozen=True, eq=False)
class AffineSystem:
    """state' = drift + input_fields @ inputs. The expressions may hold other symbols as parameters."""

    state: casadi.SX
    drift: casadi.SX
    input_fields: casadi.SX  # a column for each input

    @classmethod
    def from_rates(cls, state: casadi.SX, inputs: casadi.SX, rates: casadi.SX) -> "AffineSystem":
        """Split a model's right-hand side, which must be linear in the inputs."""
        input_fields = casadi.jacobian(rates, inputs)
        if casadi.depends_on(input_fields, inputs):
            raise ValueError(f"The rates are not linear in the inputs {inputs}.")
        return cls(state, casadi.substitute(rates, inputs, casadi.SX.zeros(inputs.shape)), input_fields)

    def extended(self, index: int, symbol: casadi.SX) -> "AffineSystem":
        """Dynamic extension: an input becomes the last state, `symbol`, and its rate becomes the input."""
        input_fields = casadi.vertcat(self.input_fields, casadi.SX(1, self.input_fields.size2()))
        input_fields[:, index] = 0
        input_fields[-1, index] = 1
        drift = casadi.vertcat(self.drift + self.input_fields[:, index] * symbol, 0)
        return AffineSystem(casadi.vertcat(self.state, symbol), drift, input_fields)

    def along_drift(self, output: casadi.SX, order: int = 1) -> casadi.SX:
        """The output's time derivative of this order while every input is zero."""
        return lie_derivative(output, self.drift, self.state, order)

    def input_gains(self, output: casadi.SX, order: int) -> casadi.SX:
        """A row: each input's coefficient in the output's time derivative of this order."""
        return lie_derivative(self.along_drift(output, order - 1), self.input_fields, self.state)

    def relative_order(self, output: casadi.SX) -> int:
        """The lowest time derivative of the output in which an input appears.

        The test is structural, so the order is the generic one: a gain may still vanish at some states.
        """
        for order in range(1, self.state.numel() + 1):
            if not self.input_gains(output, order).is_zero():
                return order
        raise ValueError(f"No input ever reaches the output {output}.")

    def characteristic_matrix(self, outputs: casadi.SX) -> casadi.SX:
        """The input gains of each output at its relative order, a row an output. Dense."""
        rows = [self.input_gains(output, self.relative_order(output)) for output in casadi.vertsplit(outputs)]
        return casadi.densify(casadi.vertcat(*rows))
