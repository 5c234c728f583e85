"""What a Gantt chart shows of a real shop: time off, pauses, set-ups, changeovers and waits."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from ihs.model.clock import DAY
from ihs.model.instance import Instance
from ihs.model.real.calendar import union
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time, from_ticks, rounded, to_ticks
from ihs.model.vectors import ints
from ihs.plots.style import GREY, INK, Spec, translucent
from ihs.plots.time_axis import TimeAxis

#: Beyond these a night is thinner than a pixel, and drawing them all would stall the browser.
_MOST_DAYS = 400
_MOST_SHADES = 6_000

_CHANGEOVER, _WAIT = "#5B3A8C", "#1FA5B8"

Span = tuple[Time, Time]


class Stretch(NamedTuple):
    row: float
    start: Time
    end: Time


def unfolded(time: Time, folds: Sequence[Span]) -> Time:
    """Plotly drops a mark that lies in a fold."""
    return next((end for start, end in folds if start <= time < end), time)


def outside_folds(spans: Sequence[Stretch], folds: Sequence[Span]) -> list[Stretch]:
    """Plotly draws a bar that starts or ends in a fold on across the work beside that fold."""
    return [Stretch(row, unfolded(start, folds), unfolded(end, folds)) for row, start, end in spans]


def stretches(
    name: str, spans: Sequence[Stretch], axis: TimeAxis, width: float, **marker: object
) -> list[Spec]:
    """One trace of bars, or none if there is nothing to show."""
    trace = {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "y": [span.row for span in spans],
        "base": axis.all_at(span.start for span in spans),
        "x": [axis.length(span.start, span.end) for span in spans],
        "width": width,
        "marker": {"line": {"width": 0}, **marker},
        "unselected": {"marker": {"opacity": 1}},
        "hoverinfo": "skip",
    }
    return [trace] if spans else []


def thin(traces: list[Spec], colour: str) -> list[Spec]:
    """Give thin bars a line in the legend, where Plotly would draw a square."""
    line = {
        "type": "scatter",
        "mode": "lines",
        "x": [None],
        "y": [None],
        "line": {"color": colour, "width": 3},
    }
    keys = [line | {"name": trace["name"]} for trace in traces]
    return [*keys, *(trace | {"showlegend": False} for trace in traces)]


class ShopHours:
    def __init__(self, shop: Instance, until: Time) -> None:
        self._shop, self._until, self._axis = shop, until, TimeAxis(shop.clock)
        is_short = shop.clock is not None and until * shop.clock.seconds < _MOST_DAYS * DAY
        #: The machines whose time off is drawn.
        self._resting = {
            m for m in shop.machines if shop.shifts and is_short and shop.working_time.has_shifts(m)
        }

    def pieces(self, machine: str, start: Time, end: Time) -> list[Span]:
        """The parts of a stretch in which the machine works."""
        if machine not in self._resting or start == end:
            return [(start, end)]
        return list(self._shop.working_time.periods(machine, start, end))

    def work(self, task: Task) -> list[Span]:
        """Reported work may lie outside the shifts. Then it is drawn whole."""
        pieces = self.pieces(task.machine, task.start, task.end)
        is_whole = pieces and (pieces[0][0], pieces[-1][1]) == (task.start, task.end)
        return pieces if is_whole else [(task.start, task.end)]

    def _gaps(self, busy: Sequence[Span]) -> list[Span]:
        opens, closes = union(*(ints([to_ticks(span[side]) for span in busy]) for side in (0, 1)))
        starts, ends = [0, *closes.tolist()], [*opens.tolist(), to_ticks(self._until)]
        return [(from_ticks(a), from_ticks(b)) for a, b in zip(starts, ends, strict=True) if a < b]

    def all_off(self, tasks: Sequence[Task] = ()) -> list[Span]:
        """When no shift runs, and none of these tasks works."""
        busy = [span for machine in self._resting for span in self.pieces(machine, 0, self._until)]
        return (
            self._gaps(busy + [span for t in tasks for span in self.work(t)])
            if self._resting
            else []
        )

    def shading(self, rows: Mapping[str, int] | int) -> list[Spec]:
        """For each machine in its row, or for the whole shop across so many rows."""
        if isinstance(rows, int):
            spans, width = [Stretch((rows - 1) / 2, *span) for span in self.all_off()], rows + 0.2
        else:
            width, spans = (
                1.0,
                [
                    Stretch(rows[machine], *span)
                    for machine in sorted(self._resting & rows.keys())
                    for span in self._gaps(self.pieces(machine, 0, self._until))
                ],
            )
        longest = sorted(spans, key=lambda span: span.start - span.end)[:_MOST_SHADES]
        return stretches("No shift", longest, self._axis, width, color=translucent(GREY, 0.2))

    def pauses(
        self, tasks: Sequence[Task], rows: Sequence[int], colours: Sequence[str]
    ) -> list[Spec]:
        paused = [
            (Stretch(row, before[1], after[0]), colour)
            for task, row, colour in zip(tasks, rows, colours, strict=True)
            for before, after in (pairwise(self.work(task)) if self._resting else ())
        ]
        spans, own = [span for span, _ in paused], [colour for _, colour in paused]
        return thin(stretches("Paused", spans, self._axis, 0.14, color=own), GREY)

    def details(
        self,
        schedule: Schedule,
        tasks: Sequence[Task],
        rows: Sequence[int],
        by_job: bool,
        folds: Sequence[Span],
    ) -> list[Spec]:
        """Set-ups, changeovers and waits. A changeover is drawn as late as it can be."""
        shop, hours = self._shop, self._shop.working_time
        setups: list[Stretch] = []
        changes: list[Stretch] = []
        waits: list[Stretch] = []
        for task, row in zip(tasks, rows, strict=True):
            machine, operation = task.machine, shop.operation(*task.key)
            if setup := operation.setup.get(machine):
                end = min(task.end, shop.end_of(machine, task.start, setup))
                setups += [Stretch(row, *span) for span in self.pieces(machine, task.start, end)]
            if (needed := schedule.changeovers.get(task.key)) and not by_job:
                start = hours.start_after(
                    machine, max(0, hours.worked(machine, task.start) - needed)
                )
                spans = hours.periods(machine, start, task.start)
                changes += [Stretch(row, *span) for span in spans]
            if operation.wait:
                waits.append(
                    Stretch(row + 0.46 * (not by_job), task.end, rounded(task.end + operation.wait))
                )
        return [
            *stretches(
                "Set-up",
                setups,
                self._axis,
                0.84,
                color=translucent(INK, 0.3),
                line={"color": GREY, "width": 0.5},
            ),
            *stretches(
                "Changeover",
                changes,
                self._axis,
                0.5,
                color=_CHANGEOVER,
                line={"color": GREY, "width": 0.6},
            ),
            *thin(
                stretches("Wait", outside_folds(waits, folds), self._axis, 0.1, color=_WAIT), _WAIT
            ),
        ]
