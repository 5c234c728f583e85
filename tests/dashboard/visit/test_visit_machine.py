"""A visit is driven through everything that changes it, against a plain model of what it holds.

The visit is the real `Workspace` and `Saver`, without pages. The model is a stack of snapshots.
"""

from dataclasses import dataclass, field, replace
from functools import partial

import pytest
import streamlit as st
from hypothesis import settings
from hypothesis import strategies as draw
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

import ihs
from ihs.dashboard.schedule.bar import PLACE, change_by_hand
from ihs.dashboard.server.common import server
from ihs.dashboard.server.pool import Visitor
from ihs.dashboard.visit.asking import SECONDS, ask_what_if, run_again
from ihs.dashboard.visit.draft import current_scenario, load_scenario
from ihs.dashboard.visit.gate import HostGate
from ihs.dashboard.visit.projects import current_project, restore
from ihs.dashboard.visit.saved.saver import Saver
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.reading import Reading
from ihs.formats.sources import Source
from ihs.model.scenario import MachineDown, Scenario
from ihs.search.run import Request
from ihs.studies.planning.by_hand import moved, pin_of, pinned
from ihs.studies.planning.mending import mended
from ihs.studies.planning.outdated import Outdated
from ihs.studies.project import read_project, write_project
from tests.dashboard.visit.storage import Storage

SHOP = ihs.Instance(
    machines=["Lathe", "Mill"],
    jobs=[
        ihs.Job("A", [{"Lathe": 3, "Mill": 4}, {"Mill": 2}]),
        ihs.Job("B", [{"Mill": 2}, {"Lathe": 3, "Mill": 1}]),
    ],
)
SCENARIOS = [
    Scenario(name="No change"),
    Scenario(name="Lathe down", changes=[MachineDown("Lathe", 0, 2)]),
    Scenario(name="Mill down", changes=[MachineDown("Mill", 1, 3)]),
]
KEYS = draw.sampled_from([("A", 1), ("A", 2), ("B", 1), ("B", 2)])
#: For a scenario that came after a snapshot: it is there, with or without its answer.
UNKNOWN = object()
PLACES = draw.integers(0, 2)


@dataclass
class Snapshot:
    shop: ihs.Instance
    plan: ihs.Schedule
    #: By name, the plan that each scenario's answer started from. None once it has no answer.
    scenarios: dict = field(default_factory=dict)


