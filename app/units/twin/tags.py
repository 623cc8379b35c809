"""Which tag stands where. The wiring, the soft sensor and the display all go by this list."""

from dataclasses import dataclass

from plants.twin.design import CONTROL_STAGE, HIGH_PRESSURE, LOW_PRESSURE, Column

HEATER = "JIC401"
FEED_TEMPERATURE = "TI403"
WATER_TEMPERATURE = "TI404"
FEED_SAMPLE = "AI401"
ESTIMATE = "AY401"


@dataclass(frozen=True)
class Side:
    """One column's tags."""

    label: str
    column: Column
    feed: str
    reflux: str
    distillate: str
    bottoms: str
    drum_level: str
    sump_level: str
    pressure: str
    pressure_drop: str
    temperature: str  # the controller on the pressure-compensated temperature
    thermometers: tuple[str, ...]  # on the column's thermometer stages, upward
    top: str
    bottom: str

    @property
    def prefix(self) -> str:
        return self.label.lower()

    @property
    def control_thermometer(self) -> str:
        return self.thermometers[self.column.thermometers.index(CONTROL_STAGE)]


HIGH = Side(
    "HP",
    HIGH_PRESSURE,
    feed="FIC401",
    reflux="FIC403",
    distillate="FI405",
    bottoms="FI407",
    drum_level="LIC401",
    sump_level="LIC402",
    pressure="PI401",
    pressure_drop="PDI401",
    temperature="TIC401",
    thermometers=("TI411", "TI412", "TI413", "TI414", "TI415", "TI416"),
    top="AI402",
    bottom="AI403",
)
LOW = Side(
    "LP",
    LOW_PRESSURE,
    feed="FIC402",
    reflux="FIC404",
    distillate="FI406",
    bottoms="FI408",
    drum_level="LIC403",
    sump_level="LIC404",
    pressure="PIC402",
    pressure_drop="PDI402",
    temperature="TIC402",
    thermometers=("TI421", "TI422", "TI423", "TI424", "TI425"),
    top="AI404",
    bottom="AI405",
)
SIDES = (HIGH, LOW)
