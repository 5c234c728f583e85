"""Guess the layouts in which titles name the machines or the jobs: wide, flow and stages."""

from statistics import median

from ihs.formats.reading import Answer
from ihs.formats.tables.codes import JOB_LABEL, NAMED_MACHINE, NUMBERED_MACHINE, OPERATION_LABEL
from ihs.formats.tables.grid import text_of
from ihs.formats.tables.guessing.asking import ANY_ONE, IN_TURN, Asker
from ihs.formats.tables.guessing.draft import Candidate, Draft
from ihs.formats.tables.guessing.steps import counts_steps, guess_name
from ihs.model.errors import listed

#: What else a column of numbers may be, by a word in its title.
_HINTS = {role: role for role in ("quantity", "due", "release", "setup", "wait", "weight")}
_HINTS["priority"] = "weight"
_MOST_DOUBTS = 5


def _is_numbered(column: Candidate) -> bool:
    return bool(NUMBERED_MACHINE.fullmatch(column.title) or NAMED_MACHINE.fullmatch(column.title))


def guess_wide(asker: Asker, draft: Draft) -> None:
    for column in draft.having("machine"):
        column.role = "time"
    has_titles = draft.header.number is not None
    free = [
        c for c in draft.columns if c.role is None and (c.is_titled if has_titles else c.sample)
    ]
    are_numbered = 2 * sum(map(_is_numbered, free)) > sum(not c.is_exact for c in free)
    for column in free:
        has_times = not column.sample or column.sorts["number"] + column.sorts["span"] > 0
        is_other = column.is_exact or (are_numbered and column.word not in (None, "machine"))
        if _is_numbered(column) or (has_times and not column.mostly("date") and not is_other):
            column.role = "time"
    if not draft.first("time", "piece-time"):  # a single machine
        draft.take("time")
    machines = draft.having("time", "piece-time")
    is_open = not draft.first("step") and len(machines) > 1 and draft.has_a_row_a_job
    is_told, draft.layout = draft.layout, draft.layout or "wide"
    if is_open and not is_told:
        draft.layout = _wide_or_flow(asker, draft, machines)
    guess_name(asker, draft)
    named = [column for column in machines if not _is_numbered(column) and not column.is_told]
    if is_told or len(machines) != 2 or not _doubt_machine_numbers(asker, draft, named):
        _doubt_odd_machines(asker, draft, named, are_numbered)


def _wide_or_flow(asker: Asker, draft: Draft, machines: list[Candidate]) -> str:
    if all(OPERATION_LABEL.fullmatch(column.title) for column in machines):
        return "flow"
    job = draft.first("job", "part")
    is_wide = bool(job and job.is_exact)  # programs rely on such a table opening so
    answers = [Answer(ANY_ONE, [("layout", "wide")]), Answer(IN_TURN, [("layout", "flow")])]
    question = f"What does a job do with {listed((column.title for column in machines), 3)}?"
    asker.context.ask(question, *(answers if is_wide else answers[::-1]))
    return "wide" if is_wide else "flow"


def _doubt_machine_numbers(asker: Asker, draft: Draft, named: list[Candidate]) -> bool:
    """Of two full columns, one with far larger whole numbers may well name the machines."""
    if len(named) != 2 or not all(column.is_full and column.numbers for column in named):
        return False
    small, large = sorted(named, key=lambda column: median(column.numbers))
    if not large.is_whole or min(large.numbers) < 10 * max(small.numbers):
        return False
    settings = [asker.setting(draft, large, "machine"), asker.setting(draft, small, "time")]
    asker.context.ask(
        f"What is {asker.called(draft, large)}?",
        Answer("a machine, with its times", [("layout", str(draft.layout))]),
        Answer("the number of each row's machine", [*settings, ("layout", "long")]),
    )
    return True


def _doubt_odd_machines(
    asker: Asker, draft: Draft, named: list[Candidate], are_numbered: bool
) -> None:
    """Ask about a column whose title or values are unlike those of a machine."""
    jobs, doubts = draft.jobs(), 0
    has_steps = len(jobs) >= 2 * len(set(jobs)) > 2
    for column in named[:50]:
        other = _HINTS.get(column.word or "")
        if not draft.first("step") and counts_steps(draft, column):
            other = "step"
        is_per_job = has_steps and column.is_full and draft.is_constant(column)
        if column.sample and (other or is_per_job or are_numbered) and doubts < _MOST_DOUBTS:
            doubts += 1
            asker.about(draft, column, ("time", "a machine"), *filter(None, [other]), "label")


def has_a_column_a_job(draft: Draft) -> bool:
    columns = [column for column in draft.columns if column.sample]
    if len(columns) < 3 or any(column.is_told for column in columns):
        return False
    first, *others = columns
    are_jobs = all(JOB_LABEL.fullmatch(column.title) and column.is_timelike for column in others)
    are_machines = all(NAMED_MACHINE.fullmatch(text_of(cell)) for cell in first.sample)
    is_counted = all(column.title.isdecimal() or len(column.title) == 1 for column in others)
    return first.is_unique and (are_jobs or (are_machines and is_counted))


def guess_stages(asker: Asker, draft: Draft) -> None:
    draft.take("machine", draft.free)
    for column in draft.free:
        if column.is_timelike and not column.is_exact:
            column.role = "time"
    if draft.layout is None:
        asker.context.ask(
            "Is each column a job, which passes through the rows in turn?",
            Answer("yes", [("layout", "stages")]),
            Answer("no, each row is a job", [("layout", "flow")]),
        )
    draft.layout = "stages"
