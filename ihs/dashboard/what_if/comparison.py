"""Show a scenario's answer beside its baseline, and scenarios beside each other."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import streamlit as st

from ihs.dashboard.frame.callbacks import bound
from ihs.dashboard.frame.plan import adopt_button, plan_title, show_left_out
from ihs.dashboard.frame.widgets import (
    chart,
    download,
    fold_toggle,
    literal,
    schedule_downloads,
    show_error,
    table,
)
from ihs.dashboard.visit.asking import error_place
from ihs.dashboard.visit.draft import current_scenario, load_scenario
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.shop_files import SHOP_FORMATS
from ihs.formats.work_lists import Columns, due_texts, moments, with_unit
from ihs.model.analysis import job_finishes, late_jobs, machine_use
from ihs.model.changes import remarks_on
from ihs.model.errors import listed
from ihs.model.goals import LATE_JOBS, MAKESPAN
from ihs.model.instance import Instance
from ihs.model.names import label
from ihs.model.orders import outlook
from ihs.model.schedule import Schedule
from ihs.model.times import rounded
from ihs.model.wording import amount, measure_name, phrase
from ihs.plots.gantt import Look, gantt
from ihs.plots.shop import before_and_after
from ihs.plots.style import JobStyles
from ihs.studies.project import SolvedRun
from ihs.studies.what_if import WhatIf


def show_baseline(workspace: Workspace, run: SolvedRun, can_replan: bool) -> None:
    shop, goal = workspace.instance, run.result.goal
    verb, worth = "ends at" if goal == MAKESPAN else "has", phrase(shop, goal, run.result.value)
    st.markdown(
        f"The baseline {verb} **{worth}**." + " Add a change, and press **Replan**." * can_replan
    )
    show_left_out(shop)
    st.caption(literal(f"The baseline: {plan_title(run)}."))
    now = current_scenario(workspace).now or 0
    look = Look(compact=True, folded=fold_toggle(shop), now=now, spelled_out=True)
    chart(gantt(shop, run.result.schedule, look), "baseline")


def show_answer(workspace: Workspace, answer: WhatIf, with_remarks: bool) -> None:
    """The remarks say which pins and reports gave way."""
    instance = workspace.instance
    before, after, changed = answer.baseline, answer.result.schedule, answer.instance
    was, goal = answer.baseline_value, answer.result.goal
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(literal(answer.scenario.name), anchor=False, width="stretch")
        adopt_button(workspace, answer)
    show_error(workspace, "adopt")
    show_error(workspace, error_place(answer.scenario))
    if not workspace.state.is_baseline_of(answer):
        st.warning(
            "This answer is out of date: it started from another plan than the one now in view. "
            "Run it again to adopt it.",
            icon=":material/history:",
        )
    if workspace.is_planning:
        st.markdown(
            f"**{literal(outlook(changed, after))}** {literal(answer.consequences(instance))}"
        )
    show_left_out(changed)
    if goal != MAKESPAN:
        st.caption(measure_name(changed, goal))
    with st.container(horizontal=True, gap="medium"):
        _metric(answer, "Baseline", was, was)
        _metric(answer, "Do nothing", answer.do_nothing, was)
        # A change gets no credit for what searching alone finds.
        fair = answer.unchanged if answer.scenario.changes else was
        if fair < was:
            _metric(answer, "No change, searched as long", fair, fair)
        _metric(answer, "Replan", answer.result.value, fair, "against no change" * (fair < was))
    proof = f" No plan is {'shorter' if goal == MAKESPAN else 'better'}." * (
        answer.result.status == "optimal"
    )
    st.markdown(f"**{answer.headline()}**{proof} {answer.movement()}")
    remarks = remarks_on(instance, before, answer.scenario)
    if warnings := [*(remarks if with_remarks else ()), *_lost_work(instance, answer, remarks)]:
        st.warning("  \n".join(map(literal, warnings)), icon=":material/warning:")
    if caveat := answer.caveat():
        st.info(caveat, icon=":material/info:")
    if not workspace.is_planning and (late := late_jobs(changed, after)):
        st.warning(literal(f"Past their due date: {listed(late)}."), icon=":material/schedule:")

    look = Look(
        compact=True,
        folded=fold_toggle(changed),
        until=max(before.makespan, after.makespan),
        now=changed.now,
        styles=JobStyles.of(instance, changed),
    )
    open_work = {task.key for task in after if task.start >= changed.now} if changed.now else None
    dimmed = " Work that had started is dimmed." if changed.now else ""
    st.caption(f"The replan.{dimmed}")
    marked = replace(look, focus=open_work, moved=answer.moved, lost=answer.lost, spelled_out=True)
    chart(gantt(changed, after, marked), "replanned")
    runs = (run for run in workspace.work.runs if run.result.schedule == before)
    st.caption(literal(f"The baseline: {next(map(plan_title, runs), 'an earlier plan')}."))
    chart(gantt(instance, before, look), "baseline")


def _lost_work(shop: Instance, answer: WhatIf, remarks: list[str]) -> Iterator[str]:
    """A sentence for each attempt that is thrown away, unless a remark names its operation."""
    for task in answer.lost:
        own = shop if task.key in answer.baseline.by_key else answer.instance
        is_again = task.key in answer.result.schedule.by_key
        named = re.compile(rf"{re.escape(label(*task.key))}\b")
        if task.end > task.start and not any(map(named.search, remarks)):
            yield (
                f"The work on {own.label(*task.key)} from {shop.when(task.start)} "
                f"to {shop.when(task.end)} on {task.machine} is lost."
                + (" It is done again in full." if is_again else "")
            )


def _metric(
    answer: WhatIf, label: str, value: float | None, reference: float, against: str = ""
) -> None:
    if value is None:
        st.metric(label, "Misses a pin", width="content")
        return
    shop, goal, difference = answer.instance, answer.result.goal, rounded(value - reference)
    change = f"{difference:+} on {reference}"
    if shop.clock and goal != LATE_JOBS:
        change = f"{'-' if difference < 0 else '+'}{shop.how_long(abs(difference))}"
    st.metric(
        label,
        amount(shop, goal, value),
        change if difference else None,
        "inverse",
        width="content",
        delta_description=against if difference and against else None,
    )


def show_details(workspace: Workspace, answer: WhatIf) -> None:
    scenarios, jobs, machines, files = st.tabs(["Scenarios", "Jobs", "Machines", "Download"])
    with scenarios:
        _side_by_side(workspace, answer)
    with jobs:
        table(_finishes(answer))
    with machines:
        old = _utilisation(workspace.instance, answer.baseline)
        new = _utilisation(answer.instance, answer.result.schedule)
        chart(before_and_after(old, new, "Utilisation (%)", ("Baseline", "Scenario")), "use")
    with files:
        name, write_shop = (
            answer.scenario.name,
            partial(SHOP_FORMATS["json"].write, answer.instance),
        )
        schedule_downloads(answer.instance, answer.result, name)
        download("The changed shop", write_shop, f"{name} shop", "json")


def _finishes(answer: WhatIf) -> Columns:
    shop, after = answer.instance, answer.result.schedule
    old, new, late = job_finishes(answer.baseline), job_finishes(after), late_jobs(shop, after)
    jobs, due = list(old | new), {job.name: job.due for job in shop.jobs}
    return {
        "Job": jobs,
        **moments(shop, "Baseline finish", map(old.get, jobs)),
        **moments(shop, "New finish", map(new.get, jobs)),
        with_unit(shop, "Change"): [
            rounded(new[job] - old[job]) if job in old and job in new else None for job in jobs
        ],
        **due_texts(shop, map(due.get, jobs)),
        with_unit(shop, "Late by"): [late.get(job) for job in jobs],
    }


def _values(answer: WhatIf, in_words: bool) -> dict[str, object]:
    values = {
        "Baseline": answer.baseline_value,
        "Do nothing": answer.do_nothing,
        "Replan": answer.result.value,
        "No change, searched as long": answer.unchanged,
    }
    words = partial(phrase, answer.instance, answer.result.goal)
    return {title: words(v) if in_words and v is not None else v for title, v in values.items()}


def _utilisation(shop: Instance, schedule: Schedule) -> dict[str, float]:
    return {row.machine: round(100 * row.utilisation, 1) for row in machine_use(shop, schedule)}


def _side_by_side(workspace: Workspace, shown: WhatIf) -> None:
    answers = {answer.scenario.name: answer for answer in workspace.work.answers}
    in_words = any(a.instance.clock or a.result.goal != MAKESPAN for a in answers.values())
    rows = [
        {
            "Scenario": name,
            **_values(answer, in_words),
            "Moved": len(answer.moved),
            "Late jobs": len(late_jobs(answer.instance, answer.result.schedule)),
            "Note": None if workspace.state.is_baseline_of(answer) else "Out of date",
        }
        for name, answer in sorted(answers.items())
    ]
    table(rows)

    def chosen(name: str) -> None:
        workspace.work.view_answer(answers[name])
        load_scenario(workspace, answers[name].scenario)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        binding = bound(f"shown_scenario_{workspace.state.version}", shown.scenario.name, chosen)
        st.selectbox("In view", sorted(answers), **binding)
        st.button(
            "Delete this scenario",
            type="tertiary",
            on_click=workspace.work.remove_scenario,
            args=(shown.scenario.name,),
        )
