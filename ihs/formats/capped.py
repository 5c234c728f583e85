"""Run a program with a cap on its memory, also on systems that cannot set one."""

import subprocess
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from time import monotonic

import psutil

_WATCH_SECONDS = 0.01


def run_capped(
    command: Sequence[str], data: bytes, most_bytes: int, seconds: float
) -> "subprocess.CompletedProcess[bytes]":
    """Feed it the data. Raises MemoryError or TimeoutError if it had to be ended."""
    pipe, deadline = subprocess.PIPE, monotonic() + seconds
    with (
        subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe) as child,
        ThreadPoolExecutor(1) as pool,
    ):
        talk = pool.submit(child.communicate, data)
        try:
            while not wait([talk], _WATCH_SECONDS).done:
                if _memory_of(child.pid) > most_bytes:
                    raise MemoryError
                if monotonic() > deadline:
                    raise TimeoutError
        finally:
            child.kill()
        return subprocess.CompletedProcess(command, child.wait(), *talk.result())


def _memory_of(pid: int) -> int:
    with suppress(psutil.Error):  # it has just ended
        process = psutil.Process(pid)
        # On Windows, an environment's python.exe only starts the real one, which ends with it.
        family = [process, *process.children()] if psutil.WINDOWS else [process]
        return sum(member.memory_info().rss for member in family)
    return 0
