"""A sheet while it is being guessed: its columns, what their values are like, and their roles."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import islice

from ihs.formats.numerals import is_number
from ihs.formats.tables.body import Body
from ihs.formats.tables.cells.dates import is_date
from ihs.formats.tables.cells.durations import is_range, units_in
from ihs.formats.tables.cells.numbers import without_pieces
from ihs.formats.tables.cells.units import without_unit
from ihs.formats.tables.grid import Cell, Grid, letters, text_of
from ihs.formats.tables.guessing.header import Header
from ihs.formats.tables.guessing.titles import Meaning, kind_named, meaning_of, unit_in
from ihs.formats.tables.lists import has_arrows, has_pairs
from ihs.formats.tables.marks import is_error, means_nothing
from ihs.formats.tables.names import LIST_MARKS, loose_key
from ihs.formats.tables.recipe import IGNORE, Column, SheetRecipe

_SAMPLE = 60


def _sort_of(cell: Cell) -> str:
    if not isinstance(cell, str) or is_number(without_pieces(cell)) or is_error(cell):
        return "number"
    return "date" if is_date(cell) else "span" if units_in(cell) or is_range(cell) else "word"


class Candidate:
    """A column in search of its role."""

    def __init__(self, index: int, title: str, below: str, cells: Sequence[Cell]) -> None:
        self.index, self.cells, self.is_titled = index, cells, bool(title)
        self.title = title or f"column {letters(index)}"
        #: With what the row of units says.
        self.text = f"{title} ({below.strip('()[]')})" if below and below != title else title
        self.meaning: Meaning | None = meaning_of(title) if title else None
        self.role: str | None = None
        self.unit = unit_in(self.text)
        #: Whether the user gave it its role, or its unit.
        self.is_told = self.has_told_unit = False

    @property
    def word(self) -> str | None:
        return self.meaning.word if self.meaning else None

    @property
    def is_exact(self) -> bool:
        return bool(self.meaning and self.meaning.is_exact)

    @cached_property
    def values(self) -> list[Cell]:
        """Each once, without blanks and dashes."""
        return [cell for cell in dict.fromkeys(self.cells) if not means_nothing(cell)]

    @cached_property
    def sample(self) -> list[Cell]:
        distinct = (cell for cell in dict.fromkeys(self.cells) if not means_nothing(cell))
        return list(islice(distinct, _SAMPLE))

    @cached_property
    def sorts(self) -> Counter[str]:
        return Counter(map(_sort_of, self.sample))

    def mostly(self, *sorts: str) -> bool:
        """Of "number", "span", "date" and "word". A few slips must not change a column's role."""
        return bool(self.sample) and 2 * sum(self.sorts[s] for s in sorts) >= len(self.sample)

    def only(self, *sorts: str) -> bool:
        return bool(self.sample) and all(_sort_of(cell) in sorts for cell in self.values)

    @property
    def is_timelike(self) -> bool:
        return self.mostly("number", "span")

    @property
    def is_full(self) -> bool:
        return not any(map(means_nothing, set(self.cells)))

    @property
    def is_unique(self) -> bool:
        return len(self.values) == len(self.cells)

    @cached_property
    def numbers(self) -> list[float]:
        """Roughly: 1,000 may be 1. That is enough to judge a column by."""
        return [number for cell in self.values if (number := rough_number(cell)) is not None]

    @property
    def is_whole(self) -> bool:
        return self.only("number") and all(number % 1 == 0 for number in self.numbers)

    @cached_property
    def keys(self) -> set[str]:
        return {loose_key(text_of(cell)) for cell in set(self.cells) if cell != ""}

    def overlap(self, keys: set[str]) -> float:
        """From 0 to 1. Either side may list far more than the other."""
        return len(self.keys & keys) / max(1, min(len(self.keys), len(keys)))

    @property
    def has_routes(self) -> bool:
        """Whether a cell holds several machines with their times, or a whole route."""
        cells = [cell for cell in self.sample[:3] if isinstance(cell, str)]
        is_titled = self.word in ("machine", "route")
        return any(
            has_arrows(cell) or (has_pairs(cell) and (is_titled or bool(LIST_MARKS.search(cell))))
            for cell in cells
        )


