import re
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scenarios.catalogue import find_scenario, library
from scenarios.errors import ScenarioError
from scenarios.reader import parse_scenario, read_scenario
from scenarios.scenario import Range

MANUAL = (Path(__file__).parents[2] / "docs" / "scenarios.md").read_text(encoding="utf-8")
EXAMPLE = re.search(r"```toml\n(.*?)```", MANUAL, re.DOTALL)[1]
HEAD = 'plant = "column"\nduration = "1 h"\n'


def test_only_plant_and_duration_are_required():
    scenario = parse_scenario(HEAD, "folder/quiet.toml")
    assert (scenario.title, scenario.duration_s, scenario.pass_mark, scenario.noise) == (
        "quiet",
        3600,
        80,
        True,
    )


def test_the_manuals_example_reads_as_it_says():
    (event,) = parse_scenario(EXAMPLE).events
    assert (event.at_s, event.value, event.over_s) == (Range(600, 1200), Range(60, 64), Range(300, 300))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_from_notepad_reads_the_same(tmp_path, encoding):
    text = EXAMPLE.replace("Something", "50 °C, Müller")
    path = tmp_path / "övning ett.toml"
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert replace(read_scenario(path), source="scenario") == parse_scenario(text)


def test_unquoted_dotted_keys_keep_their_file_order():
    setup = parse_scenario(HEAD + '[setup]\nA.MODE = "MAN"\nB.SP = 1\n"C.SP" = 2\nA.OP = 3\n').setup
    assert [(setting.point, setting.line) for setting in setup] == [
        ("A.MODE", 4),
        ("B.SP", 5),
        ("C.SP", 6),
        ("A.OP", 7),
    ]


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ("titel = 'x'", '3: no key "titel" in a scenario; did you mean "title"?'),
        ("format = 2\nnovelty = 1", "3: format 2 needs a newer"),
        ("briefing = '''\n[[event]]\nat = 1\n'''\nseed = -1", "7: seed"),
        ("[[event]]\nsay = 'x'\nat = 10", '5: at: "10" needs a unit'),
        ("[[event]]\nat = 10 min", '4: text and times need quotation marks: at = "10 min"'),
        ("[[event]]\nat = '-1 min'\nsay = 'x'", '4: at: "-1 min" is negative'),
        ("[[event]]\nat = 0\nset = 'a.b'\nto = nan", "6: to: this must be a finite number"),
        ("[[event]]\nat = 0\nset = 'a.b'\nto = 1,5", "6: write the number with a decimal point"),
        ("[[event]]\nat = 0\nset = 'a.b'", '5: "set" needs "to" or "by"'),
        ("[[event]]\nsay = 'x'", '3: this event needs "at"'),
        ("[[event]]\nat = 0\nseed = 3", '5: "seed" belongs at the top'),
        ("[event]\nat = 0", "3: write [[event]]"),
        ("title = “x”", "3: use straight quotation marks"),
        (
            "[[event]]\nname = 'a'\nafter = 'b'\nsay = 'x'\n[[event]]\nname = 'b'\nafter = 'a'\nsay = 'y'",
            '5: "a" waits',
        ),
        (
            "[[event]]\nname = 'leak'\nat = 0\nsay = 'x'\n[[hint]]\nafter = 'leek'\nsay = 'y'",
            "8: no event is named",
        ),
        ("[[objective]]\nkeep = 'true'\nnever = 'true'", '5: give "keep" or "never"'),
        ("[[objective]]\ncause = 'c'\nchoices = ['a', 'b']", '4: the cause "c" is not among'),
        ("[[objective]]\nkeep = 'true'\nweight = 0", "5: at least one objective needs a weight"),
        ("[snapshot]\ndata = 'AAAA'", "4: data: the snapshot is damaged"),
        ("x = " + "[" * 5000, "3: keys or brackets are nested"),
        ("a." * 5000 + "a = 1", "3: keys or brackets are nested"),
        ("x = {" + "a." * 5000 + "a = 1}", "3: keys or brackets are nested"),
    ],
    ids=lambda text: text[:24],
)
def test_errors_name_file_line_and_cause(rest, message):
    with pytest.raises(ScenarioError) as refusal:
        parse_scenario(HEAD + rest, "drill.toml")
    assert str(refusal.value).startswith(f"drill.toml:{message}")


def test_the_limits_on_size_and_events():
    event = '[[event]]\nat = 0\nsay = "x"\n'
    assert len(parse_scenario(HEAD + event * 10_000).events) == 10_000
    with pytest.raises(ScenarioError, match="limit of 10,000"):
        parse_scenario(HEAD + event * 10_001)
    with pytest.raises(ScenarioError, match="limit of 1 MB"):
        parse_scenario(HEAD + "#" * 1_000_000)


def test_a_drill_with_ranges_gets_a_new_seed_unless_the_file_fixes_one():
    assert len({parse_scenario(EXAMPLE).fresh_seed() for _ in range(5)}) > 1
    assert parse_scenario("seed = 7\n" + EXAMPLE).fresh_seed() == 7


def test_own_drills_are_listed_and_a_broken_one_says_why(tmp_path):
    (tmp_path / "mine.toml").write_text(EXAMPLE, encoding="utf-8")
    (tmp_path / "broken.toml").write_text("plant = ")
    own = {entry.name: entry for entry in library(tmp_path) if entry.own}
    assert own["mine"].plant == "column"
    assert "broken.toml:1:" in own["broken"].problem
    assert find_scenario("MINE", tmp_path).title == own["mine"].title
    with pytest.raises(ScenarioError, match='did you mean "mine"'):
        find_scenario("mien", tmp_path)


LINES = EXAMPLE.split("\n")
VALUES = [
    "1",
    "-1",
    "1e308",
    "nan",
    "true",
    '""',
    '"x"',
    '"5 s"',
    "[]",
    "[1, 2]",
    '["a", 1]',
    "{}",
    "{a = 1}",
]
VALUES += ["01:30:00", "2020-01-01", "9" * 400, "[[1]]", "[-1e300, 1e300]", '"']
KEYS = sorted(set(re.findall(r"`(\w+)`", MANUAL)) | {"setup", "event", "snapshot", "hint"})
assignments = st.tuples(st.sampled_from(KEYS), st.sampled_from(VALUES)).map(" = ".join)
edits = st.tuples(st.integers(0, len(LINES) - 1), st.sampled_from(LINES) | assignments | st.text(max_size=8))


@settings(max_examples=300)
@given(st.lists(edits, min_size=1, max_size=3))
def test_a_mangled_file_gives_a_scenario_or_one_line_of_error(changes):
    lines = list(LINES)
    for index, line in changes:
        lines[index] = line
    try:
        assert parse_scenario("\n".join(lines), "f.toml").duration_s > 0
    except ScenarioError as error:
        assert re.fullmatch(r"f\.toml(:\d+)?: .+", str(error))
