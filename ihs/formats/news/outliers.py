"""Single out the times in work lists that are surely mistyped, such as 13 May for 3 May."""

from ihs.formats.news.progress import Entry, WorkLists
from ihs.model.clock import DAY
from ihs.model.instance import Instance
from ihs.model.schedule import Schedule
from ihs.model.times import Time

#: Longer than a weekend, which a shop without shifts knows nothing of.
_DAYS_APART = 3


def single_out(shop: Instance, plan: Schedule, lists: WorkLists, now: Time | None) -> None:
    """Such a time is listed and not used. The row's other time stands."""
    margin = _DAYS_APART * DAY / shop.clock.seconds if shop.clock else plan.makespan
    limit = _last_believable(shop, lists, margin) if now is None else now
    cause = (
        "lies days after all the other times. If it is right, give the time now"
        if now is None
        else f"is after now, {shop.when(now)}"
    )
    for key, entry in lists.entries.items():
        start, end, fault = entry.start, entry.end, None
        # An end a little after now is taken for the one that is expected.
        last_end = limit if now is None else shop.end_of(entry.machine, now, _work(shop, entry))
        if start is not None and start > limit:
            start = entry.start_alone
        if start is not None and start > limit:
            fault, start = f"its start, {shop.when(start)}, {cause}.", None
            end = None if end is None or end > limit else end
        elif end is not None and end > last_end:
            fault, end = f"its end, {shop.when(end)}, {cause}.", None
        elif start is not None and _is_too_early(shop, plan, entry, margin / _DAYS_APART):
            fault = f"its start, {shop.when(start)}, lies too far before the rest of its order."
            start, end = None, None if end is None or end < shop.now else end
        if fault:
            lists.unmatched.append(f"{entry.place}: {fault}")
            lists.entries[key] = entry._replace(start=start, end=end, has_fault=True)


def _work(shop: Instance, entry: Entry) -> Time:
    return shop.operation(*entry.planned.key).time_on(entry.machine)


def _last_believable(shop: Instance, lists: WorkLists, margin: Time) -> Time:
    """The last time before a long silence, if few rows follow and the plan expects none then."""
    told = [(t, e) for e in lists.entries.values() for t in (e.start_alone, e.end) if t is not None]
    told.sort(key=lambda each: each[0])
    last = shop.now
    for place, (time, entry) in enumerate(told):
        expected = shop.end_of(entry.machine, last, _work(shop, entry))
        if time > max(expected, entry.planned.end) + margin:
            rows_after, rows = ({e.place for _, e in own} for own in (told[place:], told))
            are_few = len(rows_after) <= max(1, len(rows) // 3)
            if are_few and (place > 0 or len(told) == 1):
                break
        last = max(last, time)
    return last


def _is_too_early(shop: Instance, plan: Schedule, entry: Entry, day: Time) -> bool:
    """Whether a start lies long before the last update, and before its last step or its end."""
    task, start = entry.planned, (entry.start or 0) + day / 2
    before = plan.by_key.get((task.job, task.operation - 1))
    if not start < shop.now <= task.start:
        return False
    is_reported = any((p.job, p.operation + 1) == task.key and p.end is not None for p in shop.pins)
    if before and is_reported and start < before.start:
        return True
    longest = shop.end_of(entry.machine, start, 3 * _work(shop, entry)) + _DAYS_APART * day
    return entry.end is not None and entry.end > longest
