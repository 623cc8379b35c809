"""Puts the column together."""

from app.unit import Unit
from app.units.column.loops import ColumnLoops
from app.units.column.protection import add_alarms, add_trips
from app.units.column.schemes import SchemeSwitch


def build(unit: Unit) -> None:
    column = ColumnLoops(unit)
    SchemeSwitch(unit, column)
    add_trips(unit, column)
    add_alarms(unit, column)
