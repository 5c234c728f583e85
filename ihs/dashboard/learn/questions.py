"""A question on each step. Its answer is what the solver's own operator did with the example."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeVar

import streamlit as st

from ihs.dashboard.frame.widgets import literal
from ihs.dashboard.learn.lesson import Lesson

_Choice = TypeVar("_Choice")


class Question(NamedTuple):
    text: str
    #: For each answer on offer, why it is right or wrong.
    reasons: dict[str, str]
    right: Sequence[str]


def question(
    text: str,
    choices: Iterable[_Choice],
    right: Sequence[_Choice],
    why: str,
    why_not: Callable[[_Choice], str] = lambda _: "",
) -> Question:
    """A wrong answer gets its own reason if it has one, and else that of the right one."""
    reasons = {str(c): why if c in right else why_not(c) or why for c in (*choices, *right)}
    return Question(text, reasons, list(map(str, right)))


def ask(lesson: Lesson, asked: Question) -> None:
    with st.container(border=True, gap="xsmall"):
        st.markdown(f"**Your turn.** {literal(asked.text)}")
        answer = st.radio(
            "Your answer",
            list(asked.reasons),
            None,
            literal,
            key=lesson.key(f"answer_{hash((asked.text, *asked.reasons.values()))}"),
            horizontal=True,
            label_visibility="collapsed",
        )
        if answer is not None and answer in asked.right:
            st.success(literal(f"Right. {asked.reasons[answer]}"))
        elif answer is not None:
            st.warning(literal(f"Not quite. {asked.reasons[answer]}"))
