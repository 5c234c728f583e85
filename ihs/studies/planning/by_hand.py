"""Change one operation of a plan by hand. Only what is then in the way moves."""

from dataclasses import replace
from typing import NamedTuple

from ihs.model.analysis import late_jobs
from ihs.model.changes import apply_scenario, lifting, remarks_on
from ihs.model.errors import InputError, counted, listed
from ihs.model.goals import MAKESPAN
from ihs.model.instance import Instance, OperationKey, Pin
from ihs.model.orders import step_name
from ihs.model.result import Result
from ihs.model.scenario import NotStarted, ReportProgress, Scenario
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time, rounded
from ihs.model.wording import amount, measure_name
from ihs.studies.planning.mending import BY_HAND, as_result
from ihs.studies.shifting import pins_out_of_reach, shifted


class Edit(NamedTuple):
    """The shop and its plan after a change, and what that did."""

    shop: Instance
    result: Result
    account: str


def title(shop: Instance, task: Task) -> str:
    return f"{task.job}, {step_name(shop, task)}"


def pin_of(shop: Instance, key: OperationKey) -> Pin | None:
    return next((pin for pin in shop.pins if (pin.job, pin.operation) == key), None)


def moved(
    shop: Instance,
    result: Result,
    key: OperationKey,
    machine: str,
    start: Time,
    snaps: bool = False,
) -> Edit:
    """A start outside working time is put off. With `snaps`, one on other work goes beside that."""
    plan = result.schedule
    task, operation = plan.by_key[key], shop.operation(*key)
    _refuse_if_fixed(shop, task, machine)
    if machine not in operation:
        raise InputError(f"{machine} cannot do {title(shop, task)}. Only {listed(operation)} can.")
    ready, why = _ready(shop, plan, task)
    if snaps:
        start = _snapped(shop, plan, task._replace(machine=machine, start=start), ready)
    if shop.shifts and operation[machine]:
        start = shop.working_time.next_moment(machine, max(start, 0))
    if start < ready:
        raise InputError(f"{title(shop, task)} cannot start before {shop.when(ready)}, {why}.")
    wanted = Task(*key, machine, start, shop.end_of(machine, start, operation[machine]))
    _refuse_if_blocked(shop, plan, wanted)
    held = _with_pin(shop, key, Pin(*key, machine, start))
    schedule = _made_room(held, Schedule([wanted if row.key == key else row for row in plan]))
    done = f"{title(shop, task)} now starts on {machine} at {shop.when(start)}."
    return _edit(shop, result, shop, schedule, key, done)


def pinned(shop: Instance, result: Result, key: OperationKey, is_pinned: bool) -> Edit:
    task = result.schedule.by_key[key]
    if task.start < shop.now:
        raise InputError(f"{title(shop, task)} has begun, so it stays where it is.")
    changed = _with_pin(shop, key, Pin(*key, task.machine, task.start) if is_pinned else None)
    where = f"is pinned to {task.machine} at {shop.when(task.start)}"
    done = f"{title(shop, task)} {where if is_pinned else 'is free to move again'}."
    return _edit(shop, result, changed, _made_room(changed, result.schedule), key, done)


def reported(
    shop: Instance, result: Result, key: OperationKey, start: Time, end: Time, is_done: bool
) -> Edit:
    """Once it is done, its end is past, and what was planned before then counts as begun."""
    task = result.schedule.by_key[key]
    if end < start:
        raise InputError(f"{title(shop, task)} cannot end before it starts, {shop.when(start)}.")
    report = ReportProgress(*key, task.machine, start, end)
    scenario = Scenario(now=max(shop.now, end if is_done else 0), changes=[report])
    done = f"{title(shop, task)} {'was done' if is_done else 'will end'} at {shop.when(end)}."
    if (scenario.now or 0) > shop.now:
        done += " Work that was to start before then counts as begun."
    return _told(shop, result, scenario, key, done)


def not_begun(shop: Instance, result: Result, key: OperationKey) -> Edit:
    """For work that has begun only by the plan."""
    done = f"{title(shop, result.schedule.by_key[key])} has not begun, and is planned from now."
    return _told(shop, result, Scenario(changes=[NotStarted(*key)]), key, done)


def _told(shop: Instance, result: Result, news: Scenario, key: OperationKey, done: str) -> Edit:
    """Pins give way to what the floor says."""
    plan = result.schedule
    changed = apply_scenario(shop, plan, news).instance
    lifted = [pin for pin in pins_out_of_reach(changed, plan) if (pin.job, pin.operation) != key]
    changed = replace(changed, pins=[pin for pin in changed.pins if pin not in lifted])
    words = [done, *remarks_on(shop, plan, news), *(lifting(shop, pin) for pin in lifted)]
    return _edit(shop, result, changed, _made_room(changed, plan), key, " ".join(words))


