"""The alarm list. All limits are chosen."""

from app.alarms import Alarm, AlarmSpec, Priority
from app.unit import Unit, attribute
from app.units.polyethylene import advice
from app.units.polyethylene.field import Field
from app.units.polyethylene.grade_change import GradeChange
from app.units.polyethylene.heat_balance import HeatBalance
from app.units.polyethylene.kill import Kill
from app.units.polyethylene.quality import Quality
from app.units.polyethylene.regulation import Regulation
from plants.polyethylene.grades import DENSITY_TOLERANCE, MELT_INDEX_TOLERANCE

TEMPERATURE_BAND = 2.0  # K
LEAST_WATER_DEMAND = 12.85  # °C; 3 K above the coldest water
LEAST_SHARE_OF_PLAN = 0.9
OLDEST_ANALYSIS_S = 900


def add_alarms(
    unit: Unit,
    field: Field,
    loops: Regulation,
    heat: HeatBalance,
    quality: Quality,
    change: GradeChange,
    kill: Kill,
) -> None:
    down = attribute(kill, "down")
    bed = loops.temperature

    def changing_or_down() -> bool:
        return change.changing or kill.down

    # The first two delays let the paper's 3 K setpoint step pass in silence.
    Alarm(
        unit,
        AlarmSpec("TIC201", "DEV", "Bed temperature OFF SETPOINT", Priority.MEDIUM, advice.DEVIATION),
        lambda: abs(field.temperature.value - bed.setpoint) - TEMPERATURE_BAND,
        deadband=0.3,
        delay_s=120,
        suppressed=down,
    )
    Alarm(
        unit,
        AlarmSpec("TIC201", "LIMIT", "Cooling NEAR ITS LIMIT", Priority.MEDIUM, advice.COOLING_LIMIT),
        lambda: LEAST_WATER_DEMAND - bed.output,
        deadband=2.0,
        delay_s=120,
        suppressed=down,
    )
    quality.sticking_margin.alarm("LO", 7, Priority.HIGH, advice.STICKING)
    quality.dew_margin.alarm("LO", 5, Priority.MEDIUM, advice.DEW_POINT, deadband=1.5, delay_s=60)
    field.pressure.alarm("HI", 22, Priority.MEDIUM, advice.HIGH_PRESSURE)
    field.pressure.alarm("LO", 20, Priority.LOW, advice.LOW_PRESSURE, suppressed=down)
    loops.ethylene.reading.alarm("HI", 8.3, Priority.MEDIUM, advice.RICH_GAS, deadband=0.2)
    loops.ethylene.reading.alarm("LO", 5.8, Priority.LOW, advice.LEAN_GAS, deadband=0.2, suppressed=down)
    field.weight.alarm("HI", 77, Priority.MEDIUM, advice.HEAVY_BED)
    field.weight.alarm("LO", 63, Priority.LOW, advice.LIGHT_BED)
    field.recycle.alarm("LO", 80, Priority.HIGH, advice.LOW_RECYCLE, delay_s=1)
    field.water.alarm("LO", 80, Priority.HIGH, advice.LOW_WATER, delay_s=1)
    Alarm(
        unit,
        AlarmSpec("FY201", "SHORT", "Production BELOW PLAN", Priority.LOW, advice.LOW_PRODUCTION),
        lambda: LEAST_SHARE_OF_PLAN * heat.planned - heat.rate,
        deadband=0.5,
        delay_s=120,
        suppressed=down,
    )
    Alarm(
        unit,
        AlarmSpec("AI201", "OLD", "Chromatograph result OLD", Priority.LOW, advice.OLD_ANALYSIS),
        lambda: max(peak.age_s() for peak in field.chromatograph) - OLDEST_ANALYSIS_S,
    )
    Alarm(
        unit,
        AlarmSpec("QY201", "SPEC", "Melt index OFF SPECIFICATION", Priority.LOW, advice.OFF_SPECIFICATION),
        lambda: abs(quality.melt_index.value / change.grade.melt_index - 1) - MELT_INDEX_TOLERANCE,
        deadband=0.01,
        suppressed=changing_or_down,
    )
    Alarm(
        unit,
        AlarmSpec("QY202", "SPEC", "Density OFF SPECIFICATION", Priority.LOW, advice.OFF_SPECIFICATION),
        lambda: abs(quality.density.value - change.grade.density) - DENSITY_TOLERANCE,
        deadband=0.2,
        suppressed=changing_or_down,
    )
