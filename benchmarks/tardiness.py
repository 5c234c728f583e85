"""Weighted tardiness on la01 to la40: `hybrid` and CP-SAT, 10 s each, against published values.

Usage: python -m benchmarks.tardiness FOLDER, which holds tardiness.csv and la/la01.txt and so on.
"""

import csv
import sys
from pathlib import Path
from statistics import fmean

import ihs
from benchmarks.common import show
from benchmarks.cp_sat import cp_sat_tardiness
from benchmarks.real_shops import with_due_dates

SECONDS = 10


def main(folder: Path) -> None:
    deviations = []
    for row in csv.DictReader((folder / "tardiness.csv").read_text().splitlines()):
        shop = with_due_dates(ihs.read(folder / "la" / f"{row['instance']}.txt"))
        ours = ihs.solve(shop, "hybrid", time_limit=SECONDS, goal="tardiness").value
        peer = min(cp_sat_tardiness(shop, SECONDS, lns_only) for lns_only in (False, True))
        print(row["instance"], row["published"], ours, peer, flush=True)
        deviations.append([100 * (value / int(row["published"]) - 1) for value in (ours, peer)])
    rows = []
    for title, part in (
        ("la01-la20", deviations[:20]),
        ("la21-la40", deviations[20:]),
        ("All", deviations),
    ):
        columns = list(zip(*part, strict=True))
        means = [round(fmean(max(0, each) for each in column), 2) for column in columns]
        rows.append([title, *means, sum(each < 0 for each in columns[0])])
    show(["Instances", "hybrid (%)", "CP-SAT (%)", "hybrid below the published"], rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
