"""The exact search on operations that can each use any machine, which is its worst case."""

import time
from dataclasses import replace
from datetime import datetime
from itertools import product
from statistics import median

from benchmarks.common import confirmed, show
from benchmarks.random_shops import free_shop
from ihs import Clock, Instance, Shift
from ihs.model.arrays import Flattened
from ihs.model.bounds import bound_of
from ihs.model.exact.optimum import optimum
from ihs.model.goals import GOALS

SHAPES = ([3] * 4, [2] * 6, [2] * 2 + [1] * 8, [1] * 12)
MACHINES, SEEDS, EITHER = (2, 3, 5), (1, 2), (False, True)


def timed(shop: Instance, goal: str) -> tuple[float, bool]:
    """The seconds that the search takes, and whether it proves an optimum."""
    flat = Flattened(shop, goal=goal)
    least, began = bound_of(flat.shop).goal, time.perf_counter()
    found = optimum(flat.shop, least)
    seconds = time.perf_counter() - began
    if found:
        confirmed(shop, flat.schedule(found.plan))
    return seconds, found is not None


def main() -> None:
    rows = []
    for sizes in SHAPES:
        shops = [free_shop(sizes, *traits) for traits in product(MACHINES, SEEDS, EITHER, EITHER)]
        searches = [timed(shop, goal) for shop in shops for goal in GOALS]
        seconds = [own for own, _ in searches]
        proven = [own for own, is_proven in searches if is_proven]
        counts = [len(seconds), len(proven), sum(own <= 1 for own in proven)]
        rows.append([len(sizes), *counts, round(median(seconds), 2), round(max(seconds), 1)])
    show(["Jobs", "Searches", "Proven", "Within 1 s", "Median (s)", "Longest (s)"], rows)
    largest = replace(
        free_shop([1] * 14, 14, 1, are_alike=False, changes_over=True),
        clock=Clock(datetime(2027, 1, 4, 6), "hour"),
        shifts=[Shift("6:00", "22:00")],
    )
    longest = max(timed(largest, goal)[0] for goal in GOALS)
    print(f"14 jobs on 14 machines with shifts take up to {longest:.1f} s.")


if __name__ == "__main__":
    main()
