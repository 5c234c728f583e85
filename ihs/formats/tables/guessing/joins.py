"""Find how the sheets hang together, by the values that their columns share."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from ihs.formats.tables.cells.units import without_unit
from ihs.formats.tables.guessing.asking import Asker
from ihs.formats.tables.guessing.draft import Candidate, Draft
from ihs.formats.tables.guessing.orders import ORDER_WORDS, is_count
from ihs.formats.tables.guessing.rules import guess_hours_of_machines
from ihs.formats.tables.names import LIST_MARKS, loose_key
from ihs.formats.tables.recipe import IGNORE

_ENOUGH = 0.5


class Link(NamedTuple):
    """A column of the orders and one of the operations, which name the same things."""

    own: Candidate
    key: Candidate

    @property
    def holds(self) -> bool:
        own = self.own
        # Small whole numbers are found in any column.
        is_telling = own.word or own.role or own.index == 0 or min(own.numbers, default=100) > 99
        return bool(is_telling) and own.overlap(self.key.keys) >= _ENOUGH

    @property
    def merit(self) -> tuple[float, ...]:
        own, key = self
        is_alike = (own.role or own.word) == key.role
        is_namesake = loose_key(own.title) == loose_key(key.title)
        is_told = is_alike and own.is_told and key.is_told
        return is_told, key.role == "job", is_namesake, is_alike, own.overlap(key.keys)


def join_orders(asker: Asker) -> None:
    routes = [draft for draft in asker.of_kind("operations") if draft.first("job", "part")]
    keys = routes[0].having("job", "part") if routes else []
    for draft in asker.of_kind(None, "orders"):
        own = draft.having("job", "part") + [
            c for c in draft.free if c.word in (None, "job", "part", "name", "remark")
        ]
        links = (Link(*pair) for pair in product(own[:100], keys))
        link = max((each for each in links if each.holds), key=lambda x: x.merit, default=None)
        if draft.kind == "orders" or _lists_orders(draft, link):
            draft.kind = "orders"
            _take_keys(asker, draft, link, routes)


def _lists_orders(draft: Draft, link: Link | None) -> bool:
    """Any sheet of a workbook may name the jobs, so it takes more than a link."""
    if draft.is_square or (draft.says("step") and draft.says("machine")):
        return False
    is_meant, has_figures = (
        draft.named == "orders" or not draft.grid.sheet,
        draft.says(*ORDER_WORDS),
    )
    if link:
        return is_meant or has_figures
    return is_meant and has_figures and draft.says("job", "part")


def _take_keys(asker: Asker, draft: Draft, link: Link | None, routes: Sequence[Draft]) -> None:
    jobs = draft.meaning("job")
    if link:
        own, key = link
        others = [job for job in jobs if job is not own]
        # As in "job number, job code", where several orders share a code.
        is_second = bool(others) and others[0].index < own.index and own.word in ("job", "part")
        # With no title to go by, an order's own number comes first, and what it makes after it.
        is_unsure = any(key in route.unsure for route in routes) and own.word is None
        is_second |= is_unsure and own.index > 0 and draft.columns[0].is_unique
        if key.role == "job" and own.word != "part" and not is_second and own.is_unique:
            draft.take("job", [own])
        if not draft.take("job", others or jobs):
            first = [c for c in draft.free[:1] if c is not own and c.word in (None, "name")]
            if guessed := draft.take("job", first, lambda column: column.is_unique):
                asker.about(draft, guessed, "job", "label")
        if own.role != "job" and draft.take("part", [own]) is own:
            _key_by_part(routes, key.title)
    draft.take("job", jobs)
    draft.take("part", fits=lambda column: column.sample)
    if not draft.first("job", "part"):
        draft.take("job", draft.free)


def _key_by_part(routes: Sequence[Draft], title: str) -> None:
    for column in (c for draft in routes for c in draft.having("job", "part") if not c.is_told):
        column.role = "part" if column.title == title else None


def used_machines(asker: Asker) -> set[str]:
    keys = set()
    for draft in asker.of_kind("operations"):
        if draft.layout in ("wide", "flow"):
            keys |= {loose_key(without_unit(c.title)) for c in draft.having("time", "piece-time")}
        for column in draft.having("machine", "group"):
            keys |= {part for key in column.keys for part in (key, *LIST_MARKS.split(key))}
    return keys


def join_machines(asker: Asker, used: set[str]) -> None:
    for draft in asker.of_kind(None, "machines"):
        is_likely = draft.says("machine", "group") or draft.named == "machines"
        own = draft.having("machine", "group") + [
            column
            for column in draft.free[:100]
            if column.word in ("machine", "group")
            or not column.mostly("number")
            or (column.index == 0 and is_likely)
        ]
        links = [column for column in own if column.overlap(used) >= _ENOUGH]
        link = max(links, key=lambda c: (c.overlap(used), c.word == "machine"), default=None)
        is_list = any(column.is_unique for column in own) or draft.named == "machines"
        is_other = draft.says("job", "part") or draft.is_square
        if draft.kind or (
            link and is_list and not is_other and (is_likely or not draft.grid.sheet)
        ):
            draft.kind = "machines"
            _machine_names(draft, link)
            _machine_counts(asker, draft)
            draft.take("release", fits=lambda c: c.mostly("date") or (c.is_exact and c.is_timelike))
            guess_hours_of_machines(draft)


def _machine_names(draft: Draft, link: Candidate | None) -> None:
    """What the operations name is a group, if another column tells its machines apart."""
    titled = [c for c in draft.meaning("machine") if c is link or c.index == 0 or not is_count(c)]
    if link and link.role is None:
        others = [c for c in titled + draft.meaning("name") + draft.free[:1] if c is not link]
        finer = [column for column in others if len(column.values) > len(link.values)]
        is_outranked = bool(titled) and titled[0] is not link and link.word == "machine"
        is_group = draft.first("machine") or finer or link.word == "group" or is_outranked
        draft.take("group" if is_group else "machine", [link])
        titled = finer + titled
    draft.take("machine", titled)
    draft.take("group", draft.meaning("group", "machine", exact=True), lambda c: c.mostly("word"))
    if not draft.first("machine", "group"):
        draft.take("machine", draft.free)


def _machine_counts(asker: Asker, draft: Draft) -> None:
    def is_clear(column: Candidate) -> bool:
        return column.word in ("count", "quantity") and "capacity" not in column.title.casefold()

    lone = [column for column in draft.free if column.word is None and len(draft.free) == 1]
    titled = draft.meaning("count", "quantity", "unit", "machine")
    count = draft.take("count", titled + lone, lambda c: is_count(c) or is_clear(c))
    if count and not is_clear(count) and max(count.numbers, default=0) > 1:
        asker.about(draft, count, "count", IGNORE)


def join_matrices(asker: Asker, machines: set[str]) -> None:
    """A from-to matrix with no telling name is one of changeovers if it is between families."""
    sheets = asker.of_kind("operations", "orders")
    columns = [
        c for d in sheets for c in d.columns[:100] if c.role != "machine" and c.mostly("word")
    ]
    for draft in asker.of_kind(None):
        keys = draft.title_keys
        is_transport = len(keys & machines) > 1
        if (
            draft.is_square
            and not is_transport
            and any(c.overlap(keys) >= _ENOUGH for c in columns)
        ):
            draft.kind = "changeovers"
            asker.about_sheet(draft, "changeovers", IGNORE)


def join_families(asker: Asker) -> None:
    """The family is the column whose values the changeovers name."""
    ends = [column for d in asker.of_kind("changeovers") for column in d.having("from", "to")]
    named = set().union(*(column.keys for column in ends))
    sheets = asker.of_kind("operations", "orders")
    if not named or any(column.is_told for d in sheets for column in d.having("family")):
        return
    own = [
        (column, draft)
        for draft in sheets
        for column in draft.having("family") + [c for c in draft.free if not c.mostly("number")]
    ]
    if fitting := [pair for pair in own if pair[0].overlap(named) >= _ENOUGH]:
        best, home = max(fitting, key=lambda pair: pair[0].overlap(named))
        for column, draft in own:
            if column.role == "family" and (draft is home or (column, draft) not in fitting):
                column.role = None
        best.role = "family"
