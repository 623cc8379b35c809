"""The process diagram: two columns drawn alike, and the exchanger that joins them."""

from dataclasses import dataclass

from app.units.twin import tags
from app.units.twin.tags import HIGH, LOW, Side
from plants.twin.design import CONTROL_STAGE
from ui.diagram.equipment import Exchanger, Tower, Vessel
from ui.diagram.piping import ControlValve, Pipe, Signal, Words
from ui.diagram.profile import Profile, Thermometer
from ui.diagram.readouts import Card, Figure, Readout, TripFlag
from ui.diagram.symbol import Symbol
from ui.drawing import Align

SIZE = (952, 686)
CARD = 116.0  # the width of a readout
LOWEST_TRAY, HIGHEST_TRAY = 496.0, 192.0


@dataclass(frozen=True)
class Drawn:
    """Where a column stands, and what it shows. Its coordinates count from its own left edge."""

    side: Side
    left: float
    normal_celsius: tuple[float, ...]  # on its thermometers
    trips: tuple[str, ...]

    def height(self, stage: int) -> float:
        return LOWEST_TRAY + (HIGHEST_TRAY - LOWEST_TRAY) * (stage - 2) / (self.side.column.stages - 3)

    def line(self, *corners: tuple[float, float]) -> list[tuple[float, float]]:
        return [(self.left + x, y) for x, y in corners]

    def readout(self, x: float, y: float, tag: str, caption: str) -> Readout:
        return Readout((self.left + x, y), tag, caption, CARD)


HP = Drawn(HIGH, 0, (143.2, 133.6, 122.5, 115.9, 111.0, 109.2), ("XS401", "XS402", "XS403", "XS405"))
LP = Drawn(LOW, 484, (94.0, 82.7, 71.3, 67.0, 65.2), ("XS404", "XS406"))


def symbols() -> list[Symbol]:
    drawn = [*_coupling(), *_heater(), *_cooler(), *_feed_quality()]
    for column in (HP, LP):
        drawn += [*_feed(column), *_overhead(column), *_base(column), *_tower(column)]
    return drawn


def _feed(column: Drawn) -> list[Symbol]:
    side = column.side
    y = column.height(side.column.feed_stage) - 5
    return [
        Pipe(column.line((2, y), (126, y))),
        Words((column.left + 2, y + 15), "Feed"),
        ControlValve((column.left + 80, y), side.feed),
        Signal(column.line((80, y - 30), (80, y - 21))),
        column.readout(2, y - 86, side.feed, "feed"),
    ]


def _overhead(column: Drawn) -> list[Symbol]:
    side, left = column.side, column.left
    return [
        Pipe(column.line((310, 100), (310, 152), (456, 152))),
        Pipe(column.line((310, 124), (178, 124), (178, 180), (162, 180))),
        Vessel((left + 282, 66, 52, 34), level=side.drum_level),
        ControlValve((left + 236, 124), side.reflux),
        Signal(column.line((236, 96), (236, 103))),
        column.readout(158, 42, side.reflux, "reflux"),
        Signal(column.line((130, 70), (144, 70))),
        Readout((left + 2, 42), side.pressure, "pressure", 128),
        Signal(column.line((334, 84), (340, 84))),
        Signal(column.line((384, 122), (384, 131))),
        column.readout(340, 66, side.drum_level, "drum"),
        ControlValve((left + 384, 152), side.drum_level),
        Figure((left + 316, 191), f"{side.distillate}.PV", side.distillate),
        Signal(column.line((438, 152), (438, 208))),
        column.readout(340, 208, side.top, "methanol"),
    ]


def _base(column: Drawn) -> list[Symbol]:
    side, left = column.side, column.left
    return [
        Pipe(column.line((144, 584), (144, 656), (440, 656))),
        Signal(column.line((162, 562), (186, 562))),
        Signal(column.line((244, 590), (244, 635))),
        column.readout(186, 534, side.sump_level, "sump"),
        ControlValve((left + 244, 656), side.sump_level),
        Figure((left + 290, 640), f"{side.bottoms}.PV", side.bottoms),
        Words((left + 440, 674), "Water", Align.RIGHT),
        Signal(column.line((424, 656), (424, 590))),
        column.readout(324, 534, side.bottom, "methanol"),
    ]


