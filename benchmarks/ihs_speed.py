"""The speed of `ihs` against a tidy plain-Python decoder, and the time that compiling takes."""

import os
import subprocess
import sys
import tempfile
from time import perf_counter

import ihs
from ihs.search.params import PAPER_HARMONIES
from ihs.studies.trace import Tracer

Options = list[list[tuple[int, int]]]
_WARM_UP = (
    "import time; from ihs.search.warmup import warm_up; began = time.perf_counter(); "
    "warm_up({!r}); print(time.perf_counter() - began)"
)


def plain_decode(
    options: Options, first: list[int], machines: int, mss: list[int], oss: list[int]
) -> int:
    busy: list[list[tuple[int, int]]] = [[] for _ in range(machines)]
    next_operation, ready = first.copy(), [0] * len(first)
    for job in oss:
        operation = next_operation[job]
        next_operation[job] += 1
        machine, time = options[operation][mss[operation]]
        start, place = ready[job], 0
        for begins, ends in busy[machine]:
            if start + time <= begins:
                break
            if ends > start:
                start = ends
            place += 1
        busy[machine].insert(place, (start, start + time))
        ready[job] = start + time
    return max(ready)


def plain_seconds_each(instance: ihs.Instance) -> float:
    tracer = Tracer(instance, ihs.Params(), seed=1)
    options = [
        sorted((instance.machines.index(name), int(time)) for name, time in times.items())
        for _, _, times in instance.operations()
    ]
    first = tracer.shop.first_operation[:-1].tolist()
    harmonies = [(h.mss.tolist(), h.oss.tolist(), h.makespan) for h in tracer.memory()] * 100
    began = perf_counter()
    for mss, oss, makespan in harmonies:
        if plain_decode(options, first, len(instance.machines), mss, oss) != makespan:
            raise AssertionError("The two decoders disagree.")
    return (perf_counter() - began) / len(harmonies)


def main() -> None:
    instance = ihs.read("mk10")
    ours = ihs.solve(instance, threads=1).seconds
    plain = plain_seconds_each(instance) * PAPER_HARMONIES
    print(
        f"MK10: a run takes {ours:.1f} s, and plain decoding alone {plain / ours:.0f} times that."
    )
    for method in ("ihs", "hybrid"):
        with tempfile.TemporaryDirectory() as cache:
            command = [sys.executable, "-c", _WARM_UP.format(method)]
            env = os.environ | {"NUMBA_CACHE_DIR": cache}
            cold, warm = (float(subprocess.check_output(command, env=env)) for _ in range(2))
        print(f"{method}: the first compile takes {cold:.1f} s, and loading it later {warm:.1f} s.")


if __name__ == "__main__":
    main()
