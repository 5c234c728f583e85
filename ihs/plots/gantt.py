"""The Gantt chart."""

from ihs.model.instance import Instance
from ihs.model.schedule import Schedule
from ihs.model.times import Time, rounded
from ihs.plots.gantt_bars import MOST_NAMED_BARS, Look, bars, diamonds
from ihs.plots.shop_hours import ShopHours, Span, Stretch, stretches
from ihs.plots.style import (
    GREY,
    RED,
    Figure,
    JobStyles,
    Spec,
    figure,
    row_axis,
    short,
)
from ihs.plots.time_axis import TimeAxis

__all__ = ["Look", "gantt"]

_MOST_JOBS_IN_LEGEND = 24
_TALLEST = 1600


def gantt(instance: Instance, schedule: Schedule, look: Look | None = None) -> Figure:
    """Its first trace is the work."""
    look, schedule = look or Look(), schedule.of(instance)
    styles = look.styles or JobStyles(job.name for job in instance.jobs)
    names = [job.name for job in instance.jobs] if look.by_job else instance.machines
    place = {name: index for index, name in enumerate(names)}
    tasks = schedule.tasks
    rows = [place[task.job if look.by_job else task.machine] for task in tasks]
    until = rounded(1.02 * (look.until or schedule.makespan or 1))
    hours, times = ShopHours(instance, until), TimeAxis(instance.clock)
    folds = hours.all_off([*tasks, *look.lost]) if look.folded else []

    work = bars(instance, schedule, rows, hours, styles, look)
    marks = diamonds(work) + hours.pauses(tasks, rows, [styles.colour(task.job) for task in tasks])
    if instance.extras:
        marks += hours.details(schedule, rows, look.by_job)
    if moved := [index for index, task in enumerate(tasks) if task.key in look.moved]:
        middles = [sum(hours.work(tasks[index])[0]) / 2 for index in moved]
        marks.append(_flags(times.all_at(middles), [rows[index] for index in moved]))
    if look.by_job:
        marks += _due_dates(instance, times, folds)
    else:
        down = [(d.machine, d.start, min(d.end, until)) for d in instance.downtime]
        marks += _hatched("Machine down", [d for d in down if d[1] < d[2]], place, times, GREY, "/")
        lost = [(task.machine, task.start, task.end) for task in look.lost if task.machine in place]
        marks += _hatched("Lost attempt", lost, place, times, RED, "x")
    marks += [
        shade | {"zorder": -1} for shade in hours.shading(len(names) if look.by_job else place)
    ]
    traces = [work, *marks]
    has_key = (
        not (look.compact or look.by_job or styles.names_are_tags)
        and instance.operation_count > MOST_NAMED_BARS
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
        xaxis=times.spec(
            "Time", range=times.all_at([0, until]), showgrid=True, **_folds(folds, times)
        ),
        yaxis=axis,
        uniformtext={"minsize": 9, "mode": "hide"},  # zooming in brings hidden labels back
        dragmode=False if look.compact else "zoom",
        showlegend=has_key or any("name" in trace for trace in marks),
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
        **_now_line(_unfolded(look.now or instance.now, folds), times),
    )


def _flags(places: list[Time | str], rows: list[int]) -> Spec:
    return {
        "type": "scatter",
        "mode": "markers",
        "name": "Moved",
        "x": places,
        "y": [row - 0.42 for row in rows],
        "marker": {"symbol": "triangle-down", "size": 7, "color": RED},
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


def _due_dates(shop: Instance, times: TimeAxis, folds: list[Span]) -> list[Spec]:
    due = {row: job.due for row, job in enumerate(shop.jobs) if job.due is not None}
    trace = {
        "type": "scatter",
        "mode": "markers",
        "name": "Due",
        "x": times.all_at(_unfolded(time, folds) for time in due.values()),
        "y": list(due),
        "marker": {"symbol": "line-ns", "size": 15, "line": {"color": RED, "width": 2.5}},
        "text": [f"Due {shop.when(time)}" for time in due.values()],
        "hoverinfo": "text",
    }
    return [trace] if due else []


def _folds(folds: list[Span], times: TimeAxis) -> Spec:
    return {"rangebreaks": [{"bounds": times.all_at(span)} for span in folds]} if folds else {}


def _unfolded(time: Time, folds: list[Span]) -> Time:
    """Plotly drops a mark that lies in a fold."""
    return time and next((end for start, end in folds if start <= time < end), time)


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
    text = {"x": now, "yref": "paper", "y": 1, "yanchor": "bottom", "showarrow": False}
    return {
        "shapes": [line | {"line": {"color": GREY, "width": 2, "dash": "dash"}}],
        "annotations": [text | {"text": "now"}],
        "margin": {"l": 8, "r": 8, "t": 24, "b": 8},
    }
