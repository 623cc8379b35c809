import json

import pytest

from app.cli.program import run_program

DRILL = """\
plant = "column"
duration = "1 min"
[[objective]]
keep = "select.scheme == '{wanted}'"
[[solution]]
at = 0
set = "select.scheme"
to = "F1"
"""


@pytest.fixture
def check(tmp_path, capsys):
    def run(wanted, *flags):
        path = tmp_path / "drill.toml"
        path.write_text(DRILL.format(wanted=wanted))
        return run_program(["check", *flags, str(path)]), capsys.readouterr()

    return run


def test_a_fair_drill_passes(check):
    status, printed = check("F1", "--run", "--json")
    (file,) = json.loads(printed.out)["files"]
    assert (status, file["ok"], [run["score"] for run in file["runs"]]) == (0, True, [100, 0])


def test_an_unfair_drill_fails_only_when_it_is_run(check):
    assert check("feedback")[0] == 0
    status, printed = check("feedback", "--run")
    assert status == 1
    assert "the solution does not pass" in printed.out
    assert "doing nothing passes" in printed.out


def test_a_bad_file_gives_one_line_and_status_2(check):
    status, printed = check("F3")
    assert (status, printed.out, printed.err.count("\n")) == (2, "", 1)
    assert 'drill.toml:4: select.scheme is never "F3"' in printed.err
