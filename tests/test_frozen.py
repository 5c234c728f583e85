"""What users have stored must open in every later release. Never edit the files in frozen/."""

import json
import shutil
from dataclasses import replace
from datetime import datetime, time
from pathlib import Path

import pytest

import ihs
from ihs.dashboard.server.limits import HostLimits
from ihs.dashboard.visit.gate import HostGate
from ihs.dashboard.visit.links import open_link
from ihs.dashboard.visit.saved.records import unpacked
from ihs.formats.choices import Choices, File
from ihs.formats.result_json import result_from
from ihs.formats.scenario_json import scenario_from
from ihs.model.changes import apply_scenario
from ihs.model.instance import Pin
from ihs.model.scenario import ReportProgress
from ihs.studies.experiments import Contender, Experiment, run_trial
from ihs.studies.planning.morning import read_news
from ihs.studies.project import read_project
from ihs.studies.run_log import RunLog
from tests.formats.tables.sheets import filled_in
from tests.shops import ROOT

FROZEN = ROOT / "tests" / "frozen"
_SEEDED_METHODS = ("ihs", "hs", "ga", "pso", "bbo", "gwo")
SHOP = ihs.Instance(
    machines=["Lathe", "Mill", "Saw"],
    jobs=[
        ihs.Job("Shaft", [{"Lathe": 3, "Mill": 5}, {"Mill": 2.5}], due=4),
        ihs.Job("齿轮", [{"Mill": 2, "Saw": 4}, {"Lathe": 3, "Mill": 0}], release=1),
        ihs.Job("Bolt", [{"Saw": 1, "Lathe": 2}], release=2),
    ],
    downtime=[ihs.Downtime("Lathe", 8, 9)],
    pins=[Pin("Shaft", 1, "Lathe", 0)],
    now=1,
)
REAL = ihs.Instance(
    machines=["Saw", "Booth"],
    clock=ihs.Clock("2027-01-04T06:00"),
    shifts=[ihs.Shift("06:00", "14:00", ["Mon", "Tue", "Wed"], ["Saw"])],
    holidays=["2027-01-05"],
    changeovers=[ihs.Changeover(20, "red", "blue", ["Booth"])],
    overtime=[ihs.Overtime("Saw", 480, 540)],
    jobs=[
        ihs.Job(
            name,
            [
                ihs.Operation({"Saw": 300}, "Cut", 20),
                ihs.Operation({"Booth": 40}, "Paint", None, colour, 90),
            ],
            due=600,
            weight=weight,
            quantity=10,
            labels={"Part": "Frame"},
        )
        for name, colour, weight in (("4711", "red", 2), ("4712", "blue", 1))
    ],
)


def stored(name):
    return json.loads((FROZEN / name).read_bytes())


def test_instance_version_1():
    assert ihs.read(FROZEN / "instance-1.json") == SHOP


def test_result_version_1():
    result = result_from(stored("result-1.json"))
    assert (result.method, result.seed, result.makespan, result.params["hms"]) == (
        "ihs",
        7,
        5.5,
        100,
    )
    assert ihs.check(SHOP, result.schedule) == []


def test_scenario_version_1():
    scenario = scenario_from(stored("scenario-1.json"))
    assert (scenario.name, scenario.now) == ("Every kind", 1)
    assert list(map(str, scenario.changes)) == [
        "Mill is down from 2 to 4",
        "Saw is taken away",
        "Mill gets a twin, Mill 2",
        "Lathe takes 1.2 times as long",
        "Shaft, operation 2, takes 7 on Mill 2",
        "Rush comes in as a new job",
        "Bolt is cancelled",
        "齿轮 cannot start before 2",
        "Rush, operation 1, is pinned to Lathe at 4",
    ]


@pytest.mark.parametrize("name", ["project-1.json", "link-1.txt"])
def test_project_and_link_version_1(name):
    data = (FROZEN / name).read_bytes()
    if name.endswith(".json"):
        project = read_project(data, HostGate(HostLimits()))
    else:
        project = open_link(data.decode().strip().partition("?s=")[2], HostGate(HostLimits()))
    assert (project.source.reading.instance, project.settings["seed"]) == (SHOP, 7)
    assert project.shown.result == result_from(stored("result-1.json"))
    assert project.draft == project.answers[0].scenario == scenario_from(stored("scenario-1.json"))
    assert project.answers[0].headline() == "Do nothing: 8.5. Replan: 7."


