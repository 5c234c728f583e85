"""What the Solve page shows: before the first run, during a run, and after it."""

from collections.abc import Mapping, Sequence
from time import monotonic
from typing import Any, NamedTuple

import streamlit as st

from ihs.dashboard.frame.headline import headline, value_title
from ihs.dashboard.frame.plan import plan_title, show_left_out, show_outlook
from ihs.dashboard.frame.widgets import chart, is_folded, literal, poll_seconds, progress_bar, table
from ihs.dashboard.server.pool import Job
from ihs.dashboard.solve.names import named_runs
from ihs.dashboard.solve.yardstick import best_rule, show_gain
from ihs.dashboard.visit.settings import current_goal
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.summary import provenance, settings_text, verdict
from ihs.model.analysis import late_jobs
from ihs.model.errors import counted
from ihs.model.goals import GOALS, MAKESPAN, TARDINESS, worth
from ihs.model.instance import Instance
from ihs.model.result import Point, Result
from ihs.model.schedule import Schedule
from ihs.model.wording import measure_name, phrase
from ihs.plots.curves import convergence, measure_of
from ihs.plots.gantt import Look, gantt
from ihs.search.params import Params
from ihs.search.run import Progress
from ihs.studies.project import SolvedRun
from ihs.studies.trace import Tracer

#: Above this, a chart that follows the search would slow the page down.
_MOST_PREVIEWED = 1500
_GANTT_SECONDS = 1.0
_REPLAY_SECONDS = 3.0
_PROVING = "Looking for a better schedule, or a proof that there is none"


class _Drawn(NamedTuple):
    job: Job[Any]
    progress: Progress
    at: float


def question(instance: Instance) -> str:
    if current_goal(instance) == MAKESPAN:
        return "How soon can all the jobs be done?"
    return "What is the best plan for these orders?"


def show_invitation(instance: Instance) -> None:
    goal = current_goal(instance)
    aim = "plan that finishes everything soonest" if goal == MAKESPAN else "best plan by your goal"
    has_choice = instance.option_count > instance.operation_count
    needs = "can run on one of several machines" if has_choice else "needs a certain machine"
    st.markdown(
        f"Each job is a chain of operations, and each operation {needs}. "
        f"Press **Run** to search for the {aim}."
    )
    if instance.operation_count <= _MOST_PREVIEWED and not instance.pins:
        guess = _random_plan(instance.digest, instance)
        end, late = instance.when(guess.makespan), len(late_jobs(instance, guess))
        st.caption(
            f"A plan drawn at random, with a colour for each job, ends at {end}"
            + ("." if goal == MAKESPAN else f", with {counted(late, 'order')} late.")
        )
        chart(gantt(instance, guess, Look(compact=True, folded=is_folded())), "preview")


@st.cache_resource(max_entries=8, show_spinner=False)
def _random_plan(digest: str, _instance: Instance) -> Schedule:
    tracer = Tracer(_instance, Params(hms=1, nhm=1, mixed_start=False), seed=0)
    return tracer.schedule(tracer.first.mss, tracer.first.oss)


def show_live(workspace: Workspace, job: Job[Any]) -> None:
    progress: Progress | None = job.latest
    if progress is None or job.is_stopping:
        progress_bar(job, 0.0, "Stopping" if job.is_stopping else "Starting", "solve")
        if not job.is_stopping and (rule := best_rule(workspace, current_goal(workspace.instance))):
            value = phrase(workspace.instance, rule.goal, rule.value)
            st.markdown(
                f"Meanwhile, the best simple rule ({rule.method.upper()}) gives **{value}**."
            )
            _show_gantt(workspace.instance, rule)
        return
    assert workspace.request is not None
    text = _PROVING if workspace.request.prove else f"Iteration {progress.iterations:,}"
    progress_bar(job, progress.fraction, text, "solve")
    _show_curve(
        workspace, progress, progress.best, named_runs(workspace.work.runs, workspace.request)
    )
    if poll_seconds() > _GANTT_SECONDS:
        return  # on a busy server, drawing it would cost as much as the search
    # A browser rebuilds a chart that changes, so the Gantt chart follows at a slower pace.
    drawn: _Drawn | None = st.session_state.get("drawn")
    if (
        drawn is None
        or drawn.job is not job
        or (progress.best < drawn.progress.best and monotonic() > drawn.at + _GANTT_SECONDS)
    ):
        drawn = st.session_state["drawn"] = _Drawn(job, progress, monotonic())
    _show_gantt(workspace.instance, drawn.progress)


