"""Do an update's time and the shop file's size stay level over a year of careless mornings?"""

from statistics import median
from time import perf_counter

import ihs
from benchmarks.shop_floor import ShopFloor
from ihs.formats.instance_json import write_instance_json

MACHINES, MORNINGS, SPAN, REPLAN_SECONDS = 33, 250, 50, 0.2


def main() -> None:
    floor, rows = ShopFloor(MACHINES, seed=1, seconds=REPLAN_SECONDS), []
    unused = []
    print("Mornings  Orders so far  Operations in the shop  Update (s)  File (kB)  Rows not used")
    for morning in range(1, MORNINGS + 1):
        floor.pin_something()
        files = floor.work_a_day()
        content = write_instance_json(floor.shop)
        began = perf_counter()
        floor.shop = ihs.read(content)
        news = floor.read(files)
        floor.adopt(news.scenario)
        content = write_instance_json(floor.shop)
        rows.append((floor.shop.operation_count, perf_counter() - began, len(content) / 1000))
        unused.append(len(news.unmatched))
        if morning % SPAN == 0:
            operations, seconds, size = map(median, zip(*rows[-SPAN:], strict=True))
            print(
                f"{morning - SPAN + 1:>3}-{morning:<4} {len(floor.orders):>14,} "
                f"{operations:>23.0f} {seconds:>11.2f} {size:>10.0f} {sum(unused[-SPAN:]):>14}"
            )


if __name__ == "__main__":
    main()
