"""The reactor's instrument list. Spans, normal bands and noise are chosen."""

from app.instruments import Reading, Transmitter
from app.loops import Loop, Mode
from app.tags import Tag
from app.unit import Stage, Unit, attribute
from app.units.mma import tunings
from app.units.mma.jacket_loop import JacketLoop
from app.units.mma.process import Process
from app.units.mma.station import Station
from plants.mma.parameters import LITRE_PER_HOUR
from plants.mma.starts import NOMINAL_CONVERSION

THERMOMETER_NOISE = 0.005  # °C
CONVERSION_NOISE = 0.1  # %
MOST_INITIATOR_FLOW = 0.18  # l/h; chosen, since the paper never changes this flow
CONVERSION_SETPOINTS = (0.0, 70.0)  # %


class ReactorLoops:
    def __init__(self, unit: Unit, process: Process) -> None:
        self.unit = unit
        self.process = process
        mode = Mode.AUTO if unit.start == "steady" else Mode.MAN
        # Loops scan in the reverse of this order, and GLC needs the new feed before it sets the heat.
        self._add_temperatures(mode)
        self._add_feeds()
        self._add_conversion(mode)
        unit.every(Stage.MODEL, self._step)

    def _add_temperatures(self, mode: Mode) -> None:
        unit, process = self.unit, self.process
        reactor = Tag(
            "TIC301", "Reactor temperature", "°C", (0, 120), (68, 72), (0, 100), output_scale=(-3.2, 3.2)
        )
        jacket = Tag("TI302", "Jacket temperature", "°C", (0, 120), (72, 87), (0, 100), decimals=1)
        self.thermometer = Transmitter(unit, reactor, process.temperature, noise=THERMOMETER_NOISE)
        self.jacket = Transmitter(unit, jacket, process.jacket, noise=THERMOMETER_NOISE)
        self.temperature = JacketLoop(unit, process, self.thermometer, self.jacket, mode)

    def _add_feeds(self) -> None:
        unit, process = self.unit, self.process
        most = round(process.parameters.feeds.most_monomer_flow / LITRE_PER_HOUR, 6)
        monomer = Tag("FIC301", "Monomer feed", "l/h", (0, most), (0.35, 0.75), (0, 1.5), decimals=3)
        initiator = Tag(
            "FIC302", "Initiator feed", "l/h", (0, MOST_INITIATOR_FLOW), (0.045, 0.065), decimals=3
        )
        product = Tag("FI304", "Product", "l/h", (0, 4), (0.35, 0.8), (0, 1.5), decimals=3)
        self.monomer = Station(
            unit, monomer, "Monomer pump", attribute(process, "monomer_flow"), noise=5e-4, mode=Mode.CAS
        )
        self.initiator = Station(
            unit,
            initiator,
            "Initiator pump",
            attribute(process, "initiator_flow"),
            noise=1e-4,
            mode=Mode.AUTO,
        )
        Transmitter(unit, product, process.product_flow, noise=5e-4)

    def _add_conversion(self, mode: Mode) -> None:
        unit, process = self.unit, self.process
        conversion = Tag("AIC301", "Conversion", "%", (0, 100), (47, 53), (0, 80), decimals=1)
        density = Tag("DI301", "Density", "kg/m³", (700, 1100), (880, 896), (840, 920), decimals=1)
        body = Tag("TI303", "Densitometer temperature", "°C", (0, 120), (68, 72), (0, 100), decimals=1)
        meter = Transmitter(unit, conversion, process.apparent_conversion, noise=CONVERSION_NOISE)
        # The thermal error is the instrument's, so it neither earns nor costs a trainee points.
        unit.truths[f"{conversion.name}.PV"] = process.conversion
        self.conversion = Loop(
            unit,
            meter,
            self.monomer,
            tunings.CONVERSION_TUNINGS["paper"].pid,
            setpoint=100 * NOMINAL_CONVERSION,
            mode=mode,
            period_s=tunings.PERIOD_S,
            setpoint_span=CONVERSION_SETPOINTS,
        )
        self._density = Reading(unit, density, process.density(meter.value))
        unit.every(Stage.INSTRUMENTS, self._show_density, tunings.PERIOD_S)
        self.densitometer_body = Transmitter(
            unit, body, process.densitometer_temperature, noise=THERMOMETER_NOISE
        )

    def _show_density(self) -> None:
        """One instrument gives both readings, so its faults show in both."""
        self._density.value = self.process.density(self.conversion.reading.value)

    def _step(self) -> None:
        heater, coolant = self.temperature.heater, self.temperature.coolant
        if heater.forced_by:
            # The trip opens contactors of its own, so it works with the heater or a pump stuck on.
            self.process.step(0.0, 0.0, 0.0, coolant.valve.flow)
        else:
            self.process.step(
                self.monomer.valve.flow, self.initiator.valve.flow, heater.valve.flow, coolant.valve.flow
            )
