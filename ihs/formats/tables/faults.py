"""The faults of some tables, gathered so that all can be shown at once."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ihs.formats.tables.grid import Grid, Row
from ihs.model.errors import InputError
from ihs.model.limits import LimitError

MOST_FAULTS = 1_000
_MOST_IN_A_MESSAGE = 8


class Fault(NamedTuple):
    sheet: str
    row: int | None
    column: int | None
    #: With the place in front.
    message: str
    #: How the command line would mend it.
    advice: str = ""


class Faults(list[Fault]):
    def add(
        self, grid: Grid, row: Row | None, column: int | None, cause: str, advice: str = ""
    ) -> None:
        place = grid.place(row or grid.rows[0], column)
        fault = Fault(grid.name, row.number if row else None, column, f"{place}: {cause}", advice)
        if fault not in self[-20:]:  # a cell may be read for its job and for its operation
            self.append(fault)
        if len(self) >= MOST_FAULTS:
            self.refuse()

    @contextmanager
    def at(self, grid: Grid, row: Row, column: int | None = None) -> Iterator[None]:
        """Keep an InputError that is raised inside, and go on after the block."""
        try:
            yield
        except InputError as error:
            if isinstance(error, LimitError) or len(self) >= MOST_FAULTS:
                raise
            self.add(grid, row, column, str(error))

    def refuse(self) -> None:
        if self:
            lines = [f"{f.message} {f.advice}".strip() for f in self[:_MOST_IN_A_MESSAGE]]
            if rest := len(self) - len(lines):
                lines.append(f"And {rest:,} more. `ihs inspect` lists them.")
            raise InputError("\n".join(lines))
