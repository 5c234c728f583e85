"""What all visitors of one server share: its limits, its pool and its cache of finished runs."""

import threading
from functools import cache
from typing import NamedTuple

import streamlit as st

from ihs.dashboard.server.cache import RunCache
from ihs.dashboard.server.limits import HostLimits
from ihs.dashboard.server.pool import Pool
from ihs.host import usable_cores
from ihs.search.warmup import warm_up, warm_up_replanning


class Server(NamedTuple):
    limits: HostLimits
    pool: Pool
    cache: RunCache


@st.cache_resource(show_spinner=False)
def server() -> Server:
    limits = HostLimits.from_environment()
    return Server(limits, Pool(usable_cores(), limits.max_queue, limits.grace_seconds), RunCache())


@cache
def start_compiling() -> None:
    """Compile in the background, the default method first. The rivals wait until they are used."""

    def compile_all() -> None:
        warm_up("ihs")
        warm_up_replanning()

    threading.Thread(target=compile_all, name="ihs-compile", daemon=True).start()
