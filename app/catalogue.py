"""The plants on offer. Each package in `app.units` declares a `PLANT` and wires it in `wiring.build`."""

import importlib
import pkgutil
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import app.units
from app.errors import InputError
from scenarios.errors import suggestion


@dataclass(frozen=True)
class Option:
    """A choice that is fixed once the plant is built. The first choice is the default."""

    point: str
    description: str
    choices: Mapping[str, str]  # name: a few words for the first screen


@dataclass(frozen=True)
class Pen:
    point: str
    label: str
    dashed: bool = False  # setpoints, limits and true values


@dataclass(frozen=True)
class Pane:
    """A ready-made trend. Pens on hidden points are left out during a drill."""

    title: str
    pens: tuple[Pen, ...]
    least_range: float = 1.0  # the axis spans at least this much, so that noise does not fill it


@dataclass(frozen=True)
class Target:
    """A true value and the setpoint that it should hold: what a comparison of strategies measures."""

    label: str
    actual: str
    wanted: str


@dataclass(frozen=True)
class Plant:
    name: str
    title: str
    summary: str
    rank: int  # its place on the first screen
    starts: Mapping[str, str]  # name: a few words; the first is the default
    panes: tuple[Pane, ...]  # the first three stand beside the diagram
    targets: tuple[Target, ...]
    options: tuple[Option, ...] = ()

    def start_named(self, name: str | None) -> str:
        if name is None:
            return next(iter(self.starts))
        if name.strip().lower() not in self.starts:
            raise InputError(f'no start "{name}" in {self.name}; it has {", ".join(self.starts)}')
        return name.strip().lower()


@cache
def plants() -> tuple[Plant, ...]:
    """Imports only each package's declaration, so listing plants builds no model."""
    packages = (module.name for module in pkgutil.iter_modules(app.units.__path__) if module.ispkg)
    found = (importlib.import_module(f"app.units.{name}").PLANT for name in packages)
    return tuple(sorted(found, key=lambda plant: plant.rank))


def plant_named(name: str) -> Plant:
    by_name = {plant.name: plant for plant in plants()}
    if name.strip().lower() not in by_name:
        hint = suggestion(name, by_name) or f"; the plants are {', '.join(by_name)}"
        raise InputError(f'no plant "{name}"{hint}')
    return by_name[name.strip().lower()]
