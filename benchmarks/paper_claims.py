"""The paper's experiments at full size, and the quality of `ihs` at the paper's settings."""

import sys
from collections.abc import Iterable
from dataclasses import replace
from statistics import fmean, median

import ihs
from benchmarks.common import BRANDIMARTE, show
from ihs.host import usable_cores
from ihs.studies.experiments import Run, in_order, run_trials
from ihs.studies.paper import SECTIONS
from ihs.studies.statistics import grouped, rank_test
from ihs.studies.trace import Tracer

#: The best of 30 runs of HHS: Yuan, Xu and Yang, Applied Soft Computing 13 (2013), table 8.
HHS = dict(zip(BRANDIMARTE, (40, 26, 204, 60, 172, 58, 139, 523, 307, 205), strict=True))

Groups = dict[str, dict[str, list[Run]]]


def run(number: str) -> Groups:
    """Runs end at the lower bound here, which saves time and changes no figure below."""
    section = SECTIONS[number]
    contenders = [
        c._replace(params=replace(c.params, stop_at_bound=True)) for c in section.contenders
    ]
    shops = [ihs.read(name) for name in section.shops]
    trials = section._replace(contenders=contenders).experiment(shops, classroom=False).trials()
    groups = grouped(
        in_order([r for ended in run_trials(trials, usable_cores()) for r in ended], trials)
    )
    print(f"## {number} {section.title}: best / mean of ten seeds\n")
    rows = [
        [shop, *(f"{best(own)} / {mean(own):g}" for own in by.values())]
        for shop, by in groups.items()
    ]
    show(["Shop", *(contender.label for contender in contenders)], rows)
    return groups


def best(runs: Iterable[Run]) -> float:
    return min(run.makespan for run in runs)


def mean(runs: Iterable[Run]) -> float:
    return round(fmean(run.makespan for run in runs), 2)


def convergence(contenders: dict[str, list[Run]]) -> None:
    """Harmonies are counted up to a makespan that every run reaches, and to each run's own best."""
    level = max(run.makespan for own in contenders.values() for run in own)
    rows = [
        [
            label,
            round(fmean(run.first_best for run in own), 1),
            median(next(p.evaluations for p in run.curve if p.best <= level) for run in own),
            median(run.evaluations_to_best for run in own),
        ]
        for label, own in contenders.items()
    ]
    show(["", "First best", f"Median harmonies to {level}", "Median harmonies to own best"], rows)
    print(rank_test(contenders), "\n")


def main(numbers: list[str]) -> None:
    for number in numbers or SECTIONS:
        groups = run(number)
        if number in ("4.1.1", "4.1.2"):
            convergence(*groups.values())
        if number == "4.1.1":
            for label, _, params in SECTIONS[number].contenders:
                spread = fmean(
                    Tracer(ihs.read("mk02"), params, s).diversity() for s in range(1, 11)
                )
                print(f"{label}: the first memory's diversity is {spread:.0%}.")
        if number == "4.1.3":
            for measure in (mean, best):
                gains = [
                    measure(b) - measure(a) for a, b in (by.values() for by in groups.values())
                ]
                better, worse = sum(gain > 0 for gain in gains), sum(gain < 0 for gain in gains)
                print(
                    f"With mutation the {measure.__name__} is better on {better}, worse on {worse}."
                )
            level = sum(best(by["With mutation"]) <= HHS[shop] for shop, by in groups.items())
            print(f"The best equals that of HHS on {level}.")
        if number in ("4.2", "4.3"):
            for measure in (best, mean):
                wins = sum(
                    measure(by["IHS"]) == min(map(measure, by.values())) for by in groups.values()
                )
                print(f"No rival beats IHS's {measure.__name__} on {wins} of {len(groups)}.")
        print(flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
