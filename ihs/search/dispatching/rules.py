"""The rules. Each gives every offer a number, and the least goes first."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from ihs.model.arrays import Floats, Ints

#: ATC's K: a job grows urgent when its slack is about so many operations long.
_LOOK_AHEAD = 2.0
_TINY = 1e-9


class Offers(NamedTuple):
    """The operations that could all start `now`, in the order of their jobs."""

    now: int
    ready: Ints  # since when it has waited
    time: Ints  # on the machine that it offers
    work_left: Ints  # the shortest times of it and of the rest of its job
    due: Floats  # infinite where there is none
    weight: Floats


Rule: TypeAlias = Callable[[Offers], Ints | Floats]


def fifo(offers: Offers) -> Ints:
    return offers.ready


def spt(offers: Offers) -> Ints:
    return offers.time


def lpt(offers: Offers) -> Ints:
    return -offers.time


def wspt(offers: Offers) -> Floats:
    return -offers.weight / np.maximum(offers.time, _TINY)


def edd(offers: Offers) -> Floats:
    return offers.due


def slack(offers: Offers) -> Floats:
    return offers.due - offers.now - offers.work_left


def cr(offers: Offers) -> Floats:
    return (offers.due - offers.now) / np.maximum(offers.work_left, _TINY)


def mwkr(offers: Offers) -> Ints:
    return -offers.work_left


def atc(offers: Offers) -> Floats:
    """Vepsalainen and Morton (1987), as a logarithm. With no due date in sight it is WSPT."""
    spare = np.maximum(0, slack(offers)) if np.isfinite(offers.due).any() else 0
    ease = spare / (_LOOK_AHEAD * max(float(offers.time.mean()), _TINY))
    with np.errstate(divide="ignore"):
        urgency: Floats = np.log(-wspt(offers)) - ease
    return -urgency


RULES: dict[str, tuple[str, Rule]] = {
    "fifo": ("First in, first out", fifo),
    "spt": ("Shortest time first", spt),
    "lpt": ("Longest time first", lpt),
    "wspt": ("Weighted shortest time first", wspt),
    "edd": ("Earliest due date first", edd),
    "slack": ("Least slack first", slack),
    "cr": ("Least critical ratio first", cr),
    "mwkr": ("Most work remaining first", mwkr),
    "atc": ("Apparent tardiness cost", atc),
}
