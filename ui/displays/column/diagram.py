"""The column's process diagram."""

from ui.diagram.equipment import Exchanger, Pump, Tower, Vessel
from ui.diagram.piping import ControlValve, Pipe, Signal, Words
from ui.diagram.profile import Profile, Thermometer
from ui.diagram.readouts import Card, Figure, Readout, TripFlag
from ui.diagram.symbol import Symbol
from ui.drawing import Align
from ui.link import Link

SIZE = (860, 620)
TRAY_HEIGHTS = tuple(446.0 - 34 * index for index in range(8))
NORMAL_TEMPERATURES = (
    86.66,
    80.54,
    77.27,
    75.72,
    72.78,
    70.51,
    68.62,
    67.08,
)  # °C, at the normal steady state


class SquaredError(Figure):
    """From the true composition where the trainee may see it, as the paper counts it; else from the analyser."""

    def __init__(self, at: tuple[float, float], true: str, measured: str, caption: str) -> None:
        super().__init__(at, measured, caption, width=220)
        self._true = true

    def connect(self, link: Link) -> None:
        super().connect(link)
        if link.sees(self._true):
            self.point = self._true


def symbols() -> list[Symbol]:
    return [*_feed(), *_overhead(), *_base(), *_tower(), *_squared_errors()]


def _feed() -> list[Symbol]:
    y = TRAY_HEIGHTS[3] - 12
    return [
        Pipe([(8, y), (260, y)]),
        Pump((52, y)),
        ControlValve((204, y), "FIC101"),
        Words((8, y + 26), "Feed"),
        Signal([(110, y), (110, y - 26)]),
        Signal([(172, y - 54), (204, y - 54), (204, y - 21)]),
        Readout((30, y - 82), "FIC101", "feed"),
    ]


def _overhead() -> list[Symbol]:
    return [
        Pipe([(298, 112), (298, 30), (598, 30)]),
        Pipe([(620, 52), (620, 76)]),
        Pipe([(620, 120), (620, 252), (852, 252)]),
        Pipe([(620, 144), (336, 144)]),
        Exchanger((620, 30)),
        Words((650, 22), "Condenser"),
        Vessel((568, 76, 104, 46), level="LIC101"),
        Pump((574, 144), heading=180),
        ControlValve((522, 144), "FIC102"),
        Signal([(420, 144), (420, 112)]),
        Signal([(498, 84), (522, 84), (522, 123)]),
        Readout((356, 56), "FIC102", "reflux"),
        Signal([(672, 99), (706, 99)]),
        Signal([(722, 127), (722, 231)]),
        Readout((706, 71), "LIC101", "drum"),
        Pump((660, 252)),
        ControlValve((722, 252), "LIC101"),
        Words((852, 214), "Distillate", Align.RIGHT),
        Figure((772, 234), "FI104.PV", width=80),
        Signal([(790, 252), (790, 288)]),
        Readout((706, 288), "AIC101", "top"),
    ]


def _base() -> list[Symbol]:
    return [
        Pipe([(298, 540), (298, 588), (852, 588)]),
        Pipe([(298, 566), (204, 566), (204, 536)]),
        Pipe([(204, 492), (204, 464), (260, 464)]),
        Pipe([(8, 514), (182, 514)]),
        Exchanger((204, 514)),
        Words((196, 556), "Reboiler", Align.RIGHT),
        Words((8, 532), "Steam"),
        ControlValve((128, 514), "FIC103"),
        Signal([(60, 514), (60, 470)]),
        Signal([(128, 470), (128, 493)]),
        Readout((30, 414), "FIC103", "steam"),
        TripFlag((30, 574), "XS101"),
        Signal([(336, 510), (356, 510)]),
        Signal([(498, 510), (522, 510), (522, 567)]),
        Readout((356, 482), "LIC102", "reboiler"),
        Pump((420, 588)),
        ControlValve((522, 588), "LIC102"),
        Words((852, 607), "Bottoms", Align.RIGHT),
        Figure((572, 572), "FI105.PV", width=80),
        Signal([(790, 588), (790, 552)]),
        Readout((706, 496), "AIC102", "bottoms"),
    ]


def _tower() -> list[Symbol]:
    thermometers = [
        Thermometer(f"TI10{index + 1}", y, normal)
        for index, (y, normal) in enumerate(zip(TRAY_HEIGHTS, NORMAL_TEMPERATURES, strict=True))
    ]
    return [
        Tower(
            (260, 110, 76, 432),
            level="LIC102",
            liquid=(472, 542),
            trays=TRAY_HEIGHTS,
            numbered=tuple(range(1, 9)),
        ),
        Profile((356, 172, 190, 292), "Tray temperatures, °C", thermometers, scale=(62, 100)),
    ]


def _squared_errors() -> list[Symbol]:
    return [
        Card((612, 384, 236, 68), "Squared error since the last switch"),
        SquaredError((620, 418), "model.top_sse", "AIC101.SSE", "Top"),
        SquaredError((620, 438), "model.bottom_sse", "AIC102.SSE", "Bottoms"),
    ]
