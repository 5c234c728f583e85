"""Guess the layouts in which a column names the machines: long, and a row of steps."""

import re
from collections import defaultdict

from ihs.formats.reading import Answer
from ihs.formats.tables.guessing.asking import ANY_ONE, IN_TURN, Asker
from ihs.formats.tables.guessing.draft import Candidate, Draft
from ihs.formats.tables.guessing.steps import counts_steps, guess_name, guess_step
from ihs.formats.tables.guessing.titles import meaning_of, without_numbers
from ihs.formats.tables.lists import has_arrows, has_pairs
from ihs.formats.tables.names import LIST_MARKS

_LETTERS = {"m": "machine", "mc": "machine", "t": "time", "p": "time", "d": "time"}
_SECOND_CHOICE = re.compile(r"\balt|backup|second", re.IGNORECASE)


def numbered_slots(draft: Draft) -> dict[str, list[Candidate]]:
    """Columns such as Machine 1, Time 1, Machine 2, Time 2, by their role."""
    slots: dict[str, list[Candidate]] = defaultdict(list)
    for column in draft.columns:
        stem = without_numbers(column.title).strip()
        meaning = meaning_of(stem) if column.is_titled else None
        word = _LETTERS.get(stem) or (meaning.word if meaning and meaning.is_exact else "")
        if column.role is None and word in ("machine", "time", "setup", "wait", "family", "name"):
            slots[word].append(column)
    machines = slots["machine"]
    is_numbered = all(re.search("[0-9]", column.title) for column in machines[1:])
    is_repeated = len({column.title for column in machines}) == 1
    if len(machines) < 2 or len(slots["time"]) != len(machines) or not (is_numbered or is_repeated):
        return {}
    return {role: columns for role, columns in slots.items() if len(columns) == len(machines)}


def guess_long(asker: Asker, draft: Draft) -> None:
    if not draft.says("time", "piece-time"):
        draft.take("machine", draft.meaning("machine", "route") + draft.free, _has_times)
    if not draft.first("group"):
        titled = draft.meaning("machine", "group")
        draft.take("machine", titled, lambda c: c.is_exact or not c.mostly("date", "span"))
        draft.take("machine", draft.meaning("route", "part", "step"), lambda c: c.has_routes)
    if not draft.first("piece-time"):
        draft.take("time", fits=lambda column: column.is_exact or column.is_timelike)
    if draft.first("machine", "group"):
        _take_other_machines(draft)
    else:
        _guess_machine(draft)
    if draft.layout != "steps":
        guess_step(asker, draft, by_values=True)
    if not draft.first("time", "piece-time") and not any(map(_has_times, draft.having("machine"))):
        unknown = [c for c in draft.free[::-1] if c.is_timelike and c.word in (None, "richer")]
        unknown.sort(key=lambda column: (not column.unit, draft.is_constant(column)))
        draft.take_by_values("time", unknown)
    guess_name(asker, draft)
    draft.layout = draft.layout or _long_or_steps(asker, draft)


def _has_times(column: Candidate) -> bool:
    return any(map(has_pairs, column.sample[:3]))


def _take_other_machines(draft: Draft) -> None:
    """A work centre for the rows that name no machine, and second choices at the same time."""
    if len(machines := draft.having("machine")) != 1:
        return
    others = [c for c in draft.meaning("machine") if _SECOND_CHOICE.search(c.title)]
    times = [c for c in draft.meaning("time") if _SECOND_CHOICE.search(c.title)]
    if len(times) in (0, len(others)):
        for column in others + times:
            column.role = column.word
    if "" in machines[0].cells:
        draft.take("group", draft.meaning("group", "machine"))


def _guess_machine(draft: Draft) -> None:
    unknown = [column for column in draft.free if column.word is None]
    words = [column for column in unknown if column.mostly("word")]
    words.sort(key=lambda column: (draft.is_constant(column), len(column.values)))
    numbers = [c for c in unknown if c.is_whole and not counts_steps(draft, c)]
    has_time = bool(draft.first("time", "piece-time"))
    draft.take_by_values("machine", words + numbers * (has_time or len(numbers) > 1))
    # Where nothing else names a machine, an operation called "Cut" is done at the cutter.
    named = [c for c in draft.meaning("step") + draft.having("step") if c.only("word")]
    if not draft.first("machine") and named and has_time and not named[0].is_told:
        named[0].role = None
        draft.take_by_values("machine", named)


def _long_or_steps(asker: Asker, draft: Draft) -> str:
    machines = draft.having("machine")
    if draft.first("step") or not draft.has_a_row_a_job or not machines:
        return "long"
    has_slots = len(machines) > 1 and len(draft.having("time", "piece-time")) > 1
    if has_slots or any(map(has_arrows, machines[0].sample)):
        return "long" if _SECOND_CHOICE.search(machines[-1].title) else "steps"
    if not any(isinstance(cell, str) and LIST_MARKS.search(cell) for cell in machines[0].sample):
        return "long"
    is_route = machines[0].word != "machine" or re.search("seq|rout", machines[0].title.casefold())
    answers = [Answer(ANY_ONE, [("layout", "long")]), Answer(IN_TURN, [("layout", "steps")])]
    question = f"What does a job do with the machines in {asker.called(draft, machines[0])}?"
    asker.context.ask(question, *(answers[::-1] if is_route else answers))
    return "steps" if is_route else "long"
