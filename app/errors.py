"""Errors that a user can cause. Each message is written to be shown as it is."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """Bad input: a file, a name or a value."""


class CommandError(InputError):
    """A command was refused, and nothing changed."""


class SnapshotError(InputError):
    """A snapshot is damaged, or belongs to another run."""


def suggestion(name: str, valid: Iterable[str]) -> str:
    """The end of a message that offers the nearest valid name, or nothing if none is near."""
    by_lower = {candidate.lower(): candidate for candidate in valid}
    near = difflib.get_close_matches(name.lower()[:100], by_lower, n=1, cutoff=0.5)
    return f'; did you mean "{by_lower[near[0]]}"?' if near else ""
