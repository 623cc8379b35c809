"""A class's results: one row for each recording in a folder."""

import csv
import re
from collections.abc import Iterable
from dataclasses import astuple, dataclass, fields
from pathlib import Path

from app.errors import InputError
from app.files import replacing
from app.recording.reading import read_facts, read_recording
from app.recording.recording import SUFFIX
from app.recording.verifying import verify
from scenarios.errors import ScenarioError

# At the start of a cell, or after what a spreadsheet in another locale takes for the end of one.
FORMULA = re.compile(r'(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])')


@dataclass(frozen=True)
class Grade:
    """The field names are the CSV file's headings."""

    file: str
    trainee: str = ""
    title: str = ""
    plant: str = ""
    mode: str = ""
    started: str = ""
    simulated_s: int | None = None
    status: str = ""
    score: float | None = None
    passed: bool | None = None
    rewinds: int | None = None
    resumes: int | None = None
    seed: int | None = None
    scenario_id: str = ""
    verified: bool | None = None
    problem: str = ""


def recordings_in(folder: Path) -> list[Path]:
    """Subfolders too, since a class often hands in a folder each."""
    if not folder.is_dir():
        raise InputError(f"there is no folder {folder}")
    found = sorted(path for path in folder.rglob("*") if path.suffix.lower() == SUFFIX and path.is_file())
    if not found:
        raise InputError(f"there are no {SUFFIX} files in {folder}")
    return found


def grade(path: Path, folder: Path, replay: bool) -> Grade:
    """A file that cannot be read gets a row too, so that nobody's work goes missing unseen."""
    name = path.relative_to(folder).as_posix()
    try:
        recording = read_recording(path) if replay else None
        facts = recording.facts if recording else read_facts(path)
        check = verify(recording) if recording else None
    except (InputError, ScenarioError) as error:
        return Grade(name, status="unreadable", problem=str(error))
    return Grade(
        file=name,
        trainee=facts.trainee,
        title=facts.title,
        plant=facts.plant,
        mode="solution" if facts.solution else facts.mode.value,
        started=facts.started,
        simulated_s=facts.time_s,
        status=facts.progress,
        score=facts.score.score if facts.score else None,
        passed=facts.score.passed if facts.score else None,
        rewinds=facts.rewinds,
        resumes=facts.resumes,
        seed=facts.seed,
        scenario_id=facts.fingerprint,
        verified=check.passed if check else None,
        problem=check.problems[0] if check and check.problems else "",
    )


def write_grades(path: Path, grades: Iterable[Grade]) -> None:
    # With the byte-order mark, Excel reads accented names rightly.
    with (
        replacing(path) as scratch,
        scratch.open("w", newline="", encoding="utf-8-sig", errors="replace") as file,
    ):
        writer = csv.writer(file)
        writer.writerow(field.name for field in fields(Grade))
        writer.writerows(map(_cell, astuple(row)) for row in grades)


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return FORMULA.sub(r"\1'", value) if isinstance(value, str) else value
