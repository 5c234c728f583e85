"""The exact search on twelve operations that can each use any machine, which is its worst case."""

import time
from itertools import product
from statistics import median

from benchmarks.common import confirmed, show
from benchmarks.random_shops import free_shop
from ihs.model.arrays import Flattened
from ihs.model.bounds import bound_of
from ihs.model.exact.optimum import optimum
from ihs.model.goals import GOALS

SHAPES = ([3] * 4, [2] * 6, [2] * 2 + [1] * 8, [1] * 12)
MACHINES, SEEDS, EITHER = (2, 3, 5), (1, 2), (False, True)


def main() -> None:
    rows = []
    for sizes in SHAPES:
        seconds, proven = [], []
        for traits, goal in product(product(MACHINES, SEEDS, EITHER, EITHER), GOALS):
            shop = free_shop(sizes, *traits)
            flat = Flattened(shop, goal=goal)
            least, began = bound_of(flat.shop).goal, time.perf_counter()
            found = optimum(flat.shop, least)
            seconds.append(time.perf_counter() - began)
            if found:
                confirmed(shop, flat.schedule(found.plan))
                proven.append(seconds[-1])
        counts = [len(seconds), len(proven), sum(own <= 1 for own in proven)]
        rows.append([len(sizes), *counts, round(median(seconds), 2), round(max(seconds), 1)])
    show(["Jobs", "Searches", "Proven", "Within 1 s", "Median (s)", "Longest (s)"], rows)


if __name__ == "__main__":
    main()
