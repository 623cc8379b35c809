"""Reads numbers as people type them, the same in every locale."""

import math
import re
import unicodedata

from scenarios.errors import quoted

_MINUS_SIGNS = str.maketrans("−–—‐", "----")
_NUMBER = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_THOUSANDS_OR_DECIMALS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}", re.ASCII)
_SPACED_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}(?: \d{3})+(?:[.,]\d*)?", re.ASCII)


def parse_number(text: str) -> float:
    """A finite number, with a point or a comma for its decimals. Raises ValueError otherwise.

    "1,250" is refused, since half the world reads it as a thousand times what the other half does.
    """
    typed = "".join(map(_narrow, text)).translate(_MINUS_SIGNS).strip()
    if not typed:
        raise ValueError("type a number")
    if _SPACED_THOUSANDS.fullmatch(typed):
        typed = typed.replace(" ", "")
    if not _NUMBER.fullmatch(typed):
        raise ValueError(f"{quoted(typed)} is not a number")
    if _THOUSANDS_OR_DECIMALS.fullmatch(typed):
        small, large = typed.replace(",", "."), typed.replace(",", "")
        raise ValueError(f"{quoted(typed)} can be read two ways; type {small} or {large}")
    number = float(typed.replace(",", "."))
    if not math.isfinite(number):
        raise ValueError(f"{quoted(typed)} is too large")
    return number


def _narrow(letter: str) -> str:
    """Full-width digits and no-break spaces as plain ones. Superscripts stay, so that 10² is not 102."""
    if unicodedata.decomposition(letter).startswith(("<wide>", "<noBreak>")) or letter.isspace():
        return unicodedata.normalize("NFKC", letter)
    return letter
