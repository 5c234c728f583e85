"""Start servers on loopback and find the browser, for benchmarks and tests."""

import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


@contextmanager
def running(
    command: Sequence[str], port: int | None = None, **options: Any
) -> Iterator["subprocess.Popen[bytes]"]:
    """A process, once it listens on its port. It is killed afterwards."""
    quiet: dict[str, Any] = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, **quiet | options) as process:
        try:
            deadline = time.monotonic() + 300
            while port and not _is_listening(port):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"{command} did not start.")
                time.sleep(0.1)
            yield process
        finally:
            process.kill()


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def chromium_path() -> str | None:
    """None leaves Playwright to take its own."""
    return shutil.which("chromium") or shutil.which("chromium-headless-shell")


def streamlit_command(port: int, module: str = "streamlit") -> list[str]:
    flags = {"address": "127.0.0.1", "port": port, "headless": "true"}
    options = [f"--server.{name}={value}" for name, value in flags.items()]
    return [sys.executable, "-m", module, "run", "streamlit_app.py", *options]


_DASK = [sys.executable, "-m", "dask"]
_ON_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def scheduler_command(port: int) -> list[str]:
    return [*_DASK, "scheduler", "--port", str(port), *_ON_LOOPBACK]


def worker_command(port: int) -> list[str]:
    one_process = ["--nthreads", "1", "--no-nanny"]
    return [*_DASK, "worker", f"tcp://127.0.0.1:{port}", *one_process, *_ON_LOOPBACK]
