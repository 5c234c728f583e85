"""How far `hybrid` gets: the Brandimarte optima, threads, large shops, and the cost of a move."""

import resource
from statistics import median

import ihs
from benchmarks.common import BRANDIMARTE, confirmed, show
from benchmarks.records import solve_and_keep
from ihs.formats.library import entries
from ihs.model.generate import random_shop

SEEDS = (1, 2, 3)


def pace(instance: ihs.Instance, threads: int) -> float:
    params = ihs.Params(stop_at_bound=False)
    result = ihs.solve(instance, "hybrid", params, time_limit=3, threads=threads)
    return result.evaluations / result.seconds


def main() -> None:
    large = random_shop(250, 50, 20, flexibility=3, seed=1)
    makespan = confirmed(large, ihs.solve(large, "hybrid", time_limit=10).schedule)
    load = sum(min(times.values()) for _, _, times in large.operations()) / len(large.machines)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{large.size}, 10 s: {makespan / load - 1:.2%} over its load bound, {peak:.0f} MB.")

    for machines in (50, 5):
        small = random_shop(25, machines, 20, flexibility=3, seed=1)
        ratio = median(pace(small, 1) / pace(large, 1) for _ in range(3))
        print(f"A move in that shop costs {ratio:.1f} moves in one of {small.size}.")
    mk10 = ihs.read("mk10")
    print(f"MK10: two threads make {pace(mk10, 2) / pace(mk10, 1):.2f} times the moves of one.")

    rows = []
    for name in BRANDIMARTE:
        seconds = 60 if name == "mk10" else 10
        makespans = [solve_and_keep(name, seconds, seed) for seed in SEEDS]
        rows.append([name, entries()[name].upper, seconds, *makespans])
    show(["Instance", "Best known", "Seconds", *(f"Seed {seed}" for seed in SEEDS)], rows)


if __name__ == "__main__":
    main()
