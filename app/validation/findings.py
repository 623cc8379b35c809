"""A paper's figure beside ours, with a verdict."""

from dataclasses import dataclass
from enum import StrEnum


class Verdict(StrEnum):
    AGREES = "agrees"
    DIFFERS = "differs"  # from the paper, in a way that is known and documented
    OURS_ONLY = "ours only"  # the paper gives nothing to compare with
    FAILED = "FAILED"  # something that this program claims does not hold, so `validate` exits 1

    @classmethod
    def compared(cls, agrees: bool) -> "Verdict":
        return cls.AGREES if agrees else cls.DIFFERS

    @classmethod
    def required(cls, holds: bool) -> "Verdict":
        return cls.AGREES if holds else cls.FAILED


@dataclass(frozen=True)
class Finding:
    item: str
    paper: str
    ours: str
    verdict: Verdict


@dataclass(frozen=True)
class Table:
    title: str
    findings: tuple[Finding, ...]
    note: str = ""
