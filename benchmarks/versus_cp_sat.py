"""`hybrid` after 1 s and 10 s against CP-SAT after 10 s and 60 s, on the 16 core instances."""

from statistics import fmean

from matplotlib import pyplot

import ihs
from benchmarks.common import CORE, ROOT, show
from benchmarks.cp_sat import cp_sat_at_its_best
from benchmarks.records import solve_and_keep
from ihs.formats.library import entries

SEEDS = (1, 2, 3)
COLUMNS = ("hybrid, 1 s", "hybrid, 10 s", "CP-SAT, 10 s", "CP-SAT, 60 s")


def measure(name: str) -> list[float]:
    """Mean makespans. CP-SAT's minute has only the first seed."""
    ours = [fmean(solve_and_keep(name, seconds, seed) for seed in SEEDS) for seconds in (1, 10)]
    peer = fmean(cp_sat_at_its_best(ihs.read(name), 10, seed) for seed in SEEDS)
    patient = cp_sat_at_its_best(ihs.read(name), 60, SEEDS[0])
    print(name, *ours, peer, patient, flush=True)
    return [*ours, peer, patient]


def draw(deviations: dict[str, list[float]]) -> None:
    names = sorted(deviations, key=lambda name: deviations[name][2])
    figure, axes = pyplot.subplots(figsize=(8, 3.6), layout="constrained")
    for column, colour, shift in ((2, "#E8871E", -0.2), (0, "#2F7ED8", 0.2)):
        values = [max(0, deviations[name][column]) for name in names]
        places = [place + shift for place in range(len(names))]
        bars = axes.bar(places, values, 0.4, color=colour, label=COLUMNS[column])
        labels = [f"{value:.1f}" for value in values]
        axes.bar_label(bars, labels, fontsize=7.5, rotation=90, padding=2)
    axes.margins(x=0.01, y=0.14)
    axes.set_xticks(range(len(names)), names, rotation=40, ha="right")
    axes.set_ylabel("Over the best known (%)")
    axes.set_title("Makespan on 16 standard instances, mean of three seeds; lower is better")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, loc="upper left")
    figure.savefig(ROOT / "docs" / "images" / "versus-cp-sat.png", dpi=130)


def report(means: dict[str, list[float]]) -> None:
    known = {name: entries()[name].upper for name in means}
    rows = [[name, known[name], *(round(mean, 1) for mean in means[name])] for name in means]
    show(["Instance", "Best known", *COLUMNS], rows)
    deviations = {name: [100 * (mean / known[name] - 1) for mean in means[name]] for name in means}
    for title, column in zip(COLUMNS, zip(*deviations.values(), strict=True), strict=True):
        print(
            f"{title}: a mean deviation of {fmean(max(0, each) for each in column):.2f} %, with "
            "a record counted as 0."
        )
    for peer in (2, 3):
        wins = sum(row[0] <= row[peer] for row in means.values())
        print(f"Our 1 s is at least as good as {COLUMNS[peer]} on {wins} of {len(means)}.")
    draw(deviations)


if __name__ == "__main__":
    report({name: measure(name) for name in CORE})
