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
    def __init__(self) -> None:
        super().__init__()
        #: The sheet, row and column of each fault.
        self._cells: set[tuple[str, int | None, int | None]] = set()
        self._rows: set[tuple[str, int | None]] = set()
        #: The rows in which a cell could not be read.
        self._unread: set[tuple[str, int | None]] = set()

    def is_in(self, grid: Grid, row: Row) -> bool:
        return (grid.name, row.number) in self._rows

    def end_cells(self) -> None:
        """All cells are read. A later fault of a row with a bad cell only follows from that."""
        self._unread = set(self._rows)

    def add(
        self, grid: Grid, row: Row | None, column: int | None, cause: str, advice: str = ""
    ) -> None:
        place = grid.place(row or grid.rows[0], column)
        fault = Fault(grid.name, row.number if row else None, column, f"{place}: {cause}", advice)
        # A cell may be read for its job and for its operation, and is told of once.
        is_told = fault in self[-20:] if None in fault[1:3] else fault[:3] in self._cells
        if not is_told and not (column is None and fault[:2] in self._unread):
            self.append(fault)
            self._cells.add(fault[:3])
            self._rows.add(fault[:2])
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
