"""Guess a sheet of operations: its column of jobs, and then which family of layouts it has."""

from ihs.formats.tables.codes import (
    JOB_LABEL,
    NAMED_MACHINE,
    NUMBERED_MACHINE,
    OPERATION_CODE,
    OPERATION_LABEL,
)
from ihs.formats.tables.grid import text_of
from ihs.formats.tables.guessing.asking import Asker
from ihs.formats.tables.guessing.draft import Candidate, Draft
from ihs.formats.tables.guessing.long import guess_long, numbered_slots
from ihs.formats.tables.guessing.steps import guess_step
from ihs.formats.tables.guessing.wide import guess_stages, guess_wide, has_a_column_a_job
from ihs.formats.tables.recipe import IGNORE, LAYOUTS


def guess_operations(asker: Asker, draft: Draft) -> None:
    """While this runs, the draft has a layout only if it was told one."""
    if asker.choices.layout in LAYOUTS and draft.layout != "matrix":
        draft.layout = asker.choices.layout
    if draft.layout == "stages" or (draft.layout is None and has_a_column_a_job(draft)):
        guess_stages(asker, draft)
        return
    if draft.layout in (None, "long", "steps"):
        for role, columns in numbered_slots(draft).items():
            for column in columns:
                column.role = role
    _guess_keys(asker, draft)
    if draft.layout == "matrix":
        _guess_matrix(draft)
    elif draft.layout in ("long", "steps") or (draft.layout is None and _names_machines(draft)):
        guess_long(asker, draft)
    else:
        guess_wide(asker, draft)
    _part_as_label(draft)


def _part_as_label(draft: Draft) -> None:
    """An order's parts are jobs of their own only where each numbers its steps afresh."""
    job, part, step = (draft.first(role) for role in ("job", "part", "step"))
    if job and part and not part.is_told and not draft.is_constant(part):
        steps = step.cells if step else range(len(job.cells))
        rows = {row for row in zip(draft.jobs(), steps, part.cells, strict=True) if row[2] != ""}
        if len(rows) == len({row[:2] for row in rows}) and draft.layout not in ("flow", "steps"):
            part.role = "label"


def ask_about_the_unsure(asker: Asker, draft: Draft) -> None:
    """Where hardly a title is known, any table would pass for a shop."""
    has_known_title = any(
        column.is_told
        or NAMED_MACHINE.fullmatch(column.title)
        or (column.role and column.meaning and column not in draft.unsure)
        for column in draft.columns
    )
    is_shaky = not has_known_title or (
        len(draft.unsure) > 1 and draft.first("job", "part") in draft.unsure
    )
    for column in draft.unsure:
        if (role := column.role) is None:  # a join has taken it back
            continue
        others = {"job": ["part"], "part": ["job"], "machine": ["name"]}.get(role, [])
        asker.about(draft, column, role, *others, IGNORE, needs_answer=is_shaky)


def _guess_keys(asker: Asker, draft: Draft) -> None:
    draft.take("job", draft.meaning("job", exact=True), _is_filled)
    draft.take("part", draft.meaning("part", exact=True), _is_part)
    if not draft.first("job", "part"):
        step = draft.take("step", draft.meaning("step") or draft.free[:1], _are_codes)
        if not (step and _are_codes(step)):
            for role in ("job", "part"):
                draft.take(role, fits=lambda column: column.sample and not column.mostly("date"))
            if not draft.first("job", "part"):
                _guess_job(asker, draft)
    if draft.layout not in ("flow", "steps", "matrix"):
        guess_step(asker, draft)


def _is_filled(column: Candidate) -> bool:
    return any(cell != "" for cell in column.cells) or not column.cells


def _is_part(column: Candidate) -> bool:
    """Under "Routing" may stand a routing's name, or the route itself."""
    return _is_filled(column) and not ("rout" in column.title.casefold() and column.has_routes)


