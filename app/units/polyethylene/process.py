"""The reactor with its valves, its upsets and its true values."""

from app.flow_loop import FlowLoop
from app.tags import Tag
from app.unit import Setting, Stage, Unit, attribute
from app.valves import Demand, Valve
from plants.methanol_water import ZERO_CELSIUS
from plants.polyethylene.equations import Inputs
from plants.polyethylene.exchanger import Exchanger
from plants.polyethylene.grades import GRADES, saleable
from plants.polyethylene.parameters import COOLER
from plants.polyethylene.reactor import Reactor

TONNES_PER_HOUR = 3.6  # in 1 kg/s
KILL_GAS_MOL = 100.0  # of carbon monoxide; chosen, about ten times the active sites
KILL_GAS_S = 30
NITROGEN_CAPACITY = 30.0  # mol/s
WATER_SPAN = (round(COOLER.coldest_water - ZERO_CELSIUS, 2), round(COOLER.hottest_water - ZERO_CELSIUS, 2))
WATER_PER_PERCENT = (COOLER.hottest_water - COOLER.coldest_water) / 100  # K, of the tempering valve's travel
TALLY_PERIOD_S = 10


class Upsets:
    """Those in % are shares of the normal value."""

    def __init__(self, unit: Unit) -> None:
        def share(name: str, description: str, low: float, high: float) -> Setting:
            return unit.upset(f"upset.{name}", description, "%", (low, high), 100)

        self.cooling_water = share("cooling_water", "Cooling-water flow", 0, 120)
        self.compressor = share("compressor", "Recycle-gas flow", 0, 120)
        self.exchanger = share("exchanger", "Heat transfer in the cooler", 5, 120)
        self.catalyst_feeder = share("catalyst_feeder", "Catalyst really delivered", 0, 400)
        self.activity = share("catalyst_activity", "Catalyst activity", 0, 300)
        self.discharge = share("discharge", "Flow through the discharge", 0, 100)
        self.nitrogen_leak = unit.upset("upset.nitrogen_leak", "Unmetered nitrogen", "mol/s", (0, 10), 0, 2)
        self.hydrogen_leak = unit.upset("upset.hydrogen_leak", "Unmetered hydrogen", "mol/s", (0, 5), 0, 2)
        self.poison = unit.upset("upset.poison", "Catalyst poison in the ethylene", "ppm", (0, 100), 0)
        self.analysed_hydrogen = share("chromatograph_hydrogen", "Chromatograph's hydrogen peak", 20, 200)
        self.analysis_noise = unit.upset(
            "upset.chromatograph_noise", "Chromatograph noise, relative", "%", (0, 5), 1
        )
        self.hydrogen_loss = share("hydrogen_loss", "Hydrogen loss", 20, 300)
        self.butene_rate = share("butene_rate", "Butene rate constant", 50, 200)
        self.decay = share("catalyst_decay", "Catalyst decay", 20, 300)
        self.discharge_factor = share("discharge_factor", "Discharge per metered tonne", 70, 130)
        self.melt_response = share("melt_response", "Effect of hydrogen on the melt index", 50, 150)
        self.density_response = share("density_response", "Effect of butene on the density", 50, 150)


