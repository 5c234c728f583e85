"""When could we deliver? The earliest date for a new order that harms no other."""

from collections.abc import Generator, Iterator
from dataclasses import replace

from ihs.model.changes import apply_scenario
from ihs.model.errors import InputError
from ihs.model.goals import TARDINESS, finishes
from ihs.model.instance import Instance, Job
from ihs.model.result import Result
from ihs.model.scenario import AddJob, Change, Scenario, Unpin
from ihs.model.schedule import Schedule
from ihs.model.times import Time, rounded
from ihs.search.run import Request, Search
from ihs.search.warmup import kind_of, warm_up_replanning
from ihs.studies.planning.mending import as_result
from ihs.studies.what_if import WhatIf, answer, nearest, outcome, scaled, shifted, with_work_kept

_PROBES = 7
_NOTHING = Scenario()


def promise(
    shop: Instance,
    baseline: Result,
    job: Job,
    pending: Scenario = _NOTHING,
    seconds: float = 5.0,
    seed: int = 1,
    threads: int | None = None,
    replanned: WhatIf | None = None,
) -> Iterator[float | WhatIf]:
    """Yield the share that is done, and at last a what-if with the job due at the date found.

    The what-if holds the `pending` changes too. Every other job ends by its due date or its
    planned finish, whichever is later, where the plan is the one `replanned` for those changes.
    That is searched for unless it is given. The date is sought by halving: each probe asks the
    search for a plan in which nothing passes its limit.
    """
    plan, each = baseline.schedule, seconds / (_PROBES + 1)

    known, reference = shop, plan
    if pending.changes:
        replanned = replanned or (
            yield from _replanned(shop, baseline, pending, 2 * each, seed, threads)
        )
        # Its scenario also names the pins that had to give way.
        pending, known = replanned.scenario, replanned.instance
        reference = replanned.result.schedule

    def with_order(order: Job) -> Scenario:
        return replace(pending, changes=[*pending.changes, AddJob(order)])

    changed = apply_scenario(shop, plan, with_order(job)).instance
    changed = with_work_kept(changed, plan, reference, pending.keep)
    ends = finishes(known, reference)
    limits = {name: max(end, known.job(name).due or 0) for name, end in ends.items()}

    def limited(due: Time) -> Instance:
        jobs = [replace(own, due=limits.get(own.name, due), weight=1) for own in changed.jobs]
        return replace(changed, jobs=jobs)

    if (best := shifted(changed, reference)) is None:
        raise InputError("The new order cannot be fitted around the pinned work.")
    warm_up_replanning(kind_of(changed, TARDINESS))
    low, high = _alone(changed, job), finishes(changed, best)[job.name]
    for probe in range(_PROBES):
        if high <= low:
            break
        due = low if probe == 0 else _between(low, high)
        steps = _on_time(limited(due), best, each, seed, threads)
        if found := (yield from scaled(steps, 0.9 * probe / _PROBES, 0.9 * (probe + 1) / _PROBES)):
            best, high = found, finishes(changed, found)[job.name]
        else:
            low = due
    best, _ = yield from nearest(limited(high), [best], plan, TARDINESS, seed, each)
    due = finishes(changed, best)[job.name]
    name = f"{_opening(job)}{shop.when(due)}"
    scenario = replace(with_order(replace(job, due=due)), name=name)
    promised = apply_scenario(shop, plan, scenario).instance
    result = as_result(promised, best, baseline, "hybrid")
    yield outcome(shop, plan, scenario, result, baseline.value)


def promised_order(scenario: Scenario) -> tuple[Job, Scenario] | None:
    """The order and the pending changes, if this is the scenario of an answer of `promise`."""
    last = scenario.changes[-1] if scenario.changes else None
    if isinstance(last, AddJob) and scenario.name.startswith(_opening(last.job)):
        return replace(last.job, due=None), replace(scenario, changes=scenario.changes[:-1])
    return None


def asked_changes(scenario: Scenario) -> list[Change]:
    """Its changes without the lifting of pins, which a replan may add by itself."""
    return [change for change in scenario.changes if not isinstance(change, Unpin)]


def _opening(job: Job) -> str:
    return f"We could deliver {job.name} by "


def _replanned(
    shop: Instance,
    baseline: Result,
    pending: Scenario,
    seconds: float,
    seed: int,
    threads: int | None,
) -> Generator[float, None, WhatIf]:
    plan = baseline.schedule
    # The baseline stands in for the search without the changes, whose result is not shown.
    for step in answer(shop, plan, pending, seconds, seed, threads, baseline.goal, plan):
        if isinstance(step, WhatIf):
            return step
        yield 0.0
    raise AssertionError("A replan ends with its answer.")


def _alone(shop: Instance, job: Job) -> Time:
    """Its finish if it had the shop to itself."""
    ready = max(job.release, shop.now)
    for operation in job.operations:
        end = min(shop.end_of(machine, ready, time) for machine, time in operation.items())
        ready = rounded(end + operation.wait)
    return ready


def _between(low: Time, high: Time) -> Time:
    """Whole where it can be, so that the search keeps its coarse unit of time."""
    middle = (low + high) / 2
    return int(middle) if high - low > 2 else rounded(middle)


def _on_time(
    shop: Instance, start: Schedule, seconds: float, seed: int, threads: int | None
) -> Generator[float, None, Schedule | None]:
    request = Request(
        instance=shop, method="hybrid", seed=seed, time_limit=seconds, start=start, goal=TARDINESS
    )
    for progress in Search(request, threads):
        if progress.best == 0:
            return progress.schedule
        if progress.bound > 0:
            break
        yield progress.fraction
    return None