def show_replay(workspace: Workspace, result: Result, began: float) -> None:
    def end() -> None:
        workspace.replay = None

    @st.fragment(run_every=min(poll_seconds(), _REPLAY_SECONDS / 3))
    def replaying() -> None:
        share = (monotonic() - began) / _REPLAY_SECONDS
        with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
            st.progress(min(share, 1.0), "A replay: the server has made this very run before.")
            st.button("Skip", on_click=end)
            if share >= 1 or workspace.replay is None:
                end()
                st.rerun()
        curve = result.curve[: 1 + int(share * len(result.curve))]
        made = curve[-1].evaluations
        headline(
            workspace, result.goal, curve[-1].best, result.bound, {"Schedules tried": f"{made:,}"}
        )
        _draw_curve(workspace, result, curve, {})

    replaying()


def show_run(workspace: Workspace, run: SolvedRun) -> None:
    origin = f" {provenance(run.result)}".rstrip() + " It came from the cache." * run.is_cached
    if workspace.is_planning:
        show_outlook(workspace.instance, run.result.schedule)
    show_left_out(workspace.instance)
    st.markdown(
        f"**{literal(plan_title(run))}.** {verdict(run.result, workspace.instance)}{origin}"
    )
    show_gain(workspace, run.result)
    earlier = [other for other in workspace.work.runs if other.number != run.number]
    _show_curve(workspace, run.result, run.result.value, named_runs(earlier, run.result))
    _show_gantt(workspace.instance, run.result)


def _show_curve(
    workspace: Workspace, state: Progress | Result, best: float, earlier: Mapping[str, Result]
) -> None:
    goal = state.goal
    effort = {"Schedules tried": f"{state.evaluations:,}", "Seconds": f"{state.seconds:.1f}"}
    headline(
        workspace,
        goal,
        best,
        state.bound,
        effort,
        state.schedule if isinstance(state, Result) else None,
    )
    if state.curve:  # a plan that was changed by hand has none
        _draw_curve(workspace, state, state.curve, earlier)


def _draw_curve(
    workspace: Workspace,
    state: Progress | Result,
    curve: Sequence[Point],
    earlier: Mapping[str, Result],
) -> None:
    curves = {
        name: own.curve for name, own in earlier.items() if own.goal == state.goal and own.curve
    }
    measure, rule = measure_of(workspace.instance, state.goal), best_rule(workspace, state.goal)
    line = (rule.method, rule.value) if rule else None
    chart(convergence(curve, state.bound, curves, 230, measure, line), "curve")


def _show_gantt(instance: Instance, state: Progress | Result) -> None:
    if instance.operation_count <= _MOST_PREVIEWED:
        chart(
            gantt(instance, state.schedule, Look(compact=True, folded=is_folded())), "best_so_far"
        )


def show_runs(shop: Instance, runs: Sequence[SolvedRun]) -> None:
    st.subheader("Runs on this shop", anchor=False)
    has_goals = any(run.result.goal != MAKESPAN for run in runs)
    rows = [
        {
            "Run": number,
            **(_by_goal(shop, result) if has_goals else {}),
            value_title(shop, MAKESPAN): shop.when(result.makespan)
            if shop.clock
            else result.makespan,
            "Method": result.method + " and CP-SAT" * bool(result.params.get("prove")),
            "Seed": result.seed,
            "Seconds": round(result.seconds, 1),
            "Status": result.status,
            "Settings": settings_text(result),
        }
        for number, result, *_ in sorted(runs, key=lambda run: -run.number)
    ]
    table(rows)


def _by_goal(shop: Instance, result: Result) -> dict[str, object]:
    return {
        "Goal": GOALS[result.goal].title,
        "Orders late": len(late_jobs(shop, result.schedule)),
        measure_name(shop, TARDINESS): shop.how_long(worth(shop, result.schedule, TARDINESS).value),
    }
