"""The controls above the chart: its rows, its filters, and the time in view."""

from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from ihs.dashboard.frame.callbacks import bound
from ihs.dashboard.frame.widgets import fold_toggle, kept, literal
from ihs.dashboard.visit.workspace import Workspace
from ihs.model.clock import DAY
from ihs.model.instance import Instance, OperationKey
from ihs.model.schedule import Schedule
from ihs.model.times import Time, rounded
from ihs.plots.gantt_bars import Look
from ihs.plots.style import JobStyles

_DAY, _WEEK, _CLOSE, _ALL = "Day", "Week", "Close-up", "Everything"
#: A larger shop opens on a close-up, with about so many bars in a row.
_MOST_AT_ONCE, _BARS_A_ROW = 600, 14
_MOST_LABEL_FILTERS = 6


@dataclass
class View:
    """It outlives changes to a shop, so that the chart stays where the visitor is working."""

    span: str | None = None
    window: tuple[Time, Time] | None = None
    followed: str | None = None
    chosen: OperationKey | None = None

    def follow(self, job: str | None, chosen: OperationKey | None = None) -> None:
        self.followed, self.chosen = job, chosen

    def look_at(self, shop: Instance, plan: Schedule, span: str, time: Time) -> None:
        self.span, self.window = span, None
        if span == _CLOSE:
            share = _BARS_A_ROW * len({task.machine for task in plan}) / len(plan)
            self.window = time, rounded(time + plan.makespan * min(share, 0.5))
        elif span != _ALL and shop.clock:
            day = DAY / shop.clock.seconds
            if clock := shop.dated_clock:
                time = min((max(t.start, time) for t in plan if t.end > time), default=time)
                time = clock.time_of(clock.date_of(time).replace(hour=0, minute=0, second=0))
            self.window = time, rounded(time + day * (7 if span == _WEEK else 1))

    def turn(self, plan: Schedule, forward: bool) -> None:
        """Stretches with no work are passed over."""
        if self.window is None:
            return
        first, last = self.window
        width = last - first
        if forward:
            times = [max(task.start, last) for task in plan if task.end > last]
            steps = (min(times) - first) // width if times else 0
        else:
            times = [min(task.end, first) for task in plan if task.start < first]
            steps = -((last - max(times)) // width) if times else 0
        steps = steps or (1 if forward else -1) * bool(times)
        self.window = rounded(first + steps * width), rounded(last + steps * width)


def current_view(workspace: Workspace, plan: Schedule) -> View:
    key, shop = f"view_{workspace.state.family}", workspace.instance
    if key not in st.session_state:
        st.session_state[key] = first = View()
        first.look_at(shop, plan, _CLOSE if len(plan) > _MOST_AT_ONCE else _ALL, shop.now)
    view: View = st.session_state[key]
    if view.followed not in shop.job_by_name or (view.chosen and view.chosen not in plan.by_key):
        view.follow(None)
    return view


def toolbar(workspace: Workspace, plan: Schedule, view: View, has_path: bool) -> tuple[Look, bool]:
    """The chart's look, and whether it outlines the critical path."""
    shop, noun = workspace.instance, "order" if workspace.is_planning else "job"
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        rows = st.segmented_control(
            "Rows",
            ["By machine", f"By {noun}"],
            default="By machine",
            required=True,
            label_visibility="collapsed",
            **kept(f"rows_of_{noun}s"),
        )
        _time_in_view(shop, plan, view)
        label, styles = f"Follow {'an' if noun == 'order' else 'a'} {noun}", JobStyles.of(shop)
        st.selectbox(
            label,
            list(shop.job_by_name),
            None,
            lambda job: " · ".join(filter(None, (styles.title(job), shop.job(job).part))),
            placeholder=label,
            label_visibility="collapsed",
            width=160,
            **bound("followed", view.followed, view.follow),
        )
        panel, jobs, machines = _filters(workspace, noun)
        shows_path = (st if has_path else panel).toggle(
            "Critical path",
            has_path,
            help="Outlines a chain of operations with no slack. Delay one, and the end is delayed.",
            **kept(f"shows_path_{has_path}"),
        )
        folded = fold_toggle(shop)
    look = Look(
        folded=folded,
        by_job=rows != "By machine",
        focus={task.key for task in plan if task.job == view.followed} if view.followed else None,
        window=view.window,
        jobs=jobs,
        machines=machines,
        chosen=view.chosen,
    )
    return look, shows_path


def _time_in_view(shop: Instance, plan: Schedule, view: View) -> None:
    spans = [_DAY, _WEEK] * bool(shop.clock) + [_CLOSE] * (len(plan) > _MOST_AT_ONCE)
    if not spans and view.window is None:
        return

    def chosen(span: str | None) -> None:
        around = max(0, view.window[0]) if view.window else shop.now
        if view.followed:
            around = plan.by_key[view.chosen or (view.followed, 1)].start
        view.look_at(shop, plan, span or view.span or _ALL, around)

    in_view = view.span if view.span in (*spans, _ALL) else None
    with st.container(horizontal=True, gap="xsmall", width="content", vertical_alignment="center"):
        st.segmented_control(
            "Time in view",
            [*spans, _ALL],
            label_visibility="collapsed",
            **bound("span", in_view, chosen),
        )
        for label, is_forward in (("Earlier", False), ("Later", True)) if view.window else ():
            st.button(label, on_click=view.turn, args=(plan, is_forward), type="tertiary")


def _filters(
    workspace: Workspace, noun: str
) -> tuple[DeltaGenerator, set[str] | None, list[str] | None]:
    shop, family = workspace.instance, workspace.state.family
    titles = list(dict.fromkeys(title for job in shop.jobs for title in job.labels))
    options = {f"{noun.capitalize()}s": list(shop.job_by_name), "Machines": list(shop.machines)}
    labels = {
        title: sorted({job.labels[title] for job in shop.jobs if title in job.labels})
        for title in titles[:_MOST_LABEL_FILTERS]
    }
    filters = [
        (f"filter_{n}_{family}", *each)
        for n, each in enumerate([*options.items(), *labels.items()])
    ]
    count = sum(bool(st.session_state.get(key)) for key, _, _ in filters)
    label = f"Filter ({count})" if count else "Filter"
    with (panel := st.popover(label, icon=":material/filter_list:", key="filter")):
        names, machines, *texts = (
            st.multiselect(literal(title), own, placeholder="All", width=300, **kept(key))
            for key, title, own in filters
        )
    jobs = {
        job.name
        for job in shop.jobs
        if (not names or job.name in names)
        and all(
            not own or job.labels.get(title) in own
            for title, own in zip(labels, texts, strict=True)
        )
    }
    return panel, jobs if len(jobs) < len(shop.jobs) else None, machines or None
