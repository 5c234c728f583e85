"""Find the bottleneck: try a copy of each machine in turn, and see what it saves of the goal."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ihs.model.changes import apply_scenario
from ihs.model.goals import MAKESPAN, goal_for, worth
from ihs.model.instance import Instance, free_name
from ihs.model.scenario import CopyMachine, Scenario
from ihs.model.schedule import Schedule
from ihs.model.times import Time, rounded
from ihs.search.run import Request, Search


class Saving(NamedTuple):
    machine: str
    makespan: Time  # with a copy of it
    saved: float  # of the goal's value


class Ranking(NamedTuple):
    fraction: float
    #: The goal's value that the same search gives without any copy. Savings are measured from it.
    unchanged: Time
    savings: Sequence[Saving]  # the greatest first


def rank_machines(
    instance: Instance,
    baseline: Schedule,
    now: Time | None = None,
    seconds_each: float = 1.0,
    seed: int = 1,
    threads: int | None = None,
    goal: str = MAKESPAN,
) -> Iterator[Ranking]:
    """Yield the ranking so far after each slice of work."""
    goal = goal_for(instance, goal)
    unchanged = worth(instance, baseline, goal)
    savings: list[Saving] = []
    rounds = [None, *instance.machines_at_hand]
    for done, machine in enumerate(rounds):
        changes = [CopyMachine(machine, free_name(machine, instance.machines))] if machine else []
        shop = apply_scenario(instance, baseline, Scenario(now=now, changes=changes)).instance
        request = Request(
            instance=shop,
            method="hybrid",
            seed=seed,
            time_limit=seconds_each,
            start=baseline,
            goal=goal,
        )
        for progress in Search(request, threads):
            if progress.result and machine is None:
                unchanged = worth(shop, progress.schedule, goal)
            elif progress.result and machine:
                # A spare machine can always stand idle.
                value, _, makespan = min(worth(shop, progress.schedule, goal), unchanged)
                savings.append(Saving(machine, makespan, rounded(unchanged.value - value)))
                savings.sort(key=lambda saving: -saving.saved)
            yield Ranking((done + progress.fraction) / len(rounds), unchanged.value, tuple(savings))
