"""Small made-up shops. Their times are whole numbers."""

import random
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from itertools import permutations

from ihs import Changeover, Clock, Downtime, InputError, Instance, Job, Operation, Overtime, Shift
from ihs.model.clock import DAYS
from ihs.model.instance import Pin

FAMILIES = ("red", "blue", "white")


def real_shop(seed: int, most_operations: int = 9) -> Instance:
    """It has every feature of a real one."""
    rng = random.Random(seed)
    machines = [f"M{number + 1}" for number in range(rng.randint(1, 3))]

    def some(names: Sequence[str]) -> list[str] | None:
        return rng.choice([None, rng.sample(names, rng.randint(1, len(names)))])

    def operation() -> Operation:
        eligible = rng.sample(machines, rng.randint(1, min(2, len(machines))))
        times = {machine: rng.choice([1, 2, 3, 4, 5, 7, 9, 12] * 2 + [0]) for machine in eligible}
        family, wait = rng.choice([*FAMILIES, None]), rng.choice([0, 0, 0, 2, 10])
        return Operation(times, rng.choice([None, "Turn"]), min(1, *times.values()), family, wait)

    def period() -> tuple[str, int, int]:
        start = rng.randint(0, 60)
        return (rng.choice(machines), start, start + rng.randint(1, 8))

    ends = [None, None, *FAMILIES]
    count = rng.randint(2, most_operations)
    cuts = [0, *sorted(rng.sample(range(1, count), min(count - 1, rng.randint(1, 3)))), count]
    jobs = [
        Job(
            f"J{number}",
            [operation() for _ in range(cuts[number] - cuts[number - 1])],
            release=rng.choice([0, 0, rng.randint(0, 30)]),
            due=rng.randint(5, 90) if number == 1 or rng.random() < 0.8 else None,
            weight=rng.choice([1, 1, 2, 5, 0.5, 0]),
            quantity=rng.choice([None, 10]),
        )
        for number in range(1, len(cuts))
    ]
    shop = Instance(
        machines=machines,
        jobs=jobs,
        clock=Clock(datetime(2027, 1, rng.randint(4, 10), rng.choice([0, 7, 23])), "hour"),
        shifts=[
            Shift(
                f"{start}:00",
                f"{(start + rng.choice([4, 8, 12, 24])) % 24}:00",
                some(DAYS),
                some(machines),
            )
            for start in rng.sample([6, 8, 13, 22], rng.randint(0, 2))
        ],
        holidays=[date(2027, 1, day) for day in rng.sample(range(3, 14), rng.randint(0, 2))],
        changeovers=[
            Changeover(rng.randint(0, 5), rng.choice(ends), rng.choice(ends), some(machines))
            for _ in range(rng.randint(0, 3))
        ],
        downtime=[Downtime(*period()) for _ in range(rng.randint(0, 2))],
        overtime=[Overtime(*period()) for _ in range(rng.randint(0, 2))],
        now=rng.choice([0, 0, 3]),
    )
    # A first operation needs nothing before it, so a valid pin of one can always be kept.
    for job in jobs[: rng.choice([0, 0, 1, 2])]:
        start = rng.choice([None, rng.randint(0, 40)])
        end = None if start is None else rng.choice([None, start + rng.randint(1, 6)])
        pin = Pin(job.name, 1, rng.choice(sorted(job.operations[0])), start, end=end)
        with suppress(InputError):
            shop = replace(shop, pins=[*shop.pins, pin])
    return shop


def free_shop(
    sizes: Sequence[int], machine_count: int, seed: int, are_alike: bool, changes_over: bool
) -> Instance:
    """Jobs of so many operations, each of which can use any machine."""
    rng = random.Random(seed)
    machines = [f"M{number + 1}" for number in range(machine_count)]

    def operation() -> Operation:
        least = rng.randint(5, 60)
        times = {m: rng.randint(least, least if are_alike else least * 3 // 2) for m in machines}
        return Operation(times, family=rng.choice(FAMILIES))

    jobs = [
        Job(
            f"J{number}",
            [operation() for _ in range(size)],
            due=20 * size + rng.randint(0, 300 // machine_count),
            weight=rng.randint(1, 4),
        )
        for number, size in enumerate(sizes, 1)
    ]
    changeovers = [Changeover(rng.randint(1, 15), *pair) for pair in permutations(FAMILIES, 2)]
    return Instance(machines=machines, jobs=jobs, changeovers=changeovers if changes_over else [])
