"""Put a scenario or a new order to the plan that is in view at that moment."""

from dataclasses import replace

import streamlit as st

from ihs.dashboard.server.common import server
from ihs.dashboard.visit.draft import load_scenario
from ihs.dashboard.visit.settings import current_settings
from ihs.dashboard.visit.wall_clock import time_on_the_wall
from ihs.dashboard.visit.workspace import Workspace
from ihs.model.changes import apply_scenario
from ihs.model.errors import InputError
from ihs.model.goals import TARDINESS
from ihs.model.instance import Job
from ihs.model.result import Result
from ihs.model.scenario import AddJob, Scenario
from ihs.studies.planning.outdated import Outdated
from ihs.studies.planning.promise import asked_changes, promise, promised_order
from ihs.studies.what_if import DEFAULT_SECONDS, answer

#: The key of the field with the seconds for a replan.
SECONDS = "replan_seconds"


def ask_what_if(workspace: Workspace, scenario: Scenario, replaces: str | None = None) -> None:
    shop, baseline = workspace.instance, _baseline_for(workspace, scenario)
    seconds = min(st.session_state.get(SECONDS, DEFAULT_SECONDS), server().limits.max_seconds)
    seed, cores, goal = current_settings()["seed"], server().pool.cores, baseline.goal
    steps = answer(shop, baseline.schedule, scenario.named(shop), seconds, seed, cores, goal)
    workspace.start_answer("what_if", steps, goal, replaces)


def ask_delivery(
    workspace: Workspace, job: Job, pending: Scenario, replaces: str | None = None
) -> None:
    """The earliest date for an order, with the changes that are not yet adopted."""
    baseline = _baseline_for(workspace, replace(pending, changes=[*pending.changes, AddJob(job)]))
    replans = (
        own
        for own in reversed(workspace.work.answers)
        if replace(own.scenario, name=pending.name, changes=asked_changes(own.scenario)) == pending
        and workspace.state.is_baseline_of(own)
    )
    steps = promise(
        workspace.instance,
        baseline,
        job,
        pending,
        seed=current_settings()["seed"],
        threads=server().pool.cores,
        replanned=next(replans, None),
    )
    workspace.start_answer("what_if" if replaces else "promise", steps, TARDINESS, replaces)


def run_again(workspace: Workspace, outdated: Outdated) -> None:
    """A delivery date is sought afresh and from now, since the old one may no longer hold."""
    name = outdated.scenario.name
    with workspace.reporting(error_place(outdated.scenario)):
        try:
            scenario = outdated.for_shop(workspace.instance)
            baseline = _baseline_for(workspace, scenario)
        except InputError as error:
            raise InputError(f"This scenario no longer fits the shop. {error}") from None
        if order := promised_order(scenario):
            job, pending = order
            wall = time_on_the_wall(workspace.instance, baseline.makespan)
            if pending.now is not None and wall is not None and wall > pending.now:
                pending = replace(pending, now=wall)
            ask_delivery(workspace, job, pending, replaces=name)
        else:
            ask_what_if(workspace, scenario, replaces=name)
            if not workspace.work.changes:  # a draft may be the only copy of its changes
                load_scenario(workspace, scenario)


def error_place(scenario: Scenario) -> str:
    """Where the refusal to run a scenario again is kept, for the page to show beside it."""
    return f"again_{scenario.name}"


def _baseline_for(workspace: Workspace, scenario: Scenario) -> Result:
    """The plan in view. A scenario that does not fit it, or the server, is refused."""
    if (shown := workspace.work.shown) is None:
        raise InputError("This shop has no schedule yet.")
    changed = apply_scenario(workspace.instance, shown.result.schedule, scenario).instance
    server().limits.admit(changed)
    return shown.result
