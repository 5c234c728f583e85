"""The plan's start and the working hours of an upload."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

import streamlit as st

from ihs.dashboard.frame.callbacks import bound
from ihs.dashboard.frame.time_fields import FIRST_START, LAST_START
from ihs.dashboard.frame.widgets import show_error
from ihs.dashboard.visit.upload import Upload
from ihs.dashboard.visit.wall_clock import visitor_now
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.choices import HOURS_ARE_ADDED, Setting
from ihs.formats.tables.guessing.told import column_address
from ihs.formats.tables.recipe import IGNORE
from ihs.model.clock import day_text, iso

_USUAL_SHIFTS = (
    "Mon-Fri 08:00-16:00",
    "Mon-Fri 06:00-14:00",
    "Mon-Fri 14:00-22:00",
    "Mon-Fri 22:00-06:00",
    "Sat 08:00-12:00",
)
_OWN_HOURS = "the file's own hours"


def show_calendar(workspace: Workspace, upload: Upload) -> None:
    shop, choices = upload.source and upload.source.reading.instance, upload.choices
    if not ((shop and shop.clock) or choices.plan_start or choices.shift or upload.old_start):
        return
    start = shop.clock.start if shop and shop.clock else None
    if choices.plan_start:
        start = datetime.fromisoformat(choices.plan_start)
    with st.container():
        _ask_for_start(workspace, upload)
    with st.container(horizontal=True):
        st.datetime_input(
            "The plan starts",
            None,
            FIRST_START,
            LAST_START,
            width=200,
            **bound(
                "review_start",
                None if upload.needs_start else start,
                lambda moment: _set_start(workspace, upload, moment),
            ),
        )
        _hours(workspace, upload, has_own=bool(shop and len(shop.shifts) > len(choices.shift)))
    if upload.bad_hours:
        show_error(workspace, "calendar")
    _own_hours(upload)


def _ask_for_start(workspace: Workspace, upload: Upload) -> None:
    """No answer is assumed: an old start makes late orders look on time."""
    if upload.old_start is None:
        return
    starts = {
        f"{words}, {day_text(start, True)} {start:%H:%M}": start
        for start, words in _likely_starts(upload, datetime.fromisoformat(upload.old_start)).items()
    }
    chosen = next(
        (words for words in starts if iso(starts[words]) == upload.choices.plan_start), None
    )
    st.radio(
        "**The data is new. When does this plan start?**",
        starts,
        None,
        horizontal=True,
        help="For any other start, use the field below.",
        **bound(
            "new_start", chosen, lambda words: _set_start(workspace, upload, starts.get(words))
        ),
    )


def _likely_starts(upload: Upload, old: datetime) -> dict[datetime, str]:
    starts = {datetime.combine(visitor_now().date(), old.time()): "Today"}
    if upload.context.tables and upload.context.tables.own_start:
        starts.setdefault(upload.context.tables.own_start, "By the file")
    starts.setdefault(min(old + timedelta(weeks=1), LAST_START), "A week later")
    return starts | {old: "As before"}


def _set_start(workspace: Workspace, upload: Upload, start: datetime | None) -> None:
    with workspace.reporting("review"):
        upload.set_calendar(plan_start=start and iso(start))


def _hours(workspace: Workspace, upload: Upload, has_own: bool) -> None:
    """Other hours have a text field, since a box of choices forgets what is typed with no Enter."""

    def usual() -> list[str]:
        return [text for text in upload.choices.shift if text in _USUAL_SHIFTS]

    def others() -> list[str]:
        return [text for text in upload.choices.shift if text not in _USUAL_SHIFTS]

    def picked(texts: Sequence[str]) -> None:
        upload.set_calendar(shift=(*texts, *others()))

    def typed(text: str) -> None:
        upload.bad_hours = text
        with workspace.reporting("calendar"):
            parts = filter(None, map(str.strip, text.split(";")))
            upload.set_calendar(shift=tuple(dict.fromkeys([*usual(), *parts])))
            upload.bad_hours = None
            workspace.errors.pop("review", None)

    st.multiselect(
        "Working hours",
        _USUAL_SHIFTS,
        placeholder="As the file says"
        if has_own
        else "None of these"
        if others()
        else "Round the clock",
        help="For all machines. Pick one or more.",
        width=240,
        **bound("review_hours", usual(), picked),
    )
    st.text_input(
        "Other hours",
        placeholder="Such as Fri 7:00-12:30",
        help="For all machines. Put semicolons between several.",
        width=168,
        **bound("review_other_hours", upload.bad_hours or "; ".join(others()), typed),
    )


def _own_hours(upload: Upload) -> None:
    is_set_aside = bool(upload.said.get(_OWN_HOURS))
    if is_set_aside or (HOURS_ARE_ADDED in upload.context.notes and upload.tables):
        st.checkbox(
            "Ignore the file's own hours",
            **bound(
                "review_own_hours",
                is_set_aside,
                lambda is_on: upload.say(
                    _OWN_HOURS, [*_without_own_hours(upload)] if is_on else []
                ),
            ),
        )


def _without_own_hours(upload: Upload) -> Iterator[Setting]:
    sheets = upload.recipe.sheets
    titles = [(sheet.name, [column.title for column in sheet.columns]) for sheet in sheets]
    for index, sheet in enumerate(sheets):
        if sheet.kind == "shifts":
            yield "columns", f"{sheet.name}!={IGNORE}"
        for number, column in enumerate(sheet.columns if sheet.kind == "machines" else ()):
            if column.role in ("days", "from", "to"):
                yield "columns", f"{column_address(titles, index, number)}={IGNORE}"
