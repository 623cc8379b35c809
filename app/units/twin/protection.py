"""The alarms and trips of the heat-integrated columns. The paper gives none, so all limits are chosen."""

from collections.abc import Mapping

from app.alarms import Alarm, AlarmSpec, Priority
from app.instruments import Instrument, Source
from app.loops import Loop, Mode
from app.trips import Cause, Effect, Trip, above, below
from app.unit import Unit
from app.units.twin import advice
from app.units.twin.process import Process
from app.units.twin.tags import HEATER, HIGH, LOW, SIDES

TRIP_DELAY_S = 2
RELIEF_SEEN = 0.002  # mol/s


def protect(
    unit: Unit, instruments: Mapping[str, Instrument], loops: Mapping[str, Loop], process: Process
) -> None:
    heater_trips = _trips(unit, instruments, loops)

    def stopped() -> bool:
        return any(trip.tripped for trip in heater_trips)

    high, low = instruments[HIGH.pressure], instruments[LOW.pressure]
    high.alarm("HI", 5.5, Priority.HIGH, advice.HP_PRESSURE_HIGH)
    high.alarm("LO", 4.0, Priority.MEDIUM, advice.HP_PRESSURE_LOW, suppressed=stopped)
    low.alarm("HI", 1.15, Priority.HIGH, advice.LP_PRESSURE_HIGH, delay_s=2)
    low.alarm("LO", 0.95, Priority.LOW, advice.LP_PRESSURE_LOW, suppressed=stopped)
    for column in process.columns:
        side = column.side
        drum, sump = instruments[side.drum_level], instruments[side.sump_level]
        drum.alarm("HI", 75, Priority.MEDIUM, advice.DRUM_HIGH)
        drum.alarm("LO", 25, Priority.MEDIUM, advice.DRUM_LOW)
        sump.alarm("HI", 75, Priority.MEDIUM, advice.SUMP_HIGH)
        sump.alarm("LO", 25, Priority.MEDIUM, advice.SUMP_LOW)
        instruments[side.top].alarm("LO", 98, Priority.MEDIUM, advice.TOP_IMPURE, suppressed=stopped)
        instruments[side.bottom].alarm("HI", 2, Priority.MEDIUM, advice.BOTTOM_IMPURE, suppressed=stopped)
        instruments[side.pressure_drop].alarm("HI", 65, Priority.LOW, advice.DROP_HIGH, delay_s=30)
        spec = AlarmSpec(
            side.pressure, "RELIEF", f"{side.label} relief valve OPEN", Priority.HIGH, advice.RELIEF
        )
        Alarm(unit, spec, _lifted(column.true("relief")), deadband=RELIEF_SEEN / 2)


def _lifted(relief: Source) -> Source:
    return lambda: relief() - RELIEF_SEEN


def _trips(unit: Unit, instruments: Mapping[str, Instrument], loops: Mapping[str, Loop]) -> tuple[Trip, Trip]:
    """Returns the two that stop the heater."""

    def high(tag: str, limit: float) -> Cause:
        return above(instruments[tag], limit, TRIP_DELAY_S)

    def low(tag: str, limit: float) -> Cause:
        return below(instruments[tag], limit, TRIP_DELAY_S)

    def closes(tag: str) -> Effect:
        return Effect(f"{tag} {instruments[tag].tag.description} to zero", loops[tag])

    def stop_feeds() -> None:
        for side in SIDES:
            loops[side.feed].set_mode(Mode.MAN)
            loops[side.feed].drive(0.0)

    shutdown = Trip(
        unit,
        "XS401",
        "Heater and feeds",
        [
            high(HIGH.pressure, 6.5),
            high(LOW.pressure, 1.5),
            *(high(side.drum_level, 90) for side in SIDES),
        ],
        [closes(HEATER), *(closes(side.feed) for side in SIDES)],
        advice.HEATER_TRIP,
        by_hand=True,
    )
    # This one does not hold the feeds shut: with the drum empty too, nothing else could refill the sump.
    dry_sump = Trip(
        unit,
        "XS402",
        "Heater, on a low sump",
        [low(side.sump_level, 15) for side in SIDES],
        [closes(HEATER), Effect("Both feeds stop, and may be opened again to refill the sump")],
        advice.DRY_SUMP_TRIP,
        on_trip=stop_feeds,
    )
    for side, tag in zip(SIDES, ("XS403", "XS404"), strict=True):
        causes = [low(side.drum_level, 10)]
        Trip(unit, tag, f"{side.label} reflux pump", causes, [closes(side.reflux)], advice.REFLUX_TRIP)
    for side, tag in zip(SIDES, ("XS405", "XS406"), strict=True):
        Trip(
            unit,
            tag,
            f"{side.label} feed",
            [high(side.sump_level, 90)],
            [closes(side.feed)],
            advice.FEED_TRIP,
        )
    return shutdown, dry_sump
