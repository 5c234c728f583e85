"""The questions about an upload, and beside them the shop that their answers give."""

import streamlit as st

from ihs.dashboard.frame.callbacks import bound
from ihs.dashboard.frame.widgets import download, literal, show_error
from ihs.dashboard.review.calendar import show_calendar
from ihs.dashboard.review.files import show_files
from ihs.dashboard.review.sheets import show_faults, show_sheets
from ihs.dashboard.visit.upload import Upload
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.inspection import facts_of, spelled_out
from ihs.formats.reading import Answer, Doubt
from ihs.formats.recipe_file import recipe_of, write_recipe


def show_review(workspace: Workspace, upload: Upload) -> None:
    st.title("Is this your shop?", anchor=False)
    reading, result = st.columns([7, 3], gap="medium")
    with result.container(border=True):
        _preview(workspace, upload)
    with reading:
        # In boxes, so that a field keeps its place, and what is being typed, when these change.
        with st.container():
            show_faults(upload)
            _left_out(upload)
            if upload.lacks_later_changes:
                st.info(
                    "This shop is made from the files alone, without your later edits and reported "
                    "work. To keep those, cancel, and give the new orders to the What if page."
                )
        with st.container(gap="xxsmall"):
            for doubt, taken in upload.questions:
                _question(upload, doubt, taken)
        # Not beside the buttons, which the start's calendar would cover.
        with st.container(gap="xsmall"):
            show_calendar(workspace, upload)
        with st.container():
            show_sheets(upload)
        show_files(workspace, upload)


def _left_out(upload: Upload) -> None:
    if upload.source and (sentences := upload.context.left_out):
        lines = "".join(f"\n- {literal(sentence)}" for sentence in sentences)
        st.warning(f"**The plan would leave something out.**\n{lines}", icon=":material/warning:")


def _question(upload: Upload, doubt: Doubt, taken: Answer) -> None:
    answers = {literal(own.words[0].upper() + own.words[1:]): own for own in doubt.answers}
    words = next(words for words, own in answers.items() if own == taken)
    st.radio(
        f"**{literal(doubt.question)}**",
        answers,
        horizontal=True,
        **bound(
            doubt.question, words, lambda chosen: upload.answer(doubt, answers.get(chosen, taken))
        ),
    )


def _preview(workspace: Workspace, upload: Upload) -> None:
    shop = upload.source.reading.instance if upload.source else None

    def accept() -> None:
        upload.is_accepted = True

    with st.container():
        st.subheader(shop.size if shop else "No shop yet", anchor=False)
        if shop:
            st.markdown(literal(spelled_out(shop, shop.jobs[0])))
            if not upload.needs_start and (facts := ", ".join(facts_of(shop))):
                st.caption(f"{facts[0].upper()}{facts[1:]}.")
        else:
            st.markdown("Change a column's role here, or mend the file and upload it again.")
    with st.container(horizontal=True):
        st.button("Use this shop", type="primary", disabled=shop is None, on_click=accept)
        st.button("Cancel", on_click=workspace.close_review)
    with st.container():
        st.caption(f"Until then, {literal(workspace.instance.name)} stays the current shop.")
        show_error(workspace, "review")
    if notes := _other_notes(upload):
        st.warning("\n\n".join(map(literal, notes)))
    if shop and upload.recipe.sheets:
        download(
            "Download the recipe",
            lambda: write_recipe(recipe_of(upload.context)),
            f"{shop.name} recipe",
            "json",
        )
        st.caption("Upload it with next week's file, and its columns are read in the same way.")


def _other_notes(upload: Upload) -> list[str]:
    told = upload.context.left_out if upload.source else []
    notes = [note for note in upload.context.notes if note and note not in told]
    # Until the visitor has named the start, the reading has only a stand-in.
    return [
        note for note in notes if not (upload.needs_start and note.startswith("The plan starts"))
    ]
