"""With the same `now`, two what-ifs in a row leave the same shop as one with both lists."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import ihs
from benchmarks.random_shops import real_shop
from ihs import InputError, Instance, Job
from ihs.dashboard.server.limits import HostLimits
from ihs.dashboard.visit.gate import HostGate
from ihs.dashboard.visit.links import make_link, open_link
from ihs.formats.instance_json import write_instance_json
from ihs.formats.reading import Reading
from ihs.formats.sources import Source
from ihs.model.arrays import Flattened
from ihs.model.changes import apply_scenario
from ihs.model.scenario import (
    AddJob,
    CopyMachine,
    MachineDown,
    RemoveMachine,
    ScaleMachine,
    Scenario,
)
from ihs.search.repair import repair
from ihs.search.run import checked
from ihs.studies.bottleneck import rank_machines
from ihs.studies.project import Project, read_project, write_project
from ihs.studies.what_if import answer
from tests.changes import KINDS, changes_of
from tests.shops import SEEDS, shops

GATE = HostGate(HostLimits())
ONE = Instance(machines=["A"], jobs=[Job("J", [{"A": 10}])])
OLD = Instance(machines=["Old", "New"], jobs=[Job("J", [{"Old": 2, "New": 9}, {"New": 20}])])


def project_of(shop, answers=()):
    return Project(Source(Reading(shop, "")), {}, [], None, Scenario(), list(answers))


def through_a_link(shop):
    token = make_link(project_of(shop), "").url.partition("=")[2]
    return open_link(token, GATE).source.reading.instance


WAYS = {
    "memory": lambda shop: shop,
    "file": lambda shop: ihs.read(write_instance_json(shop)),
    "project": lambda shop: ihs.read(write_project(project_of(shop))),
    "link": through_a_link,
}


def answered(shop, baseline, *changes):
    return list(answer(shop, baseline, Scenario(now=5, changes=changes), 0.1))[-1]


def in_a_row(shop, first, second, way="memory"):
    kept = answered(shop, ihs.solve(shop, iterations=5).schedule, first)
    return answered(WAYS[way](kept.instance), kept.result.schedule, second)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(
    ("first", "second", "makespan"),
    [
        (CopyMachine("A", "B"), MachineDown("A", 5, 100), 15),
        (ScaleMachine("A", 3), MachineDown("A", 5, 6), 36),
        (CopyMachine("A", "B"), RemoveMachine("A"), 15),
    ],
)
def test_work_that_is_done_again_feels_the_earlier_change(first, second, makespan, way):
    assert in_a_row(ONE, first, second, way).result.makespan == makespan


@pytest.mark.parametrize("way", WAYS)
def test_a_removed_machine_takes_no_more_work(way):
    with pytest.raises(InputError, match="'Old' any more: it was taken away"):
        in_a_row(OLD, RemoveMachine("Old"), AddJob(Job("Rush", [{"Old": 1, "New": 5}])), way)


def test_the_bottleneck_search_passes_a_removed_machine_over():
    kept = answered(OLD, ihs.solve(OLD, iterations=5).schedule, RemoveMachine("Old"))
    *_, ranking = rank_machines(kept.instance, kept.result.schedule, seconds_each=0.1)
    assert [saving.machine for saving in ranking.savings] == ["New"]


def test_an_answer_whose_lost_attempt_was_on_a_machine_that_is_gone_is_saved_and_drawn():
    changes = CopyMachine("A", "B"), MachineDown("A", 5, 6), RemoveMachine("A")
    outcome = answered(ONE, ihs.solve(ONE, iterations=5).schedule, *changes)
    assert read_project(write_project(project_of(ONE, [outcome])), GATE).answers == [outcome]


def shop_or_refusal(shop, baseline, now, changes):
    try:
        return apply_scenario(shop, baseline, Scenario(now=now, changes=changes)).instance
    except InputError:
        return "refused"


@pytest.mark.slow
@settings(max_examples=1200)
@given(data=st.data(), now=st.integers(0, 4) | st.integers(5, 14), way=st.sampled_from(list(WAYS)))
def test_two_in_a_row_equal_one(data, now, way):
    def some_changes(*among):
        return [
            data.draw(changes_of(data.draw(st.sampled_from(among)), kind))
            for kind in data.draw(st.lists(st.sampled_from(KINDS), min_size=1, max_size=2))
        ]

    shop = data.draw(shops(jobs=2, operations=2) | SEEDS.map(lambda seed: real_shop(seed, 5)))
    now += shop.now
    baseline, first = (
        ihs.solve(shop, iterations=0, params=ihs.Params(hms=2)).schedule,
        some_changes(shop),
    )
    between = shop_or_refusal(shop, baseline, now, first)
    assume(between != "refused")
    flat = Flattened(between, also_exact=(task.start for task in baseline))
    assume(plan := repair(flat.shop, flat.plan(baseline)))
    second = some_changes(shop, between)
    in_turn = shop_or_refusal(WAYS[way](between), checked(flat, plan), now, second)
    assert in_turn == shop_or_refusal(shop, baseline, now, first + second)
