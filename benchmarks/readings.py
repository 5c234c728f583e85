"""Our two readings of the paper on MK01 to MK10, at its settings and with seeds 1 to 10."""

from statistics import fmean

import ihs
from benchmarks.common import BRANDIMARTE, show
from ihs.formats.library import entries
from ihs.host import usable_cores
from ihs.studies.claims import best, mean
from ihs.studies.experiments import Contender, Experiment, in_order, run_trials
from ihs.studies.statistics import grouped, rank_test

METHODS = ("ihs", "ihs-critical")


def main() -> None:
    shops, contenders = [*map(ihs.read, BRANDIMARTE)], [Contender(name, name) for name in METHODS]
    trials = Experiment(instances=shops, contenders=contenders).trials()
    runs = in_order([run for ended in run_trials(trials, usable_cores()) for run in ended], trials)
    rows = [
        [shop, *(f"{best(own)} / {mean(own):g}" for own in by.values()), rank_test(by)]
        for shop, by in grouped(runs).items()
    ]
    show(["Shop", *METHODS, "Test"], rows)
    for method in METHODS:
        own = [run for run in runs if run.method == method]
        excess = fmean(run.makespan / entries()[run.instance].upper - 1 for run in own)
        print(f"{method}: {excess:.2%} over the best known, {sum(r.seconds for r in own):.0f} s.")


if __name__ == "__main__":
    main()
