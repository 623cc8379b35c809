"""The model of the two columns between its valves, its upsets and its true values."""

from collections.abc import Callable

import numpy as np

from app.flow_loop import FlowLoop
from app.unit import Stage, Unit
from app.units.twin.tags import SIDES
from app.valves import Valve
from plants.twin import design
from plants.twin.plant import STEP_S, ColumnValues, Inputs, TwinColumns, compensated_celsius

PERCENT = (0.0, 100.0)
OF_NORMAL = "% of normal"


class Process:
    """The model steps every 5 s, on the mean of what the valves passed in that time."""

    STATE = ("model", "inputs", "passed")

    def __init__(self, unit: Unit) -> None:
        self.unit = unit
        self.model = TwinColumns()
        self.passed: list[tuple[float, ...]] = []  # the inputs of each scan since the last step
        unit.keep("model", self)
        self.inputs = self.model.steady_inputs  # of the latest scan
        # Both by the name of the input. The wiring fills them.
        self.loops: dict[str, FlowLoop] = {}
        self.valves: dict[str, Valve] = {}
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
            "upset.exchanger", "Exchanger heat transfer", "% of clean", PERCENT, 100
        )
        self.power = unit.upset("upset.heater", "Heater power", OF_NORMAL, PERCENT, 100)
        self.water_supply = unit.upset("upset.cooling_water", "Cooling-water supply", OF_NORMAL, PERCENT, 100)
        self.feed_supply = unit.upset("upset.feed_pump", "Feed pump delivery", OF_NORMAL, PERCENT, 100)
        self.columns = tuple(ColumnProcess(self, index) for index in range(len(SIDES)))
        unit.true_value("model.feed_methanol", "Feed methanol", "mol%", lambda: self.feed_methanol.value, 1)
        unit.true_value("model.heater", "Heater duty", "kW", self.heater_duty)
        high, low = self.columns
        unit.true_value("model.exchanger", "Coupling exchanger duty", "kW", high.true("condenser_duty"))
        unit.true_value("model.cooler", "LP condenser duty", "kW", low.true("condenser_duty"))
        unit.every(Stage.MODEL, self._scan)

    def restored(self) -> None:
        self.inputs = Inputs(*self.inputs)

    def heater_duty(self) -> float:
        return self.inputs.heater * self.model.columns[0].sump_reach

    def _scan(self) -> None:
        high, low = self.columns
        loops, valves, feed_supply = self.loops, self.valves, self.feed_supply.value / 100
        inputs = self.inputs = Inputs(
            heater=loops["heater"].passed() * self.power.value / 100,
            hp_feed=loops["hp_feed"].passed() * feed_supply,
            lp_feed=loops["lp_feed"].passed() * feed_supply,
            hp_reflux=loops["hp_reflux"].passed() * high.reflux_pump.value / 100,
            lp_reflux=loops["lp_reflux"].passed() * low.reflux_pump.value / 100,
            hp_distillate=valves["hp_distillate"].flow,
            lp_distillate=valves["lp_distillate"].flow,
            hp_bottoms=valves["hp_bottoms"].flow,
            lp_bottoms=valves["lp_bottoms"].flow,
            water=valves["water"].flow * self.water_supply.value / 100,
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
    """One column's upset and true values."""

    def __init__(self, process: Process, index: int) -> None:
        self._process, self._model, self._index = process, process.model, index
        self.side = side = SIDES[index]
        unit, label = process.unit, side.label
        self.reflux_pump = unit.upset(
            f"upset.{side.prefix}_reflux_pump", f"{label} reflux pump delivery", OF_NORMAL, PERCENT, 100
        )
        for name, text, units, read, decimals in (
            ("top", "distillate methanol", "mol%", self.true("top", 100.0), 2),
            ("bottom", "bottoms methanol", "mol%", self.true("bottom", 100.0), 2),
            ("pressure", "drum pressure", "bar", self.true("pressure"), 3),
            ("drum_level", "drum level", "%", self.true("drum_level"), 1),
            ("sump_level", "sump level", "%", self.true("sump_level"), 1),
            ("feed", "feed", "l/h", self.flow("feed"), 2),
            ("reflux", "reflux", "l/h", self.flow("reflux"), 2),
            ("distillate", "distillate", "l/h", self.flow("distillate"), 2),
            ("bottoms_flow", "bottoms flow", "l/h", self.flow("bottoms"), 2),
            ("relief", "vapour through the relief valve", "mol/s", self.true("relief"), 3),
            ("control_temperature", "pressure-compensated temperature", "°C", self.control_celsius, 2),
        ):
            unit.true_value(f"model.{side.prefix}_{name}", f"{label} {text}", units, read, decimals)

    def true(self, name: str, factor: float = 1.0) -> Callable[[], float]:
        """A getter for one of the model's `ColumnValues`."""
        model, index, field = self._model, self._index, ColumnValues._fields.index(name)
        return lambda: factor * model.columns[index][field]

    def thermometer(self, stage: int) -> Callable[[], float]:
        model, index = self._model, self._index
        return lambda: model.celsius[index][stage - 1]

    def flow(self, stream: str) -> Callable[[], float]:
        """A getter for what really flows, which is less than the valve passes once its vessel is empty."""
        process, place = self._process, Inputs._fields.index(f"{self.side.prefix}_{stream}")
        if stream == "feed":
            return lambda: process.inputs[place]
        reach = self.true("sump_reach" if stream == "bottoms" else "drum_reach")
        return lambda: process.inputs[place] * reach()

    def control_celsius(self) -> float:
        celsius = self._model.celsius[self._index][design.CONTROL_STAGE - 1]
        return compensated_celsius(self.side.column, celsius, self._model.columns[self._index].pressure)
