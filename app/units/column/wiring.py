"""Puts the column together."""

from app.unit import Unit
from app.units.column.alarms import add_alarms
from app.units.column.loops import ColumnLoops
from app.units.column.schemes import SchemeSwitch
from app.units.column.trips import add_trips


def build(unit: Unit) -> None:
    column = ColumnLoops(unit)
    SchemeSwitch(unit, column)
    add_trips(unit, column)
    add_alarms(unit, column)
