"""The live switch between feedback only and the inferential feedforward schemes."""

from functools import partial

from app.squared_error import SquaredError
from app.unit import Stage, Unit, attribute
from app.units.column.loops import ColumnLoops
from app.units.column.paper import CONTROL_PERIOD_S, PRINTED
from controllers.inferential import InferentialFeedforward


class SchemeSwitch:
    def __init__(self, unit: Unit, column: ColumnLoops) -> None:
        self.column = column
        self.law = unit.keep("feedforward", InferentialFeedforward(outputs=2))
        self.choice = unit.select("select.scheme", "Control scheme", PRINTED, changed=self._switch)
        self.errors = []
        for loop, field in ((column.top, "top"), (column.bottom, "bottom")):
            text = f"{loop.reading.tag.description}: squared error each minute, summed since the last switch"
            measured = SquaredError(unit, f"{loop.name}.SSE", loop.deviation, CONTROL_PERIOD_S)
            true = SquaredError(
                unit, f"model.{field}_sse", partial(self._true_error, field), CONTROL_PERIOD_S
            )
            unit.figure(f"{loop.name}.SSE", text, "wt%²", attribute(measured, "total"))
            unit.true_value(f"model.{field}_sse", text, "wt%²", attribute(true, "total"))
            self.errors += [measured, true]
        unit.every(Stage.CONTROLLERS, self._feed_forward, CONTROL_PERIOD_S)

    def _true_error(self, field: str) -> float:
        return getattr(self.column.model, field) - getattr(self.column, field).setpoint

    def _readings(self) -> list[float]:
        return [tray.value for tray in self.column.trays]

    def _switch(self) -> None:
        scheme = PRINTED[self.choice.value]
        self.law.engage(scheme.sensors, scheme.matrix, self._readings())
        self._feed_forward()
        self.column.top.retune(scheme.top)
        self.column.bottom.retune(scheme.bottom)
        for error in self.errors:
            error.reset()

    def _feed_forward(self) -> None:
        column = self.column
        column.top.pid.feedforward, column.bottom.pid.feedforward = self.law.update(self._readings())