def test_samples_and_seeds_stay_since_links_name_them():
    for name, (digest, starts) in stored("samples.json").items():
        shop = ihs.read(name)
        schedule = ihs.solve(shop, iterations=20).schedule
        assert [shop.digest, sum(task.start for task in schedule)] == [digest, starts], name


def test_a_file_of_runs_is_taken_up_again(tmp_path):
    shops = [ihs.read(FROZEN / "instance-1.json"), ihs.read("pump-parts")]
    contenders = [Contender(name, name, ihs.Params(iterations=20)) for name in _SEEDED_METHODS]
    trials = Experiment(instances=shops, contenders=contenders, runs=1).trials()
    log = RunLog(Path(shutil.copy(FROZEN / "runs-1.csv", tmp_path)), trials)
    assert (len(log.done), log.missing) == (12, [])
    assert [run_trial(trial).makespan for trial in trials] == [run.makespan for run in log.done]


def test_the_machine_shop_stays():
    assert (
        ihs.read("machine-shop").digest
        == "f5a64da4af959b7fcfae4d3a2717766de9a58a1264fa503ac12609058d16feb2"
    )


@pytest.mark.parametrize("name", ["instance-2.json", "workbook-1.xlsx"])
def test_instance_version_2(name):
    assert ihs.read(FROZEN / name) == REAL


def test_result_scenario_and_project_version_2():
    result, scenario = (
        result_from(stored("result-2.json")),
        scenario_from(stored("scenario-2.json")),
    )
    assert (result.goal, result.value, ihs.check(REAL, result.schedule)) == ("tardiness", 2470, [])
    assert [change.kind for change in scenario.changes] == [
        "due", "weight", "quantity", "overtime", "not_started", "progress",
    ]  # fmt: skip
    project = read_project((FROZEN / "project-2.json").read_bytes(), HostGate(HostLimits()))
    assert (project.source.reading.instance, project.settings["goal"]) == (REAL, "late-jobs")
    assert (project.shown.result, project.shown.note) == (result, "changed by hand")
    assert project.answers[0].scenario == scenario and project.source.reading.recipe.sheets


def test_an_answer_that_missed_a_change_of_pace_is_shifted_to_fit():
    project = read_project((FROZEN / "project-2-pace.json").read_bytes(), HostGate(HostLimits()))
    (answer,) = project.answers
    before, after = (
        shop.operation("J1", 3)["M2"] for shop in (project.source.reading.instance, answer.instance)
    )
    assert after == 2 * before and ihs.check(answer.instance, answer.result) == []


def test_instance_and_scenario_version_3():
    scenario, shop = scenario_from(stored("scenario-3.json")), ihs.read(FROZEN / "instance-3.json")
    before = replace(REAL, jobs=[*REAL.jobs, replace(REAL.jobs[1], name="4714")])
    assert (scenario.keep, shop.left_out) == (480, ("Order '4713' has no routing.",))
    assert shop == apply_scenario(before, ihs.solve(before, "fifo").schedule, scenario).instance
    assert shop.pins[0] == Pin("4712", 1, "Saw", 295, None, 525, True, False, None, 530)
    assert (shop.history.jobs, shop.history.routings) == ({"4711"}, REAL.jobs[:1])
    assert [row[7:11] for row in shop.history.work] == [
        (0, 290, True, False),
        (300, 340, False, True),
    ]


def test_work_lists_version_1():
    actual = {("4711", 1): (datetime(2027, 1, 4, 6, 5), time(11, 10))}
    lists = File("lists.xlsx", filled_in((FROZEN / "work-lists-1.xlsx").read_bytes(), actual))
    news = read_news(REAL, ihs.solve(REAL, "fifo").schedule, [lists], Choices())
    assert (news.unmatched, news.summary()) == ([], "1 operation reported, 2 operations not begun")
    assert news.groups["Progress"] == [ReportProgress("4711", 1, "Saw", 5, 310)]


def test_recipe_version_1():
    shop = ihs.read(b"Ticket,Where,Takes\nT,Saw,2\n", recipe=FROZEN / "recipe-1.json")
    assert (shop.job("T").operations[0], shop.clock.unit) == ({"Saw": 2}, "hour")


def test_work_that_a_browser_kept():
    project, files = unpacked((FROZEN / "saved-1.txt").read_text(), HostGate(HostLimits()))
    assert (project.source.reading.instance, project.source.reading.format) == (REAL, "Edited here")
    assert [file.name for file in files] == ["tickets.csv"]
