"""The column's alarms, and when they are suppressed by design. Every limit is chosen."""

from functools import partial

from app.alarms import Advice, Alarm, AlarmSpec, Priority
from app.instruments import Reading, Source
from app.unit import Stage, Unit, attribute
from app.units.column import advice
from app.units.column.loops import ColumnLoops

LOW_STEAM = 8.0  # g/s
BOILING_TOP = 62.0  # °C on tray 8, just under methanol's boiling point
SPILL_SWITCH = 0.05  # g/s
SETTLING_PERIOD_S = 60


class StartupHold:
    """Suppresses the alarms that a stopped column must raise.

    Each comes back by itself, once the column boils and that alarm has been clear for a minute. So one
    reading that never recovers cannot hide the others.
    """

    STATE = ("held", "clear")

    def __init__(self, unit: Unit, column: ColumnLoops) -> None:
        self.column = column
        self.alarms: dict[str, Alarm] = {}
        self.after_steam_trip: list[str] = []
        self.held: list[str] = []
        self.clear: list[str] = []
        unit.keep("startup", self)
        unit.every(Stage.TRIPS, self._hold_if_tripped)
        unit.every(Stage.TRIPS, self._release, SETTLING_PERIOD_S)

    def add(
        self,
        reading: Reading,
        kind: str,
        limit: float,
        priority: Priority,
        guidance: Advice,
        *,
        tripped: bool = False,
    ) -> None:
        """An alarm that is held from a cold start and, with `tripped`, from a trip of the steam."""
        name = f"{reading.tag.name}.{kind}"
        self.alarms[name] = reading.alarm(
            kind, limit, priority, guidance, suppressed=lambda: name in self.held
        )
        if tripped:
            self.after_steam_trip.append(name)
        if not self.column.running:
            self.held.append(name)

    def _hold_if_tripped(self) -> None:
        if self.column.steam.forced_by:
            self._hold(self.after_steam_trip)
        if self.column.feed.forced_by:
            self._hold([f"{self.column.feed.name}.LO"])

    def _hold(self, names: list[str]) -> None:
        self.held += [name for name in names if name not in self.held]
        self.clear = []

    def _release(self) -> None:
        column = self.column
        # Written so that a bad reading counts as boiling: a failed instrument must not hide alarms.
        stopped = column.steam.reading.value < LOW_STEAM or column.trays[-1].value < BOILING_TOP
        clear = [] if stopped else [name for name in self.held if not self.alarms[name].active]
        self.held = [name for name in self.held if not (name in clear and name in self.clear)]
        self.clear = clear


def add_alarms(unit: Unit, column: ColumnLoops) -> None:
    high, medium, low = Priority.HIGH, Priority.MEDIUM, Priority.LOW
    when_started = StartupHold(unit, column).add
    when_boiling = partial(when_started, tripped=True)

    when_started(column.top.reading, "LO", 94, medium, advice.WET_DISTILLATE)
    when_started(column.top.reading, "LOLO", 92, high, advice.WET_DISTILLATE)
    when_started(column.bottom.reading, "HI", 7, medium, advice.RICH_BOTTOMS)
    when_started(column.bottom.reading, "HIHI", 10, high, advice.RICH_BOTTOMS)
    when_started(column.feed.reading, "LO", 10, medium, advice.LOW_FEED)
    when_boiling(column.trays[0], "LO", 83.5, low, advice.COLD_BASE)
    when_boiling(column.trays[0], "HI", 91, low, advice.HOT_BASE)
    when_boiling(column.trays[-1], "HI", 68.5, low, advice.HOT_TOP)
    when_boiling(column.reflux.reading, "LO", 5, medium, advice.LOW_REFLUX)
    when_boiling(column.steam.reading, "LO", LOW_STEAM, medium, advice.LOW_STEAM)
    when_boiling(column.drum_meter, "LO", 20, medium, advice.LOW_DRUM)

    column.steam.reading.alarm("HI", 20, low, advice.HIGH_STEAM)
    column.drum_meter.alarm("HI", 80, medium, advice.HIGH_DRUM)
    column.reboiler_meter.alarm("LO", 25, medium, advice.LOW_REBOILER)
    column.reboiler_meter.alarm("HI", 80, medium, advice.HIGH_REBOILER)
    # Flow switches in the overflow lines, which do not depend on the level transmitters.
    for tag, text, flow, guidance in (
        ("LIC101", "Drum", "drum_spill", advice.DRUM_SPILL),
        ("LIC102", "Reboiler", "reboiler_spill", advice.REBOILER_SPILL),
    ):
        spec = AlarmSpec(tag, "SPILL", f"{text} OVERFLOWING", high, guidance)
        Alarm(unit, spec, partial(_overflowing, attribute(column.model, flow)), delay_s=2)


def _overflowing(flow: Source) -> bool:
    return flow() > SPILL_SWITCH