def _tower(column: Drawn) -> list[Symbol]:
    side, left, normal = column.side, column.left, column.normal_celsius
    thermometers = [
        Thermometer(tag, column.height(stage), celsius)
        for tag, stage, celsius in zip(side.thermometers, side.column.thermometers, normal, strict=True)
    ]
    trays = tuple(column.height(stage) for stage in range(2, side.column.stages))
    control = column.height(CONTROL_STAGE)
    return [
        Tower((left + 126, 148, 36, 436), level=side.sump_level, liquid=(534, 584), trays=trays),
        Profile(
            (left + 186, 156, 122, 354),
            f"{side.label} trays, °C",
            thermometers,
            (normal[-1] - 6, normal[0] + 8),
        ),
        Signal(column.line((118, control), (126, control))),
        column.readout(2, 452, side.temperature, f"stage {CONTROL_STAGE}"),
        Figure((left + 316, 330), f"{side.pressure_drop}.PV", side.pressure_drop),
        *(TripFlag((left + 316, 356 + 28 * index), tag) for index, tag in enumerate(column.trips)),
    ]


def _reboiler(column: Drawn, radius: float) -> list[Symbol]:
    return [
        Pipe(column.line((144, 606), (92, 606), (92, 562 + radius))),
        Pipe(column.line((92, 562 - radius), (92, 522), (126, 522))),
        Exchanger((column.left + 92, 562), radius),
    ]


def _heater() -> list[Symbol]:
    return [
        Pipe([(2, 562), (74, 562)]),
        *_reboiler(HP, 18),
        ControlValve((42, 562), tags.HEATER),
        Signal([(6, 562), (6, 618)]),
        HP.readout(2, 618, tags.HEATER, "heater"),
    ]


def _coupling() -> list[Symbol]:
    return [
        Pipe([(144, 148), (144, 14), (477, 14), (477, 553), (554, 553)]),
        Words((152, 27), "HP overhead, to the LP reboiler", size=12),
        Pipe([(554, 572), (465, 572), (465, 48), (310, 48), (310, 66)]),
        *_reboiler(LP, 24),
        Card((462, 614, 156, 68), "Coupling exchanger"),
        Figure((470, 648), f"{HIGH.thermometers[-1]}.PV", "HP side", width=140),
        Figure((470, 668), f"{LOW.thermometers[0]}.PV", "LP side", width=140),
        Figure((478, 592), "model.exchanger"),
    ]


def _cooler() -> list[Symbol]:
    left = LP.left
    return [
        Pipe(LP.line((144, 148), (144, 30), (294, 30))),
        Pipe(LP.line((310, 46), (310, 66))),
        Pipe(LP.line((456, 30), (326, 30))),
        Exchanger((left + 310, 30), 16),
        ControlValve((left + 364, 30), LOW.pressure),
        Signal(LP.line((60, 42), (60, 3), (364, 3), (364, 9))),
        Words((left + 456, 17), "Cooling", Align.RIGHT, size=12),
        Figure((left + 396, 47), f"{tags.WATER_TEMPERATURE}.PV", width=60),
    ]


def _feed_quality() -> list[Symbol]:
    return [
        HP.readout(2, 138, tags.ESTIMATE, "feed est."),
        Figure((10, 224), f"{tags.ESTIMATE}.STATUS", "Status"),
        Figure((10, 244), "model.feed_methanol", "True"),
        LP.readout(2, 138, tags.FEED_SAMPLE, "feed, lab"),
        Figure((LP.left + 10, 244), f"{tags.FEED_TEMPERATURE}.PV", tags.FEED_TEMPERATURE),
    ]
