"""How searches converge: single runs, and bands and boxes of many."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ihs.model.goals import MAKESPAN
from ihs.model.instance import Instance
from ihs.model.result import Point
from ihs.model.times import Time
from ihs.model.wording import measure_title
from ihs.plots.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    RED,
    SERIES,
    Figure,
    Spec,
    figure,
    plain,
    titled,
    translucent,
)
from ihs.plots.time_axis import TimeAxis
from ihs.studies.experiments import Run

_HOVER = "%{y:,.6~r} after %{x:,}"
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash")


class Measure(NamedTuple):
    """How a goal's values are drawn. A makespan is a date where the shop has dates."""

    title: str = "Makespan"
    times: TimeAxis = TimeAxis()

    def shown(self, traces: Sequence[Spec]) -> list[Spec]:
        hover = {"hovertemplate": "%{y} after %{x:,}"} if self.times.is_dated else {}
        return [
            t | {"y": self.times.all_at(t["y"])} | (hover if t.get("hovertemplate") else {})
            for t in traces
        ]

    def axis(self, which: str = "") -> Spec:
        title = f"{which} {self.title[0].lower()}{self.title[1:]}" if which else self.title
        return self.times.spec("") | titled(title)


def measure_of(shop: Instance | None, goal: str) -> Measure:
    if shop and shop.dated_clock and goal == MAKESPAN:
        return Measure("End of all work", TimeAxis(shop.clock))
    return Measure(measure_title(shop, goal))


_MAKESPAN = Measure()


def _line(name: str, x: Sequence[float], y: Sequence[float], **line: object) -> Spec:
    return {
        "type": "scatter",
        "mode": "lines" if len(x) > 1 else "markers",
        "name": plain(name),
        "x": list(x),
        "y": list(y),
        "line": {"shape": "hv", **line},
        "hovertemplate": _HOVER,
    }


def _log_axis(title: str) -> Spec:
    return titled(title, type="log", dtick=1, tickformat="~s", showgrid=True)


def convergence(
    curve: Sequence[Point],
    lower_bound: Time,
    earlier: Mapping[str, Sequence[Point]] | None = None,
    height: int = 300,
    measure: Measure = _MAKESPAN,
    rule: tuple[str, float] | None = None,
) -> Figure:
    """A run's best and memory mean, over the best of earlier runs and a rule's value."""
    traces = []
    made, best, mean = zip(*curve, strict=True) if curve else ((), (), ())
    reach = [*made]
    for index, (name, points) in enumerate((earlier or {}).items()):
        x = [point.evaluations for point in points]
        colour = translucent((GREY, *SERIES[3:])[index % 6], 0.8)
        style = {"color": colour, "width": 1.5, "dash": _DASHES[index % len(_DASHES)]}
        traces.append(_line(name, x, [point.best for point in points], **style))
        reach += x
    if len(curve) > 1:
        traces.append(
            _line("Memory mean", made, mean, color=ORANGE, width=2, dash="dot", shape="linear")
        )
    if curve:
        traces.append(_line("Best", made, best, color=BLUE, width=3))
    ends = [min(reach, default=1), max(max(reach, default=1), 10 * min(reach, default=1))]
    if rule:
        name = f"Best rule ({rule[0].upper()})"
        traces.append(_line(name, ends, [rule[1]] * 2, color=RED, width=1.5, dash="dashdot"))
    traces.append(_line("Lower bound", ends, [lower_bound] * 2, color=GREEN, width=2, dash="dash"))
    return figure(
        measure.shown(traces[::-1]),
        height,
        xaxis=_log_axis("Schedules tried"),
        yaxis=measure.axis() | ({} if measure.times.is_dated else {"rangemode": "nonnegative"}),
    )


def bands(runs: Mapping[str, Sequence[Run]], measure: Measure = _MAKESPAN) -> Figure:
    """For each contender, the mean best so far, in a band from the best run to the worst."""
    traces = []
    for index, (name, own) in enumerate(runs.items()):
        colour = SERIES[index % len(SERIES)]
        first, last = max(run.curve[0].evaluations for run in own), max(r.evaluations for r in own)
        x = np.unique(np.geomspace(first, max(first, last), 80).round())
        levels = []
        for run in own:
            made, best, _ = np.array(run.curve).T
            levels.append(best[np.searchsorted(made, x, side="right") - 1])
        low, mean, high = (f(levels, axis=0).tolist() for f in (np.min, np.mean, np.max))
        band = _line(
            name, [*x.tolist(), *x[::-1].tolist()], low + high[::-1], width=0, shape="linear"
        )
        band |= {"fill": "toself", "fillcolor": translucent(colour, 0.16), "hoverinfo": "skip"}
        style = {"color": colour, "dash": _DASHES[index % len(_DASHES)], "shape": "linear"}
        traces += [
            band | {"showlegend": False, "hovertemplate": None, "legendgroup": str(index)},
            _line(name, x.tolist(), mean, **style) | {"legendgroup": str(index)},
        ]
    return figure(
        measure.shown(traces), 340, xaxis=_log_axis("Harmonies made"), yaxis=measure.axis("Best")
    )


def boxes(runs: Mapping[str, Sequence[Run]], measure: Measure = _MAKESPAN) -> Figure:
    traces = [
        {
            "type": "box",
            "name": plain(name),
            "y": [run.score for run in own],
            "boxpoints": "all",
            "pointpos": 0,
            "jitter": 0.5,
            "marker": {"color": SERIES[index % len(SERIES)]},
            "hoverinfo": "y",
        }
        for index, (name, own) in enumerate(runs.items())
    ]
    axes = {"xaxis": {"type": "category", "automargin": True}, "yaxis": measure.axis("Final")}
    return figure(measure.shown(traces), 340, showlegend=False, **axes)


def series(lines: Mapping[str, Sequence[float]], x_title: str, y_title: str) -> Figure:
    """Values over iterations, from 0."""
    traces = [
        _line(
            name,
            range(len(values)),
            values,
            color=SERIES[index],
            dash=_DASHES[index],
            shape="linear",
        )
        for index, (name, values) in enumerate(lines.items())
    ]
    return figure(
        traces, 230, xaxis=titled(x_title), yaxis=titled(y_title), showlegend=len(lines) > 1
    )
