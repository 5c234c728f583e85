"""A Gantt chart's operations. They are one trace, which draws many times faster than one a job."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ihs.model.clock import due_text
from ihs.model.instance import Instance, OperationKey
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time
from ihs.plots.shop_hours import ShopHours
from ihs.plots.style import BLUE, INK, RED, JobStyles, Spec, plain, short
from ihs.plots.time_axis import TimeAxis

_STEP_NUMBER = re.compile(r"^[0-9]+ +")
MOST_NAMED_BARS = 12
MOST_LABELLED_BARS = 1500
_MOST_LABELS_SHOWN = 4
#: Of a label, across a whole chart on a laptop, and the fewest that are worth showing.
_LETTERS_ACROSS, _FEWEST_LETTERS = 140, 4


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
    #: Leave out the time in which nothing works.
    folded: bool = False
    #: The stretch of time in view. None means all.
    window: tuple[Time, Time] | None = None
    #: The only jobs and machines that are drawn. None means all.
    jobs: Collection[str] | None = None
    machines: Collection[str] | None = None
    #: The operation that was clicked.
    chosen: OperationKey | None = None
    #: Labels on dimmed work too, and a legend of jobs even if it is compact.
    spelled_out: bool = False


def bars(
    shop: Instance,
    schedule: Schedule,
    drawn: Sequence[Task],
    rows: Sequence[int],
    hours: ShopHours,
    styles: JobStyles,
    look: Look,
    in_view: Time,
    is_tall: bool,
) -> Spec:
    """A bar for each piece of work between pauses. Its customdata begins with its job's place.

    `in_view` is the length of the time axis, without its folds.
    """
    letters = _LETTERS_ACROSS * (0.65 if look.compact else 1)
    pieces = [(t, row, *span) for t, row in zip(drawn, rows, strict=True) for span in hours.work(t)]
    tasks, axis = [piece[0] for piece in pieces], TimeAxis(shop.clock)

    def label(task: Task, length: Time) -> str:
        """Plotly hides a label that does not fit, so the name is cut to the room expected."""
        name = shop.operation(*task.key).name
        if look.by_job:
            first = short(task.machine, 10)
        elif name or (shop.extras and styles.names_are_tags):
            first = short(task.job, 12)
        elif shop.operation_count <= MOST_NAMED_BARS:
            first = f"{short(task.job, 10)} {task.operation}"
        else:
            first = plain(styles.tag(task.job))
        room = int(letters * length / in_view) - (0 if is_tall else len(first) + 1)
        if not name or room < _FEWEST_LETTERS:
            return first
        if len(name) > room:
            name = _STEP_NUMBER.sub("", name)
        return f"{first}{'<br>' if is_tall else ' '}{short(name, room)}"

    def in_focus(task: Task) -> bool:
        return look.focus is None or task.key in look.focus

    def facts(task: Task) -> list[object]:
        known = [styles.place[task.job], escaped[task.job], task.operation, escaped[task.machine]]
        spare = slack.get(task.key, 0)
        if not shop.extras:
            return [*known, task.start, task.end, spare]
        times = shop.when(task.start), shop.when(task.end), shop.how_long(spare, is_work=True)
        return [*known, *times, _details(shop, schedule, task)]

    escaped = {name: plain(name) for name in (*styles.place, *shop.machines)}
    outlines = [
        (BLUE, 3) if t.key == look.chosen else (RED, 2.2) if t.key in look.outlined else (INK, 0.4)
        for t in tasks
    ]
    is_outlined = bool(look.chosen or look.outlined)
    has_names = any(shop.operation(*task.key).name for task in drawn)
    size = 10 if has_names or (look.compact and len(shop.machines) > 6) else 12
    slack = look.slack or {}
    return {
        "type": "bar",
        "orientation": "h",
        "y": [row for _, row, _, _ in pieces],
        "base": axis.all_at(start for _, _, start, _ in pieces),
        "x": [axis.length(start, end) for _, _, start, end in pieces],
        "width": 0.84,
        "marker": {
            "color": [styles.colour(task.job) for task in tasks],
            "opacity": 1 if look.focus is None else [1 if in_focus(t) else 0.25 for t in tasks],
            "line": {
                "color": [colour for colour, _ in outlines] if is_outlined else INK,
                "width": [width for _, width in outlines] if is_outlined else 0.4,
            },
        },
        "text": [
            label(t, end - start) if look.spelled_out or in_focus(t) else ""
            for t, _, start, end in pieces
        ]
        if len(drawn) <= MOST_LABELLED_BARS
        else "",
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "textfont": {"color": INK, "size": size},
        "customdata": [facts(task) for task in tasks],
        "hovertemplate": (
            "<b>%{customdata[1]}</b>, operation %{customdata[2]}<br>"
            "%{customdata[3]}, from %{customdata[4]} to %{customdata[5]}"
            + ("<br>Slack %{customdata[6]}" if slack else "")
            + ("%{customdata[7]}" if shop.extras else "")
            + "<extra></extra>"
        ),
        "unselected": {"marker": {"opacity": 1}},
        "showlegend": False,
    }


def _details(shop: Instance, schedule: Schedule, task: Task) -> str:
    job, operation = shop.job(task.job), shop.operation(*task.key)
    lengths = {
        "Changeover": schedule.changeovers.get(task.key),
        "Set-up": operation.setup.get(task.machine),
        "Then a wait of": operation.wait,
    }
    lines: list[Sequence[object]] = [
        [operation.name, operation.family and f"Family {operation.family}"],
        [f"{title} {shop.how_long(time, is_work=True)}" for title, time in lengths.items() if time],
        [
            job.quantity and f"Quantity {job.quantity}",
            job.due is not None and f"Due {due_text(shop.clock, job.due)}",
        ],
        [f"{title}: {text}" for title, text in job.labels.items()][:_MOST_LABELS_SHOWN],
    ]
    joined = (" · ".join(short(str(part), 40) for part in line if part) for line in lines)
    return "".join(f"<br>{line}" for line in joined if line)


def diamonds(trace: Spec) -> list[Spec]:
    """A bar of length 0 is invisible."""
    instants = [index for index, length in enumerate(trace["x"]) if length == 0]

    def picked(values: list[Any]) -> list[Any]:
        return [values[index] for index in instants]

    marks = {
        "type": "scatter",
        "mode": "markers",
        "x": picked(trace["base"]),
        "y": picked(trace["y"]),
        "marker": {
            "symbol": "diamond",
            "size": 11,
            "color": picked(trace["marker"]["color"]),
            "line": {"color": INK, "width": 1},
        },
        "customdata": picked(trace["customdata"]),
        "hovertemplate": trace["hovertemplate"],
        "cliponaxis": False,
        "showlegend": False,
    }
    return [marks] if instants else []
