"""How faults and doubts in a user's input are reported."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """A fault in a user's input. The message names the cause and the place."""


class InputWarning(UserWarning):
    """The input was read, but something was assumed or left out."""


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put the place in front of any InputError that is raised inside."""
    try:
        yield
    except InputError as error:
        error.args = (f"{place}: {error}",)
        raise


def quoted(value: object) -> str:
    """Show a user's value in a message, cut to a readable length."""
    text = "".join(c if c.isprintable() else " " for c in str(value)[:61])
    return f"'{text[:57]}...'" if len(text) > 60 else f"'{text}'"


def listed(values: Iterable[object], most: int = 8) -> str:
    """Show the first few of a user's values in a message."""
    items = list(values)
    rest = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(map(quoted, items[:most])) + rest


def counted(count: int, noun: str) -> str:
    """Write "1 job" or "1,200 jobs"."""
    return f"{count:,} {noun}" + ("" if count == 1 else "s")
