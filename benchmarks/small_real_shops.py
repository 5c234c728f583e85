"""200 small shops with every feature, under every goal, against a full enumeration."""

import ihs
from benchmarks.common import confirmed, show
from benchmarks.enumeration import GOALS, Twin
from benchmarks.random_shops import real_shop
from ihs.search.methods import METHODS

SHOPS = 200
SECONDS = 0.5


def main() -> None:
    counts = {goal: [0, 0, 0, 0] for goal in GOALS}
    for seed in range(SHOPS):
        shop = real_shop(seed)
        for goal, (value, _, makespan) in Twin(shop).optima().items():
            result = ihs.solve(shop, "hybrid", time_limit=SECONDS, goal=goal)
            assert result.value >= value, f"Shop {seed} beats its enumeration under {goal}."
            is_best = result.value == value
            found = (
                is_best,
                is_best and result.makespan == makespan,
                result.bound == value,
                result.bound > value,
            )
            counts[goal] = [count + one for count, one in zip(counts[goal], found, strict=True)]
            for method in METHODS.keys() - {"hybrid"}:
                confirmed(shop, ihs.solve(shop, method, iterations=5, goal=goal).schedule)
    titles = [
        "Goal",
        "Optimum found",
        "With the least makespan",
        "Bound meets it",
        "Bound above it",
    ]
    show(titles, [[goal, *row] for goal, row in counts.items()])


if __name__ == "__main__":
    main()
