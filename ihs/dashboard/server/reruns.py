"""Let every tap and every change have its whole effect, however soon the next one follows.

By default Streamlit abandons a script run as soon as the browser sends another message, and starts
a second thread beside it. A tap whose callback had not begun is then lost, and a callback under way
ends at its next use of the session state. With `runner.fastReruns` off in the configuration, one
thread takes the messages in turn. This module adds that a message interrupts only the drawing of
the page. Streamlit has no setting for that, so two of its methods are wrapped.
"""

from contextvars import ContextVar
from functools import cache
from typing import Any

from streamlit.runtime.scriptrunner_utils.script_requests import ScriptRequest, ScriptRequests
from streamlit.runtime.state import SafeSessionState

_in_callbacks = ContextVar("in_callbacks", default=False)


@cache
def let_callbacks_finish() -> None:
    run_callbacks = SafeSessionState.on_script_will_rerun
    take_interruption = ScriptRequests.on_scriptrunner_yield

    def run_all_callbacks(state: SafeSessionState, *args: Any, **kwargs: Any) -> None:
        token = _in_callbacks.set(True)
        try:
            run_callbacks(state, *args, **kwargs)
        finally:
            _in_callbacks.reset(token)

    def take_interruption_later(requests: ScriptRequests) -> ScriptRequest | None:
        return None if _in_callbacks.get() else take_interruption(requests)

    SafeSessionState.on_script_will_rerun = run_all_callbacks  # type: ignore[assignment]
    ScriptRequests.on_scriptrunner_yield = take_interruption_later  # type: ignore[assignment]
