"""The time column of logged data: seconds, elapsed h:mm:ss, or ISO timestamps."""

import re
from datetime import datetime

from scenarios.errors import quoted
from scenarios.numbers import parse_number

SECONDS_PER = {
    **dict.fromkeys(("", "s", "sec", "secs", "second", "seconds"), 1.0),
    **dict.fromkeys(("min", "mins", "minute", "minutes"), 60.0),
    **dict.fromkeys(("h", "hr", "hour", "hours"), 3600.0),
    "ms": 0.001,
}
LONGEST_S = 1e11  # over 3,000 years, so it admits Unix time

_ISO = re.compile(r"(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[T ] *(\d\d?)(:.*))?", re.ASCII | re.IGNORECASE)
_CLOCK = re.compile(r"(\d{1,6}):([0-5]\d):([0-5]\d(?:[.,]\d+)?)", re.ASCII)
_DOTTED_DATE = re.compile(r"^(\d\d?)\.(\d\d?)\.(\d{4})\b", re.ASCII)  # with dots, the day always comes first
_LOCAL_DATE = re.compile(r"\d\d?[/.-]\d\d?[/.-]\d\d(?:\d\d)?(?:[ ,].*)?", re.ASCII)
_GROUPED = {
    ".": re.compile(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?", re.ASCII),
    ",": re.compile(r"[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?", re.ASCII),
}


def is_timestamp(text: str) -> bool:
    return _ISO.fullmatch(text) is not None


class TimeColumn:
    """Reads the cells in file order. All must be of the same kind as the first."""

    def __init__(self, unit: str, decimal_mark: str) -> None:
        """`decimal_mark` is the readings' own, which tells 1.200 s from twelve hundred."""
        self.origin: datetime | None = None  # the timestamp that counts as 0 s
        self._unit = unit
        self._decimal_mark = decimal_mark
        self._kind = ""

    def seconds(self, text: str) -> float:
        """Raises ValueError, with the cause in words."""
        kind, seconds = self._read(text)
        self._kind = self._kind or kind
        if kind != self._kind:
            raise ValueError(f"{quoted(text)} is {kind}, but the first row has {self._kind}")
        if abs(seconds) > LONGEST_S:
            raise ValueError(f"{quoted(text)} is too large for a time in seconds")
        return seconds

    def _read(self, text: str) -> tuple[str, float]:
        if iso := _ISO.fullmatch(_DOTTED_DATE.sub(r"\3-\2-\1", text)):
            return self._timestamp(text, iso)
        if clock := _CLOCK.fullmatch(text):
            hours, minutes, seconds = (float(part.replace(",", ".")) for part in clock.groups())
            return "a time as h:mm:ss", 3600 * hours + 60 * minutes + seconds
        if _LOCAL_DATE.fullmatch(text):
            raise ValueError(
                f"{quoted(text)} may have the day or the month first; save it like 2025-12-31 23:59:00"
            )
        if _GROUPED[self._decimal_mark].fullmatch(text):
            text = text.replace("," if self._decimal_mark == "." else ".", "")
        try:
            number = parse_number(text.replace(",", "."))
        except ValueError:
            raise ValueError(
                f"{quoted(text)} is neither seconds nor a time like 2025-12-31 23:59:00"
            ) from None
        if self._unit not in SECONDS_PER:
            raise ValueError(f"the unit {quoted(self._unit)} is not one of s, min, h and ms")
        return "a number", number * SECONDS_PER[self._unit]

    def _timestamp(self, text: str, iso: re.Match[str]) -> tuple[str, float]:
        year, month, day, hour, rest = iso.groups()
        rest = (rest or ":00").upper().replace("UTC", "Z").replace(" ", "")
        try:
            moment = datetime.fromisoformat(f"{year}-{month:0>2}-{day:0>2}T{hour or '0':0>2}{rest}")
        except ValueError:
            raise ValueError(f"{quoted(text)} is not a valid time like 2025-12-31 23:59:00") from None
        self.origin = self.origin or moment
        kind = "a timestamp with a time zone" if moment.tzinfo else "a timestamp without a time zone"
        comparable = (moment.tzinfo is None) == (self.origin.tzinfo is None)
        return kind, (moment - self.origin).total_seconds() if comparable else 0.0
