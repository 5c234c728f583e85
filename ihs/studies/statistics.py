"""Sum up the runs of an experiment, and test whether the contenders really differ."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from statistics import fmean, median
from typing import NamedTuple

from ihs.model.goals import GOALS, MAKESPAN
from ihs.model.times import Time
from ihs.studies.experiments import Run
from ihs.studies.permutations import p_value

_SIGNIFICANCE = 0.05
_FEWEST_RUNS = 3


class Summary(NamedTuple):
    shop: str
    contender: str
    runs: int
    best: Time
    mean: float
    worst: Time
    deviation: float | None  # of the mean from the best known, in per cent
    first_best: float
    harmonies_to_best: int  # the median
    seconds: float


TITLES = (
    "Shop", "Contender", "Runs", "Best", "Mean", "Worst", "Over best known (%)",
    "First best", "Harmonies to best", "Seconds",
)  # fmt: skip


def grouped(runs: Sequence[Run]) -> dict[str, dict[str, list[Run]]]:
    """The runs by shop and contender, in the order in which they come."""
    groups: dict[str, dict[str, list[Run]]] = defaultdict(lambda: defaultdict(list))
    for run in runs:
        groups[run.instance][run.contender].append(run)
    return {shop: dict(contenders) for shop, contenders in groups.items()}


def summarise(runs: Sequence[Run], best_known: Mapping[str, Time]) -> list[Summary]:
    rows = []
    for shop, contenders in grouped(runs).items():
        for contender, own in contenders.items():
            scores = [run.score for run in own]
            known = best_known.get(shop) if own[0].goal == MAKESPAN else None
            rows.append(
                Summary(
                    shop=shop,
                    contender=contender,
                    runs=len(own),
                    best=min(scores),
                    mean=round(fmean(scores), 2),
                    worst=max(scores),
                    deviation=round(100 * (fmean(scores) / known - 1), 2) if known else None,
                    first_best=round(fmean(run.first_best for run in own), 2),
                    harmonies_to_best=round(median(run.evaluations_to_best for run in own)),
                    seconds=round(fmean(run.seconds for run in own), 2),
                )
            )
    return rows


def rank_test(runs: Mapping[str, Sequence[Run]]) -> str:
    """Compare the contenders' values on one shop, and say in a sentence what that shows."""
    from scipy import stats  # a second of start-up that other work can spare

    samples = {contender: [run.score for run in own] for contender, own in runs.items()}
    if len(samples) < 2 or min(map(len, samples.values())) < _FEWEST_RUNS:
        return f"A rank test needs two contenders with at least {_FEWEST_RUNS} runs each."
    values = [value for sample in samples.values() for value in sample]
    if len(set(values)) == 1:
        measure = GOALS[next(iter(runs.values()))[0].goal].measure.lower()
        return f"Every run gave the same {measure}, so there is no difference to test."
    rank = dict(zip(values, stats.rankdata(values), strict=True))
    p = p_value(tuple(tuple(rank[value] for value in own) for own in samples.values()))
    name = "Mann-Whitney U" if len(samples) == 2 else "Kruskal-Wallis"
    opening = f"{name} test, p {'< 0.001' if p < 0.001 else f'= {p:.3f}'}:"
    if p >= _SIGNIFICANCE:
        return f"{opening} chance alone could well give differences like these."
    leader = min(samples, key=lambda contender: fmean(rank[value] for value in samples[contender]))
    return f"{opening} the differences are unlikely to be chance, and {leader} ranks best."
