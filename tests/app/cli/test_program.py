import csv
import json
import subprocess
import sys
from pathlib import Path

import pytest

from app.cli.program import run_program

ROOT = Path(__file__).parents[3]
SCENARIO = """plant = "column"
duration = "10 min"

[[event]]
at = "2 min"
set = "LIC102.FAULT"
to = "fail_low"
"""


@pytest.fixture
def scenario(tmp_path):
    path = tmp_path / "övning ett.toml"
    path.write_text(SCENARIO, encoding="utf-8")
    return path


@pytest.fixture
def plantdrill(capsys):
    def run(*arguments):
        status = run_program([str(argument) for argument in arguments])
        return (status, *capsys.readouterr())

    return run


def test_run_reports_trips_and_writes_a_row_each_interval(plantdrill, scenario, tmp_path):
    status, out, _ = plantdrill(
        "run", scenario, "--json", "--csv", tmp_path / "out.csv", "--every", "2,5 min"
    )
    result = json.loads(out)
    assert (status, result["simulated_s"], result["ended"]) == (0, 600, "duration")
    assert [trip["trip"] for trip in result["trips"]] == ["XS101"]
    with (tmp_path / "out.csv").open(newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert [row["time_s"] for row in rows] == ["0", "150", "300", "450", "600"]
    assert float(rows[0]["model.top"]) == pytest.approx(95, abs=0.05)
    assert (rows[-1]["LIC102.PV"], rows[-1]["FIC103.MODE"]) == ("", "MAN")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "nothing.toml"], "no such file"),
        (["run", "{scenario}", "--every", "60"], "needs a unit"),
        (["run", "{scenario}", "--every", "0"], "at least 1 s"),
        (["run", "{scenario}", "--csv", "no/such/folder/out.csv"], "no folder"),
        (["run", "{scenario}", "--csv", "{scenario}"], "the file being read"),
        (["run", "{scenario}", "--seed", "-1"], "--seed"),
        (["points", "colum"], 'did you mean "column"'),
        (["validate", "boiler"], 'no plant "boiler"'),
    ],
)
def test_bad_input_gets_one_message_and_status_2(plantdrill, scenario, arguments, message):
    status, out, err = plantdrill(*(argument.format(scenario=scenario) for argument in arguments))
    assert (status, out) == (2, "")
    assert message in err
    assert scenario.read_text(encoding="utf-8") == SCENARIO


def test_list_and_points_name_what_there_is(plantdrill):
    listed = json.loads(plantdrill("list", "--json")[1])
    assert {drill["plant"] for drill in listed["drills"]} == {plant["name"] for plant in listed["plants"]}
    points = {
        point["name"]: point for point in json.loads(plantdrill("points", "COLUMN", "--json")[1])["points"]
    }
    assert (points["FIC101.SP"]["unit"], points["FIC101.SP"]["high"]) == ("g/s", 30)
    assert "column-paper-test" in plantdrill("list")[1]
    assert "upset.feed_methanol" in plantdrill("points", "column")[1]


def test_run_does_not_import_qt(scenario):
    code = "import sys, main; status = main.main(); sys.exit(status or 'PySide6' in sys.modules)"
    assert (
        subprocess.run([sys.executable, "-c", code, "run", scenario], cwd=ROOT, check=False).returncode == 0
    )
