"""The Gantt chart. All bars are one trace, which draws many times faster than a trace a job."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ihs.model.instance import Instance, OperationKey
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time, rounded
from ihs.plots.style import (
    GREY,
    INK,
    RED,
    Figure,
    JobStyles,
    Spec,
    figure,
    plain,
    row_axis,
    short,
    titled,
)

_MOST_NAMED_BARS = 12
_MOST_LABELLED_BARS = 1500
_MOST_JOBS_IN_LEGEND = 24
_TALLEST = 1600


@dataclass(frozen=True, kw_only=True)
class Look:
    """How a chart is laid out, and what it points at."""

    by_job: bool = False
    #: Lower rows and no legend.
    compact: bool = False
    #: The only operations in full colour. None means all.
    focus: Collection[OperationKey] | None = None
    outlined: Collection[OperationKey] = ()
    moved: Collection[OperationKey] = ()
    lost: Sequence[Task] = ()
    slack: Mapping[OperationKey, Time] | None = None
    #: The end of the time axis, where several charts share one.
    until: Time | None = None
    now: Time = 0
    styles: JobStyles | None = None


def gantt(instance: Instance, schedule: Schedule, look: Look | None = None) -> Figure:
    """A bar's customdata begins with its job's place among the styles."""
    look = look or Look()
    styles = look.styles or JobStyles(job.name for job in instance.jobs)
    names = [job.name for job in instance.jobs] if look.by_job else instance.machines
    place = {name: index for index, name in enumerate(names)}
    tasks = schedule.tasks
    rows = [place[task.job if look.by_job else task.machine] for task in tasks]
    until = look.until or schedule.makespan or 1

    traces = [_bars(instance, tasks, rows, styles, look)]
    if instants := [index for index, task in enumerate(tasks) if task.start == task.end]:
        traces.append(_diamonds(traces[0], instants))
    if moved := [index for index, task in enumerate(tasks) if task.key in look.moved]:
        traces.append(_flags([tasks[index] for index in moved], [rows[index] for index in moved]))
    if not look.by_job:
        down = [(d.machine, d.start, min(d.end, 1.02 * until)) for d in instance.downtime]
        traces += _hatched(
            "Machine down", [span for span in down if span[1] < span[2]], place, GREY, "/"
        )
        lost = [(task.machine, task.start, task.end) for task in look.lost if task.machine in place]
        traces += _hatched("Lost attempt", lost, place, RED, "x")
    has_key = (
        not (look.compact or look.by_job or styles.names_are_tags)
        and instance.operation_count > _MOST_NAMED_BARS
        and len(instance.jobs) <= _MOST_JOBS_IN_LEGEND
    )
    if has_key:
        traces += [_key(job.name, styles) for job in instance.jobs]

    row_height = 34 if len(names) <= 6 else 25 if look.compact else 28
    labels = [styles.title(name) for name in names] if look.by_job else names
    axis = row_axis(labels)
    if (every := -(-len(names) * 16 // _TALLEST)) > 1:
        axis |= {key: axis[key][::every] for key in ("tickvals", "ticktext")}
    return figure(
        traces,
        height=min(_TALLEST, row_height * len(names)) + 70 + 90 * has_key,
        xaxis=titled("Time", range=[0, 1.02 * until], showgrid=True),
        yaxis=axis,
        uniformtext={"minsize": 9, "mode": "hide"},  # zooming in brings hidden labels back
        dragmode=False if look.compact else "zoom",
        showlegend=has_key or bool(look.lost or look.moved or instance.downtime),
        legend={
            "orientation": "h",
            "x": 1 if look.compact else 0,  # clear of the word "now"
            "xanchor": "right" if look.compact else "left",
            "y": 1,
            "yanchor": "bottom",
            "maxheight": 90,
            "font": {"size": 11},
            "itemclick": False,
            "itemdoubleclick": False,
        },
        **_now_line(look.now or instance.now),
    )


def _bars(
    instance: Instance, tasks: Sequence[Task], rows: list[int], styles: JobStyles, look: Look
) -> Spec:
    def label(task: Task) -> str:
        if look.by_job:
            return short(task.machine, 10)
        if instance.operation_count <= _MOST_NAMED_BARS:
            return f"{short(task.job, 10)} {task.operation}"
        return plain(styles.tag(task.job))

    def in_focus(task: Task) -> bool:
        return look.focus is None or task.key in look.focus

    escaped = {name: plain(name) for name in (*styles.place, *instance.machines)}
    outlined = [task.key in look.outlined for task in tasks]
    slack = look.slack or {}
    return {
        "type": "bar",
        "orientation": "h",
        "y": rows,
        "base": [task.start for task in tasks],
        "x": [rounded(task.end - task.start) for task in tasks],
        "width": 0.84,
        "marker": {
            "color": [styles.colour(task.job) for task in tasks],
            "opacity": 1 if look.focus is None else [1 if in_focus(t) else 0.25 for t in tasks],
            "line": {
                "color": [RED if mark else INK for mark in outlined] if any(outlined) else INK,
                "width": [2.2 if mark else 0.4 for mark in outlined] if any(outlined) else 0.4,
            },
        },
        "text": [label(t) if in_focus(t) else "" for t in tasks]
        if len(tasks) <= _MOST_LABELLED_BARS
        else "",
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "textfont": {
            "color": INK,
            "size": 10 if look.compact and len(instance.machines) > 6 else 12,
        },
        "customdata": [
            [
                styles.place[t.job],
                escaped[t.job],
                t.operation,
                escaped[t.machine],
                t.start,
                t.end,
                slack.get(t.key, 0),
            ]
            for t in tasks
        ],
        "hovertemplate": (
            "<b>%{customdata[1]}</b>, operation %{customdata[2]}<br>"
            "%{customdata[3]}, from %{customdata[4]} to %{customdata[5]}"
            + ("<br>Slack %{customdata[6]}" if slack else "")
            + "<extra></extra>"
        ),
        "unselected": {"marker": {"opacity": 1}},
        "showlegend": False,
    }


def _diamonds(bars: Spec, instants: list[int]) -> Spec:
    """A bar of length 0 is invisible."""

    def picked(values: list[Any]) -> list[Any]:
        return [values[index] for index in instants]

    return {
        "type": "scatter",
        "mode": "markers",
        "x": picked(bars["base"]),
        "y": picked(bars["y"]),
        "marker": {
            "symbol": "diamond",
            "size": 11,
            "color": picked(bars["marker"]["color"]),
            "line": {"color": INK, "width": 1},
        },
        "customdata": picked(bars["customdata"]),
        "hovertemplate": bars["hovertemplate"],
        "cliponaxis": False,
        "showlegend": False,
    }


def _flags(tasks: list[Task], rows: list[int]) -> Spec:
    return {
        "type": "scatter",
        "mode": "markers",
        "name": "Moved",
        "x": [(task.start + task.end) / 2 for task in tasks],
        "y": [row - 0.42 for row in rows],
        "marker": {"symbol": "triangle-down", "size": 7, "color": RED},
        "hoverinfo": "skip",
        "cliponaxis": False,
    }


def _hatched(
    name: str, spans: list[tuple[str, Time, Time]], place: dict[str, int], colour: str, shape: str
) -> list[Spec]:
    trace = {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "y": [place[machine] for machine, _, _ in spans],
        "base": [start for _, start, _ in spans],
        "x": [end - start for _, start, end in spans],
        "width": 0.9,
        "marker": {
            "color": "rgba(0,0,0,0)",
            "line": {"color": colour, "width": 1},
            "pattern": {"shape": shape, "fgcolor": colour, "size": 7, "solidity": 0.35},
        },
        "hoverinfo": "name",
    }
    return [trace] if spans else []


def _key(job: str, styles: JobStyles) -> Spec:
    return {
        "type": "scatter",
        "mode": "markers",
        "x": [None],
        "y": [None],
        "name": short(styles.title(job)),
        "marker": {"symbol": "square", "size": 11, "color": styles.colour(job)},
    }


def _now_line(now: Time) -> Spec:
    if not now:
        return {}
    line = {"type": "line", "x0": now, "x1": now, "yref": "paper", "y0": 0, "y1": 1}
    text = {"x": now, "yref": "paper", "y": 1, "yanchor": "bottom", "showarrow": False}
    return {
        "shapes": [line | {"line": {"color": GREY, "width": 2, "dash": "dash"}}],
        "annotations": [text | {"text": "now"}],
        "margin": {"l": 8, "r": 8, "t": 24, "b": 8},
    }