def rough_number(cell: Cell) -> float | None:
    try:
        number = float(cell.replace(",", ".") if isinstance(cell, str) else cell)
    except ValueError:
        return None
    return number if abs(number) < 1e30 else None


class Draft:
    def __init__(self, grid: Grid, header: Header) -> None:
        self.grid, self.header = grid, header
        self.body = Body(grid, header.number, bool(header.units), has_remarks=header.score > 1)
        titles, units = (
            [*texts, *[""] * self.body.width] for texts in (header.titles, header.units)
        )
        self.columns = [
            Candidate(index, titles[index], units[index], cells)
            for index, cells in enumerate(self.body.columns)
        ]
        self.kind: str | None = None
        self.layout: str | None = None
        #: The columns that got their role by their values alone.
        self.unsure: list[Candidate] = []
        #: What the cells hold, if it is one of a pair of matrices.
        self.matrix_role: str | None = None
        self.decimal: str | None = None
        self.dates: str | None = None
        #: Whether the user said what it is, and whether we wrote it.
        self.is_told = self.is_ours = False
        #: What its name says that it is.
        self.named = kind_named(grid.sheet or "") or kind_named(grid.file or "")

    @property
    def free(self) -> list[Candidate]:
        """The columns that have values, and no role yet."""
        return [column for column in self.columns if column.role is None and column.sample]

    def having(self, *roles: str) -> list[Candidate]:
        return [column for role in roles for column in self.columns if column.role == role]

    def first(self, *roles: str) -> Candidate | None:
        return next(iter(self.having(*roles)), None)

    def meaning(self, *words: str, exact: bool = False) -> list[Candidate]:
        """The columns without a role whose titles mean one of these, the likeliest first."""
        found = (c for c in self.columns if c.role is None and c.word in words)
        return sorted(
            (c for c in found if c.is_exact or not exact),
            key=lambda c: (not c.sample, not c.is_exact, words.index(c.word), c.meaning),
        )

    def says(self, *words: str) -> bool:
        """Whether a column has, or by its title could have, one of these roles."""
        return bool(self.having(*words) or self.meaning(*words))

    def take(
        self,
        role: str,
        candidates: Iterable[Candidate] | None = None,
        fits: Callable[[Candidate], object] = lambda column: True,
    ) -> Candidate | None:
        """Give a role to the first candidate that fits, unless a column has it."""
        if (column := self.first(role)) is None:
            options = self.meaning(role) if candidates is None else candidates
            if column := next((c for c in options if c.role is None and fits(c)), None):
                column.role = role
        return column

    def take_by_values(self, role: str, candidates: Iterable[Candidate]) -> None:
        if not self.first(role) and (column := self.take(role, candidates)):
            self.unsure.append(column)

    @cached_property
    def title_keys(self) -> set[str]:
        return {loose_key(without_unit(column.title)) for column in self.columns}

    @cached_property
    def is_square(self) -> bool:
        """Whether the titles are the names in one of the first columns, as in a from-to matrix."""
        firsts = (column for column in self.columns[:2] if len(column.keys) > 1)
        return any(len(c.keys & self.title_keys) > max(1, len(c.keys) / 2) for c in firsts)

    def jobs(self) -> Sequence[Cell]:
        """Each row's job. A blank is the one above it."""
        key, jobs = self.first("job", "part"), [""]
        for cell in key.cells if key else [""] * len(self.body.rows):
            jobs.append(text_of(cell) or jobs[-1])
        return jobs[1:]

    @property
    def has_a_row_a_job(self) -> bool:
        jobs = self.jobs()
        return len(set(jobs)) == len(jobs)

    def is_constant(self, column: Candidate) -> bool:
        """Whether each job has at most one value in it."""
        pairs = {pair for pair in zip(self.jobs(), column.cells, strict=True) if pair[1] != ""}
        return len(pairs) == len({job for job, _ in pairs})

    def recipe(self) -> SheetRecipe:
        timed = ("time", "piece-time", "setup", "wait", "release", "due", "from", "to", "date")
        columns = (
            Column(c.title, c.role or IGNORE, c.unit if c.role in timed else None)
            for c in self.columns
        )
        return SheetRecipe(
            self.grid.name,
            self.kind or IGNORE,
            tuple(columns),
            self.layout,
            self.header.number,
            bool(self.header.units),
            self.decimal,
            self.dates,
        )
