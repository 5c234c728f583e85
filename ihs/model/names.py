"""The names of jobs, machines and the like."""

from collections.abc import Container
from itertools import count

from ihs.model.errors import InputError, quoted
from ihs.model.limits import MAX_NAME_LENGTH


def label(job: str, operation: int, name: str | None = None) -> str:
    """Name an operation in a message."""
    return f"job {quoted(job)}, operation {operation}" + (f" ({quoted(name)})" if name else "")


def free_name(wanted: str, taken: Container[str]) -> str:
    """A name for a copy."""
    names = (f"{wanted[: MAX_NAME_LENGTH - 10]} ({number})" for number in count(2))
    return next(name for name in names if name not in taken)


def check_name(name: object, kind: str) -> None:
    if not isinstance(name, str) or not name.strip():
        article = "an" if kind[0] in "aeiou" else "a"
        raise InputError(f"{article} {kind} needs a name in text, not {quoted(name)}.")
    if len(name) > MAX_NAME_LENGTH:
        raise InputError(f"the {kind} name {quoted(name)} is over {MAX_NAME_LENGTH} characters.")
    if any(c < " " or "\ud800" <= c <= "\udfff" for c in name):
        raise InputError(f"the {kind} name {quoted(name)} holds a control character.")
