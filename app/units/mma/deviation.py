"""A deviation alarm that is suppressed by design while its loop is on its way to the setpoint."""

from dataclasses import dataclass

from app.alarms import Advice, Alarm, AlarmSpec, Priority
from app.loops import Loop, Mode
from app.unit import Stage, Unit, attribute

PERIOD_S = 5
DEADBAND_SHARE = 0.2  # of the limit


@dataclass(frozen=True)
class Arrival:
    limit: float  # the largest deviation that raises no alarm
    held_s: int  # the loop has arrived once it has kept within the limit for this long
    overdue_s: int  # after this long in control, a loop that has not arrived is alarmed anyway


class DeviationAlarm:
    STATE = ("starting", "moving", "setpoint", "within_s", "waited_s")

    def __init__(self, unit: Unit, loop: Loop, arrival: Arrival, advice: Advice) -> None:
        self._loop = loop
        self._arrival = arrival
        self.starting = unit.start == "cold"
        self.moving = False
        self.setpoint = loop.setpoint
        self.within_s = 0
        self.waited_s = 0
        loop.starting_up = attribute(self, "starting")
        unit.keep(f"{loop.name}.ARRIVAL", self)
        unit.every(Stage.TRIPS, self._follow, PERIOD_S)
        spec = AlarmSpec(
            loop.name, "DEV", f"{loop.reading.tag.description} OFF SETPOINT", Priority.LOW, advice
        )
        self._alarm = Alarm(
            unit,
            spec,
            self._excess,
            deadband=DEADBAND_SHARE * arrival.limit,
            delay_s=PERIOD_S,
            suppressed=self.under_way,
        )

    def under_way(self) -> bool:
        return self.starting or self.moving

    def start_again(self) -> None:
        self.starting, self.within_s, self.waited_s = True, 0, 0

    def _excess(self) -> float:
        return abs(self._loop.deviation()) - self._arrival.limit

    def _follow(self) -> None:
        loop = self._loop
        if loop.setpoint != self.setpoint:
            self.setpoint = loop.setpoint
            # Nudging the setpoint must not hide an alarm that is already in.
            if self._excess() > 0 and not self._alarm.state.in_alarm:
                self.moving, self.within_s, self.waited_s = True, 0, 0
        if self.under_way():
            in_control = loop.mode is not Mode.MAN and not loop.tracking
            self.within_s = self.within_s + PERIOD_S if self._excess() <= 0 else 0
            self.waited_s += PERIOD_S if in_control else 0
            if self.within_s >= self._arrival.held_s or self.waited_s >= self._arrival.overdue_s:
                self.starting = self.moving = False
