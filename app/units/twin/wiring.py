"""The instruments, valves and loops of the heat-integrated columns. All sizes and tunings are chosen."""

import math

from app.flow_loop import FlowLoop
from app.instruments import Analyser, Instrument, Reading, Source, Transmitter
from app.loops import Loop, Mode
from app.tags import Span, Tag
from app.unit import Stage, Unit
from app.units.twin import tags
from app.units.twin.process import ColumnProcess, Process
from app.units.twin.protection import protect
from app.units.twin.signals import PLACE, SIGNALS, THERMOWELL_LAG_S
from app.units.twin.soft_sensor import SoftSensor
from app.valves import Valve
from controllers.pid import Tuning
from plants.twin import design
from plants.twin.plant import compensated_celsius

FLOW_NOISE = 0.02  # l/h
DRAW_CAPACITY = 40.0  # l/h through a product valve
VALVE_LAG_S = 10.0
LEVEL_GAIN = -1.5  # % of valve per % of level, which is 0.6 l/h per %
ANALYSER_PERIOD_S = 120
ANALYSER_DELAY_S = 120
LABORATORY_DELAY_S = 2700


class Board:
    """Builds the instruments and loops, and finds them again by tag."""

    def __init__(self, unit: Unit, process: Process) -> None:
        self.unit = unit
        self.process = process
        self.readings: dict[str, Instrument] = {}
        self.loops: dict[str, Loop] = {}

    def transmitter(self, tag: Tag, source: Source, noise: float, lag_s: float = 0.0) -> Transmitter:
        transmitter = self.readings[tag.name] = Transmitter(self.unit, tag, source, noise=noise, lag_s=lag_s)
        return transmitter

    def flow_loop(self, tag: Tag, stream: str, source: Source, mode: Mode = Mode.AUTO) -> None:
        loop = self.loops[tag.name] = FlowLoop(self.unit, tag, source, mode=mode)
        self.readings[tag.name] = loop.meter
        self.process.loops[stream] = loop

    def valve(self, tag: str, stream: str, description: str, capacity: float) -> Valve:
        """One that a level or pressure loop drives directly."""
        flow = getattr(self.process.inputs, stream)
        valve = Valve(self.unit, tag, description, capacity=capacity, flow=flow, lag_s=VALVE_LAG_S)
        self.process.valves[stream] = valve
        return valve


def sensor_tag(name: str, normal: Span | None, scale: Span | None = None, decimals: int = 2) -> Tag:
    """The tag of a reading that the soft sensor's list already describes."""
    signal = SIGNALS[PLACE[name]]
    return Tag(name, signal.description, signal.unit, signal.span, normal, scale, decimals=decimals)


def build(unit: Unit) -> None:
    process = Process(unit)
    board = Board(unit, process)
    heater = sensor_tag(tags.HEATER, (9, 11))
    board.flow_loop(heater, "heater", process.heater_duty)
    feed_temperature = sensor_tag(tags.FEED_TEMPERATURE, (55, 65), (20, 90), decimals=1)
    board.transmitter(feed_temperature, lambda: process.feed_celsius.value, noise=0.05, lag_s=10)
    water = Tag(tags.WATER_TEMPERATURE, "Cooling water", "°C", (0, 100), (15, 25), (0, 50), decimals=1)
    board.transmitter(water, lambda: process.water_celsius.value, noise=0.05, lag_s=10)
    sample = Tag(
        tags.FEED_SAMPLE, "Feed methanol, laboratory", "mol%", (0, 100), (35, 45), (10, 70), decimals=1
    )
    Analyser(
        unit,
        sample,
        lambda: process.feed_methanol.value,
        period_s=None,
        delay_s=LABORATORY_DELAY_S,
        noise=0.1,
        on_request=True,
    )

    high, low = process.columns
    board.transmitter(sensor_tag(high.side.pressure, (4.4, 5.0), (3, 7)), high.true("pressure"), 0.002)
    low_pressure = sensor_tag(low.side.pressure, (1.0, 1.06), (0.8, 1.6), decimals=3)
    reading = board.transmitter(low_pressure, low.true("pressure"), 0.0004)
    water_valve = board.valve(low.side.pressure, "water", "Cooling-water valve", capacity=1.0)
    Loop(unit, reading, water_valve, Tuning(-300.0, 120.0), setpoint_span=(0.8, 1.4))
    for column in process.columns:
        _flows_and_levels(board, column)
        _temperatures(board, column)
        _qualities(board, column)
    SoftSensor(unit, board.readings)
    protect(unit, board.readings, board.loops, process)


