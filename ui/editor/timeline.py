"""The scenario's parts along its time. A click selects one, and a drag moves it."""

from collections.abc import Iterator

from scenarios.draft import Draft, Table
from scenarios.durations import format_duration
from scenarios.errors import ScenarioError
from scenarios.event_reader import read_event
from scenarios.fields import Fields
from scenarios.outline import Place
from scenarios.scenario import Event, Range
from scenarios.wording import describe_action, describe_trigger
from ui.editor.document import Document
from ui.editor.time_strip import MOST_PINS, Pin, TimeStrip

LANES = {"event": "Events", "hint": "Hints", "objective": "Objectives", "solution": "Solution"}
TIP = "Click a number to edit that part, or drag it to another time. A hollow one waits for a condition."
_USUAL_LENGTH_S = 3600


def event_in(table: Table, section: str) -> Event | None:
    """None while the table is unfinished or faulty."""
    try:
        return read_event(Fields(table, "", None, {}), section)
    except ScenarioError:
        return None


def _seconds(table: Table, keys: tuple[str, ...], default: int) -> int:
    try:
        return Fields(table, "", None, {}).seconds(next((key for key in keys if key in table), ""), default)
    except ScenarioError:
        return default


class Timeline(TimeStrip):
    def __init__(self, document: Document) -> None:
        super().__init__(list(LANES.values()), TIP)
        self._document = document
        self._events: dict[Place, Event] = {}
        self._named: dict[str, Event] = {}
        self.pin_clicked.connect(document.go_to)
        self.pin_moved.connect(self._move)
        document.changed.connect(self._lay_out)
        document.jumped.connect(self._lay_out)
        self._lay_out()

    def _lay_out(self) -> None:
        draft = self._document.draft
        if draft is None:
            return
        self._events = {
            (section, index): event
            for section in ("solution", "hint", "event")
            for index, table in enumerate(draft.tables(section)[:MOST_PINS])
            if (event := event_in(table, section))
        }
        self._named = {event.name.casefold(): event for event in self._events.values() if event.name}
        length_s = _seconds(draft.top, ("duration",), _USUAL_LENGTH_S)
        self.chosen = self._document.place
        self.show_pins([*self._objective_pins(draft, length_s), *self._event_pins()], length_s)

    def _due(self, event: Event | None) -> tuple[Range, bool]:
        """The earliest and latest time at which it is due, and whether no condition lies on the way."""
        low = high = 0.0
        certain = True
        for _ in range(len(self._events)):  # a cycle ends here too
            if event is None:
                break
            wait = event.delay_s if event.after else event.at_s
            low, high, certain = low + wait.low, high + wait.high, certain and not event.when
            event = self._named.get(event.after.casefold())
        return Range(low, high), certain

    def _event_pins(self) -> Iterator[Pin]:
        for place, event in self._events.items():
            due, certain = self._due(event)
            tip = f"{describe_action(event)}\n{describe_trigger(event)}"
            lane, last_s = list(LANES).index(str(place[0])), due.high + event.over_s.high
            yield Pin(place, lane, int(place[1]) + 1, due.low, last_s, tip, solid=certain, movable=True)

    def _objective_pins(self, draft: Draft, length_s: int) -> Iterator[Pin]:
        for index, table in enumerate(draft.tables("objective")):
            base, certain = self._due(self._named.get(str(table.get("after", "")).casefold()))
            first_s = base.low + _seconds(table, ("from",), 0)
            last_s = base.high + _seconds(table, ("until", "by", "within"), length_s)
            tip = str(table.get("title") or f"Objective {index + 1}")
            yield Pin(
                ("objective", index), list(LANES).index("objective"), index + 1, first_s, last_s, tip, certain
            )

    def _move(self, place: Place, time_s: int) -> None:
        event = self._events[place]
        key, wait = ("delay", event.delay_s) if event.after else ("at", event.at_s)
        shift = max(time_s - self._due(event)[0].low, -wait.low)
        ends = [format_duration(end + shift) for end in (wait.low, wait.high)]
        self._document.edit(
            lambda draft: draft.changed(place, {key: ends if wait.varies else ends[0]}), then=place
        )
