import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.recorded_runs import AWKWARD_NAMES, DRILL, play, save

ROOT = Path(__file__).parents[3]
NAME = " ".join(AWKWARD_NAMES)


def report(recording, output):
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in unset}
    arguments = [sys.executable, ROOT / "main.py", "report", recording, "-o", output]
    return subprocess.run(arguments, env=environment, capture_output=True, text=True)


def test_a_pdf_is_written_without_a_display_and_keeps_names_as_text(tmp_path):
    recording = save(play((), text=DRILL.replace("40 min", "4 min")), tmp_path / "run.drill", NAME)
    result = report(recording, tmp_path / "report.pdf")
    assert (result.returncode, result.stderr) == (0, "")
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")
    if not shutil.which("pdftotext"):
        pytest.skip("reading the PDF back needs poppler's pdftotext")
    text = subprocess.check_output(["pdftotext", "-layout", tmp_path / "report.pdf", "-"], encoding="utf-8")
    for words in (NAME, "Hands off", "Solution", "FIC103.PV Steam, g/s", "Page 1 of"):
        assert words in text


def test_an_unknown_kind_of_report_is_refused(tmp_path):
    result = report(tmp_path / "run.drill", tmp_path / "report.docx")
    assert result.returncode == 2
    assert ".html or .pdf" in result.stderr
