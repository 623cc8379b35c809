"""The MMA reactor's experiments, run on the wired plant without noise."""

from dataclasses import dataclass
from enum import Enum
from functools import cache

import numpy as np
from numpy.typing import NDArray

from app.validation.trials import HOUR, seconds_until, series, trial
from plants.buffered import Vector


@dataclass(frozen=True)
class Strategy:
    controller: str = "GLC"
    law: str = "robust"
    tuning: str = "paper"
    wall: str = "printed"

    @property
    def title(self) -> str:
        name = f"GLC {self.law}" if self.controller == "GLC" else self.controller
        return f"{name}, fast" if self.tuning == "fast" else name


@dataclass(frozen=True)
class Plan:
    title: str
    hours: float
    writes: tuple[tuple[str, float | str], ...]
    start: str = "steady"


class Experiment(Enum):
    START_UP = Plan("Start-up", 6, (("TIC301.MODE", "AUTO"), ("AIC301.MODE", "AUTO")), "cold")
    TEMPERATURE_STEP = Plan("Temperature +5 K", 3, (("TIC301.SP", 75.05),))
    CONVERSION_STEP = Plan("Conversion +5 %", 3, (("AIC301.SP", 55),))
    SLOW_KINETICS = Plan("Propagation −20 %", 6, (("upset.reactivity", 80),))
    FOULING = Plan("Wall fouled by 10 %", 3, (("upset.jacket", 90),))
    SMALL_CONVERSION_STEP = Plan("Conversion +0.5 %", 2, (("AIC301.SP", 50.5),))
    SMALL_TEMPERATURE_STEP = Plan("Temperature +0.1 K", 0.25, (("TIC301.SP", 70.15),))


@dataclass(frozen=True, eq=False)
class Run:
    """A value for each second, in °C, %, l/h and kW."""

    temperature: Vector
    temperature_setpoint: Vector
    jacket: Vector
    conversion: Vector
    conversion_setpoint: Vector
    conversion_reading: Vector
    flow: Vector
    heater: Vector

    @property
    def temperature_error(self) -> float:
        """The integral of the absolute error, in K h."""
        return float(np.abs(self.temperature - self.temperature_setpoint[-1]).sum()) / HOUR

    @property
    def conversion_error(self) -> float:
        """The integral of the absolute error, in % h."""
        return float(np.abs(self.conversion - self.conversion_setpoint[-1]).sum()) / HOUR


_POINTS = (
    "model.temperature",
    "TIC301.SP",
    "model.jacket",
    "model.conversion",
    "AIC301.SP",
    "AIC301.PV",
    "model.monomer_flow",
    "model.heater",
)


@cache
def run(experiment: Experiment, strategy: Strategy, hours: float | None = None) -> Run:
    """`hours` cuts the experiment short."""
    plan = experiment.value
    setup = {f"select.{name}": choice for name, choice in vars(strategy).items()}
    simulator = trial("mma", plan.start, setup)
    for point, value in plan.writes:
        simulator.write(point, value)
    simulator.advance(round(HOUR * (hours or plan.hours)))
    return Run(*(series(simulator, point) for point in _POINTS))


def first_hour(holds: NDArray[np.bool_]) -> float:
    return seconds_until(holds) / HOUR


def last_hour(holds: NDArray[np.bool_]) -> float:
    return (len(holds) - 1) / HOUR - first_hour(holds[::-1])