class Process:
    STATE = ("reactor", "isolated", "kill_gas_s", "catalyst_flow", "on_specification", "off_specification")

    def __init__(self, unit: Unit) -> None:
        self.grade = GRADES[unit.start]
        reactor = self.reactor = Reactor(self.grade.recipe, Exchanger(unit.options["select.exchanger"]))
        self.upsets = Upsets(unit)
        self.isolated = False  # the block valves in the reactant feeds are shut
        self.kill_gas_s = 0  # of injection still to come
        self.on_specification = 0.0  # t
        self.off_specification = 0.0  # t
        steady = reactor.steady_inputs

        def valve(tag: str, description: str, capacity: float, flow: float, lag_s: float = 2.0) -> Valve:
            return Valve(unit, tag, description, capacity=capacity, flow=flow, lag_s=lag_s)

        self.ethylene = valve("PIC201", "Ethylene valve", 400, steady.ethylene)
        self.hydrogen = valve("AIC202", "Hydrogen valve", 10, steady.hydrogen)
        self.butene = valve("AIC203", "Butene valve", 25, steady.butene)
        self.nitrogen = valve("AIC204", "Nitrogen valve", NITROGEN_CAPACITY, steady.nitrogen)
        self.discharge = valve("WIC201", "Discharge valve", 12, steady.discharge)
        self.vent = valve("HIC201", "Vent valve", 1, steady.vent)
        self.blowdown = valve("HIC202", "Blowdown valve", 1, 0)
        self.purge = valve("HIC203", "Purge nitrogen valve", 300, 0)
        # Opening the tempering valve admits cold water. Its lag is the water system's, in the model.
        chill = COOLER.hottest_water - steady.water_command
        self.tempering = valve("TIC201", "Cold-water valve", 100 * WATER_PER_PERCENT, chill, lag_s=0)
        catalyst = Tag("FIC201", "Catalyst feed", "kg/h", (0, 20), normal=(3.5, 6.5), scale=(0, 12))
        self.catalyst_flow = steady.catalyst  # kg/h, as its meter sees it
        self.catalyst = FlowLoop(unit, catalyst, attribute(self, "catalyst_flow"))

        self.water_demand = Demand(
            unit, "TIC201.water", "°C", WATER_SPAN, steady.water_command - ZERO_CELSIUS
        )
        # Above zero this opens the nitrogen valve, and below zero it adds to the vent's hand setting.
        self.split_range = Demand(unit, "AIC204.split", "%", (-100, 100), self.nitrogen.command, decimals=1)
        self.vent_setting = Demand(unit, "HIC201.hand", "%", (0, 100), self.vent.command, decimals=1)

        unit.keep("process", self)
        unit.every(Stage.MODEL, self._step)
        unit.every(Stage.MODEL, self._tally, TALLY_PERIOD_S)
        unit.every(Stage.VALVES, self._position_valves, first=True)
        self._add_true_values(unit)

    def ethylene_flow(self) -> float:
        return self._unless_isolated(self.ethylene.flow)

    def butene_flow(self) -> float:
        return self._unless_isolated(self.butene.flow)

    def hydrogen_flow(self) -> float:
        return self._unless_isolated(self.hydrogen.flow)

    def discharge_flow(self) -> float:
        """kg/s, as its meter sees it."""
        return self.discharge.flow * self.upsets.discharge.value / 100

    def percent(self, component: int) -> float:
        """mol% in the gas, of a component by its place in the state."""
        state = self.reactor.state
        return 100 * state[component] / (state.ethylene + state.butene + state.hydrogen + state.nitrogen)

    def _unless_isolated(self, flow: float) -> float:
        return 0.0 if self.isolated else flow

    def _position_valves(self) -> None:
        split = self.split_range.command
        self.nitrogen.command = max(split, 0.0)
        self.vent.command = min(self.vent_setting.command + max(-split, 0.0), 100.0)
        self.tempering.command = (WATER_SPAN[1] - self.water_demand.command) / WATER_PER_PERCENT

    def _step(self) -> None:
        upsets = self.upsets
        ethylene = self.ethylene_flow()
        catalyst = self._unless_isolated(self.catalyst.valve.flow)
        kill_gas = KILL_GAS_MOL / KILL_GAS_S if self.kill_gas_s else 0.0
        inputs = Inputs(
            ethylene=ethylene,
            butene=self.butene_flow(),
            hydrogen=self.hydrogen_flow() + upsets.hydrogen_leak.value,
            nitrogen=self.nitrogen.flow + self.purge.flow + upsets.nitrogen_leak.value,
            discharge=self.discharge_flow(),
            water_command=COOLER.hottest_water - self.tempering.flow,
            catalyst=catalyst * upsets.catalyst_feeder.value / 100,
            vent=self.vent.flow,
            blowdown=self.blowdown.flow,
            poison=kill_gas + 1e-6 * upsets.poison.value * ethylene,
            compressor=upsets.compressor.value / 100,
            water_pump=upsets.cooling_water.value / 100,
            cleanliness=upsets.exchanger.value / 100,
            activity=upsets.activity.value / 100,
            hydrogen_loss=upsets.hydrogen_loss.value / 100,
            butene_rate=upsets.butene_rate.value / 100,
            decay=upsets.decay.value / 100,
            discharge_factor=upsets.discharge_factor.value / 100,
            hydrogen_response=upsets.melt_response.value / 100,
            butene_response=upsets.density_response.value / 100,
        )
        self.reactor.step(inputs)
        self.catalyst_flow = catalyst
        if self.kill_gas_s:
            self.kill_gas_s -= 1

    def _tally(self) -> None:
        outputs = self.reactor.outputs
        tonnes = self.discharge_flow() * self.upsets.discharge_factor.value / 100 * TALLY_PERIOD_S / 1000
        if saleable(outputs.melt_index, outputs.density):
            self.on_specification += tonnes
        else:
            self.off_specification += tonnes

    def _add_true_values(self, unit: Unit) -> None:
        reactor = self.reactor

        def sticking_margin() -> float:
            return reactor.outputs.sticking - reactor.state.temperature

        def dew_margin() -> float:
            return reactor.outputs.gas_outlet - reactor.outputs.dew_point

        for name, description, units, decimals, read in (
            ("temperature", "Bed temperature", "°C", 2, lambda: reactor.state.temperature - ZERO_CELSIUS),
            (
                "water_inlet",
                "Water into the cooler",
                "°C",
                2,
                lambda: reactor.state.water_inlet - ZERO_CELSIUS,
            ),
            (
                "gas_outlet",
                "Gas out of the cooler",
                "°C",
                2,
                lambda: reactor.outputs.gas_outlet - ZERO_CELSIUS,
            ),
            ("sticking_margin", "Margin below the sticking temperature", "K", 1, sticking_margin),
            ("dew_margin", "Margin of the cooled gas above its dew point", "K", 1, dew_margin),
            ("pressure", "Reactor pressure", "bar", 2, lambda: reactor.outputs.pressure),
            (
                "ethylene_pressure",
                "Ethylene partial pressure",
                "bar",
                2,
                lambda: reactor.outputs.ethylene_pressure,
            ),
            ("bed_weight", "Bed weight", "t", 1, lambda: reactor.state.bed_weight / 1000),
            ("ethylene", "Ethylene in the gas", "mol%", 2, lambda: self.percent(0)),
            ("hydrogen_ratio", "Hydrogen to ethylene", "", 3, lambda: reactor.outputs.hydrogen_ratio),
            ("butene_ratio", "Butene to ethylene", "", 3, lambda: reactor.outputs.butene_ratio),
            ("poison", "Poison and kill gas in the gas", "ppm", 1, lambda: 1e4 * self.percent(4)),
            ("melt_index", "Melt index of the bed", "g/10 min", 2, lambda: reactor.outputs.melt_index),
            ("density", "Density of the bed", "kg/m³", 1, lambda: reactor.outputs.density),
            ("production", "Production", "t/h", 2, lambda: TONNES_PER_HOUR * reactor.outputs.production),
            ("on_spec", "Product discharged within a grade", "t", 1, attribute(self, "on_specification")),
            (
                "off_spec",
                "Product discharged outside every grade",
                "t",
                1,
                attribute(self, "off_specification"),
            ),
        ):
            unit.true_value(f"model.{name}", description, units, read, decimals)
