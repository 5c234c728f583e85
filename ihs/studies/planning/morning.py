"""Next morning: what work lists and a fresh export say of a plan, as a scenario from now."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from ihs.formats.choices import Choices, File
from ihs.formats.news.export import read_export
from ihs.formats.news.outliers import single_out
from ihs.formats.news.progress import WorkLists, lists_in, read_work_lists
from ihs.formats.scenario_json import MAX_CHANGES
from ihs.formats.tables.building.jobs import UNROUTED
from ihs.model import scenario as kinds
from ihs.model.changes import drafted, remarks_on
from ihs.model.errors import InputError, at, counted, listed, quoted
from ihs.model.history import MOST_OPERATIONS
from ihs.model.instance import Instance, OperationKey
from ihs.model.limits import check_count
from ihs.model.retiring import ready_to_retire
from ihs.model.schedule import Schedule
from ihs.model.times import Time, rounded
from ihs.studies.planning.floor_news import FloorNews, moment
from ihs.studies.planning.order_news import OrderNews
from ihs.studies.shifting import pins_out_of_reach

PROGRESS, UNDER_WAY, INFERRED = "Progress", "Under way, with an expected end", "Taken to have run"
NOT_BEGUN, LIFTED, RETIRED = "Not begun", "Lifted pins", "Finished orders"
NEW, CHANGED, VANISHED = "New orders", "Changed orders", "Vanished orders"
LEFT_OUT = "Left out"
#: What each group counts, and what the summary says of it.
_GROUPS = {
    PROGRESS: ("operation", " reported"),
    UNDER_WAY: ("operation", " under way"),
    INFERRED: ("operation", " taken to have run"),
    NOT_BEGUN: ("operation", " not begun"),
    NEW: ("new order", ""),
    CHANGED: ("changed order", ""),
    VANISHED: ("vanished order", ""),
    LIFTED: ("lifted pin", ""),
    RETIRED: ("finished order", " retired"),
}


class News(NamedTuple):
    scenario: kinds.Scenario
    #: The scenario's changes, by what they are about.
    groups: dict[str, list[kinds.Change]]
    #: What could not be used, each with its place and the cause.
    unmatched: Sequence[str]
    notes: Sequence[str]
    #: What was used, but only after something gave way.
    warnings: Sequence[str] = ()

    def summary(self) -> str:
        words = []
        for name, changes in self.groups.items():
            if name == LEFT_OUT:
                continue
            noun, state = _GROUPS[name]
            jobs = {job for change in changes for job in _jobs_of(change)}
            words.append(counted(len(jobs if noun.endswith("order") else changes), noun) + state)
        return ", ".join(words) or (
            "Nothing usable differs" if self.unmatched else "Nothing differs"
        )


class _Item(NamedTuple):
    group: str
    place: str
    change: kinds.Change


def _jobs_of(change: kinds.Change) -> Sequence[str]:
    if isinstance(change, kinds.RetireJobs):
        return change.jobs
    if isinstance(change, kinds.SetLeftOut):
        return []
    return [change.job.name if isinstance(change, kinds.AddJob) else vars(change)["job"]]


def read_news(
    shop: Instance,
    plan: Schedule,
    files: Sequence[File],
    choices: Choices,
    now: Time | None = None,
    blank_is_as_planned: bool = False,
    wall: datetime | None = None,
    only_adds: bool = False,
) -> News:
    """`wall` is the time on the planner's wall. With `only_adds`, an export cancels no order.

    Without `now`, it is the last time in the work lists, or else the wall's while the plan runs.
    """
    if now is not None and now < shop.now:
        state = "is fixed up to" if shop.now else "starts at"
        raise InputError(f"This plan {state} {shop.when(shop.now)}. Now cannot be earlier.")
    on_wall = wall_time(shop, wall)
    on_wall = on_wall if on_wall is not None and on_wall < plan.makespan else None
    tables = [lists_in(file) for file in files]
    found = [each for own in tables for each in own]
    lists = read_work_lists(shop, plan, found, on_wall if now is None else now)
    single_out(shop, plan, lists, now)
    update = _Update(shop, plan, _present(shop, lists, now, on_wall), lists)
    update.take_floor(blank_is_as_planned)
    if exports := [file for file, own in zip(files, tables, strict=True) if not own]:
        update.take_export(exports, choices, only_adds)
    update.clear_the_way()
    return update.news()


def wall_time(shop: Instance, wall: datetime | None) -> Time | None:
    """The wall's time on the shop's clock, if that is after the last update."""
    if wall is None or not (clock := shop.dated_clock):
        return None
    time = clock.time_of(wall.replace(second=0, microsecond=0))
    return time if shop.now < time <= clock.latest else None


def _present(shop: Instance, lists: WorkLists, given: Time | None, wall: Time | None) -> Time:
    """Work that begins at the last time told has begun, so now is then a moment later."""
    entries = lists.entries.values()
    told = [time for e in entries for time in (e.start, e.end) if time is not None]
    now = max([shop.now, *(told or [wall or 0])]) if given is None else given
    begins_now = any(entry.start == now != entry.end for entry in entries)
    return rounded(now + moment(shop)) if begins_now else now


def _warnings_of(orders: OrderNews, cancelled: Sequence[str]) -> Iterator[str]:
    if cancelled:
        yield (
            f"This update cancels the open orders that the export lacks: {listed(cancelled)}. "
            "If the export is old or only a part, let such orders stay."
        )
    if orders.reinstated:
        yield f"The export brings back orders that were cancelled: {listed(orders.reinstated)}."
    if orders.retired:
        yield (
            "The export lists orders that the history has as finished or cancelled: "
            f"{listed(orders.retired)}. To make one again, give it another name."
        )


class _Update:
    def __init__(self, shop: Instance, plan: Schedule, now: Time, lists: WorkLists) -> None:
        self._shop, self._plan, self._now, self._lists = shop, plan, now, lists
        self._items: list[_Item] = []

    def take_floor(self, blank_is_as_planned: bool) -> None:
        shop, entries = self._shop, self._lists.entries
        floor = FloorNews(shop, self._plan, self._lists, self._now, blank_is_as_planned)

        def item(group: str, change: kinds.NotStarted | kinds.ReportProgress) -> _Item:
            key = change.job, change.operation
            return _Item(group, entries[key].place if key in entries else shop.label(*key), change)

        refused = self._accept(
            [item(NOT_BEGUN, change) for change in floor.not_begun]
            + [item(self._group_of(change), change) for change in floor.progress]
        )
        reports = (each.change for each in refused if isinstance(each.change, kinds.ReportProgress))
        self._accept([item(NOT_BEGUN, kinds.NotStarted(c.job, c.operation)) for c in reports])
        unlisted = {task.key for task in floor.unlisted if task.end > shop.now}
        displaced = unlisted - self._begun() if unlisted else set()
        if unlisted - displaced:
            self._lists.notes.append(
                f"No work list has {counted(len(unlisted - displaced), 'operation')} that the plan "
                "starts before now. Such work counts as having run as planned."
            )
        if displaced:
            self._lists.notes.append(
                f"No work list has {counted(len(displaced), 'operation')} whose place the reported "
                "work has taken. Such work is planned again."
            )

    def _begun(self) -> set[OperationKey]:
        pins = self._changed_shop().pins
        return {(p.job, p.operation) for p in pins if p.start is not None and p.start < self._now}

    def _group_of(self, report: kinds.ReportProgress) -> str:
        if report.end > self._now:
            return UNDER_WAY
        return INFERRED if report.start_is_estimated and report.end_is_estimated else PROGRESS

    def take_export(self, files: Sequence[File], choices: Choices, only_adds: bool) -> None:
        shop, notes = self._shop, self._lists.notes
        with at(", ".join(file.name for file in files)):
            export = read_export(shop, files, choices)
        begun = self._begun()
        orders = OrderNews(shop, export.lines, begun)
        vanished = [] if only_adds else orders.vanished
        open_ = [job for job in vanished if (job, len(shop.job(job).operations)) not in begun]
        if (done := len(vanished) - len(open_)) > 0:
            notes.append(f"The export lacks {counted(done, 'order')} with nothing left to begin.")
        self._lists.warnings += _warnings_of(orders, open_)
        changes: dict[str, list[kinds.Change]] = {
            NEW: orders.new,
            CHANGED: orders.changed,
            VANISHED: [*map(kinds.RemoveJob, open_)],
        }
        self._lists.unmatched += orders.unmatched
        notes += [*export.warnings, *orders.notes]
        self._accept(
            [
                _Item(group, f"Order {quoted(_jobs_of(change)[0])}", change)
                for group, own in changes.items()
                for change in own
            ]
        )
        # A whole export says afresh which orders have no operations.
        left_out = [text for text in shop.left_out if only_adds or not text.startswith(UNROUTED)]
        if orders.unplanned and (text := f"{UNROUTED}{listed(orders.unplanned)}.") not in left_out:
            left_out.append(text)
        if set(left_out) != set(shop.left_out):
            self._accept([_Item(LEFT_OUT, LEFT_OUT, kinds.SetLeftOut(tuple(left_out)))])

    def clear_the_way(self) -> None:
        """Lift the pins that are out of reach, and retire the orders that are finished."""
        shop, last = self._shop, []
        for pin in pins_out_of_reach(self._changed_shop(), self._plan):
            last.append(_Item(LIFTED, "A pin", kinds.Unpin(pin.job, pin.operation)))
        in_use = {job for item in self._items for job in _jobs_of(item.change)}
        if jobs := ready_to_retire(shop, self._plan, self._now, in_use):
            last.append(_Item(RETIRED, RETIRED, kinds.RetireJobs(tuple(jobs))))
            added = sum(len(shop.job(job).operations) for job in jobs)
            if shop.history.work and len(shop.history.work) + added > MOST_OPERATIONS:
                self._lists.notes.append(
                    f"The history keeps the times of {MOST_OPERATIONS:,} operations, and its "
                    "oldest now make room. Save it first if you need them."
                )
        self._accept(last)

    def news(self) -> News:
        scenario = self._scenario(self._items)
        groups = {
            name: [each.change for each in self._items if each.group == name]
            for name in (*_GROUPS, LEFT_OUT)
        }
        places = {key: entry.place for key, entry in self._lists.entries.items() if entry.is_filled}
        return News(
            scenario,
            {name: own for name, own in groups.items() if own},
            self._lists.unmatched,
            self._lists.notes,
            [*remarks_on(self._shop, self._plan, scenario, places), *self._lists.warnings],
        )

    def _scenario(self, items: Sequence[_Item]) -> kinds.Scenario:
        name = f"Update of {self._shop.when(self._now)}"
        return kinds.Scenario(name=name, now=self._now, changes=[item.change for item in items])

    def _changed_shop(self, more: Sequence[_Item] = ()) -> Instance:
        return drafted(self._shop, self._plan, self._scenario([*self._items, *more])).build()

    def _accept(self, items: list[_Item]) -> list[_Item]:
        """Take the items that fit those so far. Halving finds the others, which are returned."""
        check_count(len(self._items) + len(items), MAX_CHANGES, "changes")
        try:
            if items:
                self._changed_shop(items)
        except InputError as error:
            if len(items) > 1:
                half = len(items) // 2
                return self._accept(items[:half]) + self._accept(items[half:])
            self._lists.unmatched.append(f"{items[0].place}: {error}")
            return items
        self._items += items
        return []
