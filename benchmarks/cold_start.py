"""The first Run on a server with one core: when it must compile, and when it has done so before."""

import asyncio
import os
import tempfile
from statistics import median

from benchmarks.classroom import one_core_server, visit
from benchmarks.common import show
from ihs.search.warmup import warm_up, warm_up_replanning

ROUNDS = 3


def first_run() -> tuple[float, float]:
    with one_core_server() as (port, _):
        return asyncio.run(visit(port, seed=1, delay=0))[:2]


def main() -> None:
    warm_up("ihs")
    warm_up_replanning()
    times: dict[str, list[tuple[float, float]]] = {"Compiled": [], "Not compiled": []}
    for _ in range(ROUNDS):
        times["Compiled"].append(first_run())
        with tempfile.TemporaryDirectory() as os.environ["NUMBA_CACHE_DIR"]:
            times["Not compiled"].append(first_run())
        del os.environ["NUMBA_CACHE_DIR"]
    rows = [
        [name, *(round(median(column), 1) for column in zip(*own, strict=True))]
        for name, own in times.items()
    ]
    show([f"Median of {ROUNDS}", "Until the curve moves (s)", "Until the end (s)"], rows)


if __name__ == "__main__":
    main()
