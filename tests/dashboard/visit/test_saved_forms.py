"""The stored forms of a visit's work: frozen examples, and nothing written that cannot be read."""

import json
import random
from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ihs
from ihs.dashboard.server.limits import HostLimits
from ihs.dashboard.visit.gate import HostGate
from ihs.dashboard.visit.saved.experiment import packed_study, unpacked_study
from ihs.dashboard.visit.saved.records import (
    Line,
    content_of,
    document_in,
    packed,
    titles_of,
    unpacked,
    unpacked_recipes,
)
from ihs.formats import project_file
from ihs.formats.choices import File
from ihs.formats.recipe_file import read_recipe
from ihs.formats.scenario_json import MAX_CHANGES
from ihs.model.scenario import MachineDown, Scenario
from ihs.studies.project import read_project, write_project
from tests.shops import ROOT

FROZEN = ROOT / "tests" / "frozen"
GATE = HostGate(HostLimits())


def frozen(name):
    return (FROZEN / name).read_text()


@pytest.fixture(scope="module")
def project():
    return read_project((FROZEN / "project-3-outdated.json").read_bytes(), GATE)


def test_scenarios_that_are_out_of_date_in_a_project_and_in_saved_work(project):
    saved, _ = unpacked(frozen("saved-2.txt"), GATE)
    scenario = Scenario(name="Saw down", now=30, changes=[MachineDown("Saw", 60, 120)])
    outdated = scenario, "Do nothing: 2 orders late. Replan: 1.", ihs.Clock("2027-01-04T05:00")
    assert project.outdated == saved.outdated == (outdated,)
    assert project.shown.result.value == saved.shown.result.value == 2470
    assert saved.source.reading.notes == ("Times were read as minutes.",)


def test_a_saved_experiment_and_saved_recipes():
    study = unpacked_study(frozen("saved-experiment-1.txt"))
    assert [(run.seed, run.makespan) for run in study.runs] == [(1, 3070), (2, 3070)]
    assert study.findings == [("It is faster.", "3 against 4.", "Holds")]
    assert study.measures["shop"].times.is_dated and study.best_known == {"shop": 3000}
    assert unpacked_study(packed_study(study)) == study
    recipe = read_recipe((FROZEN / "recipe-1.json").read_bytes())
    assert unpacked_recipes(frozen("saved-recipes-1.txt")) == [recipe]


@given(data=st.data())
def test_an_experiment_with_any_value_replaced_opens_or_is_refused(data):
    node = document = document_in(frozen("saved-experiment-1.txt"))
    while True:
        key = data.draw(st.sampled_from(list(node if isinstance(node, dict) else range(len(node)))))
        if not (node[key] and isinstance(node[key], dict | list) and data.draw(st.integers(0, 4))):
            break
        node = node[key]
    node[key] = data.draw(st.sampled_from([None, True, -1, 1.5, 10**400, "![x](y)", [], [[]], {}]))
    with suppress(ihs.InputError):
        study = unpacked_study(content_of(document))
        assert "[" not in study.title + "".join(text for row in study.findings for text in row)


def test_a_project_has_the_highest_version_of_its_parts(project):
    def version(project):
        return json.loads(write_project(project))["version"]

    plain = project._replace(outdated=())
    reading = plain.source.reading
    reading = replace(reading, instance=replace(reading.instance, left_out=["Order 7."]))
    later = plain._replace(source=replace(plain.source, reading=reading))
    assert list(map(version, (plain, project, later))) == [2, 3, 3]


@pytest.mark.parametrize("limit", ["MAX_FILE_BYTES", "MAX_UNPACKED_BYTES"])
def test_what_is_too_large_to_read_is_not_written(project, limit, monkeypatch):
    monkeypatch.setattr(project_file, "MAX_FILE_BYTES", 2000)
    monkeypatch.setattr(project_file, limit, 300)
    for write in (write_project, lambda project: packed(project, [])):
        with pytest.raises(ihs.InputError, match="this one is larger"):
            write(project)


def test_tables_give_way_to_the_work_and_too_many_changes_are_not_written(project, monkeypatch):
    monkeypatch.setattr(project_file, "MAX_FILE_BYTES", 5000)
    saved, files = unpacked(packed(project, [File("a", random.Random(0).randbytes(9000))]), GATE)
    assert (saved.outdated, files) == (project.outdated, [])
    draft = Scenario(changes=[MachineDown("Saw", 0, 1)] * (MAX_CHANGES + 1))
    with pytest.raises(ihs.InputError, match=f"more than {MAX_CHANGES} changes"):
        write_project(project._replace(draft=draft))


def test_versions_saved_in_the_same_second_have_different_titles():
    lines = [Line(id_, "Week", "f", "d", at, "5 Jan, 08:10:00") for at, id_ in enumerate("abc")]
    assert titles_of(lines, "c") == {
        "c": "Week, 5 Jan, 08:10:00, open now",
        "b": "Week, 5 Jan, 08:10:00 (2)",
        "a": "Week, 5 Jan, 08:10:00",
    }
