"""The column's alarms and trips. Every limit is chosen."""

from app.alarms import Advice, Priority
from app.trips import Cause, Effect, Trip
from app.unit import Unit
from app.units.column.loops import ColumnLoops

DRY_REBOILER_LEVEL = 12.0  # %; the tubes begin to uncover at 20 %


def add_trips(unit: Unit, column: ColumnLoops) -> None:
    dry = Cause(
        f"Reboiler level below {DRY_REBOILER_LEVEL:g} %",
        lambda: column.reboiler_meter.signal < DRY_REBOILER_LEVEL,
        delay_s=5,
    )
    Trip(
        unit,
        "XS101",
        "Dry reboiler",
        [dry],
        [Effect("Shuts off the steam (FIC103)", column.steam)],
        Advice(
            causes="The reboiler has emptied: no feed, too much steam, or the bottoms valve is open.",
            consequence="Boiling stops, and methanol leaves in the bottoms.",
            action="Shut the bottoms valve and refill with feed. Then reset the trip and restart the steam.",
        ),
    )


def add_alarms(unit: Unit, column: ColumnLoops) -> None:
    rich = Advice(
        causes="More feed, richer or colder feed, or too little steam.",
        consequence="Methanol is lost in the bottoms.",
        action="Check the steam flow and tray 1, which shows a change five minutes before the analyser.",
    )
    column.bottom.reading.alarm("HI", 7, Priority.MEDIUM, rich)
    column.bottom.reading.alarm("HIHI", 10, Priority.HIGH, rich)
    column.trays[0].alarm("LO", 83.5, Priority.LOW, rich)
