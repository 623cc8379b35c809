import csv
import json
import subprocess
import sys
from pathlib import Path

import pytest

from app.cli.program import run_program
from tests.recorded_runs import AWKWARD_NAMES, DRILL, edit, play, save


def command(*arguments):
    return run_program([str(argument) for argument in arguments])


@pytest.fixture
def drill(tmp_path):
    path = tmp_path / "drill.toml"
    path.write_text(DRILL.replace("40 min", "5 min"))
    return path


def test_export_gives_the_csv_that_the_run_gave(drill, tmp_path, capsys):
    record, live, stored = (tmp_path / name for name in ("run.drill", "live.csv", "stored.csv"))
    assert command("run", drill, "--solution", "--record", record, "--csv", live, "--json") == 0
    score = json.loads(capsys.readouterr().out)["score"]
    assert command("export", record, "--csv", stored) == 0
    assert stored.read_bytes() == live.read_bytes()
    assert command("verify", record, "--json") == 0
    assert json.loads(capsys.readouterr().out)["score"] == score
    edit(record, "UPDATE facts SET value = json_set(value, '$.score', 1.5) WHERE name = 'score'")
    assert command("verify", record) == 1
    assert "NOT verified" in capsys.readouterr().out


def test_no_command_overwrites_a_recording_unasked(drill, tmp_path, capsys):
    record = save(play((), until=5), tmp_path / "run.drill")
    before = record.read_bytes()
    assert command("run", drill, "--record", record) == 2
    assert "--overwrite" in capsys.readouterr().err
    assert command("run", drill, "--csv", record) == 2
    assert command("export", record, "--csv", record) == 2
    assert command("grades", tmp_path, "--csv", record) == 2
    assert command("run", drill, "--record", drill, "--overwrite") == 2
    assert record.read_bytes() == before
    assert command("run", drill, "--record", record, "--overwrite") == 0
    assert record.read_bytes() != before


def test_recording_a_run_imports_no_qt(drill, tmp_path):
    check = "import sys, main; assert main.main() == 0; assert 'PySide6' not in sys.modules"
    arguments = [sys.executable, "-c", check, "run", drill, "--record", tmp_path / "run.drill"]
    assert subprocess.run(arguments, cwd=Path(__file__).parents[3], capture_output=True).stderr == b""


def test_grades_keep_names_as_text_and_list_unreadable_files(tmp_path):
    simulator = play((), until=60)
    for number, name in enumerate((*AWKWARD_NAMES, "a;=2+2", " @x")):
        save(simulator, tmp_path / "class" / str(number) / "run.drill", name)
    (tmp_path / "class" / "broken.drill").write_text("not a recording")
    assert command("grades", tmp_path / "class", "--csv", tmp_path / "grades.csv") == 0
    with (tmp_path / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = {row["trainee"]: row for row in csv.DictReader(file)}
    assert set(rows) == {"<script>alert(1)</script>", "'=1+1", 'Müller; "J"', "a;'=2+2", "' @x", ""}
    assert float(rows["'=1+1"]["score"]) == simulator.direction.score().score
    assert (rows["'=1+1"]["status"], rows["'=1+1"]["passed"]) == ("left early", "no")
    assert rows[""]["status"] == "unreadable"


def test_grades_can_verify_the_class(tmp_path, capsys):
    simulator = play((), until=60)
    save(simulator, tmp_path / "honest.drill", "A")
    edit(
        save(simulator, tmp_path / "edited.drill", "B"),
        "UPDATE facts SET value = '\"exam\"' WHERE name = 'mode'",
    )
    assert command("grades", tmp_path, "--verify", "--json") == 1
    assert [row["verified"] for row in json.loads(capsys.readouterr().out)["recordings"]] == [True, False]
