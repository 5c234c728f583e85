"""Messages that cross a script run, played to Streamlit's own runner in a fixed order."""

import json
import tomllib

import pytest
from streamlit.components.v2.bidi_component.main import _make_trigger_id
from streamlit.proto.WidgetStates_pb2 import WidgetState, WidgetStates
from streamlit.runtime.scriptrunner_utils.script_requests import RerunData, ScriptRequests
from streamlit.testing.v1 import AppTest

from ihs.dashboard.server.reruns import heed_every_message
from tests.patience import PATIENCE_SECONDS
from tests.shops import ROOT


@pytest.fixture(autouse=True)
def heeded():
    heed_every_message()


def test_one_thread_takes_a_visitors_messages():
    config = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text())
    assert config["runner"]["fastReruns"] is False


def test_a_callback_runs_to_its_end_when_the_next_message_comes():
    def script():
        import streamlit as st
        from streamlit.runtime.scriptrunner import RerunData, get_script_run_ctx

        def tapped():
            get_script_run_ctx().script_requests.request_rerun(RerunData())
            st.session_state["taps"] += 1

        st.text(st.session_state.setdefault("taps", 0))
        st.button("Tap", on_click=tapped)

    app = AppTest.from_function(script, default_timeout=PATIENCE_SECONDS).run()
    assert app.button[0].click().run().text[0].value == "1"


def test_messages_that_wait_keep_the_latest_of_every_value_and_every_tap():
    typed = [WidgetState(id="seed", int_value=7), WidgetState(id="size", int_value=1)]
    tapped = [WidgetState(id="size", int_value=2), WidgetState(id="run", trigger_value=True)]
    requests = ScriptRequests()
    for widgets in (typed, tapped, []):
        requests.request_rerun(RerunData(widget_states=WidgetStates(widgets=widgets)))
    merged = requests.on_scriptrunner_ready().rerun_data.widget_states
    assert list(merged.widgets) == [typed[0], *tapped]


def test_a_components_event_is_read_after_its_state_was_dropped():
    def script():
        import streamlit as st

        def heard():
            st.session_state["heard"] = st.session_state["part"]["reply"]

        if not st.session_state.get("is_gone"):
            part = st.components.v2.component("part", js="export default () => {}")
            part(key="part", on_reply_change=heard)

    app = AppTest.from_function(script, default_timeout=PATIENCE_SECONDS).run()
    (component,) = app.get("bidi_component")
    app.session_state["is_gone"] = True
    event = WidgetState(
        id=_make_trigger_id(component.proto.id, "events"),
        json_trigger_value=json.dumps([{"event": "reply", "value": 5}]),
    )
    app.run()._run(WidgetStates(widgets=[event]))
    assert not app.exception and app.session_state["heard"] == 5


def test_a_value_that_the_server_replaced_is_not_taken_for_a_choice():
    def script():
        import streamlit as st

        from ihs.dashboard.frame.callbacks import bound, page_run

        def choose(size):
            st.session_state["size"] = size

        with page_run():
            st.number_input(
                "Size", step=1, **bound("size", st.session_state.get("size", 1), choose)
            )
            st.button("Preset", on_click=choose, args=(30,))

    app = AppTest.from_function(script, default_timeout=PATIENCE_SECONDS).run()
    old = app.number_input[0].id
    app.button[0].click().run()
    for reported, size in [(1, 30), (2, 2)]:  # the old field, untouched and then changed
        app._run(WidgetStates(widgets=[WidgetState(id=old, double_value=reported)]))
        assert app.number_input[0].value == app.session_state["size"] == size
