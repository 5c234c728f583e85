"""A result as a page of HTML that works offline."""

from collections.abc import Iterator
from datetime import date, datetime
from html import escape

import plotly.io

from ihs.formats.summary import summary
from ihs.formats.work_lists import (
    ACTUAL_END,
    ACTUAL_START,
    Columns,
    actual_starts,
    standing_columns,
    work_by_machine,
    work_list,
)
from ihs.model.analysis import machine_use, slack
from ihs.model.clock import day_text
from ihs.model.goals import MAKESPAN
from ihs.model.instance import Instance
from ihs.model.orders import outlook
from ihs.model.result import Result
from ihs.model.schedule import Schedule
from ihs.model.wording import phrase
from ihs.plots.curves import convergence, measure_of
from ihs.plots.gantt import Look, gantt
from ihs.plots.shop import machine_bars
from ihs.plots.style import Figure

_STYLE = (
    "body{font-family:system-ui,sans-serif;max-width:72rem;margin:2rem auto;padding:0 1rem;"
    "color:#1a1c20;background:#fff}th{text-align:left;padding:.2rem 1.5rem .2rem 0}"
    "td{padding-right:1.5rem}.list{border-collapse:collapse;width:100%}"
    ".list td,.list th{padding:.3rem .5rem;border:1px solid #c8ccd2}.day th{background:#e9eef5}"
    "tr{break-inside:avoid}.day{break-after:avoid}.machine{break-before:page}"
    "@page{size:landscape}@media print{body{margin:0;font-size:10pt}}"
)


def write_report(instance: Instance, result: Result) -> bytes:
    schedule = result.schedule
    use = {row.machine: row.utilisation for row in machine_use(instance, schedule)}
    rows = "".join(
        f"<tr><th>{name}</th><td>{escape(str(value))}</td></tr>"
        for name, value in summary(instance, result)
    )
    outcome = phrase(instance, result.goal, result.value)
    if result.goal == MAKESPAN:
        outcome = f"{'all done by' if instance.dated_clock else 'makespan'} {outcome}"
    parts = [
        '<!doctype html><html lang="en"><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(instance.name)}</title><style>{_STYLE}</style>",
        f"<h1>{escape(instance.name)}: {escape(outcome)}</h1>",
        *(f"<p><b>Left out:</b> {escape(text)}</p>" for text in instance.left_out),
        _html(gantt(instance, schedule, Look(slack=slack(instance, schedule))), with_library=True),
        f"<h2>Orders</h2><p>{escape(outlook(instance, schedule))}</p>"
        + _table(standing_columns(instance, schedule))
        if instance.extras
        else "",
        f"<h2>How it was found</h2><table>{rows}</table>",
        _html(convergence(result.curve, result.bound, measure=measure_of(instance, result.goal))),
        "<h2>Machines</h2>",
        _html(machine_bars(use, "Utilisation", as_share=True)),
        *(_work_lists(instance, schedule) if instance.extras else ()),
        "</html>",
    ]
    return "\n".join(parts).encode()


def _work_lists(shop: Instance, schedule: Schedule) -> Iterator[str]:
    for machine, tasks in work_by_machine(shop, schedule).items():
        if tasks:
            actual: Columns = {
                ACTUAL_START: actual_starts(shop, tasks),
                ACTUAL_END: [None] * len(tasks),
            }
            table = _table(work_list(shop, schedule, tasks) | actual)
            yield f'<section class="machine"><h2>{escape(machine)}</h2>{table}</section>'


def _table(columns: Columns) -> str:
    """A column of days becomes a heading above each day's rows."""

    def cell(value: object, day: date | None) -> str:
        if isinstance(value, datetime):
            return f"{day_text(value, day is None)} " * (value.date() != day) + f"{value:%H:%M}"
        if isinstance(value, date):
            return day_text(value, True)
        return "" if value is None else escape(str(value))

    own = dict(columns)
    is_by_day = "Day" in own and isinstance(own["Day"][0], date)
    days = own.pop("Day") if is_by_day else [None] * len(own["Order"])
    lines, last = [], None
    for day, *row in zip(days, *own.values(), strict=True):
        if day != last:
            lines.append(f'<tr class="day"><th colspan="{len(row)}">{day_text(last := day, True)}')
        lines.append("<tr>" + "".join(f"<td>{cell(value, day)}</td>" for value in row))
    titles = "".join(f"<th>{escape(title)}</th>" for title in own)
    return f'<table class="list"><thead><tr>{titles}</thead>{"".join(lines)}</table>'


def _html(chart: Figure, with_library: bool = False) -> str:
    chart.update_layout(template=plotly.io.templates["plotly_white"])
    config = {"displaylogo": False}
    return str(chart.to_html(full_html=False, include_plotlyjs=with_library, config=config))
