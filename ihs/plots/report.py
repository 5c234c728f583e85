"""A result as a page of HTML that works offline."""

from datetime import datetime
from html import escape

import plotly.io

from ihs.formats.summary import summary
from ihs.formats.work_lists import job_columns
from ihs.model.analysis import machine_use, slack
from ihs.model.clock import day_text
from ihs.model.goals import MAKESPAN
from ihs.model.instance import Instance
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
    "td{padding-right:1.5rem}"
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
        _html(gantt(instance, schedule, Look(slack=slack(instance, schedule))), with_library=True),
        _orders(instance, schedule) if instance.extras else "",
        f"<h2>How it was found</h2><table>{rows}</table>",
        _html(convergence(result.curve, result.bound, measure=measure_of(instance, result.goal))),
        "<h2>Machines</h2>",
        _html(machine_bars(use, "Utilisation", as_share=True)),
        "</html>",
    ]
    return "\n".join(parts).encode()


def _orders(instance: Instance, schedule: Schedule) -> str:
    def cell(value: object) -> str:
        if isinstance(value, datetime):
            return f"{day_text(value, with_year=True)} {value:%H:%M}"
        return "" if value is None else escape(str(value))

    columns = job_columns(instance, schedule)
    rows = ["".join(f"<th>{escape(title)}</th>" for title in columns)]
    rows += [
        "".join(f"<td>{cell(v)}</td>" for v in row) for row in zip(*columns.values(), strict=True)
    ]
    return f"<h2>Orders</h2><table><tr>{'</tr><tr>'.join(rows)}</tr></table>"


def _html(chart: Figure, with_library: bool = False) -> str:
    chart.update_layout(template=plotly.io.templates["plotly_white"])
    config = {"displaylogo": False}
    return str(chart.to_html(full_html=False, include_plotlyjs=with_library, config=config))
