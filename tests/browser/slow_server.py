"""Streamlit as a busy host runs it. Usage: python -m tests.browser.slow_server run APP [FLAGS]

A tap can then fall into each gap of a script run: while the message before it is on its way,
before that message's callbacks, and between those and the page.
"""

import asyncio
from functools import partial
from time import sleep

from streamlit.runtime import Runtime
from streamlit.runtime.state import SafeSessionState
from streamlit.web import cli

GAP_SECONDS = 0.3


def slow_down():
    receive, call_back = Runtime.handle_backmsg, SafeSessionState.on_script_will_rerun

    def receive_late(*arguments, **options):
        asyncio.get_running_loop().call_later(GAP_SECONDS, partial(receive, *arguments, **options))

    def call_back_slowly(*arguments, **options):
        sleep(GAP_SECONDS)
        call_back(*arguments, **options)
        sleep(GAP_SECONDS)

    Runtime.handle_backmsg = receive_late
    SafeSessionState.on_script_will_rerun = call_back_slowly


if __name__ == "__main__":
    slow_down()
    cli.main(prog_name="streamlit")
