"""The kinds of array that the search works on."""

from collections.abc import Callable
from typing import Any, TypeAlias, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints: TypeAlias = NDArray[np.int64]
#: Numbers of operations, jobs or machines. Unsigned, so that indexing needs no test for "< 0".
Ids: TypeAlias = NDArray[np.uint16]
Floats: TypeAlias = NDArray[np.float64]
#: Rows of named whole numbers.
Records: TypeAlias = NDArray[Any]

#: Later than any time, with room left to add times to it.
NEVER = 2**61

#: Widens one of the Ids to a signed number. In compiled code `int` would leave it unsigned.
signed = cast(Callable[[Any], int], np.int64)


def ints(values: ArrayLike) -> Ints:
    return np.array(values, dtype=np.int64)


def zeros(*shape: int) -> Ints:
    return np.zeros(shape, dtype=np.int64)


def ids(*shape: int) -> Ids:
    return np.zeros(shape, dtype=np.uint16)


def offsets(sizes: ArrayLike) -> Ints:
    """Where each of several lists begins when they are laid end to end, and where the last ends."""
    return ints(np.concatenate([[0], np.cumsum(sizes)]))


def records(count: int, *fields: str) -> Records:
    return np.zeros(count, dtype=np.dtype([(field, np.int64) for field in fields], align=True))
