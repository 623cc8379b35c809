"""Takes typed values out of one TOML table, with errors that name the line."""

import datetime
import math
from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeVar

from scenarios.durations import parse_duration
from scenarios.errors import ScenarioError, alternatives, quoted, suggestion
from scenarios.expressions import LONGEST, Expression, parse_expression
from scenarios.numbers import parse_number
from scenarios.scenario import NO_TIME, Range, Value

T = TypeVar("T")

_CONDITION_KEYS = ("when", "while", "keep", "reach", "never", "respond", "budget")
_FLAG_WORDS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


class Fields:
    """A table's keys, in any letter case."""

    def __init__(
        self, table: Mapping[str, Any], source: str, line: int | None, lines: Mapping[str, int]
    ) -> None:
        self.source = source
        self.line = line
        self.lines = lines
        self._table: dict[str, Any] = {}
        for key, value in table.items():
            if key.lower() in self._table:
                raise self.error(key.lower(), f"{quoted(key)} is given twice")
            self._table[key.lower()] = value

    def __contains__(self, key: str) -> bool:
        return key in self._table

    def raw(self, key: str, default: Any = None) -> Any:
        return self._table.get(key, default)

    def error(self, key: str | None, cause: str) -> ScenarioError:
        return ScenarioError(self.source, self.lines.get(key or "", self.line), cause)

    def allow(self, keys: Collection[str], where: str, top_keys: Collection[str] = ()) -> None:
        """Refuses any other key. One of `top_keys` has most likely been typed too far down the file."""
        for key in self._table:
            if key in keys:
                continue
            if key in top_keys:
                raise self.error(
                    key, f"{quoted(key)} belongs at the top of the file, above the first [table]"
                )
            advice = suggestion(key, keys) or f"; its keys are {', '.join(keys)}"
            raise self.error(key, f"no key {quoted(key)} in {where}{advice}")

    def needs(self, key: str, *others: str) -> None:
        """Refuses `key` unless one of `others` is there too."""
        if key in self and not any(other in self for other in others):
            raise self.error(key, f"{quoted(key)} needs {alternatives(others)} beside it")

    def apart(self, first: str, second: str) -> None:
        if first in self and second in self:
            raise self.error(second, f"give {quoted(first)} or {quoted(second)}, not both")

    def read(self, key: str, convert: Callable[[Any], T], default: T) -> T:
        if key not in self._table:
            return default
        try:
            return convert(self._table[key])
        except ValueError as problem:
            raise self.error(key, f"{key}: {problem}") from None

    def text(self, key: str) -> str:
        return self.read(key, as_text, "")

    def texts(self, key: str) -> tuple[str, ...]:
        return self.read(key, _as_texts, ())

    def flag(self, key: str, default: bool) -> bool:
        return self.read(key, _as_flag, default)

    def number(self, key: str, default: float, low: float, high: float) -> float:
        number = self.read(key, as_number, default)
        if not low <= number <= high:
            raise self.error(key, f"{key} must be from {low:g} to {high:g}, not {number:g}")
        return number

    def seconds(self, key: str, default: int = 0) -> int:
        return self.read(key, _as_seconds, default)

    def time_range(self, key: str) -> Range:
        return self.read(key, lambda value: as_range(value, _as_seconds), NO_TIME)

    def check_condition_lengths(self) -> None:
        """Refuses an overlong condition without first parsing a megabyte of others."""
        for key in _CONDITION_KEYS:
            if len(str(self._table.get(key, ""))) > LONGEST:
                self.expression(key)

    def expression(self, key: str) -> Expression | None:
        line = self.lines.get(key, self.line)
        return self.read(key, lambda value: parse_expression(as_text(value), line), None)


def as_text(value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError("write this as text in quotation marks")
    return value.strip()


def as_number(value: Any) -> float:
    if isinstance(value, str):
        return parse_number(value)
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError("this must be a number")
    if abs(value) > 1e300 or math.isnan(value):
        raise ValueError("this must be a finite number")
    return float(value)


def as_value(value: Any) -> Value:
    """Anything that a point can be set to."""
    if isinstance(value, str | bool):
        return value
    if isinstance(value, int | float):
        return as_number(value)
    raise ValueError("this must be a number, true, false, or a word in quotation marks")


def as_range(value: Any, convert: Callable[[Any], float]) -> Range:
    if not isinstance(value, list):
        fixed = convert(value)
        return Range(fixed, fixed)
    if len(value) != 2:
        raise ValueError("a range has two ends, as in [lowest, highest]")
    return Range(*sorted(map(convert, value)))


def _as_texts(value: Any) -> tuple[str, ...]:
    if not isinstance(value, list):
        raise ValueError('write a list, as in ["first", "second"]')
    return tuple(map(as_text, value))


def _as_flag(value: Any) -> bool:
    flag = _FLAG_WORDS.get(value.strip().lower()) if isinstance(value, str) else value
    if not isinstance(flag, bool):
        raise ValueError("this must be true or false")
    return flag


def _as_seconds(value: Any) -> int:
    if isinstance(value, datetime.time):  # 01:30:00 without quotation marks
        return value.hour * 3600 + value.minute * 60 + value.second
    if isinstance(value, int | float) and not isinstance(value, bool):
        return parse_duration(f"{as_number(value):g}")
    if not isinstance(value, str):
        raise ValueError('write a time in quotation marks, as in "10 min"')
    return parse_duration(value)
