"""The dispatching rules on shops of 5,000 operations: the slowest one's time, and the best one."""

from benchmarks.common import show
from benchmarks.real_shops import factory
from ihs.model.generate import random_shop
from ihs.studies.rules import all_rules


def main() -> None:
    rows = []
    for shop in (
        random_shop(250, 50, 20, 3, seed=1),
        random_shop(2500, 5, 2, 3, seed=1),
        factory(5000),
    ):
        results = all_rules(shop)
        slowest, best = round(max(result.seconds for result in results), 1), results[0]
        kind = f"{shop.size}{', with shifts and changeovers' * bool(shop.shifts)}"
        rows.append([kind, slowest, f"{best.makespan} ({best.method})"])
    show(["Shop", "The slowest rule (s)", "The best makespan"], rows)


if __name__ == "__main__":
    main()
