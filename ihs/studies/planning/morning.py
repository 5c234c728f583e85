"""Next morning: what work lists and a fresh export say of a plan, as a scenario from now."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from ihs.formats.choices import Choices, File
from ihs.formats.news.export import read_export
from ihs.formats.news.progress import Entry, lists_in, read_work_lists
from ihs.formats.scenario_json import MAX_CHANGES
from ihs.model import scenario as kinds
from ihs.model.draft import Draft
from ihs.model.errors import InputError, at, counted
from ihs.model.instance import Instance
from ihs.model.limits import check_count
from ihs.model.schedule import Schedule
from ihs.model.times import Time, rounded
from ihs.studies.planning.order_news import OrderNews

PROGRESS, UNDER_WAY, NOT_BEGUN, NEW, CHANGED, VANISHED = GROUPS = (
    "Progress", "Under way, with an expected end", "Not begun",
    "New orders", "Changed orders", "Vanished orders",
)  # fmt: skip
_OF_OPERATIONS = {PROGRESS: "reported", UNDER_WAY: "under way", NOT_BEGUN: "not begun"}
#: Work that should have ended by now is expected to need this share of its time still.
_OVERRUN = 0.1


class News(NamedTuple):
    scenario: kinds.Scenario
    #: The scenario's changes, by what they are about.
    groups: dict[str, list[kinds.Change]]
    #: What could not be used, each with its place and the cause.
    unmatched: Sequence[str]
    notes: Sequence[str]

    def summary(self) -> str:
        counts = {
            name: len(own if name in _OF_OPERATIONS else set(map(_job_of, own)))
            for name, own in self.groups.items()
        }
        words = [
            f"{counted(count, 'operation')} {_OF_OPERATIONS[name]}"
            if name in _OF_OPERATIONS
            else counted(count, name.lower().removesuffix("s"))
            for name, count in counts.items()
        ]
        return ", ".join(words) or "Nothing differs"


class _Item(NamedTuple):
    group: str
    place: str
    change: kinds.Change


def _job_of(change: kinds.Change) -> str:
    job = vars(change)["job"]
    return job if isinstance(job, str) else str(job.name)


def read_news(
    shop: Instance,
    plan: Schedule,
    files: Sequence[File],
    choices: Choices,
    now: Time | None = None,
    blank_is_as_planned: bool = False,
) -> News:
    """Without `now`, it is the last time in the work lists, or else that on the wall."""
    tables = [lists_in(file) for file in files]
    lists = read_work_lists(shop, plan, [grid for own in tables for grid in own])
    unmatched, notes = lists.unmatched, lists.notes
    now = _present(shop, plan, lists.entries) if now is None else now
    if now < shop.now:
        raise InputError(f"This plan is fixed up to {shop.when(shop.now)}. Now cannot be earlier.")
    items = list(_progress(shop, lists.entries, now, unmatched))
    if not blank_is_as_planned:
        items[:0] = _not_begun(shop, lists.entries, now)
    items = _accepted(shop, plan, now, [], items, unmatched)
    if unlisted := {t.key for t in plan if shop.now <= t.start < now} - {
        e.planned.key for e in lists.entries
    }:
        notes.append(
            f"No work list has {counted(len(unlisted), 'operation')} that the plan starts before "
            "now. Such work counts as having run as planned."
        )

    if exports := [file for file, own in zip(files, tables, strict=True) if not own]:
        with at(", ".join(file.name for file in exports)):
            export = read_export(shop, exports, choices)
        so_far = _draft(shop, plan, now, items).build()
        begun = {(p.job, p.operation) for p in so_far.pins if p.start is not None and p.start < now}
        orders = OrderNews(shop, export.lines, {job for job, _ in begun})
        open_ = [
            job for job in orders.vanished if (job, len(shop.job(job).operations)) not in begun
        ]
        if (done := len(orders.vanished) - len(open_)) > 0:
            notes.append(f"The export lacks {counted(done, 'order')} with nothing left to begin.")
        changes: dict[str, list[kinds.Change]] = {
            NEW: orders.new,
            CHANGED: orders.changed,
            VANISHED: [*map(kinds.RemoveJob, open_)],
        }
        more = [_Item(g, f"Order '{_job_of(c)}'", c) for g, own in changes.items() for c in own]
        unmatched += orders.unmatched
        notes += [*export.warnings, *orders.notes]
        items = _accepted(shop, plan, now, items, more, unmatched)

    groups = {name: [item.change for item in items if item.group == name] for name in GROUPS}
    name = f"Update of {shop.when(now)}"
    scenario = kinds.Scenario(name=name, now=now, changes=[item.change for item in items])
    return News(scenario, {name: own for name, own in groups.items() if own}, unmatched, notes)


def _present(shop: Instance, plan: Schedule, entries: Sequence[Entry]) -> Time:
    """Work that begins at the last time told has begun, so now is then a moment later."""
    starts = [entry.start for entry in entries if entry.start is not None]
    times = [entry.end for entry in entries if entry.end is not None]
    times += [rounded(max(starts) + _moment(shop))] if starts else []
    if not times and (clock := shop.dated_clock):
        wall = clock.time_of(datetime.now().replace(second=0, microsecond=0))
        times = [wall] if wall < plan.makespan else []
    return max([shop.now, *times])


def _moment(shop: Instance) -> Time:
    return rounded(60 / shop.clock.seconds) if shop.clock else 0.01


def _progress(
    shop: Instance, entries: Sequence[Entry], now: Time, unmatched: list[str]
) -> Iterator[_Item]:
    known = {(p.job, p.operation, p.machine, p.start, p.end) for p in shop.pins}
    first: dict[tuple[str, int], Entry] = {}
    filled = [entry for entry in entries if (entry.start, entry.end) != (None, None)]
    for entry in sorted(
        filled, key=lambda e: (e.end if e.start is None else e.start, e.planned.operation)
    ):
        place, task, machine, start, end = entry
        work = shop.operation(*task.key).get(machine, 0)
        if (other := first.setdefault(task.key, entry)) is not entry:
            if other[2:] != entry[2:]:
                unmatched.append(f"{place}: the same operation has other times in {other.place}.")
            continue
        if start is None:
            start = (
                min(task.start, end or 0)
                if task.start < shop.now
                else _start(shop, machine, work, end or 0)
            )
        if end is None:
            end = shop.end_of(machine, start, work)
            end = end if end > now else shop.end_of(machine, now, rounded(_OVERRUN * work))
        if start > now or (start == now and end > now):
            unmatched.append(
                f"{place}: its start, {shop.when(start)}, is not before now, {shop.when(now)}."
            )
        elif (*task.key, machine, start, end) not in known:
            group = UNDER_WAY if end > now else PROGRESS
            yield _Item(group, place, kinds.ReportProgress(*task.key, machine, start, end))


def _start(shop: Instance, machine: str, work: Time, end: Time) -> Time:
    hours = shop.working_time
    return min(end, hours.start_after(machine, max(0, rounded(hours.worked(machine, end) - work))))


def _not_begun(shop: Instance, entries: Sequence[Entry], now: Time) -> Iterator[_Item]:
    """A blank step before one that is filled in has run."""
    reached: dict[str, int] = {}
    for _, task, _, start, end in entries:
        if (start, end) != (None, None):
            reached[task.job] = max(reached.get(task.job, 0), task.operation)
    for task, place in {entry.planned: entry.place for entry in entries}.items():
        if shop.now <= task.start < now and task.operation > reached.get(task.job, 0):
            yield _Item(NOT_BEGUN, place, kinds.NotStarted(*task.key))


def _draft(shop: Instance, plan: Schedule, now: Time, items: Sequence[_Item]) -> Draft:
    scenario = kinds.Scenario(now=now, changes=[item.change for item in items])
    draft = Draft(shop, plan, scenario)
    for change in scenario.changes:
        draft.apply(change)
    return draft


def _accepted(
    shop: Instance,
    plan: Schedule,
    now: Time,
    taken: list[_Item],
    items: list[_Item],
    unmatched: list[str],
) -> list[_Item]:
    """`taken`, and those of the items that fit it and each other. Halving finds the others."""
    check_count(len(taken) + len(items), MAX_CHANGES, "changes")
    try:
        _draft(shop, plan, now, taken + items).build()
    except InputError as error:
        if len(items) > 1:
            half = len(items) // 2
            taken = _accepted(shop, plan, now, taken, items[:half], unmatched)
            return _accepted(shop, plan, now, taken, items[half:], unmatched)
        unmatched += [f"{item.place}: {error}" for item in items]
        return taken
    return taken + items
