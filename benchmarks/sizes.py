"""How reading and the pages grow from 500 to 5,000 operations, and how soon limits refuse."""

import tracemalloc
from collections.abc import Callable
from functools import partial
from time import perf_counter

from streamlit.testing.v1 import AppTest

import ihs
from benchmarks.common import ROOT, show
from ihs.formats.reading import Reading
from ihs.formats.shop_files import SHOP_FORMATS
from ihs.formats.sources import Source
from ihs.model.generate import random_shop


def cost(work: Callable[[], object]) -> tuple[float, float]:
    """The best seconds of seven, and the peak of Python's memory."""
    times = []
    for _ in range(7):
        began = perf_counter()
        work()
        times.append(perf_counter() - began)
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(times), peak


def tasks(shop: ihs.Instance) -> dict[str, Callable[[], object]]:
    files = {entry.title: entry.write(shop) for entry in SHOP_FORMATS.values()}
    work: dict[str, Callable[[], object]] = {
        f"Reading {name}": partial(ihs.read, data) for name, data in files.items()
    }
    for page in ("instance", "schedule"):
        app = AppTest.from_file(ROOT / "streamlit_app.py", default_timeout=60).run()
        workspace = app.session_state["workspace"]
        workspace.switch_to(Source(Reading(shop, "Generated")))
        workspace.work.add_run(ihs.solve(shop, "hybrid", time_limit=0.2))
        work[f"{page.capitalize()} page"] = app.switch_page(f"pages/{page}.py").run
    return work


def planner_rows(count: int) -> bytes:
    rows = (
        f"\n{4000 + n // 8},Part {n // 8 % 50},{20 + n // 8 % 90},{13 + n // 8 % 15}.01.2027,"
        f"{10 * (1 + n % 8)},Centre {n * 7 % 20},10,0.{1 + n % 9}"
        for n in range(count)
    )
    titles = "Order,Part,Qty,Due date,Op,Work centre,Setup (min),Run (min per piece)"
    return (titles + "".join(rows)).encode()


def refusal_seconds(text: str, *others: str) -> float:
    began = perf_counter()
    try:
        ihs.read(text.encode(), with_files=[other.encode() for other in others])
    except ihs.InputError as error:
        if "limit" in str(error):
            return round(perf_counter() - began, 2)
    raise AssertionError("The file was not refused for its size.")


def main() -> None:
    small, large = (tasks(random_shop(jobs, 50, 20, 3, seed=1)) for jobs in (25, 250))
    rows = []
    for name in small:
        (time, memory), (more_time, more_memory) = cost(small[name]), cost(large[name])
        rows.append(
            [name, round(more_time, 2), round(more_time / time, 1), round(more_memory / memory, 1)]
        )
    show(["", "Seconds at 5,000", "Time against 500", "Memory against 500"], rows)

    few, many = (
        cost(partial(ihs.read, planner_rows(count), plan_start="2027-01-04"))[0]
        for count in (2_000, 20_000)
    )
    show(
        ["A planner's CSV", "Seconds", "Against 2,000 rows"],
        [["20,000 rows", round(many, 2), round(many / few, 1)]],
    )

    options = " ".join(f"{machine} 5" for machine in range(1, 100))
    header = "Job,Operation," + ",".join(f"M{machine}" for machine in range(99))
    too_large = {
        "A header that claims a billion jobs": "1000000000 5\n1 1 1 1\n",
        "FJSP text, 990,000 options": "10000 99\n" + f"1 99 {options}\n" * 10_000,
        "Wide CSV, 1,980,000 options": header
        + "".join(f"\n{j},1" + ",5" * 99 for j in range(20_000)),
        "Long CSV, 300,000 operations": "Job,Operation,Machine,Time"
        + "".join(f"\n{j},1,1,1" for j in range(300_000)),
        "JSON, nested a million deep": "[" * 10**6,
    }
    routing = "Part,Op,Machine,Time" + "".join(f"\nShaft,{n},Saw,1" for n in range(1, 5_001))
    joined = {
        "A join of 5,000 orders with 5,000 steps": "Order,Part"
        + "".join(f"\nO{n},Shaft" for n in range(5_000)),
        "A count of a billion machines": "Machine,Count\nSaw,1000000000",
    }
    show(
        ["Refusing", "Seconds"],
        [[name, refusal_seconds(text)] for name, text in too_large.items()]
        + [[name, refusal_seconds(routing, text)] for name, text in joined.items()],
    )


if __name__ == "__main__":
    main()
