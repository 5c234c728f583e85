"""The paper's experiments at full size, and the quality of `ihs` at the paper's settings."""

import sys
from dataclasses import replace

import ihs
from benchmarks.common import show
from ihs.host import usable_cores
from ihs.studies.claims import best, findings, mean
from ihs.studies.experiments import in_order, run_trials
from ihs.studies.paper import SECTIONS
from ihs.studies.statistics import grouped


def run(number: str) -> None:
    """Runs end at the lower bound here, which saves time and changes no figure below."""
    section = SECTIONS[number]
    contenders = [
        c._replace(params=replace(c.params, stop_at_bound=True)) for c in section.contenders
    ]
    shops = [ihs.read(name) for name in section.shops]
    trials = section._replace(contenders=contenders).experiment(shops, classroom=False).trials()
    runs = in_order([r for ended in run_trials(trials, usable_cores()) for r in ended], trials)
    print(f"## {number} {section.title}: best / mean of ten seeds\n")
    rows = [
        [shop, *(f"{best(own)} / {mean(own):g}" for own in by.values())]
        for shop, by in grouped(runs).items()
    ]
    show(["Shop", *(contender.label for contender in contenders)], rows)
    show(["Claim", "Measured", "Verdict"], findings(number, trials, runs))


if __name__ == "__main__":
    for number in sys.argv[1:] or SECTIONS:
        run(number)
