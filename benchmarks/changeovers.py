"""`hybrid` after 2 s on FJSP files with changeover matrices.

Usage: python -m benchmarks.changeovers FOLDER
"""

import sys
from pathlib import Path

import ihs
from benchmarks.common import show

SEEDS = (1, 2, 3)


def main(folder: Path) -> None:
    rows = []
    for file in sorted(folder.glob("*.fjs")):
        shop = ihs.read(file)
        found = [ihs.solve(shop, "hybrid", time_limit=2, seed=seed).makespan for seed in SEEDS]
        rows.append([file.stem, *found])
    show(["File", *(f"Seed {seed}" for seed in SEEDS)], rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
