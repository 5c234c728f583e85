"""`hybrid` for 10 s on classic, very large and real job shops.

Usage: python -m benchmarks.job_shops [NAME ...]
"""

import sys
from statistics import fmean

import ihs
from benchmarks.common import confirmed, show
from ihs.formats.library import entries

NAMES = (
    "abz7", "swv01", "swv06", "swv11", "yn01", "ta01", "ta11", "ta21", "ta41",
    "lta41", "ko13", "mt00", "mt03",
)  # fmt: skip
SEEDS = (1, 2, 3)


def main(names: list[str]) -> None:
    rows = []
    for name in names or NAMES:
        shop, known = ihs.read(name), entries()[name].upper
        results = [ihs.solve(shop, "hybrid", seed=seed, time_limit=10) for seed in SEEDS]
        mean = fmean(confirmed(shop, result.schedule) for result in results)
        proven, slowest = (
            sum(r.status == "optimal" for r in results),
            max(r.seconds for r in results),
        )
        rows.append([name, known, round(100 * (mean / known - 1), 2), proven, round(slowest, 2)])
    show(["Instance", "Best known", "Mean above it (%)", "Runs proven", "Longest (s)"], rows)


if __name__ == "__main__":
    main(sys.argv[1:])
