"""The shop's machines, and which of them each name in a table stands for."""

from collections.abc import Sequence

from ihs.formats.tables.building.routes import Routes
from ihs.formats.tables.building.sheet import Shared, Sheet
from ihs.formats.tables.building.spellings import Spellings
from ihs.formats.tables.cells.numbers import yes_or_no
from ihs.formats.tables.grid import Row, text_of
from ihs.formats.tables.marks import is_unset
from ihs.formats.tables.names import LIST_MARKS, natural_key
from ihs.formats.tables.own_workbook import ANY, protected, unprotected
from ihs.model.errors import listed, quoted
from ihs.model.limits import MAX_MACHINES, check_size


def listed_names(sheets: Sequence[Sheet]) -> set[str]:
    """The machines and groups that some sheets of machines name, as they are written."""
    columns = ((s, c) for s in sheets for c in s.columns("machine") + s.columns("group"))
    return {text_of(cell) for sheet, c in columns for cell in sheet.body.columns[c]} - {""}


class Machines:
    def __init__(self, shared: Shared, sheets: Sequence[Sheet], routes: Routes) -> None:
        self._shared, self._own = shared, Spellings(shared, "machines")
        self._groups = Spellings(shared, "groups")
        self._counts: dict[str, int] = {}
        self._members: dict[str, dict[str, None]] = {}
        self._removed: list[str] = []
        #: By the kind of rule, the machines that rules name and the shop lacks.
        self._unknown: dict[str, dict[str, None]] = {}
        for sheet in sheets:
            for row in sheet.rows:
                self._read_row(sheet, row)
        #: For each name among the operations, the entries that it stands for.
        self._meant = {key: self._entries(routes.machines.written(key)) for key in routes.met}
        unlisted = [key for key, entries in self._meant.items() if not entries]
        if unlisted and self._counts:
            names = listed(map(routes.machines.shown, unlisted))
            shared.context.note(
                f"These are not among the machines listed, and were added: {names}."
            )
        if not routes.lists_machines:
            unlisted.sort(key=natural_key)
        for key in unlisted:
            self._meant[key] = [entry := self._own.add(routes.machines.written(key))]
            self._counts[entry] = int(routes.counts.get(key, 1))
        check_size(machines=sum(self._counts.values()))
        self._names = {
            key: [name] if count == 1 else [f"{name} {n}" for n in range(1, count + 1)]
            for key, name in self._own.names(self._counts, "M").items()
            for count in [self._counts[key]]
        }
        self.all = [name for names in self._names.values() for name in names]
        self._by_name = {name: [name] for name in self.all}
        self.removed = self._named(self._removed)
        #: The machines that each name among the operations stands for.
        self.of = {key: self._named(entries) for key, entries in self._meant.items()}

    def _read_row(self, sheet: Sheet, row: Row) -> None:
        group = sheet.word(row, sheet.column("group"), "group")
        if not (name := sheet.name(row, sheet.column("machine"), "machine") or group):
            sheet.fault(row, sheet.column("machine"), "the machine is missing.")
            return
        count = sheet.number(row, sheet.column("count"), "the count", 10**9)
        if count is not None and count % 1:
            sheet.fault(row, sheet.column("count"), f"the count {count:g} is no whole number.")
        key = self._own.add(name)
        if count is not None or key not in self._counts:
            self._counts[key] = 1 if count is None else int(count)
        check_size(machines=max(len(self._counts), self._counts[key]))
        parts = [part.strip() for part in LIST_MARKS.split(group)]
        for text in dict.fromkeys(filter(None, [group, *parts])):
            self._members.setdefault(self._groups.add(text), {})[key] = None
        if yes_or_no(row.at(sheet.column("removed"))):
            self._removed.append(key)

    def _entries(self, text: str) -> list[str]:
        own, group = self._own.find(text), self._groups.find(text)
        members = self._members[group] if group is not None else {}
        return [own] if own is not None and own not in members else list(members)

    def _named(self, entries: Sequence[str]) -> list[str]:
        return [name for entry in entries for name in self._names[entry]]

    def _find(self, text: str) -> list[str] | None:
        if entries := self._entries(text):
            return self._named(entries)
        return self._by_name.get(text)

    def in_cell(self, sheet: Sheet, row: Row) -> list[str] | None:
        """The machines that a rule's row names. None is for all."""
        column = sheet.column("machine") if sheet.columns("machine") else sheet.column("group")
        text = text_of(row.at(column))
        texts = unprotected(text) if self._shared.is_exact else None
        if not texts and (found := self._find(text) if text else None) is not None:
            return found
        if is_unset(text) or ANY.fullmatch(text):
            return None
        names = []
        for part in map(protected, texts) if texts else LIST_MARKS.split(text):
            if (found := self._find(part.strip())) is not None:
                names += found
            elif name := part.strip():
                self._unknown.setdefault(sheet.recipe.kind, {})[name] = None
                if len(self._shared.context.notes) < 30:
                    self._shared.context.note(
                        f"{sheet.grid.place(row, column)}: the shop has no machine "
                        f"{quoted(name)}, so that rule was not used for it."
                    )
        return names[: 2 * MAX_MACHINES]

    def name_unknown(self) -> None:
        """A rule for a machine that the shop lacks is most often one whose name was mistyped."""
        for kind, names in self._unknown.items():
            self._shared.context.leave_out(
                f"The rows of {kind} for {listed(names, 3)} are not used: the shop has no such "
                "machine.",
                warns=False,
            )
