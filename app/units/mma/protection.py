"""The reactor's alarms and its trip. Every limit is chosen."""

from app.alarms import Advice, Priority
from app.trips import Effect, Trip, above
from app.unit import Stage, Unit
from app.units.mma.deviation import Arrival, DeviationAlarm
from app.units.mma.loops import ReactorLoops

REACTOR_ALARM, REACTOR_TRIP = 80.05, 85.05  # °C
JACKET_ALARM, JACKET_TRIP = 93.05, 96.05  # °C; the jacket holds water
THICK, TOO_THICK = 60.0, 65.0  # % conversion
COLD_DENSITOMETER = 2.0  # K below the reactor
LOW_MONOMER_FLOW = 0.18  # l/h
TEMPERATURE_ARRIVAL = Arrival(limit=2.0, held_s=120, overdue_s=2400)
CONVERSION_ARRIVAL = Arrival(limit=3.0, held_s=900, overdue_s=3 * 3600)

OFF_TEMPERATURE = Advice(
    causes="The heater has failed or stuck, the wall is fouled, or a loop has been left out of control.",
    consequence="The reaction rate and the molecular weight change, and the densitometer reads falsely.",
    action="Compare the heater's power and the coolant's flow with their outputs. Read the heat limit.",
)
OFF_CONVERSION = Advice(
    causes="A feed pump has stopped, the feed holds inhibitor, or the temperature has moved sharply.",
    consequence="The product is off specification.",
    action="Check both feeds. If TI303 differs from the reactor, distrust the reading and draw a sample.",
)
HOT = Advice(
    causes="The heater is stuck on or set by hand, and the coolant is not carrying its heat away.",
    consequence=f"The reactor trips at {REACTOR_TRIP:.0f} °C, or with the jacket at {JACKET_TRIP:.0f} °C.",
    action="Turn the heater down and check that coolant flows. If neither responds, trip the reactor.",
)
VISCOUS = Advice(
    causes="Too little monomer feed, or a reactor that is too hot.",
    consequence="The mixture grows too thick to pump through the densitometer.",
    action="Restore the monomer feed. If you cannot, cool the reactor to stop the reaction.",
)
NO_MONOMER = Advice(
    causes="The pump has stopped, or the controller has cut the feed because conversion reads low.",
    consequence="Production falls. If the pump has stopped, conversion climbs.",
    action="Compare the flow with its setpoint: if they agree, find out why conversion reads low.",
)
TRIPPED = Advice(
    causes="The reactor or its jacket was too hot, or the trip was fired by hand.",
    consequence="The reactor cools within minutes, and the reaction stops.",
    action="Clear the cause and reset. Shut the coolant, restart the initiator at 0.054 l/h, then return "
    "the heater, the coolant and the monomer pump to CAS.",
)


class Protection:
    def __init__(self, unit: Unit, loops: ReactorLoops) -> None:
        self._loops = loops
        self._temperature = DeviationAlarm(unit, loops.temperature, TEMPERATURE_ARRIVAL, OFF_TEMPERATURE)
        self._conversion = DeviationAlarm(unit, loops.conversion, CONVERSION_ARRIVAL, OFF_CONVERSION)
        loops.thermometer.alarm("HI", REACTOR_ALARM, Priority.MEDIUM, HOT, delay_s=2)
        loops.jacket.alarm("HI", JACKET_ALARM, Priority.HIGH, HOT, delay_s=2)
        densitometer = loops.conversion.reading
        densitometer.alarm("HI", THICK, Priority.MEDIUM, VISCOUS, suppressed=self._reading_high)
        densitometer.alarm("HIHI", TOO_THICK, Priority.HIGH, VISCOUS, suppressed=self._reading_high)
        loops.monomer.reading.alarm(
            "LO", LOW_MONOMER_FLOW, Priority.LOW, NO_MONOMER, suppressed=self._conversion.under_way
        )
        self._add_trip(unit, loops)

    def warming_up(self) -> bool:
        return self._temperature.starting

    def _reading_high(self) -> bool:
        """In a start-up, a densitometer that is still cold reads far too high."""
        colder_by = self._loops.thermometer.value - self._loops.densitometer_body.value
        return self._conversion.starting and colder_by > COLD_DENSITOMETER

    def _add_trip(self, unit: Unit, loops: ReactorLoops) -> None:
        causes = [above(loops.thermometer, REACTOR_TRIP), above(loops.jacket, JACKET_TRIP)]
        effects = [
            Effect("Cuts the heater's supply (JIC301)", loops.temperature.heater),
            Effect("Opens the coolant valve fully (FIC303)", loops.temperature.coolant, 100.0),
            Effect("Stops the monomer pump (FIC301)", loops.monomer),
            Effect("Stops the initiator pump (FIC302)", loops.initiator),
        ]
        self._trip = Trip(unit, "XS301", "High temperature", causes, effects, TRIPPED, by_hand=True)
        unit.every(Stage.TRIPS, self._wait_for_the_restart)

    def _wait_for_the_restart(self) -> None:
        if self._trip.tripped:
            self._temperature.start_again()
            self._conversion.start_again()
