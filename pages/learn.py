"""The algorithm in eight steps. Each has its own link."""

import streamlit as st

from ihs.dashboard.frame.navigation import open_page
from ihs.dashboard.learn.steps import STEPS, choose_lesson

workspace = open_page("How does harmony search work?")


def turn(by: int) -> None:
    st.session_state["step"] = min(max(st.session_state["step"] + by, 1), len(STEPS))


with st.container(horizontal=True, vertical_alignment="center"):
    buttons = st.container(horizontal=True, width="content", gap="xsmall")
    number = st.segmented_control(
        "Step",
        range(1, len(STEPS) + 1),
        default=1,
        required=True,
        key="step",
        bind="query-params",
        label_visibility="collapsed",
    )
    with buttons:
        back, onward = ":material/arrow_back:", ":material/arrow_forward:"
        st.button("Back", icon=back, disabled=number == 1, on_click=turn, args=(-1,))
        is_last = number == len(STEPS)
        st.button("Next", icon=onward, type="primary", disabled=is_last, on_click=turn, args=(1,))
    lesson = choose_lesson(workspace.instance)

step = STEPS[number - 1]
picture, words = st.columns([7, 3], gap="medium")
with words:
    st.markdown(step.text)
    with st.container(border=True, gap="xsmall"):
        st.caption(f"**From the paper.** {step.paper}")
        st.caption(f"**Our reading.** {step.ours}")
with picture:
    st.subheader(f"{number}. {step.title}", anchor=False)
    step.show(lesson)
