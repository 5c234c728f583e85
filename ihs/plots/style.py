"""What all charts share. The colours are mid-tones, so that they work on light and on dark."""

import html
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import plotly.graph_objects as go

from ihs.model.instance import Instance

Figure: TypeAlias = Any
Spec: TypeAlias = dict[str, Any]

BLUE, ORANGE, GREEN, RED, GREY = "#2F7ED8", "#E8871E", "#2A9D6F", "#E0393E", "#8A8F98"
SERIES = (BLUE, ORANGE, GREEN, "#A05FD0", "#D6548E", "#1FA5B8", "#A08020", "#7A8450")
#: Light enough for dark labels.
_JOB_COLOURS = (
    "#6FA8DC", "#F6A85C", "#7CC47F", "#EE8585", "#B59BDB", "#C7A17A", "#F0A1CF", "#5CC8C8",
    "#D4CF5A", "#A9B4C2", "#A8CFF5", "#FBD19A", "#B3E0A6", "#F7B8B0", "#D8C3F0", "#8F9FE8",
    "#D98BB0", "#5FB89C", "#F2DC6B", "#A5B86A",
)  # fmt: skip
OLD_COLOUR, NEW_COLOUR = _JOB_COLOURS[:2]
INK = "#1A1C20"


def plain(text: object) -> str:
    """Keep a user's text from being read as Plotly's markup or placeholders."""
    return html.escape(str(text), quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def short(text: str, most: int = 22) -> str:
    return plain(text if len(text) <= most else f"{text[: most - 1]}…")


def translucent(colour: str, alpha: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{alpha})"


class JobStyles:
    """A job's colour and its short tag, by its place in the shop. Colour is never the only cue."""

    def __init__(self, names: Iterable[str], are_known: bool = False) -> None:
        self.place = {name: place for place, name in enumerate(dict.fromkeys(names))}
        self.names_are_tags = are_known or all(len(name) <= 4 for name in self.place)

    @classmethod
    def of(cls, *shops: Instance) -> "JobStyles":
        """A planner knows orders by their names, however long."""
        names = (job.name for shop in shops for job in shop.jobs)
        is_real = any(s.clock or any(op.name for _, _, op in s.operations()) for s in shops)
        return cls(names, is_real)

    def colour(self, job: str) -> str:
        return _JOB_COLOURS[self.place[job] % len(_JOB_COLOURS)]

    def tag(self, job: str) -> str:
        return job if self.names_are_tags else str(self.place[job] + 1)

    def title(self, job: str) -> str:
        return job if self.names_are_tags else f"{self.tag(job)} · {job}"


def row_axis(labels: Sequence[str], **more: Any) -> Spec:
    """Rows from top to bottom. They are placed by number, so that no name is taken for one."""
    return {
        "tickvals": list(range(len(labels))),
        "ticktext": [short(label) for label in labels],
        "range": [len(labels) - 0.4, -0.6],
        "showgrid": False,
        "zeroline": False,
        "automargin": True,
        **more,
    }


def titled(text: str, **more: Any) -> Spec:
    return {"title": {"text": text}, "automargin": True, "zeroline": False, **more}


def figure(traces: Sequence[Spec], height: int, **layout: Any) -> Figure:
    """Plotly's own validation is skipped: it costs more than all the rest of a page."""
    defaults = {
        "height": height,
        "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        "hovermode": "closest",
        "dragmode": False,
        "barmode": "overlay",
    }
    return go.Figure({"data": list(traces), "layout": defaults | layout}, _validate=False)


def on_its_own(chart: Figure) -> Figure:
    """A figure for use outside the dashboard, where people go on to change it."""
    return go.Figure(chart.to_dict()).update_layout(template="plotly_white")
