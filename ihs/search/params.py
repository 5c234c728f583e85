"""The settings of a search."""

from dataclasses import dataclass
from numbers import Integral, Real

from ihs.model.errors import InputError, quoted

PAPER_ITERATIONS = 10_000
PAPER_HARMONIES = 500_000
MAX_MEMORY = 2_000
MAX_SEED = 2**63 - 1


def whole_number(value: object, name: str, least: int, most: int) -> int:
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not least <= int(value) <= most
    ):
        raise InputError(
            f"{name} must be a whole number from {least} to {most:,}, not {quoted(value)}."
        )
    return int(value)


def number(value: object, name: str, least: float, most: float) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or value < least or not value <= most:
        raise InputError(f"{name} must be a number from {least} to {most:,}, not {quoted(value)}.")
    return float(value)


@dataclass(frozen=True, kw_only=True)
class Params:
    """The defaults are the paper's settings."""

    #: Harmony memory size: how many schedules are kept.
    hms: int = 100
    #: Harmony memory considering rate: the chance that a note is copied from the memory.
    hmcr: float = 0.97
    #: Pitch adjusting rate: the chance that a copied note is then changed.
    par: float = 0.01
    #: New harmonies an iteration.
    nhm: int = 50
    #: The chance that a new harmony is mutated.
    pim: float = 0.8
    #: None means the method's own count, or no count at all where a time limit is given.
    iterations: int | None = None
    #: The paper's three improvements. Off, they give a random start, NHM 1 and no mutation.
    mixed_start: bool = True
    many_harmonies: bool = True
    mutation: bool = True
    #: End as soon as the lower bound is met.
    stop_at_bound: bool = True

    def __post_init__(self) -> None:
        for name in ("hms", "nhm"):
            object.__setattr__(self, name, whole_number(getattr(self, name), name, 1, MAX_MEMORY))
        for name in ("hmcr", "par", "pim"):
            object.__setattr__(self, name, number(getattr(self, name), name, 0, 1))
        if self.iterations is not None:
            iterations = whole_number(self.iterations, "iterations", 0, 10**12)
            object.__setattr__(self, "iterations", iterations)
        for name in ("mixed_start", "many_harmonies", "mutation", "stop_at_bound"):
            if not isinstance(value := getattr(self, name), bool):
                raise InputError(f"{name} must be true or false, not {quoted(value)}.")

    @property
    def per_iteration(self) -> int:
        """How many harmonies an iteration makes."""
        return self.nhm if self.many_harmonies else 1
