"""How a fresh export of the orders differs from the shop, as changes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from ihs.formats.news.export import Line
from ihs.formats.news.matching import Names
from ihs.formats.tables.names import loose_key
from ihs.model import scenario as kinds
from ihs.model.errors import InputError, quoted
from ihs.model.instance import Instance, Job, Operation, OperationKey
from ihs.model.routings import model_orders, routing_of

#: Times that were worked out from a quantity differ by their rounding.
_SAME_TIME = 0.01


class OrderNews:
    def __init__(self, shop: Instance, lines: Sequence[Line], begun: set[OperationKey]) -> None:
        self._shop, self._begun = shop, begun
        self._jobs, self._machines = Names(shop.job_by_name, "J"), Names(shop.machines, "M")
        self.new: list[kinds.Change] = []
        self.changed: list[kinds.Change] = []
        self.unmatched: list[str] = []
        self.notes: list[str] = []
        #: The export's orders that cannot be planned, and those that were cancelled and are back.
        self.unplanned: list[str] = []
        self.reinstated: list[str] = []
        #: The export's orders that are finished and have left the shop.
        self.retired: list[str] = []
        self._history = Names(shop.history.jobs, "J")
        self._models: dict[str, Job] = {}
        for job in model_orders(shop):
            if job.quantity != 0:
                self._models.setdefault(loose_key(job.part or job.name), job)
        self._seen: set[str] = set()
        counts = Counter(line.name for line in lines)
        for line in lines:
            try:
                self._take(line, counts[line.name] > 1)
            except InputError as error:
                self.unmatched.append(f"Order {quoted(line.name)}: {error}")
                known = self._jobs.find(line.name)
                if (known is None or shop.job(known).is_cancelled) and counts[line.name] == 1:
                    self.unplanned.append(f"{line.name} ({line.part})" if line.part else line.name)
        self.vanished = [
            j.name for j in shop.jobs if j.name not in self._seen and not j.is_cancelled
        ]

    def _take(self, line: Line, has_several_lines: bool) -> None:
        with_part = f"{line.name} {line.part}" if line.part else line.name
        known = self._jobs.find(with_part) or self._jobs.find(line.name)
        if known in self._seen and loose_key(known) != loose_key(with_part) and line.part:
            known = None  # a further line of an order that had one
        if known is None and (
            gone := self._history.find(with_part) or self._history.find(line.name)
        ):
            self.retired.append(gone)
            return
        name = known or (with_part if has_several_lines else line.name)
        if name in self._seen:
            raise InputError("it is listed twice, and only the first counts.")
        self._seen.add(name)
        fields = dict(line.fields)
        if "operations" in fields:
            fields["operations"] = [self._on_our_machines(op) for op in fields["operations"]]
        if fields.get("due") == 0 and (known is None or self._shop.job(known).due != 0):
            start = self._shop.when(0)
            self.notes.append(f"{quoted(name)} is due before the plan's start, and so at {start}.")
        if known is None:
            self.new.append(kinds.AddJob(self._job(name, line.part, fields)))
        elif (job := self._shop.job(known)).is_cancelled:
            self.new.append(kinds.AddJob(self._job(name, line.part, fields)))
            self.reinstated.append(name)
        else:
            self.changed += self._differences(routing_of(self._shop, job), line.part, fields)

    def _on_our_machines(self, operation: Operation) -> Operation:
        names = {machine: self._machines.find(machine) for machine in operation}
        if unknown := [machine for machine, ours in names.items() if ours is None]:
            raise InputError(f"the shop has no machine {quoted(unknown[0])}.")
        kept = {m: ours for m, ours in names.items() if ours and ours not in self._shop.removed}
        return operation.with_times(
            {ours: operation[m] for m, ours in kept.items()},
            {ours: operation.setup.get(m, 0) for m, ours in kept.items()},
        )

    def _job(self, name: str, part: str | None, fields: dict[str, Any]) -> Job:
        """With no routing of its own, it takes that of another order for its part."""
        if "operations" in fields:
            return Job(name, **fields)
        model = self._models.get(loose_key(part)) if part else None
        if model is None:
            raise InputError(
                f"no order here makes {quoted(part) if part else 'the same part'}, so its "
                "operations are not known. Give the routings too."
            )
        own = routing_of(self._shop, model)
        own = own.with_quantity(fields["quantity"]) if "quantity" in fields else own
        # A family that is one of the order's labels, such as its colour, follows that label.
        swaps = {text: fields["labels"].get(title, text) for title, text in model.labels.items()}
        family = fields.pop("family", None)
        operations = [
            Operation(
                op,
                op.name,
                op.setup or None,
                op.family and (family or swaps.get(op.family, op.family)),
                op.wait,
            )
            for op in map(self._on_our_machines, own.operations)
        ]
        fields.setdefault("quantity", own.quantity)
        self.notes.append(f"{quoted(name)} takes its operations from {quoted(model.name)}.")
        return Job(name, operations, **fields)

    def _differences(
        self, job: Job, part: str | None, fields: dict[str, Any]
    ) -> Iterator[kinds.Change]:
        name, steps = job.name, fields.get("operations")
        is_other_part = part and job.part and loose_key(part) != loose_key(job.part)
        if is_other_part or (steps and _outline(steps) != _outline(job.operations)):
            if (name, 1) in self._begun:
                raise InputError("its operations differ, but it has begun. It was left as it is.")
            new_job = self._job(name, part, fields)
            yield from (kinds.RemoveJob(name), kinds.AddJob(new_job))
            return
        if (quantity := fields.get("quantity")) not in (None, job.quantity):
            job = job.with_quantity(quantity)
            yield kinds.SetQuantity(name, quantity)
        for key, kind in (
            ("due", kinds.SetDue),
            ("weight", kinds.SetWeight),
            ("release", kinds.ReleaseJob),
        ):
            is_moot = key == "release" and (name, 1) in self._begun
            if (value := fields.get(key)) not in (None, getattr(job, key)) and not is_moot:
                yield kind(name, value)
        if job.due is not None and fields.get("due", 0) is None:
            self.notes.append(f"{quoted(name)} has no due date any more, and keeps its old one.")
        for title, text in fields["labels"].items():
            if job.labels.get(title, text) != text:
                was = f"{quoted(job.labels[title])} under {quoted(title)}"
                self.notes.append(f"{quoted(name)} keeps {was}. The export has {quoted(text)}.")
        gone = (
            m
            for old, new in zip(job.operations, steps or (), strict=False)
            for m in old.keys() - new
        )
        if machine := next(gone, None):
            self.notes.append(
                f"{quoted(name)} may still use {quoted(machine)}, unlike in the export."
            )
        for number, (old, new) in enumerate(zip(job.operations, steps or (), strict=False), 1):
            for machine, time in new.items() if (name, number) not in self._begun else ():
                if machine not in old or abs(old[machine] - time) > _SAME_TIME:
                    yield kinds.SetTime(name, number, machine, time)


def _outline(operations: Sequence[Operation]) -> list[object]:
    return [
        (op.name and loose_key(op.name), op.family and loose_key(op.family), op.wait)
        for op in operations
    ]
