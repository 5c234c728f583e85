"""The paper's claims, what a set of runs measures of each, and a verdict."""

import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from statistics import fmean, median
from typing import NamedTuple, TypeAlias

from ihs.search.run import Request
from ihs.studies.experiments import Run, Trial
from ihs.studies.statistics import grouped
from ihs.studies.trace import first_diversity

HOLDS, FAILS, OPEN = "Holds", "Does not hold", "Too few runs to tell"
#: The best of 30 runs of HHS: Yuan, Xu and Yang, Applied Soft Computing 13 (2013), table 8.
HHS = {
    f"mk{n:02}": best for n, best in enumerate((40, 26, 204, 60, 172, 58, 139, 523, 307, 205), 1)
}
_PAPER_RUNS, _FEWEST_RUNS = 10, 3
#: With fewer runs than the paper's, a verdict must survive this share of so many redraws of them.
_SURE, _REDRAWS = 0.9, 200

#: By shop, the runs of each contender. The first is the one that the paper favours.
Runs: TypeAlias = Mapping[str, Sequence[Sequence[Run]]]
Measure: TypeAlias = Callable[[Sequence[Run]], float]


class Finding(NamedTuple):
    claim: str
    measured: str
    verdict: str


class _Outcome(NamedTuple):
    claim: str
    measured: str
    holds: bool


def best(runs: Sequence[Run]) -> float:
    return min(run.makespan for run in runs)


def mean(runs: Sequence[Run]) -> float:
    return round(fmean(run.makespan for run in runs), 2)


def _pair(runs: Runs, measure: Measure) -> tuple[float, float]:
    ours, other = (fmean(measure(shop[side]) for shop in runs.values()) for side in (0, 1))
    return ours, other


def _mixed_start(runs: Runs, spread: Callable[[Run], float]) -> Iterator[_Outcome]:
    a, b = _pair(runs, lambda own: fmean(run.first_best for run in own))
    yield _Outcome("The mixed start has the better first best.", f"{a:.1f} against {b:.1f}.", a < b)
    a, b = _pair(runs, lambda own: fmean(map(spread, own)))
    words = f"Two first harmonies differ in {a:.0%} of their notes, against {b:.0%}."
    yield _Outcome("It has more diversity.", words, a > b)
    level = max(run.makespan for shop in runs.values() for own in shop for run in own)
    a, b = _pair(
        runs,
        lambda own: median(next(p.evaluations for p in r.curve if p.best <= level) for r in own),
    )
    words = f"{a:,.0f} harmonies to reach {level}, against {b:,.0f} (medians)."
    yield _Outcome("It converges faster.", words, a < b)


def _many_harmonies(runs: Runs, _: object) -> Iterator[_Outcome]:
    a, b = _pair(runs, lambda own: median(run.evaluations_to_best for run in own))
    words = "{:,.0f} against {:,.0f} (medians). Its mean is {:g}, against {:g}."
    claim = "NHM 50 reaches its best after fewer harmonies than NHM 1."
    yield _Outcome(claim, words.format(a, b, *_pair(runs, mean)), a < b)


def _mutation(runs: Runs, _: object) -> Iterator[_Outcome]:
    for measure, claimed in ((mean, 7), (best, 4)):
        gains = [measure(without) - measure(with_it) for with_it, without in runs.values()]
        better, worse = sum(gain > 0 for gain in gains), sum(gain < 0 for gain in gains)
        yield _Outcome(
            f"With mutation the {measure.__name__} is never worse, and better on {claimed} of 10.",
            f"Better on {better} of {len(gains)}, and worse on {worse}.",
            worse == 0 and 10 * better >= claimed * len(gains),
        )
    if runs.keys() == HHS.keys():
        level = sum(best(shop[0]) <= HHS[name] for name, shop in runs.items())
        yield _Outcome("The best equals that of HHS on 7.", f"On {level}.", level >= 7)


def _unbeaten(runs: Runs, measure: Measure) -> int:
    return sum(measure(shop[0]) == min(map(measure, shop)) for shop in runs.values())


def _rivals(runs: Runs, _: object) -> Iterator[_Outcome]:
    wins = _unbeaten(runs, best)
    words = f"On {wins} of {len(runs)}, ties included."
    yield _Outcome("IHS has the best makespan on 9 of 10.", words, 10 * wins >= 9 * len(runs))


def _factories(runs: Runs, _: object) -> Iterator[_Outcome]:
    bests, means = _unbeaten(runs, best), _unbeaten(runs, mean)
    words = (
        f"Of {len(runs)} made-up shops, its best is unbeaten on {bests} and its mean on {means}."
    )
    yield _Outcome("IHS beats other methods in best and mean.", words, bests == means == len(runs))


_CLAIMS = {
    "4.1.1": _mixed_start,
    "4.1.2": _many_harmonies,
    "4.1.3": _mutation,
    "4.2": _rivals,
    "4.3": _factories,
}


def findings(section: str, trials: Sequence[Trial], runs: Sequence[Run]) -> list[Finding]:
    """The runs are those of these trials, in their order. Some may be missing."""
    requests: dict[tuple[str, int], Request] = {
        (t.settings, t.request.seed): t.request for t in trials
    }
    spreads: dict[tuple[str, int], float] = {}

    def spread(run: Run) -> float:
        if (key := (run.settings, run.seed)) not in spreads:
            spreads[key] = first_diversity(requests[key])
        return spreads[key]

    sides = len({trial.contender for trial in trials})
    groups = {shop: list(by.values()) for shop, by in grouped(runs).items() if len(by) == sides}
    if len(groups) < len({trial.request.instance.name for trial in trials}):
        return [Finding("The claims of this section.", "Not every shop has its runs yet.", OPEN)]
    count, rng = min(len(own) for shop in groups.values() for own in shop), random.Random(0)
    outcomes = list(_CLAIMS[section](groups, spread))
    agreeing = [0] * len(outcomes)
    for _ in range(_REDRAWS * (_FEWEST_RUNS <= count < _PAPER_RUNS)):
        redrawn = {
            name: [rng.choices(own, k=len(own)) for own in shop] for name, shop in groups.items()
        }
        for place, again in enumerate(_CLAIMS[section](redrawn, spread)):
            agreeing[place] += again.holds == outcomes[place].holds
    return [
        Finding(
            claim,
            measured,
            (FAILS, HOLDS)[holds] if count >= _PAPER_RUNS or agreed >= _SURE * _REDRAWS else OPEN,
        )
        for (claim, measured, holds), agreed in zip(outcomes, agreeing, strict=True)
    ]