class Visit(RuleBasedStateMachine):
    model = ()

    @initialize()
    def begin(self):
        self.storage, self.files = Storage(), []
        self.new_session()
        self.workspace.switch_to(Source(Reading(SHOP, "Made up")))
        self.workspace.work.history.drop_previous()
        self.search("spt")
        self.model = [Snapshot(SHOP, self.plan)]

    def new_session(self):
        st.session_state.clear()
        st.session_state[SECONDS] = 0.1
        self.workspace = Workspace(Visitor())
        self.saver = Saver(self.workspace, None)
        self.storage.serve(self.saver)

    @property
    def plan(self):
        return self.workspace.work.shown.result.schedule

    @property
    def top(self):
        return self.model[-1]

    def wait(self):
        for task in self.workspace.tasks.values():
            assert task.job.ended.wait(300)
        self.workspace.collect()

    def search(self, method):
        self.workspace.solve(Request(instance=self.workspace.instance, method=method))
        self.wait()

    def step_to(self, shop, plan):
        """Answers outlive a step only if the shop stays the same."""
        kept = {
            name: base if shop == self.top.shop else None
            for name, base in self.top.scenarios.items()
        }
        self.model.append(Snapshot(shop, plan, kept))

    def by_hand(self, make):
        try:
            edit = make(self.top.shop, self.workspace.work.shown.result)
        except ihs.InputError:
            edit = None
        change_by_hand(self.workspace, make)
        assert (PLACE in self.workspace.errors) == (edit is None)
        if edit:
            self.step_to(edit.shop, edit.result.schedule)

    def answered(self, name):
        """Undo takes no scenario away, so each earlier snapshot has it too."""
        self.wait()
        if self.workspace.errors.keys() - {PLACE}:
            assert self.top.shop.pins or self.top.shop.now, self.workspace.errors
            self.workspace.errors.clear()
            return
        for snapshot in self.model:
            snapshot.scenarios.setdefault(name, UNKNOWN)
            if (snapshot.shop, snapshot.plan) == (self.top.shop, self.top.plan):
                snapshot.scenarios[name] = UNKNOWN
        self.top.scenarios[name] = self.top.plan

    @rule(time=draw.integers(1, 3))
    def edit(self, time):
        old, (first, second) = self.top.shop, self.top.shop.jobs
        first = replace(first, operations=[first.operations[0], {"Mill": time}])
        try:
            shop = replace(old, jobs=[first, second])
        except ihs.InputError:  # it clashes with a pin
            return
        if shop != old and (result := mended(old, self.workspace.work.shown.result, shop)):
            self.workspace.revise(shop, "Edited here", result, "kept through an edit")
            self.step_to(shop, result.schedule)

    @rule(method=draw.sampled_from(["spt", "lpt", "mwkr"]))
    def run(self, method):
        self.search(method)
        if self.workspace.errors.pop("solve", None) is None:
            assert self.workspace.work.shown.result.method == method
            self.top.plan = self.plan
        else:
            assert self.top.shop.pins  # a rule may find no way to keep them

    @rule(key=KEYS, machine=draw.sampled_from(SHOP.machines), start=draw.integers(0, 12))
    def drag(self, key, machine, start):
        self.by_hand(partial(moved, key=key, machine=machine, start=start, snaps=True))

    @rule(key=KEYS)
    def pin_or_unpin(self, key):
        self.by_hand(partial(pinned, key=key, is_pinned=pin_of(self.top.shop, key) is None))

    @rule(scenario=draw.sampled_from(SCENARIOS))
    def replan(self, scenario):
        load_scenario(self.workspace, scenario)
        with self.workspace.reporting("what_if"):
            ask_what_if(self.workspace, current_scenario(self.workspace))
        self.answered(scenario.name)

    @precondition(lambda self: self.top.scenarios)
    @rule(place=PLACES)
    def run_a_scenario_again(self, place):
        state = self.workspace.state
        all_ = [*state.outdated, *map(Outdated.of, state.answers)]
        chosen = all_[place % len(all_)]
        run_again(self.workspace, chosen)
        self.answered(chosen.scenario.name)

    def fresh_answers(self):
        return [own for own in self.workspace.work.answers if own.baseline == self.top.plan]

    @precondition(fresh_answers)
    @rule(place=PLACES)
    def adopt(self, place):
        answers = self.fresh_answers()
        answer = answers[place % len(answers)]
        self.workspace.adopt(answer)
        others = dict.fromkeys(self.top.scenarios.keys() - {answer.scenario.name})
        self.model.append(Snapshot(answer.instance, answer.result.schedule, others))

    @rule()
    def save_a_file(self):
        file = write_project(current_project(self.workspace))
        self.files.append((file, replace(self.top, scenarios=dict(self.top.scenarios))))

    @precondition(lambda self: self.files)
    @rule(place=PLACES)
    def open_a_file(self, place):
        file, saved = self.files[place % len(self.files)]
        restore(self.workspace, read_project(file, HostGate(server().limits)))
        self.model.append(
            replace(saved, scenarios=dict.fromkeys(self.top.scenarios) | saved.scenarios)
        )

    @rule(times=draw.integers(1, 3))
    def undo(self, times):
        for _ in range(times):
            self.workspace.go_back()
            self.model = self.model[:-1] or self.model

    @rule()
    def reload(self):
        draft = current_scenario(self.workspace).changes
        self.new_session()
        assert current_scenario(self.workspace).changes == draft
        self.model = [self.top]

    @invariant()
    def holds_what_the_model_holds(self):
        state = self.workspace.state
        assert (state.instance, self.plan) == (self.top.shop, self.top.plan)
        assert self.workspace.can_undo == (len(self.model) > 1)
        assert all(ihs.check(state.instance, run.result.schedule) == [] for run in state.runs)
        assert sorted(scenario.name for scenario in state.scenarios) == sorted(self.top.scenarios)
        bases = {answer.scenario.name: answer.baseline for answer in state.answers}
        for name, base in self.top.scenarios.items():
            assert base is UNKNOWN or bases.get(name) == base, name
        for answer in state.answers:
            if answer.baseline != self.top.plan:
                with pytest.raises(ihs.InputError, match="out of date"):
                    self.workspace.adopt(answer)
        self.storage.serve(self.saver)
        assert self.saver.is_idle and self.saver.unreadable is None

    def teardown(self):
        """Every state that is left behind must still be as it was."""
        while len(self.model) > 1:
            self.undo(1)
            self.holds_what_the_model_holds()


def test_a_visit_holds_what_a_plain_model_says():
    chosen = settings(max_examples=30, stateful_step_count=25, derandomize=True, deadline=None)
    run_state_machine_as_test(Visit, settings=chosen)
    st.session_state.clear()
