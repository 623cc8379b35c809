"""The column's instrument list: upsets, readings, valves and loops around the model."""

from functools import partial

from app.alarms import Priority
from app.flow_loop import FlowLoop
from app.instruments import Analyser, Transmitter
from app.loops import Loop, Mode
from app.tags import Span, Tag
from app.unit import Stage, Unit, attribute
from app.units.column.paper import ANALYSER_DELAY_S, CONTROL_PERIOD_S, PRINTED
from app.valves import Valve
from controllers.pid import Tuning
from plants.column import ColumnModel
from plants.column.equations import TEMPERATURES
from plants.column.steady import steady_state

PRODUCT_CAPACITY = 25.0  # g/s through a fully open product valve; chosen
LEVEL_PERIOD_S = 5


def _temperature_tag(name: str, text: str, normal: float, band: float, scale: Span) -> Tag:
    return Tag(name, text, "°C", (0, 120), normal=(normal - band, normal + band), scale=scale, decimals=1)


class ColumnLoops:
    def __init__(self, unit: Unit) -> None:
        self.unit = unit
        self.model = unit.keep("model", ColumnModel(unit.start))
        self.running = unit.start == "steady"
        self._add_upsets()
        self._add_flows()
        self._add_levels()
        self._add_compositions()
        self._add_temperatures()
        unit.true_value("model.boilup", "Vapour from the reboiler", "g/s", attribute(self.model, "boilup"))
        unit.true_value("model.spill", "Overflow from drum and reboiler", "g/s", self._spill)
        unit.every(Stage.MODEL, self._step)

    def _add_upsets(self) -> None:
        upset = self.unit.upset
        self.feed_methanol = upset("upset.feed_methanol", "Methanol in the feed", "wt%", (0, 100), 50)
        self.feed_temperature = upset("upset.feed_temperature", "Feed temperature", "°C", (10, 70), 50)
        self.feed_supply = upset("upset.feed_pump", "Feed pump delivery", "% of normal", (0, 100), 100, 0)
        self.reflux_supply = upset(
            "upset.reflux_pump", "Reflux pump delivery", "% of normal", (0, 100), 100, 0
        )
        self.steam_supply = upset("upset.steam_supply", "Steam supply", "% of normal", (0, 100), 100, 0)
        self.steam_heat = upset("upset.steam_heat", "Heat in the steam", "% of normal", (50, 110), 100, 0)
        self.efficiency = upset("upset.tray_efficiency", "Tray efficiency", "% of normal", (30, 110), 100, 0)

    def _add_flows(self) -> None:
        unit, model = self.unit, self.model
        own, slaved = (Mode.AUTO, Mode.CAS) if self.running else (Mode.MAN, Mode.MAN)
        feed = Tag("FIC101", "Feed", "g/s", (0, 30), normal=(16, 21))
        reflux = Tag("FIC102", "Reflux", "g/s", (0, 25), normal=(8, 12))
        steam = Tag("FIC103", "Steam", "g/s", (0, 22), normal=(12, 16))
        self.feed = FlowLoop(unit, feed, attribute(model, "feed"), mode=own)
        self.reflux = FlowLoop(unit, reflux, attribute(model, "reflux_flow"), mode=slaved)
        self.steam = FlowLoop(unit, steam, attribute(model, "steam"), mode=slaved)

    def _add_levels(self) -> None:
        unit, model = self.unit, self.model
        drum = Tag("LIC101", "Drum level", "%", (0, 100), normal=(40, 60), decimals=1)
        reboiler = Tag("LIC102", "Reboiler level", "%", (0, 100), normal=(40, 60), decimals=1)
        self.drum_meter = Transmitter(unit, drum, attribute(model, "drum_level"), lag_s=2, noise=0.02)
        self.reboiler_meter = Transmitter(
            unit, reboiler, attribute(model, "reboiler_level"), lag_s=2, noise=0.02
        )
        self.distillate = Valve(
            unit, "LIC101", "Distillate valve", capacity=PRODUCT_CAPACITY, flow=model.distillate
        )
        self.bottoms = Valve(unit, "LIC102", "Bottoms valve", capacity=PRODUCT_CAPACITY, flow=model.bottoms)
        level = partial(Loop, unit, setpoint=50.0, period_s=LEVEL_PERIOD_S, mode=self._master_mode)
        self.drum = level(self.drum_meter, self.distillate, Tuning(-1.6, 600))
        self.reboiler = level(self.reboiler_meter, self.bottoms, Tuning(-4.0, 600))
        for name, text, field in (
            ("FI104", "Distillate", "distillate_flow"),
            ("FI105", "Bottoms", "bottoms_flow"),
        ):
            tag = Tag(name, text, "g/s", (0, PRODUCT_CAPACITY), normal=(7, 11))
            Transmitter(unit, tag, attribute(model, field), lag_s=1, noise=0.025)

    @property
    def _master_mode(self) -> Mode:
        return Mode.AUTO if self.running else Mode.MAN

    def _add_compositions(self) -> None:
        unit, model = self.unit, self.model
        top = Tag("AIC101", "Distillate methanol", "wt%", (0, 100), normal=(94.5, 95.5), scale=(90, 100))
        bottom = Tag("AIC102", "Bottoms methanol", "wt%", (0, 100), normal=(4, 6), scale=(0, 12))
        analyser = partial(Analyser, unit, period_s=CONTROL_PERIOD_S, delay_s=ANALYSER_DELAY_S, noise=0.01)
        master = partial(
            Loop,
            unit,
            period_s=CONTROL_PERIOD_S,
            mode=self._master_mode,
            gain_span=(-10, 10),
            in_minutes=True,
        )
        tuning = PRINTED["feedback"]
        self.top = master(analyser(top, attribute(model, "top")), self.reflux, tuning.top, setpoint=95.0)
        self.bottom = master(
            analyser(bottom, attribute(model, "bottom")), self.steam, tuning.bottom, setpoint=5.0
        )
        for loop, field in ((self.top, "top"), (self.bottom, "bottom")):
            text = loop.reading.tag.description
            unit.figure(f"{loop.name}.DEV", f"{text} minus its setpoint", "wt%", loop.deviation)
            unit.true_value(f"model.{field}", text, "wt%", attribute(model, field))

    def _add_temperatures(self) -> None:
        unit, model = self.unit, self.model
        thermometer = partial(Transmitter, unit, lag_s=5, noise=0.02)
        normal = steady_state().state[TEMPERATURES].round(1).tolist()
        self.trays = []
        for index in range(len(model.trays)):
            source = partial(self._tray_temperature, index)
            text = f"Tray {index + 1} temperature"
            # Tray 1 sits where the boiling curve is steepest, so it wanders most.
            band = 1.0 if index else 2.0
            tag = _temperature_tag(f"TI10{index + 1}", text, normal[index + 1], band, (60, 100))
            self.trays.append(thermometer(tag, source))
            unit.true_value(f"model.tray{index + 1}", text, "°C", source)
        reboiler = _temperature_tag("TI100", "Reboiler temperature", normal[0], 1.0, (70, 105))
        thermometer(reboiler, attribute(model, "reboiler_temperature"), bad_priority=Priority.LOW)
        feed = _temperature_tag("TI109", "Feed temperature", model.feed_temperature, 5.0, (10, 70))
        thermometer(feed, attribute(model, "feed_temperature"), bad_priority=Priority.LOW)

    def _spill(self) -> float:
        return self.model.drum_spill + self.model.reboiler_spill

    def _tray_temperature(self, index: int) -> float:
        return self.model.trays[index]

    def _step(self) -> None:
        model = self.model
        model.reflux = self.reflux.passed() * self.reflux_supply.value / 100
        model.feed = self.feed.passed() * self.feed_supply.value / 100
        model.steam = self.steam.passed() * self.steam_supply.value / 100
        model.distillate = self.distillate.flow
        model.bottoms = self.bottoms.flow
        model.feed_methanol = self.feed_methanol.value / 100
        model.feed_temperature = self.feed_temperature.value
        model.steam_heat = self.steam_heat.value / 100
        model.efficiency = self.efficiency.value / 100
        model.step()
