import json
from html.parser import HTMLParser

import pytest

from app.debrief.branches import run_branch
from app.debrief.key_trends import key_trends
from app.debrief.report import Report, render, with_references
from app.debrief.what_if import LetGo, references, what_if
from app.recording.reading import read_recording
from tests.recorded_runs import AWKWARD_NAMES, DRILL, edit, in_memory, play, save


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text = [], set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes |= {name for name, _ in attributes}

    def handle_data(self, data):
        self.text += data


def test_the_report_is_one_file_with_every_run_and_plot():
    recording = in_memory(play())
    others = tuple(map(run_branch, references(recording)))
    page = Page(render(Report(recording, others, (run_branch(what_if(recording, [LetGo(600)])),)))[0])
    assert page.tags.count("svg") == 3
    assert not {"src", "href"} & page.attributes
    for words in (
        "Hands off from 00:10:00",
        "The feed turned richer.",
        "Next action after 9 min 40 s",
        "Limit 7",
    ):
        assert words in page.text
    assert all(f"{outcome.score.score:.1f}" in page.text for outcome in others)


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_names_and_titles_stay_text(name):
    text = DRILL.replace('"Rich feed"', json.dumps(name)).replace(
        '"Bottoms on specification"', json.dumps(name)
    )
    page = Page(render(Report(in_memory(play((), 5, text), trainee=name)))[0])
    assert "script" not in page.tags
    assert page.text.count(name) == 4  # the title twice, the trainee and the objective


def test_a_run_of_a_plant_that_is_gone_still_has_its_report(tmp_path):
    path = save(play((), until=200), tmp_path / "old.drill")
    edit(path, "UPDATE facts SET value = replace(value, 'column', 'kettle')")
    page = Page(render(with_references(read_recording(path), lambda share: None))[0])
    assert page.tags.count("svg") == 3
    assert 'could not be run: no plant "kettle"' in page.text


def test_without_a_choice_of_trends_the_scored_points_come_first_with_their_limits():
    text = 'plant = "column"\nduration = "1 h"\n[[objective]]\nkeep = "40 < lic101.pv <= 60"'
    trends = key_trends(in_memory(play((), 0, text)))
    assert [(trend.point.name, trend.limits, trend.setpoint) for trend in trends[:2]] == [
        ("LIC101.PV", (40, 60), None),
        ("model.top", (), "AIC101.SP"),
    ]
