"""The model of the two columns between its valves, its upsets and its true values."""

from collections.abc import Callable

import numpy as np

from app.unit import Stage, Unit
from app.units.twin import tags
from app.units.twin.tags import SIDES
from app.valves import Valve
from plants.twin import design
from plants.twin.plant import STEP_S, ColumnValues, Inputs, TwinColumns, compensated_celsius

HEATER_CAPACITY = 13.0  # kW; chosen, as are the valves' sizes
FLOW_CAPACITY = 40.0  # l/h
REFLUX_CAPACITY = 50.0  # l/h
DRAW_LAG_S = 10.0  # of a valve that has no flow loop
PERCENT = (0.0, 100.0)


class Process:
    """The model steps every 5 s, on the mean of what the valves passed in that time."""

    STATE = ("model", "passed")

    def __init__(self, unit: Unit) -> None:
        self.unit = unit
        self.model = TwinColumns()
        self.passed: list[tuple[float, ...]] = []  # the inputs of each scan since the last step
        unit.keep("model", self)
        steady = self.model.steady_inputs
        self.heater = Valve(unit, tags.HEATER, "Heater", capacity=HEATER_CAPACITY, flow=steady.heater)
        self.water = Valve(
            unit, tags.LOW.pressure, "Cooling-water valve", capacity=1.0, flow=steady.water, lag_s=DRAW_LAG_S
        )
        self.feed_methanol = unit.upset(
            "upset.feed_methanol", "Methanol in the feed", "mol%", (5, 80), 100 * design.FEED_METHANOL
        )
        self.feed_celsius = unit.upset(
            "upset.feed_temperature", "Feed temperature", "°C", (10, 90), design.FEED_CELSIUS
        )
        self.water_celsius = unit.upset(
            "upset.water_temperature", "Cooling-water temperature", "°C", (5, 55), design.WATER_CELSIUS
        )
        self.cleanliness = unit.upset(
            "upset.exchanger", "Coupling exchanger, share of its clean heat transfer", "%", PERCENT, 100
        )
        self.power = unit.upset("upset.heater", "Heater, share of its normal power", "%", PERCENT, 100)
        self.water_supply = unit.upset(
            "upset.cooling_water", "Cooling water, share of its normal supply", "%", PERCENT, 100
        )
        self.feed_supply = unit.upset(
            "upset.feed_pump", "Feed pump, share of its normal flow", "%", PERCENT, 100
        )
        self.columns = tuple(ColumnProcess(self, index) for index in range(len(SIDES)))
        unit.true_value("model.feed_methanol", "Feed methanol", "mol%", lambda: self.feed_methanol.value)
        unit.true_value("model.heater", "Heater duty", "kW", self.heater_duty)
        high, low = self.columns
        unit.true_value("model.exchanger", "Coupling exchanger duty", "kW", high.true("condenser_duty"))
        unit.true_value("model.cooler", "LP condenser duty", "kW", low.true("condenser_duty"))
        unit.every(Stage.MODEL, self._scan)

    def heater_duty(self) -> float:
        return self.heater.flow * self.power.value / 100 * self.model.columns[0].sump_reach

    def _scan(self) -> None:
        high, low = self.columns
        inputs = Inputs(
            heater=self.heater.flow * self.power.value / 100,
            hp_feed=high.feed_flow(),
            lp_feed=low.feed_flow(),
            hp_reflux=high.pumped_reflux(),
            lp_reflux=low.pumped_reflux(),
            hp_distillate=high.distillate.flow,
            lp_distillate=low.distillate.flow,
            hp_bottoms=high.bottoms.flow,
            lp_bottoms=low.bottoms.flow,
            water=self.water.flow * self.water_supply.value / 100,
            feed_methanol=self.feed_methanol.value / 100,
            feed_celsius=self.feed_celsius.value,
            water_celsius=self.water_celsius.value,
            cleanliness=self.cleanliness.value / 100,
        )
        if self.unit.time % STEP_S:
            self.passed.append(inputs)
        else:
            self.model.step(Inputs(*np.mean([*self.passed, inputs], axis=0)))
            self.passed = []


class ColumnProcess:
    """One column's valves and true values."""

    def __init__(self, process: Process, index: int) -> None:
        self._process, self._model, self._index = process, process.model, index
        self.side = side = SIDES[index]
        unit, label = process.unit, side.label

        def valve(tag: str, stream: str, capacity: float = FLOW_CAPACITY, lag_s: float = 3.0) -> Valve:
            flow = getattr(self._model.steady_inputs, f"{side.prefix}_{stream}")
            return Valve(unit, tag, f"{label} {stream} valve", capacity=capacity, flow=flow, lag_s=lag_s)

        self.feed = valve(side.feed, "feed")
        self.reflux = valve(side.reflux, "reflux", REFLUX_CAPACITY)
        self.distillate = valve(side.drum_level, "distillate", lag_s=DRAW_LAG_S)
        self.bottoms = valve(side.sump_level, "bottoms", lag_s=DRAW_LAG_S)
        self._reflux_pump = unit.upset(
            f"upset.{side.prefix}_reflux_pump",
            f"{label} reflux pump, share of its normal flow",
            "%",
            PERCENT,
            100,
        )
        for name, text, units, read, decimals in (
            ("top", "distillate methanol", "mol%", self.true("top", 100.0), 2),
            ("bottom", "bottoms methanol", "mol%", self.true("bottom", 100.0), 2),
            ("pressure", "drum pressure", "bar", self.true("pressure"), 3),
            ("drum_level", "drum level", "%", self.true("drum_level"), 1),
            ("sump_level", "sump level", "%", self.true("sump_level"), 1),
            ("feed", "feed", "l/h", self.feed_flow, 2),
            ("reflux", "reflux", "l/h", self.reflux_flow, 2),
            ("distillate", "distillate", "l/h", self.distillate_flow, 2),
            ("bottoms_flow", "bottoms flow", "l/h", self.bottoms_flow, 2),
            ("relief", "vapour through the relief valve", "mol/s", self.true("relief"), 3),
            ("control_temperature", "pressure-compensated temperature", "°C", self._control_celsius, 2),
        ):
            unit.true_value(f"model.{side.prefix}_{name}", f"{label} {text}", units, read, decimals)

    def true(self, name: str, factor: float = 1.0) -> Callable[[], float]:
        """A getter for one of the model's `ColumnValues`."""
        model, index, field = self._model, self._index, ColumnValues._fields.index(name)
        return lambda: factor * model.columns[index][field]

    def thermometer(self, stage: int) -> Callable[[], float]:
        model, index = self._model, self._index
        return lambda: model.celsius[index][stage - 1]

    def feed_flow(self) -> float:
        return self.feed.flow * self._process.feed_supply.value / 100

    def pumped_reflux(self) -> float:
        """What would flow from a drum that is not empty."""
        return self.reflux.flow * self._reflux_pump.value / 100

    def reflux_flow(self) -> float:
        return self.pumped_reflux() * self._model.columns[self._index].drum_reach

    def distillate_flow(self) -> float:
        return self.distillate.flow * self._model.columns[self._index].drum_reach

    def bottoms_flow(self) -> float:
        return self.bottoms.flow * self._model.columns[self._index].sump_reach

    def _control_celsius(self) -> float:
        celsius = self._model.celsius[self._index][design.CONTROL_STAGE - 1]
        return compensated_celsius(self.side.column, celsius, self._model.columns[self._index].pressure)
