"""Puts the reactor together."""

from app.unit import Unit
from app.units.mma.laboratory import add_laboratory
from app.units.mma.loops import ReactorLoops
from app.units.mma.process import Process
from app.units.mma.protection import Protection
from app.units.mma.strategies import StrategySwitch


def build(unit: Unit) -> None:
    process = Process(unit)
    loops = ReactorLoops(unit, process)
    add_laboratory(unit, process)
    protection = Protection(unit, loops)
    StrategySwitch(unit, loops, protection.warming_up)