def _are_codes(column: Candidate) -> bool:
    texts = [text_of(cell) for cell in column.sample]
    codes = [code for code in map(OPERATION_CODE.fullmatch, texts) if code]
    if 2 * len(codes) <= len(texts) or any(len(c[1] + (c[2] or "")) < 2 for c in codes):
        return False
    are_jobs = all(map(JOB_LABEL.fullmatch, texts)) and any("0" in code[1] for code in codes)
    return column.word == "step" or not are_jobs


def _could_be_job(column: Candidate) -> bool:
    if column.word not in (None, "name") or NAMED_MACHINE.fullmatch(column.title):
        return False
    is_numbered = column.is_whole and column.index < 2
    return column.cells[0] != "" and (is_numbered or column.mostly("word"))


def _guess_job(asker: Asker, draft: Draft) -> None:
    free = [column for column in draft.free if _could_be_job(column)]
    if not free:
        return
    if draft.layout == "matrix":
        draft.take("job", draft.free[:1], lambda column: _heads_rows(asker, column))
    elif all(JOB_LABEL.fullmatch(text_of(cell)) for cell in free[0].sample):
        free[0].role = "job"
    else:
        # A first column that only counts the rows is no job, where the next one repeats.
        is_counter = len(free) > 1 and free[0].is_unique and free[0].is_whole
        is_counter = is_counter and not free[1].is_unique and free[1].mostly("word")
        draft.take_by_values("job", free[is_counter:])


def _heads_rows(asker: Asker, column: Candidate) -> bool:
    """In a pair of matrices, a column of jobs is the same on both sheets."""
    pair = [draft for draft in asker.drafts if draft.layout == "matrix"]
    firsts = [next((c for c in draft.columns if c.sample), column) for draft in pair]
    is_counted = column.numbers in ([*range(n, n + len(column.cells))] for n in (0, 1))
    is_label = column.mostly("word") or is_counted or len(column.cells) > 3
    is_step = OPERATION_LABEL.fullmatch(column.title)
    return is_label and not is_step and all(first.keys == column.keys for first in firsts)


def _guess_matrix(draft: Draft) -> None:
    is_timed = bool(draft.first("time", "piece-time")) or draft.matrix_role == "time"
    for column in draft.columns:
        if column.role is None and not column.is_exact and (column.sample or column.is_titled):
            column.role = "time" if is_timed else "machine"


def _names_machines(draft: Draft) -> bool:
    """Whether a column names the machines, and not the titles."""
    timed = draft.having("time", "piece-time") + draft.meaning("time")
    numeric = [c for c in draft.free if c.is_timelike and c.is_titled and not c.is_exact]
    unknown = [column for column in numeric if column.word in (None, "machine")]
    if told := draft.first("machine", "group"):
        return bool(timed) or not told.is_timelike or (len(unknown) < 2 and not told.is_unique)
    if draft.meaning("machine", exact=True) or any(column.has_routes for column in draft.free):
        return True
    named = draft.meaning("machine", "group")
    is_surely_timed = any(column.is_exact or column.is_told for column in timed)
    if len(draft.having("time", "piece-time")) > 1 or (
        len(timed) > 1 and not named and not is_surely_timed
    ):
        return False
    if any(c.mostly("word") for c in named if c.word == "machine" or c.is_exact):
        return bool(timed) or len(unknown) < 3
    if is_surely_timed:
        is_sparse = len(unknown) > 1 and not all(column.is_full for column in unknown)
        return not is_sparse and sum(bool(NAMED_MACHINE.fullmatch(c.title)) for c in unknown) < 2
    if timed:
        return len(named) == 1 or len(unknown) < 2
    has_words = any(c.mostly("word") and c.word is None and c.is_full for c in draft.free)
    is_blind = not draft.header.score and not draft.has_a_row_a_job
    is_numbered = any(NUMBERED_MACHINE.fullmatch(column.title) for column in numeric)
    return has_words and (len(numeric) == 1 or is_blind) and not is_numbered
