"""A shop's changeover rules, worked out as a table for each machine."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

import numpy as np

from ihs.model.jobs import Operation
from ihs.model.limits import MAX_FAMILIES, MAX_FAMILY_PAIRS, check_count
from ihs.model.rules import Changeover
from ihs.model.times import Time, from_ticks, to_ticks
from ihs.model.vectors import Ints, ints, zeros


class ChangeoverTimes:
    def __init__(self, rules: Sequence[Changeover], operations: Iterable[Operation]) -> None:
        self._rules = rules
        #: The numbers of the rules, from 1, by the machine that they name. None is for all.
        self._numbers: dict[str | None, list[int]] = defaultdict(list)
        for number, rule in enumerate(rules, 1):
            machines: Sequence[str | None] = rule.machines or ()
            for machine in machines or [None]:
                self._numbers[machine].append(number)
        #: For each machine that has changeovers, its families' places in its table, from 1.
        self.places: dict[str, dict[str, int]] = {}
        self._families: dict[str, int] = {}
        for operation in operations:
            if family := operation.family:
                self._families.setdefault(family, len(self._families) + 1)
                for name in operation:
                    if None in self._numbers or name in self._numbers:
                        own = self.places.setdefault(name, {})
                        own.setdefault(family, len(own) + 1)
        check_count(len(self._families), MAX_FAMILIES, "families")
        pairs = sum(len(own) ** 2 for own in self.places.values())
        check_count(pairs, MAX_FAMILY_PAIRS, "pairs of families that can meet on a machine")

    @cached_property
    def tables(self) -> dict[str, Ints]:
        """Ticks, by the family before and the one after. Place 0 is for work without a family."""
        ticks = ints([0, *(to_ticks(rule.time) for rule in self._rules)])
        common, tables = self._last_rules(None, self._families) if self.places else zeros(0), {}
        for machine, own in self.places.items():
            among_all = [0, *(self._families[family] for family in own)]
            last = np.maximum(common[np.ix_(among_all, among_all)], self._last_rules(machine, own))
            tables[machine] = ticks[last]
        return tables

    def _last_rules(self, machine: str | None, places: Mapping[str, int]) -> Ints:
        """The number of the last rule that matches each pair, or 0."""
        last = zeros(len(places) + 1, len(places) + 1)  # for now, place 0 stands for any family
        for number in self._numbers.get(machine, ()):
            rule = self._rules[number - 1]
            row, column = (0 if f is None else places.get(f) for f in (rule.before, rule.after))
            if row is not None and column is not None:
                last[row, column] = number
        loose = np.maximum(np.maximum(last[:, :1], last[:1]), last[0, 0])
        np.fill_diagonal(loose, 0)
        np.maximum(last, loose, out=last)
        last[0] = last[:, 0] = 0
        return last

    def between(self, machine: str, before: Operation, after: Operation) -> Time:
        if (own := self.places.get(machine)) is None:
            return 0
        row, column = (own.get(operation.family or "", 0) for operation in (before, after))
        return from_ticks(int(self.tables[machine][row, column]))
