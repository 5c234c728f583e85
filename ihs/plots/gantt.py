"""The Gantt chart."""

import math

from ihs.model.instance import Instance
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time, rounded
from ihs.plots.due_dates import due_marks
from ihs.plots.gantt_bars import MOST_LABELLED_BARS, MOST_NAMED_BARS, Look, bars, diamonds
from ihs.plots.shop_hours import ShopHours, Span, Stretch, stretches, unfolded
from ihs.plots.style import (
    BLUE,
    GREY,
    RED,
    Figure,
    JobStyles,
    Spec,
    figure,
    row_axis,
    short,
    translucent,
)
from ihs.plots.time_axis import TimeAxis

__all__ = ["Look", "gantt", "whole_span"]

_MOST_JOBS_IN_LEGEND = 40
_MOVED, _PINNED = ("Moved", "triangle-down", RED), ("Pinned", "circle", BLUE)
#: Rows that are tall enough for a label of two lines.
_MOST_TALL_ROWS = 24
_TALLEST = 1600


def gantt(instance: Instance, schedule: Schedule, look: Look | None = None) -> Figure:
    """Its first trace is the work."""
    look, schedule = look or Look(), schedule.of(instance)
    styles = look.styles or JobStyles.of(instance)
    jobs = [job.name for job in instance.jobs if look.jobs is None or job.name in look.jobs]
    machines = [m for m in instance.machines if look.machines is None or m in look.machines]
    names = jobs if look.by_job else machines
    place = {name: index for index, name in enumerate(names)}
    first, until = whole_span(instance, look.until or schedule.makespan or 1)
    hours, times = ShopHours(instance, until), TimeAxis(instance.clock)
    folds = hours.all_off([*schedule, *look.lost]) if look.folded else []
    window = look.window or (first, until)
    is_cut = look.window is not None and len(schedule) > MOST_LABELLED_BARS
    tasks = _drawn(schedule, set(jobs), set(machines), window if is_cut else None)
    rows = [place[task.job if look.by_job else task.machine] for task in tasks]

    folded = sum(max(0, min(end, window[1]) - max(start, window[0])) for start, end in folds)
    is_tall = len(names) <= _MOST_TALL_ROWS and any(op.name for _, _, op in instance.operations())
    work = bars(
        instance,
        schedule,
        tasks,
        rows,
        hours,
        styles,
        look,
        window[1] - window[0] - folded or 1,
        is_tall,
    )
    colours = [
        translucent(styles.colour(t.job), 1 if look.focus is None or t.key in look.focus else 0.25)
        for t in tasks
    ]
    marks = diamonds(work) + hours.pauses(tasks, rows, colours)
    if instance.extras:
        marks += hours.details(schedule, tasks, rows, look.by_job, folds)
    pinned = {(pin.job, pin.operation) for pin in instance.pins if (pin.start or 0) >= instance.now}
    for flag, keys in ((_MOVED, look.moved), (_PINNED, () if look.compact else pinned)):
        if own := [index for index, task in enumerate(tasks) if task.key in keys]:
            middles = [sum(hours.work(tasks[index])[0]) / 2 for index in own]
            marks.append(_flags(flag, times.all_at(middles), [rows[index] for index in own]))
    if instance.has_due_dates and (instance.extras or not look.compact):
        focus, places = {job for job, _ in look.focus or ()}, dict(zip(tasks, rows, strict=True))
        marks += due_marks(instance, schedule, places, look.by_job, focus, folds)
    if not look.by_job:
        down = [
            (d.machine, unfolded(d.start, folds), unfolded(min(d.end, until), folds))
            for d in instance.downtime
            if d.machine in place
        ]
        marks += _hatched("Machine down", [d for d in down if d[1] < d[2]], place, times, GREY, "/")
        lost = [(task.machine, task.start, task.end) for task in look.lost if task.machine in place]
        marks += _hatched("Lost attempt", lost, place, times, RED, "x")
    marks += [
        shade | {"zorder": -1} for shade in hours.shading(len(names) if look.by_job else place)
    ]
    traces = [work, *marks]
    has_key = (
        look.spelled_out
        or (
            not (look.compact or look.by_job or styles.names_are_tags)
            and instance.operation_count > MOST_NAMED_BARS
        )
    ) and len(jobs) <= _MOST_JOBS_IN_LEGEND
    if has_key:
        traces += [_key(job, styles) for job in jobs]

    row_height = 34 if len(names) <= 6 else 25 if look.compact else 28
    if is_tall:
        row_height = 41
    limits = (
        dict(zip(("minallowed", "maxallowed"), times.all_at(window), strict=True)) if is_cut else {}
    )
    now = look.now or instance.now
    labels = [styles.title(name) for name in names] if look.by_job else names
    axis = row_axis(labels)
    if (every := -(-len(names) * 16 // _TALLEST)) > 1:
        axis |= {key: axis[key][::every] for key in ("tickvals", "ticktext")}
    return figure(
        traces,
        height=min(_TALLEST, row_height * len(names)) + 70 + 100 * has_key + 25 * times.is_dated,
        xaxis=times.spec(
            "Time",
            range=times.all_at(window),
            showgrid=True,
            **limits,
            **times.folded(folds, window),
        ),
        yaxis=axis,
        uniformtext={"minsize": 9, "mode": "hide"},  # zooming in brings hidden labels back
        dragmode=False if look.compact else "zoom",
        showlegend=has_key or any("name" in trace for trace in marks),
        legend={
            "orientation": "h",
            "x": 0,
            "y": 1,
            "yanchor": "bottom",
            "maxheight": 120,
            "font": {"size": 11},
            "itemclick": False,
            "itemdoubleclick": False,
        },
        **_now_line(now and unfolded(now, folds), times),
    )


def whole_span(instance: Instance, last: Time) -> Span:
    """The time in view when nothing is zoomed, for a plan that ends at `last`."""
    return instance.first_moment, rounded(last + 0.02 * (last - instance.first_moment))


def _drawn(
    schedule: Schedule, jobs: set[str], machines: set[str], window: Span | None
) -> list[Task]:
    first, last = window or (0, math.inf)
    return [
        task
        for task in schedule
        if task.job in jobs
        and task.machine in machines
        and task.end >= first
        and task.start <= last
    ]


def _flags(flag: tuple[str, str, str], places: list[Time | str], rows: list[int]) -> Spec:
    name, symbol, colour = flag
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": places,
        "y": [row - 0.42 for row in rows],
        "marker": {"symbol": symbol, "size": 7, "color": colour},
        "hoverinfo": "skip",
        "cliponaxis": False,
    }


def _hatched(
    name: str,
    spans: list[tuple[str, Time, Time]],
    place: dict[str, int],
    times: TimeAxis,
    colour: str,
    shape: str,
) -> list[Spec]:
    traces = stretches(
        name,
        [Stretch(place[machine], start, end) for machine, start, end in spans],
        times,
        0.9,
        color="rgba(0,0,0,0)",
        line={"color": colour, "width": 1},
        pattern={"shape": shape, "fgcolor": colour, "size": 7, "solidity": 0.35},
    )
    return [trace | {"hoverinfo": "name"} for trace in traces]


def _key(job: str, styles: JobStyles) -> Spec:
    return {
        "type": "scatter",
        "mode": "markers",
        "x": [None],
        "y": [None],
        "name": short(styles.title(job)),
        "marker": {"symbol": "square", "size": 11, "color": styles.colour(job)},
    }


def _now_line(time: Time, times: TimeAxis) -> Spec:
    if not time:
        return {}
    now = times.at(time)
    line = {"type": "line", "x0": now, "x1": now, "yref": "paper", "y0": 0, "y1": 1}
    text = {"x": now, "yref": "paper", "y": 1, "yanchor": "top", "showarrow": False}
    return {
        "shapes": [line | {"line": {"color": GREY, "width": 2, "dash": "dash"}}],
        "annotations": [
            text | {"text": "now", "bgcolor": GREY, "font": {"color": "white", "size": 10}}
        ],
    }
