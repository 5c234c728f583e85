"""Guess the columns that speak of a whole order, and those that add to an operation's time."""

from collections.abc import Callable
from statistics import median

from ihs.formats.numerals import is_number
from ihs.formats.reading import Answer
from ihs.formats.tables.cells.numbers import lettered_rank, urgency, without_pieces
from ihs.formats.tables.cells.units import unit_named
from ihs.formats.tables.grid import Cell, text_of
from ihs.formats.tables.guessing.asking import Asker
from ihs.formats.tables.guessing.draft import Candidate, Draft, rough_number
from ihs.formats.tables.guessing.titles import is_per_piece, is_whole_job, spaced
from ihs.formats.tables.guessing.told import ALL_TIMES
from ihs.formats.tables.recipe import IGNORE
from ihs.model.limits import MAX_WEIGHT

ORDER_WORDS = ("quantity", "due", "release", "weight", "priority", "rank")
_MOST_MACHINES_OF_A_KIND = 30


def guess_order_columns(asker: Asker, draft: Draft) -> None:
    """On a sheet of operations, what a sheet of orders has is left to that one."""
    orders = asker.of_kind("orders") if draft.kind == "operations" else []
    taken = {column.role for sheet in orders for column in sheet.columns}
    if "quantity" not in taken:
        _quantity(asker, draft)
    if "release" not in taken and not _take_moment(asker, draft, "release"):
        _start_as_release(asker, draft)
    if "due" not in taken and not _take_moment(asker, draft, "due"):
        dated = [c for c in draft.free if c.mostly("date") and c.word in (None, "to", "date")]
        dated = [c for c in dated if draft.is_constant(c) and "order" not in spaced(c.title)]
        if due := draft.take("due", dated[::-1]):
            asker.about(draft, due, "due", "release", "label")
    if not taken & {"weight", "rank"} and not draft.first("weight", "rank"):
        _priority(asker, draft)
    draft.take("family", fits=lambda column: column.sample)


def _start_as_release(asker: Asker, draft: Draft) -> None:
    """Beside operations, or beside an end, a start is more likely that of an old plan."""
    is_clear = draft.kind == "orders" and not draft.says("to")
    starts = [c for c in draft.meaning("from") if _is_moment(c) and draft.is_constant(c)]
    if draft.kind == "operations":
        starts = [column for column in starts if column.mostly("date") and not draft.says("to")]
    if (start := draft.take("release", starts)) and not is_clear:
        _doubt(asker, draft, start, is_taken=draft.kind == "orders")


def _take_moment(asker: Asker, draft: Draft, role: str) -> bool:
    """Bare numbers under a title such as "Available" could be anything."""
    column = draft.take(role, fits=_is_moment)
    if column and not (column.is_told or column.is_exact or column.unit or column.mostly("date")):
        _doubt(asker, draft, column, is_taken=draft.kind == "orders" or role == "due")
    return column is not None


def _doubt(asker: Asker, draft: Draft, column: Candidate, is_taken: bool) -> None:
    roles = [str(column.role), IGNORE][:: 1 if is_taken else -1]
    column.role = roles[0]
    asker.about(draft, column, *roles)


def _is_moment(column: Candidate) -> bool:
    return column.mostly("date", "number", "span") or (column.is_exact and not column.sample)


def _quantity(asker: Asker, draft: Draft) -> None:
    titled = draft.meaning("quantity")
    if draft.kind == "orders":  # there, "Units" and "Count" are pieces
        titled += draft.meaning("unit", "count")
    titled.sort(key=lambda column: "size" in spaced(column.title))
    is_needed = any(
        column.role == "piece-time" or is_per_piece(column.text)
        for sheet in asker.of_kind("operations")
        for column in sheet.having("time", "piece-time")
    )
    # A slip in a column that the times do not need must not keep the table from opening.
    is_strict = not (is_needed or draft.kind == "orders" or draft.says("setup"))
    if draft.take("quantity", titled, _are_amounts if is_strict else lambda c: c.mostly("number")):
        return
    if is_needed or (draft.kind == "orders" and draft.header.score < 2):
        unknown = [c for c in draft.free if c.word is None and c.is_whole and draft.is_constant(c)]
        if column := draft.take("quantity", unknown):
            asker.about(draft, column, "quantity", "due", "weight", "label")


def _are_amounts(column: Candidate) -> bool:
    return column.only("number") and min(column.numbers, default=0) >= 0


