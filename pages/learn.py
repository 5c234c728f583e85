"""The algorithm step by step. Each step and example has its own link."""

import streamlit as st

from ihs.dashboard.frame.callbacks import bound
from ihs.dashboard.frame.navigation import open_page
from ihs.dashboard.learn.lesson import choose_lesson, read_address
from ihs.dashboard.learn.questions import ask
from ihs.dashboard.learn.steps import STEPS, go_by, go_to

workspace = open_page("How does harmony search work?")
read_address(len(STEPS) - 1)
number = st.session_state["step"]
step = STEPS[number]

with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
    back, onward = ":material/arrow_back:", ":material/arrow_forward:"
    st.button("Back", icon=back, disabled=number == 0, on_click=go_by, args=(-1,))
    is_last = step is STEPS[-1]
    st.button("Next", icon=onward, type="primary", disabled=is_last, on_click=go_by, args=(1,))
    st.selectbox(
        "Step",
        range(len(STEPS)),
        format_func=lambda each: f"{each}. " * bool(each) + STEPS[each].title,
        label_visibility="collapsed",
        width=230,
        **bound("step", number, go_to),
    )
    st.space("stretch")
    lesson = choose_lesson(workspace.instance)

picture, words = st.columns([13, 7], gap="medium")
with picture, st.container(gap="xsmall", key=f"picture_{number}"):
    st.subheader(f"{number}. " * bool(number) + step.title, anchor=False)
    asked = step.show(lesson)
with words:
    st.markdown(step.text)
    if asked:
        ask(lesson, asked)
    if step.paper:
        st.caption(f"**From the paper.** {step.paper}  \n**Our reading.** {step.ours}")
