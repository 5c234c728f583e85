"""How often dealing the ranks out at random sets the contenders as far apart as they are.

The usual approximations overstate the evidence where runs are few and tie, as they mostly do here.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ihs.model.arrays import Floats

_MOST_COUNTED_RUNS = 100
_DEALS = 9_999


@lru_cache(maxsize=64)
def p_value(ranks: tuple[tuple[float, ...], ...]) -> float:
    """Exact for two contenders with up to 100 runs in all, or where there are few deals."""
    from scipy import stats  # a second of start-up that other work can spare

    if len(ranks) == 2 and sum(map(len, ranks)) <= _MOST_COUNTED_RUNS:
        return _counted(*ranks)
    test = stats.permutation_test(
        ranks, _spread, n_resamples=_DEALS, batch=500, alternative="greater", rng=0
    )
    return float(test.pvalue)


def _spread(*ranks: Floats, axis: int) -> Floats:
    """The part of Kruskal and Wallis's H that differs between deals."""
    return np.sum([own.sum(axis) ** 2 / own.shape[axis] for own in ranks], axis=0)  # type: ignore[no-any-return]


def _counted(one: Sequence[float], other: Sequence[float]) -> float:
    """Count the deals by the first contender's sum. SciPy's exact test allows no ties."""
    doubled = [round(2 * rank) for rank in (*one, *other)]  # tied ranks may end in a half
    ways = np.zeros((len(one) + 1, sum(doubled) + 1))  # by count and sum
    ways[0, 0] = 1
    for rank in doubled:
        ways[1:, rank:] += ways[:-1, :-rank].copy()
    expected = len(one) * (len(doubled) + 1)
    distance = np.abs(np.arange(ways.shape[1]) - expected)
    return float(ways[-1, distance >= abs(2 * sum(one) - expected)].sum() / ways[-1].sum())
