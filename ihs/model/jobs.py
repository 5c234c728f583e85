"""Jobs and their operations."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import Any, NoReturn, TypeAlias

from ihs.model.errors import InputError, at, counted, quoted
from ihs.model.limits import MAX_LABEL_LENGTH, MAX_LABELS, MAX_WEIGHT
from ihs.model.names import check_name
from ihs.model.times import Time, exact_time, rounded, scaled

#: A job's name and an operation's number, from 1.
OperationKey: TypeAlias = tuple[str, int]

#: The label of a job that keeps only the work that it had begun.
CANCELLED = {"Cancelled": "after it had begun"}

_PART = re.compile(
    r"part|product|item|article|artikel|material|sku|teil|pi[eè]ce|pieza|produ|零件|产品|物料", re.I
)
_NOTHING: Mapping[str, Any] = MappingProxyType({})


class Operation(dict[str, Time]):
    """The whole working time on each machine that can do it. It cannot be changed.

    `setup` is the part of that time which does not grow with the job's quantity: one number, or
    one for each machine. `wait` passes on the clock before the job can go on.
    """

    name: str | None = None
    setup: Mapping[str, Time] = _NOTHING
    family: str | None = None
    wait: Time = 0

    def __init__(
        self,
        times: Mapping[str, Time],
        name: str | None = None,
        setup: Mapping[str, Time] | Time | None = None,
        family: str | None = None,
        wait: Time = 0,
    ) -> None:
        if not isinstance(times, Mapping):
            raise InputError("an operation must map machine names to times.")
        if not times:
            raise InputError("no machine can do it.")
        super().__init__({machine: exact_time(time) for machine, time in times.items()})
        if name is None and setup is None and family is None and wait == 0:
            return
        for text, kind in ((name, "operation"), (family, "family")):
            if text is not None:
                check_name(text, kind)
        wait = exact_time(wait, "the wait")
        details = {"name": name, "setup": self._checked(setup), "family": family, "wait": wait}
        vars(self).update({key: value for key, value in details.items() if value})

    def _checked(self, setup: Mapping[str, Time] | Time | None) -> Mapping[str, Time]:
        given = setup if isinstance(setup, Mapping) else dict.fromkeys(self, setup or 0)
        parts = {machine: exact_time(time, "the set-up") for machine, time in given.items()}
        for machine, time in parts.items():
            if machine not in self:
                raise InputError(f"'setup' names {quoted(machine)}, which cannot do it.")
            if time > self[machine]:
                raise InputError(
                    f"its set-up ('setup') of {time} on {quoted(machine)} is longer than the "
                    f"whole operation, {self[machine]}."
                )
        return MappingProxyType({machine: time for machine, time in parts.items() if time})

    @property
    def details(self) -> dict[str, Any]:
        """Those of name, setup, family and wait that it has."""
        return {key: dict(value) if key == "setup" else value for key, value in vars(self).items()}

    def time_on(self, machine: str) -> Time:
        """For reported work. On a machine that has since left, its shortest time stands in."""
        return self.get(machine, min(self.values()))

    def with_times(
        self, times: Mapping[str, Time], setup: Mapping[str, Time] | None = None
    ) -> "Operation":
        """The same operation with other times. Its set-ups are cut to fit them."""
        parts = self.setup if setup is None else setup
        kept = {m: min(part, times[m]) for m, part in parts.items() if m in times}
        return Operation(times, self.name, kept or None, self.family, self.wait)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Operation) and vars(self) != vars(other):
            return False
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __repr__(self) -> str:
        details = "".join(f", {key}={value!r}" for key, value in self.details.items())
        return f"Operation({dict(self)}{details})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Operation, (dict(self), self.name, dict(self.setup) or None, self.family, self.wait)

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("An operation cannot be changed.")

    __setitem__ = __delitem__ = __setattr__ = __delattr__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse


@dataclass(frozen=True, init=False)
class Job:
    """A chain of operations, to be started no earlier than `release`."""

    name: str
    operations: Sequence[Operation]
    release: Time
    due: Time | None
    #: How much it counts in a goal.
    weight: float
    quantity: float | None
    #: Free text that follows it into charts and work lists.
    labels: Mapping[str, str]

    def __init__(
        self,
        name: str,
        operations: Sequence[Mapping[str, Time]],
        release: Time = 0,
        due: Time | None = None,
        weight: float = 1,
        quantity: float | None = None,
        labels: Mapping[str, str] = _NOTHING,
    ) -> None:
        check_name(name, "job")
        chain = tuple(_operation(name, number, op) for number, op in enumerate(operations, 1))
        with at(f"Job {quoted(name)}"):
            if not chain:
                raise InputError("it has no operations.")
            vars(self).update(
                name=name,
                operations=chain,
                release=exact_time(release, "the release time"),
                due=None if due is None else exact_time(due, "the due date"),
                weight=exact_time(weight, "the weight", MAX_WEIGHT),
                quantity=None if quantity is None else exact_time(quantity, "the quantity"),
                labels=_checked_labels(labels),
            )

    def with_quantity(self, quantity: float) -> "Job":
        """All but its set-ups grow or shrink with it. With no quantity it counts as one piece."""
        if self.quantity == 0:
            raise InputError(
                f"job {quoted(self.name)} is for 0 pieces, so a piece's time is not known."
            )
        factor, operations = quantity / (self.quantity or 1), []
        for op in self.operations:
            fixed = {machine: op.setup.get(machine, 0) for machine in op}
            times = {m: rounded(part + scaled(op[m] - part, factor)) for m, part in fixed.items()}
            operations.append(op.with_times(times))
        return replace(self, operations=operations, quantity=quantity)

    @property
    def is_cancelled(self) -> bool:
        return CANCELLED.items() <= self.labels.items()

    @property
    def part(self) -> str | None:
        """What it makes, if a label says so."""
        return next((text for title, text in self.labels.items() if _PART.match(title)), None)

    @property
    def extras(self) -> dict[str, Any]:
        """What it has beyond the paper's model, its release and its due date."""
        details = [operation.details for operation in self.operations if vars(operation)]
        extras = {
            "weight": None if self.weight == 1 else self.weight,
            "quantity": self.quantity,
            "labels": dict(self.labels) or None,
            "details": [operation.details for operation in self.operations] if details else None,
        }
        return {key: value for key, value in extras.items() if value is not None}

    def __repr__(self) -> str:
        due = "" if self.due is None else f", due {self.due}"
        return f"<Job {quoted(self.name)}: {counted(len(self.operations), 'operation')}{due}>"

    def __reduce__(self) -> tuple[Any, ...]:
        # Read-only mappings cannot be pickled, and cluster workers are sent whole shops.
        return Job, tuple((vars(self) | {"labels": dict(self.labels)}).values())


def _operation(job: str, number: int, given: Mapping[str, Time]) -> Operation:
    try:
        return given if isinstance(given, Operation) else Operation(given)
    except InputError as error:
        raise InputError(f"Job {quoted(job)}, operation {number}: {error}") from None


def _checked_labels(labels: Mapping[str, str]) -> Mapping[str, str]:
    if not isinstance(labels, Mapping):
        raise InputError(f"'labels' must map titles to text, unlike {quoted(labels)}.")
    if len(labels) > MAX_LABELS:
        raise InputError(f"it has more than {MAX_LABELS} labels, the limit.")
    for title, text in labels.items():
        check_name(title, "label")
        if not isinstance(text, str) or any("\ud800" <= c <= "\udfff" for c in text):
            raise InputError(f"the label {quoted(title)} must be text, not {quoted(text)}.")
        if len(text) > MAX_LABEL_LENGTH:
            raise InputError(f"the label {quoted(title)} is over {MAX_LABEL_LENGTH:,} characters.")
    return MappingProxyType(dict(labels)) if labels else _NOTHING
