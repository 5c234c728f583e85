"""The questions about an upload, and beside them the shop that their answers give."""

from datetime import datetime
from functools import partial

import streamlit as st

from ihs.dashboard.frame.callbacks import while_shown
from ihs.dashboard.frame.uploads import use
from ihs.dashboard.frame.widgets import download, literal, show_error
from ihs.dashboard.review.sheets import show_faults, show_sheets
from ihs.dashboard.visit.upload import Upload
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.choices import File
from ihs.formats.inspection import facts_of, spelled_out
from ihs.formats.reading import Doubt
from ihs.formats.recipe_file import recipe_of, write_recipe
from ihs.model.clock import iso
from ihs.model.instance import Instance

_USUAL_SHIFTS = (
    "Mon-Fri 08:00-16:00",
    "Mon-Fri 06:00-14:00",
    "Mon-Fri 14:00-22:00",
    "Mon-Fri 22:00-06:00",
    "Sat 08:00-12:00",
)


def show_review(workspace: Workspace, upload: Upload) -> None:
    st.title("Is this your shop?", anchor=False)
    reading, result = st.columns([7, 3], gap="medium")
    with result.container(border=True):
        _preview(workspace, upload)
    with reading:
        show_faults(upload)
        with st.container(gap="xxsmall"):
            for number, (doubt, _) in enumerate(upload.questions):
                _question(upload, doubt, f"question_{number}")
        show_sheets(upload)
        _more_files(upload)


def _question(upload: Upload, doubt: Doubt, key: str) -> None:
    taken = next(answer for own, answer in upload.questions if own is doubt)
    words = [literal(answer.words[0].upper() + answer.words[1:]) for answer in doubt.answers]
    st.session_state[key] = words[doubt.answers.index(taken)]
    st.radio(
        f"**{literal(doubt.question)}**",
        words,
        key=key,
        horizontal=True,
        on_change=while_shown(
            lambda: upload.answer(doubt, doubt.answers[words.index(st.session_state[key])])
        ),
    )


def _preview(workspace: Workspace, upload: Upload) -> None:
    shop = upload.source.reading.instance if upload.source else None
    st.subheader(shop.size if shop else "No shop yet", anchor=False)
    if shop:
        st.markdown(literal(spelled_out(shop, shop.jobs[0])))
        if facts := ", ".join(facts_of(shop)):
            st.caption(f"{facts[0].upper()}{facts[1:]}.")
    else:
        st.markdown("Change a column's role here, or mend the file and upload it again.")
    with st.container(horizontal=True):
        accept = partial(use, workspace, upload, is_checked=True)
        st.button("Use this shop", type="primary", disabled=shop is None, on_click=accept)
        st.button("Cancel", on_click=workspace.close_review)
    st.caption(f"Until then, {literal(workspace.instance.name)} stays the current shop.")
    # Below the buttons: the box of hours shrinks as it loses the focus, and a click would miss.
    if (shop and shop.clock) or upload.choices.plan_start or upload.choices.shift:
        _calendar(workspace, upload, shop)
    if notes := upload.context.notes:
        st.warning("\n\n".join(map(literal, filter(None, notes))))
    if shop and upload.recipe.sheets:
        content = write_recipe(recipe_of(upload.context))
        download("Download the recipe", lambda: content, f"{shop.name} recipe", "json")
        st.caption("Upload it with next week's file, and that is read without questions.")


def _calendar(workspace: Workspace, upload: Upload, shop: Instance | None) -> None:
    def changed(field: str) -> None:
        value = st.session_state[f"review_{field}"]
        with workspace.reporting("calendar"):
            upload.set_calendar(
                **{field: tuple(value) if field == "shift" else value and iso(value)}
            )

    chosen, shifts = upload.choices.plan_start, upload.choices.shift
    start = shop and shop.clock and shop.clock.start
    st.session_state["review_plan_start"] = start or (chosen and datetime.fromisoformat(chosen))
    st.datetime_input(
        "The plan starts",
        None,
        datetime(1900, 1, 1),
        datetime(2999, 12, 31),
        key="review_plan_start",
        on_change=while_shown(changed),
        args=("plan_start",),
    )
    has_own = shop is not None and len(shop.shifts) > len(shifts)
    st.session_state["review_shift"] = list(shifts)
    st.multiselect(
        "Working hours",
        list(dict.fromkeys([*_USUAL_SHIFTS, *shifts])),
        key="review_shift",
        accept_new_options=True,
        placeholder="As the file says" if has_own else "Round the clock",
        help="For all machines. Pick one or more, or type your own, such as Mon-Thu 07:00-15:30.",
        on_change=while_shown(changed),
        args=("shift",),
    )
    show_error(workspace, "calendar")


def _more_files(upload: Upload) -> None:
    key = f"more_files_{st.session_state.setdefault('additions', 0)}"

    def added() -> None:
        new = {file.name: File(file.name, file.getvalue()) for file in st.session_state[key]}
        upload.files = list(({file.name: file for file in upload.files} | new).values())
        st.session_state["additions"] += 1
        upload.read()

    with st.expander("Add a table, or replace one", expanded="operations" not in upload.kinds):
        st.file_uploader(
            "Orders, routings, machines, shifts, holidays, downtime or changeovers",
            accept_multiple_files=True,
            key=key,
            on_change=while_shown(added),
            max_upload_size=5,
            help="A file takes the place of one with the same name.",
        )
