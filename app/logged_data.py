"""Reads a log of readings from a CSV file, as this program, a historian or a spreadsheet saves it."""

import csv
import itertools
import math
import re
import unicodedata
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from app.errors import InputError
from app.logged_time import SECONDS_PER, TimeColumn, is_timestamp
from scenarios.errors import quoted
from scenarios.numbers import parse_number
from scenarios.text import decode

LARGEST_BYTES = 200_000_000
HEADER_WITHIN = 200  # lines
DELIMITERS = ",;\t|"
SPAN_MARGIN = 0.05  # a transmitter reads a little past its span
TIME_NAMES = ("time", "timestamp", "datetime", "date", "t", "seconds", "elapsed", "elapsedtime")
GAP_WORDS = frozenset(
    ("", "-", "--", "---", "–", "—", "?", "nan", "na", "n/a", "null", "none", "bad", "no data")
)
UNIT_SPELLINGS = {
    "°c": ("c", "degc", "oc", "celsius"),
    "bar": ("bara", "barabs"),
    "l/h": ("l/hr", "lph"),
    "%": ("percent", "pct"),
}
SUMMARY_WORDS = ("total", "sum", "average", "mean", "min", "minimum", "max", "maximum")
WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

_HEADING = re.compile(r"([^(\[]*)(?:[(\[]([^)\]]*)[)\]])?")
_PLAIN_NUMBER = re.compile(r"-?\d{1,15}(?:\.\d+)?", re.ASCII)


@dataclass(frozen=True)
class Wanted:
    tag: str  # its column is headed TAG or TAG.PV
    description: str
    unit: str
    span: tuple[float, float]
    required: bool


@dataclass(frozen=True)
class Log:
    times: NDArray[np.float64]  # s, rising
    values: NDArray[np.float64]  # a column for each wanted tag; NaN in a gap
    origin: datetime | None  # the timestamp of 0 s, if the file has timestamps
    notes: tuple[str, ...]  # what was left out, and why


def read_log(path: Path, wanted: Sequence[Wanted]) -> Log:
    """Raises `InputError`, naming the row or column at fault."""
    too_large = InputError(f"{path}: the file is larger than {LARGEST_BYTES // 10**6} MB; split it")
    try:
        if path.stat().st_size > LARGEST_BYTES:
            raise too_large
        with path.open("rb") as file:
            data = file.read(LARGEST_BYTES + 1)  # a pipe has no size
    except OSError as error:
        raise InputError(f"{path}: cannot read the file: {error.strerror}") from None
    if len(data) > LARGEST_BYTES:
        raise too_large
    return parse_log(data, wanted, str(path))


def parse_log(data: bytes, wanted: Sequence[Wanted], source: str) -> Log:
    if data.startswith(WORKBOOK_MARKS):
        raise InputError(f"{source}: this is a workbook or an archive; save the sheet as CSV")
    return _Reader(decode(data).split("\n"), wanted, source).read()


def _plain(text: str) -> str:
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())


def _heading(cell: str) -> tuple[str, str]:
    """The name, without case, punctuation or `.PV`, and the unit that follows it in brackets."""
    match = _HEADING.match(_plain(cell))
    assert match is not None
    name, unit = re.sub(r"\W|_", "", match[1]).removesuffix("pv"), match[2] or ""
    if name.startswith("time") and name.removeprefix("time") in SECONDS_PER:
        return "time", name.removeprefix("time") or unit
    return name, unit


