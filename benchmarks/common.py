"""What the benchmarks share. They read instances through the library: see IHS_LIBRARY."""

from collections.abc import Sequence
from pathlib import Path

import ihs
from ihs.formats.text_tables import markdown_table

ROOT = Path(__file__).parent.parent
BRANDIMARTE = [f"mk{number:02}" for number in range(1, 11)]
CORE = (
    "mk05", "mk06", "mk07", "mk10", "mk13", "mk15", "01a", "08a", "13a", "18a",
    "seti5xyz", "med03_1", "lar04_1", "la40-edata", "la38-rdata", "la29-vdata",
)  # fmt: skip


def show(titles: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    print(markdown_table(titles, rows), flush=True)


def confirmed(instance: ihs.Instance, schedule: ihs.Schedule) -> float:
    """A schedule's makespan, once the checker has passed it."""
    if violations := ihs.check(instance, schedule):
        raise AssertionError(f"{instance.name}: {violations[0]}")
    return schedule.makespan
