"""CP-SAT in a process of its own, so that it can be paused, and its crash loses nothing."""

import json
import os
import pickle
import signal
import subprocess
import sys
import threading
import weakref
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from ihs.model.arrays import Plan, Shop, ints

MISSING = "Proving needs OR-Tools, which is not installed. In the folder of IHS Scheduler, run:"
INSTALL_COMMAND = 'pip install ".[exact]"'
#: A circuit has an arc for each pair of a machine's options.
_MOST_ARCS = 100_000
_COMMAND = [sys.executable, "-P", "-m", "ihs.search.proof.worker"]


def is_installed() -> bool:
    return find_spec("ortools") is not None


def has_changeovers(shop: Shop) -> bool:
    """Whether the model keeps any."""
    arcs = (np.bincount(shop.machine)[: shop.machines] ** 2).sum()
    return shop.is_real and bool(shop.real.changeover.any()) and arcs <= _MOST_ARCS


def left_out(shop: Shop) -> list[str]:
    if not shop.is_real:
        return []
    is_dropped = bool(shop.real.changeover.any()) and not has_changeovers(shop)
    return ["shifts"] * bool(len(shop.real.calendars.periods)) + ["changeovers"] * is_dropped


class _News:
    """What the process has said so far."""

    def __init__(self, bound: int) -> None:
        self.bound, self.is_done = bound, False
        self.plans: list[Plan] = []
        self.ended = threading.Event()


class Prover:
    """It seeks a schedule whose value is under `below`, and works only inside `work`."""

    def __init__(self, shop: Shop, least: int, below: int, seed: int, threads: int) -> None:
        self.news = _News(least)
        checkout = str(Path(__file__).parents[3])
        paths = os.pathsep.join(filter(None, (checkout, os.environ.get("PYTHONPATH"))))
        self._process = subprocess.Popen(
            _COMMAND,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": paths, "NUMBA_DISABLE_JIT": "1"},
            process_group=0 if os.name == "posix" else None,  # Ctrl-C is for us to handle
        )
        self.close = weakref.finalize(self, self._process.kill)
        task = pickle.dumps((shop, least, below, seed, threads))
        threading.Thread(target=_talk, args=(self._process, task, self.news), daemon=True).start()

    def work(self, seconds: float) -> None:
        self._signal("SIGCONT")
        self.news.ended.wait(seconds)
        self._signal("SIGSTOP")

    def _signal(self, name: str) -> None:
        if hasattr(signal, name):  # Windows cannot pause a process
            self._process.send_signal(getattr(signal, name))


def _talk(process: "subprocess.Popen[bytes]", task: bytes, news: _News) -> None:
    assert process.stdin is not None and process.stdout is not None
    with suppress(OSError, ValueError), process:
        process.stdin.write(task)
        process.stdin.flush()
        for line in process.stdout:
            said = json.loads(line)
            news.bound = max(news.bound, said.get("bound", 0))
            if "plan" in said:
                news.plans.append(Plan(*map(ints, said["plan"])))
            if said.get("is_done"):
                news.is_done = True
                break
    news.ended.set()
