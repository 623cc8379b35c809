import os
import subprocess
import sys
from pathlib import Path

import pytest

from main import INTERNAL_ERROR, command_line

ROOT = Path(__file__).parents[1]
BROKEN = """
import sys, main, app.cli.program, ui.crash
app.cli.program.run_program = lambda *arguments: 1 / 0
ui.crash.report_before_exit = lambda message: print("dialog:", message)
sys.exit(main.main())
"""


def start_broken(*arguments, stderr=subprocess.PIPE):
    command = [sys.executable, "-c", BROKEN, *arguments]
    return subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=stderr, text=True, timeout=120)


def log_file():
    return Path(os.environ["PLANTDRILL_HOME"], "logs", "plantdrill.log")


@pytest.mark.parametrize(
    ("given", "meant"),
    [([], ["open"]), (["My drill.TOML"], ["open", "My drill.TOML"]), (["run", "a.toml"], ["run", "a.toml"])],
)
def test_a_double_click_or_a_dropped_file_opens_the_window(given, meant):
    assert command_line(given) == meant


def test_on_a_console_an_internal_error_names_the_log_that_has_its_traceback():
    run = start_broken("list")
    assert (run.returncode, run.stdout) == (INTERNAL_ERROR, "")
    assert str(log_file()) in run.stderr
    assert "Traceback" not in run.stderr
    assert "Traceback" in log_file().read_text()


@pytest.mark.skipif(os.name == "nt", reason="Windows takes its null device for a terminal")
def test_without_a_console_the_error_goes_to_the_log_and_a_dialog():
    run = start_broken(stderr=subprocess.DEVNULL)
    assert run.stdout.startswith("dialog: An internal error stopped PlantDrill (ZeroDivisionError")
    assert "Traceback" in log_file().read_text()


def test_a_data_folder_that_cannot_be_written_moves_the_log(tmp_path, monkeypatch):
    (tmp_path / "a file").touch()
    monkeypatch.setenv("PLANTDRILL_HOME", str(tmp_path / "a file"))
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    named = start_broken("list").stderr.splitlines()[-1].removeprefix("The details are in ")
    assert "ZeroDivisionError" in Path(named).read_text()