def _with_pin(shop: Instance, key: OperationKey, pin: Pin | None) -> Instance:
    others = [other for other in shop.pins if (other.job, other.operation) != key]
    return replace(shop, pins=[*others, *filter(None, [pin])])


def _made_room(shop: Instance, plan: Schedule) -> Schedule:
    if (schedule := shifted(shop, plan)) is None:
        raise InputError("The work that would have to give way would miss a pinned start.")
    return schedule


def _refuse_if_fixed(shop: Instance, task: Task, machine: str) -> None:
    if task.start < shop.now:
        raise InputError(
            f"{title(shop, task)} began at {shop.when(task.start)}, so it cannot move."
        )
    if (pin := pin_of(shop, task.key)) and (pin.start is not None or pin.machine != machine):
        raise InputError(f"{title(shop, task)} is pinned. Unpin it first.")


def _ready(shop: Instance, plan: Schedule, task: Task) -> tuple[Time, str]:
    limits = [
        (shop.now, "which is now" if shop.now else "when the plan starts"),
        (shop.job(task.job).release, "when the order is released"),
    ]
    if before := plan.by_key.get((task.job, task.operation - 1)):
        wait = shop.operation(*before.key).wait
        what = step_name(shop, before) + " and the wait after it" * bool(wait)
        limits.append((rounded(before.end + wait), f"the end of {what}. Move that first"))
    return max(limits, key=lambda limit: limit[0])


def _snapped(shop: Instance, plan: Schedule, wanted: Task, ready: Time) -> Time:
    """Dropped on the front half of other work it takes that one's place, and else it follows."""
    machine, start, own = wanted.machine, wanted.start, shop.operation(*wanted.key)
    if start < ready < start + own[machine] / 2:
        start = ready
    others = sorted(
        (t for t in plan if t.machine == machine and t.key != wanted.key and t.start <= start),
        key=lambda task: task.start,
    )
    if others and start < (hit := others[-1]).end:
        can_yield = hit.start >= ready and pin_of(shop, hit.key) is None
        start = hit.start if can_yield and 2 * start < hit.start + hit.end else hit.end
        others = others[:-1] if start == hit.start else others
    if others and (
        needed := shop.changeover_times.between(machine, shop.operation(*others[-1].key), own)
    ):
        start = max(start, shop.working_time.end(machine, others[-1].end, needed))
    return start


def _refuse_if_blocked(shop: Instance, plan: Schedule, wanted: Task) -> None:
    fixed = (plan.by_key[pin.job, pin.operation] for pin in shop.pins if pin.start is not None)
    blocks = [(stop.machine, stop.start, stop.end, "is down") for stop in shop.downtime]
    blocks += [(t.machine, t.start, t.end, f"is held for {title(shop, t)}") for t in fixed]
    for machine, start, end, state in blocks:
        if machine == wanted.machine and max(start, wanted.start) < min(end, wanted.end):
            raise InputError(f"{machine} {state} from {shop.when(start)} to {shop.when(end)}.")


def _edit(
    shop: Instance,
    before: Result,
    changed: Instance,
    schedule: Schedule,
    key: OperationKey,
    done: str,
) -> Edit:
    result, old = as_result(changed, schedule, before, BY_HAND), before.schedule.by_key
    others = sum(task.key != key and task != old[task.key] for task in schedule)
    room = f"{counted(others, 'other operation')} gave way." if others else "Nothing else moved."
    return Edit(changed, result, f"{done} {room} {cost(shop, before, changed, result)}")


def cost(shop: Instance, before: Result, changed: Instance, after: Result) -> str:
    """What a change did to the goal and to the orders."""
    goal = after.goal
    old, new = amount(shop, goal, before.value), amount(changed, goal, after.value)
    measure = "The end" if goal == MAKESPAN else measure_name(changed, goal)
    words = [f"{measure} stays at {new}." if old == new else f"{measure} goes from {old} to {new}."]
    was, now = late_jobs(shop, before.schedule), late_jobs(changed, after.schedule)
    for state, jobs in (("late", now.keys() - was), ("on time", was.keys() - now)):
        words += [f"Now {state}: {listed(sorted(jobs))}."] * bool(jobs)
    return " ".join(words)
