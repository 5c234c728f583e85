"""Pictures of a shop and of its machines."""

from collections.abc import Mapping

import numpy as np

from ihs.formats.work_lists import with_unit
from ihs.model.instance import Instance
from ihs.plots.style import BLUE, GREY, INK, Figure, figure, plain, row_axis, short, titled

_MOST_NUMBERED_COLUMNS = 30


def time_table(instance: Instance, part: slice = slice(None)) -> Figure:
    """The paper's table of operations and machines as a heat map, whole or some rows of it."""
    machines = instance.machines
    rows = list(instance.operations())[part]
    column = {machine: index for index, machine in enumerate(machines)}
    cells = np.full((len(rows), len(machines)), None)
    for index, (_, _, operation) in enumerate(rows):
        for machine, time in operation.items():
            cells[index, column[machine]] = time
    labels = [f"{job.name[:16]} · {op.name or number}" for job, number, op in rows]
    is_numbered = len(machines) <= _MOST_NUMBERED_COLUMNS
    heat = {
        "type": "heatmap",
        "z": cells.tolist(),
        "text": [["" if cell is None else str(cell) for cell in row] for row in cells]
        if is_numbered
        else None,
        "texttemplate": "%{text}" if is_numbered else "",
        "textfont": {"color": INK, "size": 12},
        "colorscale": [[0, "#E3EFFB"], [1, "#5B9FE3"]],
        "colorbar": {
            "title": {"text": with_unit(instance, "Time")},
            "thickness": 10,
            "lenmode": "pixels",
            "len": 180,
            "y": 1,
            "yanchor": "top",
        },
        "xgap": 2 * is_numbered,
        "ygap": 2,
        "hoverongaps": False,
        "hovertemplate": "%{y} on %{x}: %{z}<extra></extra>",
    }
    first_rows = [index for index, (_, number, _) in enumerate(rows) if number == 1]
    rules = [
        {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": y - 0.5, "y1": y - 0.5}
        | {"line": {"color": GREY, "width": 1}}
        for y in first_rows
    ]
    top = row_axis(machines, side="top", range=[-0.5, len(machines) - 0.5])
    return figure([heat], 22 * len(rows) + 80, xaxis=top, yaxis=row_axis(labels), shapes=rules)


def machine_bars(
    values: Mapping[str, float], title: str, as_share: bool = False, until: float | None = None
) -> Figure:
    """One number for each machine."""
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": list(values.values()),
        "y": list(range(len(values))),
        "marker": {"color": BLUE},
        "texttemplate": "%{x:.0%}" if as_share else "%{x}",
        "textposition": "outside",
        "cliponaxis": False,
        "customdata": [plain(machine) for machine in values],
        "hovertemplate": "%{customdata}<extra></extra>",
    }
    until = until or max(values.values(), default=0) or 1
    axis = titled(title, range=[0, 1.15 * until], tickformat=".0%" if as_share else "")
    return figure(
        [bars], min(1600, 24 * len(values) + 70), xaxis=axis, yaxis=row_axis(list(values))
    )


def before_and_after(
    before: Mapping[str, float], after: Mapping[str, float], title: str, names: tuple[str, str]
) -> Figure:
    """Two numbers for each job or machine, as a hollow and a filled bar."""
    rows = list({**before, **after})
    markers = ({"color": "rgba(0,0,0,0)", "line": {"color": GREY, "width": 1.5}}, {"color": BLUE})
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": short(name),
            "x": [values.get(row) for row in rows],
            "y": list(range(len(rows))),
            "width": width,
            "marker": marker,
            "hovertemplate": "%{x}",
        }
        for name, values, marker, width in zip(
            names, (before, after), markers, (0.8, 0.45), strict=True
        )
    ]
    return figure(
        traces, min(1600, 30 * len(rows) + 100), xaxis=titled(title), yaxis=row_axis(rows)
    )
