"""What all visitors of one server share: its limits, its pool and its cache of finished runs."""

import threading
from functools import cache
from time import sleep
from typing import NamedTuple
from weakref import WeakSet

import streamlit as st

from ihs.dashboard.server.cache import RunCache
from ihs.dashboard.server.crowd import Crowd
from ihs.dashboard.server.early import FIRST
from ihs.dashboard.server.limits import HostLimits
from ihs.dashboard.server.pool import Pool
from ihs.host import usable_cores
from ihs.search.engine import Compiled
from ihs.search.warmup import warm_up, warm_up_replanning

_IDLE_POLL_SECONDS = 1.0
_pools: WeakSet[Pool] = WeakSet()


class Server(NamedTuple):
    limits: HostLimits
    pool: Pool
    cache: RunCache
    crowd: Crowd


@st.cache_resource(show_spinner=False)
def server() -> Server:
    limits = HostLimits.from_environment()
    pool = Pool(usable_cores(), limits.max_queue, limits.grace_seconds)
    _pools.add(pool)
    return Server(limits, pool, RunCache(), Crowd(pool.cores))


@cache
def start_compiling() -> None:
    """Compile in the background, the default method first. The rivals wait until they are used."""

    def compile_all() -> None:
        warm_up(*FIRST, Compiled.LOOP)
        while sum(map(len, _pools)) == 1:  # one run is done sooner without the rest, many are not
            sleep(_IDLE_POLL_SECONDS)
        warm_up(*FIRST)
        while any(_pools):
            sleep(_IDLE_POLL_SECONDS)
        warm_up_replanning()

    threading.Thread(target=compile_all, name="ihs-compile", daemon=True).start()