class _Reader:
    def __init__(self, lines: list[str], wanted: Sequence[Wanted], source: str) -> None:
        self.lines = lines
        self.wanted = wanted
        self.source = source
        self.notes: list[str] = []
        self.header_line, self.delimiter, self.header = self._find_header()
        self.headings = [_heading(cell) for cell in self.header]
        self.places = self._find_columns()

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(f"{self.source}: row {line}: {cause}" if line else f"{self.source}: {cause}")

    def _find_header(self) -> tuple[int, str, list[str]]:
        """The line and the delimiter that give the most known column names."""
        tags = {item.tag.casefold() for item in self.wanted}
        best, most = None, 0
        for number, line in enumerate(self.lines[:HEADER_WITHIN], start=1):
            if not any(tag[-3:] in line for tag in tags) or len(line) > csv.field_size_limit():
                continue
            for delimiter in DELIMITERS:
                cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
                known = len(tags.intersection(_heading(cell)[0] for cell in cells))
                if known > most:
                    best, most = (number, delimiter, cells), known
        if best is None:
            needed = ", ".join(f"{item.tag}.PV" for item in self.wanted if item.required)
            empty = not any(line.strip() for line in self.lines)
            found = "the file is empty" if empty else "no row names the columns"
            raise self.error(f"{found}; it needs a header with time_s, {needed}")
        return best

    def _find_columns(self) -> dict[int, int]:
        """The place in a row of each wanted tag that has one, by its index."""
        places = {}
        for index, item in enumerate(self.wanted):
            found = [place for place, (name, _) in enumerate(self.headings) if name == item.tag.casefold()]
            if len(found) > 1:
                cause = f"columns {found[0] + 1} and {found[1] + 1} are both {item.tag}.PV; remove one"
                raise self.error(cause, self.header_line)
            if found:
                places[index] = found[0]
                self._check_unit(item, self.headings[found[0]][1], self.header_line)
        missing = [item for index, item in enumerate(self.wanted) if index not in places]
        if needed := [
            f"{item.tag}.PV ({item.description}, {item.unit})" for item in missing if item.required
        ]:
            raise self.error(f"no column for {', '.join(needed)}", self.header_line)
        self.notes += [f"There is no column for {item.tag}.PV ({item.description})." for item in missing]
        return places

    def _check_unit(self, item: Wanted, given: str, line: int) -> None:
        expected = _plain(item.unit)
        spelled = given.strip("()[]").replace("\ufffd", "")
        if spelled and spelled not in (expected, *UNIT_SPELLINGS.get(expected, ())):
            raise self.error(f"{item.tag}.PV is given in {quoted(given)}, but must be in {item.unit}", line)

    def _rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each row that is not blank, with its line number, as wide as the header."""
        width, line = len(self.header), self.header_line + 1
        rest = (f"{text}\n" for text in itertools.islice(self.lines, self.header_line, None))
        rows = csv.reader(rest, delimiter=self.delimiter, skipinitialspace=True)
        try:
            for cells in rows:
                first, line = line, self.header_line + rows.line_num + 1
                if line > first + 1 and any(cell.count(self.delimiter) >= width - 1 for cell in cells):
                    raise self.error("a quotation mark is not closed", first)
                if any(cell.strip() for cell in cells[width:]):
                    hint = "; with decimal commas, separate the cells by semicolons" * (self.delimiter == ",")
                    raise self.error(f"it has {len(cells)} cells, but the header has {width}{hint}", first)
                if any(cell.strip() for cell in cells):
                    yield first, cells + [""] * (width - len(cells))
        except csv.Error:
            raise self.error("a cell is too long, or a quotation mark is not closed", line) from None

    def _time_places(self, first_rows: list[list[str]]) -> list[int]:
        """One column, or a date and a time of day."""
        named = {place: name for place, (name, _) in enumerate(self.headings) if name in TIME_NAMES}
        if sorted(named.values()) == ["date", "time"]:
            date, time = sorted(named, key=named.__getitem__)
            if any(":" in cells[time] and not is_timestamp(cells[time].strip()) for cells in first_rows):
                return [date, time]
            return [time]
        in_seconds = [place for place in named if self.headings[place] == ("time", "s")]
        found = in_seconds or list(named)
        found = found or [p for p in range(len(self.header)) if is_timestamp(first_rows[-1][p].strip())]
        if not found:
            raise self.error("no column of times; head it time_s or timestamp", self.header_line)
        if len(found) > 1:
            names = " and ".join(quoted(self.header[place]) for place in found[:2])
            raise self.error(f"both {names} could be the time; remove one", self.header_line)
        return found

    def read(self) -> Log:
        first_rows = [cells for _, cells in itertools.islice(self._rows(), 50)]
        if not first_rows:
            raise self.error("there are no rows below the header")
        time_places = self._time_places(first_rows)
        commas = any("," in cells[place] for cells in first_rows for place in self.places.values())
        clock = TimeColumn(self.headings[time_places[-1]][1], "," if commas else ".")
        times, lines, values = array("d"), array("q"), array("d")
        for line, cells in self._rows():
            text = " ".join(" ".join(cells[place] for place in time_places).split())
            try:
                seconds = clock.seconds(text)
            except ValueError as error:
                if text.casefold().rstrip(":") in SUMMARY_WORDS or self._is_remark(
                    cells, line, under_header=not times
                ):
                    continue
                cause = error if text else "it is empty"
                raise self.error(f"column {quoted(self.header[time_places[-1]])}: {cause}", line) from None
            times.append(seconds)
            lines.append(line)
            values.extend([self._number(cells[place], place, line) for place in self.places.values()])
        if not times:
            raise self.error("no row below the header has a time and readings")
        table = np.full((len(times), len(self.wanted)), np.nan)
        table[:, list(self.places)] = np.array(values).reshape(len(times), -1)
        self._check_spans(table, lines)
        order = self._order(np.array(times), table, lines)
        return Log(np.array(times)[order], table[order], clock.origin, tuple(self.notes))

    def _is_remark(self, cells: list[str], line: int, under_header: bool) -> bool:
        """A row with neither a time nor a number: units, a repeated header, a comment or a footer."""
        texts = {index: cells[place].strip() for index, place in self.places.items()}
        if any(_PLAIN_NUMBER.match(text) for text in texts.values()):
            return False
        if under_header and any(
            _plain(self.wanted[i].unit) == _plain(t).strip("()[]") for i, t in texts.items()
        ):
            for index, text in texts.items():
                self._check_unit(self.wanted[index], _plain(text), line)
        return True

    def _number(self, cell: str, place: int, line: int) -> float:
        # No reading reaches a thousand, so a comma can only be a decimal mark.
        text = cell.strip().replace(",", ".")
        if _PLAIN_NUMBER.fullmatch(text):
            return float(text)
        if text.casefold() in GAP_WORDS or text.startswith("#"):  # a spreadsheet's #N/A, in any language
            return math.nan
        try:
            return parse_number(text.removeprefix("'"))
        except ValueError:
            cause = f"{quoted(cell.strip())} is not a number; leave the cell empty if there is no reading"
            raise self.error(f"column {quoted(self.header[place].strip())}: {cause}", line) from None

    def _check_spans(self, table: NDArray[np.float64], lines: Sequence[int]) -> None:
        """A few impossible readings are a logger's marks for bad ones. Many mean a wrong unit."""
        for index in self.places:
            item, column = self.wanted[index], table[:, index]
            low, high = item.span
            outside = np.abs(column - (low + high) / 2) > (0.5 + SPAN_MARGIN) * (high - low)
            count, readings = int(outside.sum()), int(np.isfinite(column).sum())
            if not readings and item.required:
                raise self.error(f"the column {item.tag}.PV ({item.description}) has no readings")
            if not readings:
                self.notes.append(f"The column {item.tag}.PV ({item.description}) has no readings.")
            if not count:
                continue
            first, span = int(np.argmax(outside)), f"{low:g} to {high:g} {item.unit}"
            if count > readings / 2:
                cause = f"{item.tag}.PV is {column[first]:g}, outside {span}, as in most rows; check its unit"
                raise self.error(cause, lines[first])
            column[outside] = np.nan
            where = f"in row {lines[first]}" + f" and {count - 1} more" * (count > 1)
            self.notes.append(f"{item.tag}.PV is outside {span} {where}, and is left out there.")

    def _order(
        self, times: NDArray[np.float64], table: NDArray[np.float64], lines: Sequence[int]
    ) -> list[int]:
        """The rows to use, oldest first. The file may run either way, and may repeat a row exactly."""
        steps = np.diff(times)
        direction = -1 if (steps < 0).sum() > (steps > 0).sum() else 1
        for index in np.flatnonzero(direction * steps <= 0).tolist():
            if steps[index]:
                cause = f"its time is out of order after row {lines[index]}; sort the rows by time"
                raise self.error(cause, lines[index + 1])
            if not np.array_equal(table[index], table[index + 1], equal_nan=True):
                cause = f"it has the same time as row {lines[index]}, but other readings; keep the seconds"
                raise self.error(cause, lines[index + 1])
        return [0, *(np.flatnonzero(steps) + 1).tolist()][::direction]