def _priority(asker: Asker, draft: Draft) -> None:
    for column in draft.meaning("weight", "rank", "priority"):
        if _is_written_as(urgency, draft, column):
            column.role = "weight"
            asker.context.note(
                f"{asker.called(draft, column)} gives weights: low 1, normal 2, high 3, urgent 4."
            )
        elif _is_written_as(lettered_rank, draft, column):
            column.role = "rank"
        elif _is_written_as(_weight, draft, column):
            column.role = "rank" if column.word == "rank" else "weight"
            if column.word == "priority" and len(column.values) > 1:
                asker.about(
                    draft,
                    column,
                    ("weight", "a larger number"),
                    ("rank", "1 comes first"),
                    (IGNORE, "neither"),
                    question="Which counts more in {}: a larger number, or does 1 come first?",
                )
            elif column.word == "weight" and draft.says("quantity", "part") and not column.is_whole:
                asker.about(draft, column, "weight", ("label", "what the goods weigh"))
        if column.role:
            return


def _weight(cell: Cell) -> float | None:
    text = without_pieces(text_of(cell))
    number = rough_number(text) if is_number(text) else None
    return number if number is not None and 0 <= number <= MAX_WEIGHT else None


def _is_written_as(read: Callable[[Cell], float | None], draft: Draft, column: Candidate) -> bool:
    """Whether most cells read so, with one value a job. The others are slips, to be marked."""
    values = {cell: read(cell) for cell in column.values}
    cells = zip(draft.jobs(), column.cells, strict=True)
    filled = [(job, values[cell]) for job, cell in cells if cell in values]
    good = [pair for pair in filled if pair[1] is not None]
    return 0 < len(filled) <= 2 * len(good) and len(set(good)) == len(dict(good))


def guess_additions(asker: Asker, draft: Draft) -> None:
    """Set-ups, waits, units and counts of machines."""
    for role in ("setup", "wait"):
        draft.take(role, fits=lambda c: c.is_timelike or (c.is_exact and not c.sample))
    for column in draft.free:
        texts = [text_of(cell) for cell in column.sample]
        is_titled = column.word in ("unit", "time")
        is_telling = column.word is None and all(len(text) > 1 for text in texts)
        if (is_titled or is_telling) and 2 * sum(bool(unit_named(t)) for t in texts) >= len(texts):
            column.role = "unit"
    if draft.layout == "long" and not draft.first("count") and not asker.of_kind("machines"):
        count = draft.take("count", fits=lambda c: is_count(c) and max(c.numbers) > 1)
        if count and "machine" not in spaced(count.title):
            _doubt(asker, draft, count, is_taken=spaced(count.title) != "count")


def is_count(column: Candidate) -> bool:
    numbers = column.numbers
    return (
        column.is_whole
        and bool(numbers)
        and 0 <= min(numbers) <= max(numbers) <= _MOST_MACHINES_OF_A_KIND
    )


def guess_piece_times(asker: Asker, draft: Draft) -> None:
    """Whether the times are for one piece or for the whole order."""
    times = [column for column in draft.having("time") if not column.is_told]
    told = [text for text in asker.choices.columns if text.startswith(f"{ALL_TIMES}=")]
    sheets = [draft, *asker.of_kind("orders")]
    quantities = [column for sheet in sheets for column in sheet.having("quantity")]
    if told:
        for column in draft.having("time", "piece-time"):
            column.role = "piece-time" if "piece" in told[-1] else "time"
        return
    if not times or draft.layout == "stages" or is_whole_job(times[0].text):
        return
    units = [text_of(cell) for column in draft.having("unit") + times for cell in column.sample[:1]]
    is_said = is_per_piece(times[0].text) or any(map(is_per_piece, units))
    if not quantities:
        return
    is_per_part = draft.first("job") is None and len(sheets) > 1
    is_likely = is_said or is_per_part or _is_run_time(draft, times[0])
    for column in times if is_likely else ():
        column.role = "piece-time"
    if is_said or all(number == 1 for column in quantities for number in column.numbers or [0]):
        return
    answers = [
        Answer(
            words,
            [
                asker.setting(draft, times[0], role)
                if len(times) == 1
                else ("columns", f"{ALL_TIMES}={role}")
            ],
        )
        for role, words in (("piece-time", "for one piece"), ("time", "for the whole order"))
    ]
    subject = f"Is {asker.called(draft, times[0])} the time" if len(times) == 1 else "Are the times"
    asker.context.ask(
        f"{subject} for one piece, or for the whole order?", *answers[:: 1 if is_likely else -1]
    )


def _is_run_time(draft: Draft, time: Candidate) -> bool:
    """Planners give a set-up for the lot, and a much shorter run time for each piece."""
    setup = draft.first("setup")
    if setup is None or not setup.numbers or not time.numbers:
        return spaced(time.title).split(" (")[0] == "run"
    return setup.unit != time.unit or median(time.numbers) <= median(setup.numbers)
