"""Tell which sheets list the operations, and which the rules."""

import re
from collections.abc import Sequence
from itertools import product

from ihs.formats.reading import Guess
from ihs.formats.richer import richer_kind
from ihs.formats.tables.codes import NUMBERED_MACHINE, OPERATION_LABEL
from ihs.formats.tables.grid import text_of
from ihs.formats.tables.guessing.asking import Asker
from ihs.formats.tables.guessing.draft import Draft
from ihs.formats.tables.guessing.header import has_codes
from ihs.formats.tables.guessing.long import numbered_slots
from ihs.formats.tables.guessing.orders import ORDER_WORDS
from ihs.formats.tables.guessing.rules import kind_of_rules
from ihs.formats.tables.guessing.told import is_called
from ihs.formats.tables.recipe import IGNORE
from ihs.model.errors import listed, quoted

_TIME_SHEET = re.compile(r"time|duration|processing|时间|工时|时长", re.IGNORECASE)
_MACHINE_SHEET = re.compile(r"machine|sequence|rout|order|机器|设备|机床|顺序", re.IGNORECASE)
_UNPLANNED = ("workers", "transport times", "assembly precedences")
#: How much a sheet looks like one of operations.
_SURELY, _PERHAPS = 2, 1


def guess_kinds(asker: Asker) -> None:
    """Sheets that are left without a kind may yet get one by the values that they share."""
    drafts = asker.of_kind(None)
    for draft in drafts if len(asker.drafts) > 1 else ():
        if richer_kind(draft.grid.sheet or draft.grid.file or "") in _UNPLANNED:
            is_needed = not any(_likeness(d) == _SURELY for d in asker.drafts if d is not draft)
            draft.kind = None if is_needed and _likeness(draft) == _SURELY else IGNORE
        elif not draft.grid.is_hidden:
            draft.kind = kind_of_rules(asker, draft)
    if not asker.of_kind("operations") and not _take_pair(asker):
        _take_operations(asker)
    _add_further_operations(asker)
    for draft in asker.of_kind(None):
        if draft.grid.is_hidden:
            draft.kind = IGNORE


def _likeness(draft: Draft) -> int:
    has_key = draft.says("job", "part", "step") or has_codes(draft.grid, draft.header)
    has_time = draft.says("time", "piece-time")
    numeric = [c for c in draft.free if c.is_timelike and not c.is_exact and c.is_titled]
    routed = draft.meaning("machine", "route", "step", "part")
    if (
        (has_key and has_time and draft.says("machine", "group"))
        or (draft.says("job", "part") and draft.says("step") and (numeric or has_time))
        or (has_key and sum(bool(NUMBERED_MACHINE.fullmatch(c.title)) for c in numeric) > 1)
        or any(column.has_routes for column in routed)
        or numbered_slots(draft)
    ):
        return _SURELY
    unknown = [column for column in numeric if column.word is None]
    has_machine = draft.says("machine") and not draft.says("from")
    return _PERHAPS if len(unknown) > 1 or (has_key and (has_machine or unknown)) else 0


def _merit(draft: Draft) -> tuple[int, ...]:
    likeness, grid = _likeness(draft), draft.grid
    is_shown, is_named = not grid.is_hidden, draft.named == "operations"
    if likeness == _SURELY:
        return 1, is_shown, bool(_TIME_SHEET.search(grid.sheet or "")), is_named
    is_other = draft.named in ("orders", "machines") or draft.says(*ORDER_WORDS)
    repeats = bool(draft.free) and not draft.free[0].is_unique
    return 0, is_shown, is_named, likeness > 0, not is_other, repeats, len(grid.rows)


def _take_operations(asker: Asker) -> None:
    chosen, drafts = asker.choices.sheet, asker.drafts
    meant = [draft for draft in drafts if chosen is not None and is_called(draft.grid, chosen)]
    sheets = [str(draft.grid.sheet) for draft in drafts if draft.grid.sheet]
    if chosen is not None and not meant and sheets:
        asker.context.pick("sheet", sheets, sheets[0])  # refuses it
    if (likely := max(meant or asker.of_kind(None), key=_merit, default=None)) is None:
        return
    alike = [
        draft
        for draft in drafts
        if draft is likely
        or (
            draft.kind is None
            and draft.grid.file == likely.grid.file
            and _likeness(draft) == _SURELY
        )
    ]
    if len(alike) > 1:
        names = tuple(str(draft.grid.sheet) for draft in alike)
        others = listed(name for name in names if name != likely.grid.sheet)
        message = f"The sheet {quoted(likely.grid.sheet)} was read. The file also holds {others}."
        asker.context.guess(Guess("sheet", str(likely.grid.sheet), names), message)
        asker.context.needs_review |= chosen is None
    for draft in alike:
        draft.kind, draft.is_told = IGNORE, draft is not likely  # the guess has named them
    is_ordered = not _likeness(likely) and likely.says("job", "part") and likely.says(*ORDER_WORDS)
    is_timed = likely.says("time", "piece-time", "machine", "step") or asker.choices.layout
    likely.kind = "orders" if is_ordered and not is_timed else "operations"


def _add_further_operations(asker: Asker) -> None:
    """Another file with the same titles goes on where the first one ends."""
    for first in asker.of_kind("operations")[:1]:
        for draft in asker.of_kind(None):
            if draft.title_keys == first.title_keys and draft.grid.file != first.grid.file:
                draft.kind = "operations"


def _take_pair(asker: Asker) -> bool:
    """A sheet of machines beside one of times, each with a row a job and a column an operation."""
    drafts = [d for d in asker.of_kind(None) if not d.grid.is_hidden and _is_matrix(d)][:10]
    pair, chosen = _named_pair(drafts) or _alike_pair(drafts), asker.choices.sheet
    if not pair or asker.choices.layout not in (None, "matrix"):
        return False
    if chosen is not None and not any(is_called(draft.grid, chosen) for draft in pair):
        return False
    for draft, role in zip(pair, ("machine", "time"), strict=True):
        draft.kind, draft.layout, draft.matrix_role = "operations", "matrix", role
    return True


def _width(draft: Draft) -> int:
    return sum(bool(column.sample) for column in draft.columns)


def _is_matrix(draft: Draft) -> bool:
    known = {column.word for column in draft.columns[1:] if column.is_exact}
    return _width(draft) > 1 and known <= {*ORDER_WORDS, "job"}


def _named_pair(drafts: Sequence[Draft]) -> tuple[Draft, Draft] | None:
    """By the names of the sheets, or else by the words in their corners."""
    for names in ([d.grid.name for d in drafts], [text_of(d.grid.rows[0].at(0)) for d in drafts]):
        named = list(zip(drafts, names, strict=True))
        times = [draft for draft, name in named if _TIME_SHEET.search(name)]
        machines = [d for d, name in named if _MACHINE_SHEET.search(name) and d not in times]
        for first, second in product(machines, times):
            is_stepped = all(OPERATION_LABEL.fullmatch(d.columns[1].title) for d in (first, second))
            has_orders = first.says(*ORDER_WORDS)
            if is_stepped or (_width(first) == _width(second) and not has_orders):
                return first, second
    return None


def _alike_pair(drafts: Sequence[Draft]) -> tuple[Draft, Draft] | None:
    """Two sheets of one shape, in one of which every row holds the same few names."""
    shapes = {draft: (_width(draft), len(draft.body.rows)) for draft in drafts}
    routed = [d for d in drafts if len({frozenset(row.cells[1:]) for row in d.body.rows}) == 1]
    for first, second in product(routed, drafts):
        if second not in routed and shapes[first] == shapes[second] > (2, 1):
            return first, second
    return None
