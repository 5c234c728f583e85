"""Let every tap and every change have its whole effect, however soon the next one follows.

By default Streamlit abandons a script run as soon as the browser sends another message, and starts
a second thread beside it. A tap whose callback had not begun is then lost, and a callback under way
ends at its next use of the session state. With `runner.fastReruns` off in the configuration, one
thread takes the messages in turn, and merges those that wait. This module closes the gaps that are
left. Streamlit has no setting for them, so three of its functions are wrapped.
"""

from contextvars import ContextVar
from typing import Any

from streamlit.proto.WidgetStates_pb2 import WidgetStates
from streamlit.runtime.scriptrunner_utils import script_requests
from streamlit.runtime.scriptrunner_utils.script_requests import ScriptRequest, ScriptRequests
from streamlit.runtime.state import SafeSessionState
from streamlit.runtime.state.session_state import STREAMLIT_INTERNAL_KEY_PREFIX

_run_callbacks = SafeSessionState.on_script_will_rerun
_take_interruption = ScriptRequests.on_scriptrunner_yield
_merge = script_requests._coalesce_widget_states
_in_callbacks = ContextVar("in_callbacks", default=False)


def heed_every_message() -> None:
    """For the whole server. Calling it again changes nothing."""
    SafeSessionState.on_script_will_rerun = _run_all_callbacks  # type: ignore[method-assign]
    ScriptRequests.on_scriptrunner_yield = _interrupt_only_drawing  # type: ignore[method-assign]
    script_requests._coalesce_widget_states = _merge_losing_nothing


def _run_all_callbacks(
    self: SafeSessionState, fresh_widget_states: WidgetStates | None, **options: Any
) -> None:
    token = _in_callbacks.set(True)
    try:
        _run_callbacks(self, fresh_widget_states and _with_owners(fresh_widget_states), **options)
    finally:
        _in_callbacks.reset(token)


def _interrupt_only_drawing(self: ScriptRequests) -> ScriptRequest | None:
    return None if _in_callbacks.get() else _take_interruption(self)


def _merge_losing_nothing(
    old_states: WidgetStates | None, new_states: WidgetStates | None
) -> WidgetStates | None:
    """Streamlit keeps only the older message's taps. One that leaves a page lacks its values."""
    merged = _merge(old_states, new_states)
    if old_states is None or merged is None:
        return merged
    ids = {widget.id for widget in merged.widgets}
    left_behind = [widget for widget in old_states.widgets if widget.id not in ids]
    return WidgetStates(widgets=[*left_behind, *merged.widgets])


def _with_owners(message: WidgetStates) -> WidgetStates:
    """Give each component that reports an event a state, through which its callback reads it.

    The browser sends none for a component that only has events, and a change of page drops the
    server's copy. An event that came before the new page was drawn would then raise a KeyError.
    """
    whole, ids = WidgetStates(widgets=message.widgets), {widget.id for widget in message.widgets}
    for widget in message.widgets:
        if widget.json_trigger_value:
            owner = widget.id.removeprefix(f"{STREAMLIT_INTERNAL_KEY_PREFIX}_").rpartition("__")[0]
            if owner not in ids:
                whole.widgets.add(id=owner, json_value="{}")
    return whole
