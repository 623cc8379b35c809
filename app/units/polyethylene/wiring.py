"""Assembles the polyethylene unit. Within a stage of the scan, the parts run in this order."""

from app.unit import Unit
from app.units.polyethylene.alarms import add_alarms
from app.units.polyethylene.composition import Composition
from app.units.polyethylene.field import Field
from app.units.polyethylene.grade_change import GradeChange
from app.units.polyethylene.heat_balance import HeatBalance
from app.units.polyethylene.kill import Kill
from app.units.polyethylene.process import Process
from app.units.polyethylene.quality import Quality
from app.units.polyethylene.regulation import Regulation
from app.units.polyethylene.tracking import Tracking
from app.units.polyethylene.true_values import add_true_values


def build(unit: Unit) -> None:
    process = Process(unit)
    field = Field(unit, process)
    composition = Composition(unit, process, field)
    heat = HeatBalance(unit, field, composition)
    Tracking(unit, field, composition, heat)
    quality = Quality(unit, field, composition, heat)
    loops = Regulation(unit, process, field, composition, heat)
    change = GradeChange(unit, loops, quality)
    kill = Kill(unit, process, field, loops, quality, heat, composition)
    add_alarms(unit, field, loops, heat, quality, change, kill)
    add_true_values(unit, process, composition)
