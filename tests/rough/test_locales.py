"""The same lesson gives the same numbers, files and pictures in any country.

Qt takes its locale from the environment alone. The C library follows only if that locale is installed.
"""

import csv
import os
import subprocess
import sys
from pathlib import Path

import pytest

from app.recording.reading import read_recording

ROOT = Path(__file__).parents[2]
# Zones that are not a whole number of hours from UTC show a shifted time axis most plainly.
ABROAD = [("de_DE.UTF-8", "Asia/Kathmandu"), ("sv_SE.UTF-8", "America/St_Johns")]

pytestmark = pytest.mark.skipif(
    sys.platform != "linux", reason="elsewhere, Qt asks the system for its locale"
)


def take_lesson(folder, locale, zone):
    folder.mkdir()
    settings = {"LC_ALL": locale, "TZ": zone, "PLANTDRILL_HOME": str(folder / "mina övningar")}
    lesson = subprocess.run(
        [sys.executable, "-m", "tests.rough.lesson", folder],
        cwd=ROOT,
        env=os.environ | settings | {"QT_QPA_PLATFORM": "offscreen"},
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert lesson.returncode == 0 and "Traceback" not in lesson.stderr, lesson.stderr
    return lesson.stdout.strip(), {path.name: path.read_bytes() for path in folder.glob("*.*")}


@pytest.fixture(scope="module")
def at_home(tmp_path_factory):
    return take_lesson(tmp_path_factory.mktemp("lesson") / "plain", "C.UTF-8", "UTC")[1]


@pytest.mark.parametrize(("locale", "zone"), ABROAD)
def test_a_lesson_abroad_is_the_same(at_home, scratch, locale, zone):
    folder = scratch / "Übung 1 på kvällen"
    decimal_mark, files = take_lesson(folder, locale, zone)
    assert decimal_mark == ","
    last = list(csv.DictReader(files["history.csv"].decode().splitlines()))[-1]
    assert (last["FIC101.SP"], last["LIC101.SP"]) == ("18.5", "51.25")
    assert b"to = 18.5" in files["scenario.toml"]
    assert [name for name, content in at_home.items() if files[name] != content] == []
    (recording,) = folder.rglob("*.drill")
    assert read_recording(recording).history.value_at("FIC101.SP", 400) == 18.5