def _flows_and_levels(board: Board, column: ColumnProcess) -> None:
    side, hardware = column.side, column.side.column
    feed = sensor_tag(side.feed, (0.75 * hardware.feed, 1.25 * hardware.feed))
    board.flow_loop(feed, f"{side.prefix}_feed", column.flow("feed"))
    reflux = sensor_tag(side.reflux, (0.8 * hardware.reflux, 1.2 * hardware.reflux))
    board.flow_loop(reflux, f"{side.prefix}_reflux", column.flow("reflux"), Mode.CAS)
    board.transmitter(sensor_tag(side.distillate, (7, 14), (0, 20)), column.flow("distillate"), FLOW_NOISE)
    bottoms = Tag(side.bottoms, f"{side.label} bottoms", "l/h", (0, 40), (4, 11), (0, 20))
    board.transmitter(bottoms, column.flow("bottoms"), FLOW_NOISE)
    for name, value, stream, integral_s in (
        (side.drum_level, "drum_level", "distillate", 900.0),
        (side.sump_level, "sump_level", "bottoms", 2400.0),
    ):
        reading = board.transmitter(sensor_tag(name, (40, 60), decimals=1), column.true(value), noise=0.05)
        valve = board.valve(name, f"{side.prefix}_{stream}", f"{side.label} {stream} valve", DRAW_CAPACITY)
        Loop(board.unit, reading, valve, Tuning(LEVEL_GAIN, integral_s), setpoint_span=(20, 80))
    drop = Tag(
        side.pressure_drop, f"{side.label} pressure drop", "mbar", (0, 200), (45, 58), (0, 100), decimals=0
    )
    board.transmitter(drop, column.true("pressure_drop"), noise=0.2, lag_s=10)


def _temperatures(board: Board, column: ColumnProcess) -> None:
    unit, side, hardware = board.unit, column.side, column.side.column
    for name, stage in zip(side.thermometers, hardware.thermometers, strict=True):
        source = column.thermometer(stage)
        usual = float(round(source()))
        tag = sensor_tag(name, (usual - 3, usual + 3), (usual - 15, usual + 15), decimals=1)
        board.transmitter(tag, source, noise=0.03, lag_s=THERMOWELL_LAG_S)
    thermometer, pressure = board.readings[side.control_thermometer], board.readings[side.pressure]

    def compensated() -> float:
        return compensated_celsius(hardware, thermometer.value, pressure.value)

    usual = hardware.control_celsius
    text = f"{side.label} stage {design.CONTROL_STAGE}, compensated"
    scale = (math.floor(usual - 12), math.ceil(usual + 12))
    tag = Tag(side.temperature, text, "°C", (0, 200), (usual - 2, usual + 2), scale, decimals=1)
    reading = Reading(unit, tag, compensated())

    unit.truths[f"{side.temperature}.PV"] = column.control_celsius

    def compensate() -> None:
        reading.value = compensated()

    unit.every(Stage.ESTIMATORS, compensate)
    reflux = board.loops[side.reflux]
    Loop(unit, reading, reflux, Tuning(-0.5, 600.0), setpoint=usual, setpoint_span=scale)


def _qualities(board: Board, column: ColumnProcess) -> None:
    side = column.side
    for name, value, normal, scale in (
        (side.top, "top", (98.5, 100.0), (95.0, 100.0)),
        (side.bottom, "bottom", (0.0, 1.5), (0.0, 5.0)),
    ):
        tag = Tag(name, f"{side.label} {value} methanol", "mol%", (0, 100), normal, scale)
        board.readings[name] = Analyser(
            board.unit,
            tag,
            column.true(value, 100.0),
            period_s=ANALYSER_PERIOD_S,
            delay_s=ANALYSER_DELAY_S,
            noise=0.01,
        )
