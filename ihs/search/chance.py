"""Random draws that are fast in kernels and give the same stream compiled and plain."""

from typing import TypeAlias

import numpy as np

from ihs.jit import jitable
from ihs.model.arrays import Ids

Rng: TypeAlias = np.random.Generator


@jitable
def below(rng: Rng, count: int) -> int:
    """A whole number from 0 to count - 1, many times faster than `rng.integers`."""
    return int(rng.random() * count)


@jitable
def shuffle(rng: Rng, items: Ids, first: int, last: int) -> None:
    """Shuffle items[first:last]."""
    for here in range(first + 1, last):
        there = first + below(rng, here - first + 1)
        items[here], items[there] = items[there], items[here]
