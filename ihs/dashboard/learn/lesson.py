"""The example that a step shows, and the address that gives a class the same one."""

from typing import Any, NamedTuple

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from ihs.dashboard.frame.callbacks import bound
from ihs.formats.samples import TEACHING_SAMPLE, sample
from ihs.model.instance import Instance
from ihs.search.params import Params
from ihs.studies.trace import Tracer

_MOST_OPERATIONS = 40
_MOST_DIGITS = 6


class Lesson(NamedTuple):
    instance: Instance
    seed: int

    def tracer(self, **settings: Any) -> Tracer:
        """A run that is small enough to draw."""
        return Tracer(self.instance, Params(**{"hms": 5, "nhm": 3, **settings}), self.seed)

    def key(self, name: str) -> str:
        return f"{name}_{self.instance.digest}_{self.seed}"


def counter(label: str, least: int, most: int, value: int, key: str) -> int:
    """A slider that also copes with a shop so small that there is nothing to choose."""
    if least >= most:
        return most
    return st.slider(label, least, most, min(max(value, least), most), key=key)


def read_address(last_step: int) -> None:
    """Take the step and the example from a new address, or from the browser's Back and Forward.

    Every message repeats the address, and one that crosses a script run repeats an earlier one.
    """
    state, context = st.session_state, get_script_run_ctx()
    given = {name: st.query_params.get(name, "") for name in ("step", "example", "shop")}
    if not _is_known(given) or (context and context.is_history_navigation):
        for name, most in (("step", last_step), ("example", 10**_MOST_DIGITS)):
            if given[name].isdecimal() and len(given[name]) <= _MOST_DIGITS:
                state[name] = min(int(given[name]), most)
        if given["shop"] in ("mine", "sample"):
            state["wants_own_shop"] = given["shop"] == "mine"
    state["step"] = state.get("step", 0)
    _remember(given)


def _is_known(address: dict[str, str]) -> bool:
    return tuple(address.values()) in st.session_state.get("lesson_addresses", ())


def _remember(address: dict[str, str]) -> None:
    st.session_state.setdefault("lesson_addresses", set()).add(tuple(address.values()))


def choose_lesson(instance: Instance) -> Lesson:
    state = st.session_state

    def another() -> None:
        state["example"] = state.get("example", 1) + 1

    def chosen(wants_own: bool) -> None:
        state["wants_own_shop"] = wants_own

    st.button("Another example", icon=":material/casino:", on_click=another, type="tertiary")
    is_small = instance.operation_count <= _MOST_OPERATIONS and not (
        instance.pins or instance.clock or instance.is_timed
    )
    uses_own = is_small and state.get("wants_own_shop", True)
    st.toggle(
        "Use my shop",
        disabled=not is_small,
        help=f"For plain shops of up to {_MOST_OPERATIONS} operations. Otherwise a sample is used.",
        **bound("uses_own_shop", uses_own, chosen),
    )
    lesson = Lesson(instance if uses_own else sample(TEACHING_SAMPLE), state.get("example", 1))
    address = {
        "step": str(state["step"]),
        "example": str(lesson.seed),
        "shop": "mine" if uses_own else "sample",
    }
    _remember(address)
    if address != {name: st.query_params.get(name) for name in address}:
        st.query_params.update(address)
    return lesson
