"""Shops to test with, and slow but plain twins of the solver's parts."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

from hypothesis import strategies as st

from ihs import Downtime, InputError, Instance, Job, Schedule, Task
from ihs.formats.library import entries, library_instance
from ihs.model.instance import Pin
from ihs.search.methods import METHODS

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"

HOSTILE = ["<b>x</b>", "</script>", "![a](b)", "=1+1", "%{x}", "../x", "$a$ `b` :red[c]", "车床"]
SEEDS = st.integers(0, 2**32)

#: Its optimum is 6.
SMALL = Instance(
    name="small",
    machines=["Lathe", "Mill"],
    jobs=[
        Job("Shaft", [{"Lathe": 3, "Mill": 5}, {"Mill": 2}]),
        Job("Gear", [{"Mill": 2}, {"Lathe": 3, "Mill": 4}]),
    ],
)
SMALL_PLAN = Schedule(
    [
        Task("Shaft", 1, "Lathe", 0, 3),
        Task("Shaft", 2, "Mill", 3, 5),
        Task("Gear", 1, "Mill", 0, 2),
        Task("Gear", 2, "Lathe", 3, 6),
    ]
)
HOSTILE_SHOP = Instance(
    name="../<b>x</b> ![a](b) </script>",
    machines=HOSTILE,
    jobs=[
        Job(name, [{name: 2 + n, HOSTILE[n - 1]: 4}, {HOSTILE[n - 3]: 3}], due=1)
        for n, name in enumerate(HOSTILE)
    ],
)


@st.composite
def shops(draw, jobs=5, operations=4, constrained=None, names=None):
    """They include times of 0, decimals, one job, one machine and jobs that revisit a machine."""

    def some(prefix, most):
        if names is not None:
            return draw(st.lists(names, min_size=1, max_size=most, unique=True))
        return [f"{prefix}{n + 1}" for n in range(draw(st.integers(1, most)))]

    machines = some("M", 4)
    unit = draw(st.sampled_from([1, 1, 0.25]))
    times = st.sampled_from([1, 2, 3, 4, 5, 7, 9, 0]).map(lambda time: time * unit)
    options = st.dictionaries(st.sampled_from(machines), times, min_size=1, max_size=3)
    chains = st.lists(options, min_size=1, max_size=operations)
    shop = Instance(machines=machines, jobs=[Job(name, draw(chains)) for name in some("J", jobs)])
    if draw(st.booleans()) if constrained is None else constrained:
        return draw(_constrained(shop))
    return shop


@st.composite
def _constrained(draw, shop):
    moments = st.integers(0, 12)
    periods = st.tuples(st.sampled_from(shop.machines), moments, st.integers(1, 6))
    shop = replace(
        shop,
        jobs=[replace(job, release=draw(st.just(0) | moments)) for job in shop.jobs],
        downtime=[
            Downtime(m, at, at + span) for m, at, span in draw(st.lists(periods, max_size=3))
        ],
        now=draw(st.sampled_from([0, 0, 2])),
    )
    # A first operation needs nothing before it, so a valid pin of one can always be kept.
    for job in shop.jobs[: draw(st.integers(0, 2))]:
        machine = draw(st.sampled_from(sorted(job.operations[0])))
        pin = Pin(job.name, 1, machine, draw(st.none() | moments))
        with suppress(InputError):
            shop = replace(shop, pins=[*shop.pins, pin])
    return shop


def optimum(shop):
    """The least makespan, by trying every order and machine. Infinite if there is no schedule."""
    pins = {(pin.job, pin.operation): pin for pin in shop.pins}

    def placed(job, number, machine, ready, free):
        time, pin = job.operations[number - 1][machine], pins.get((job.name, number))
        ready = max(ready, job.release, free if time else 0)
        if pin and pin.machine != machine:
            return None
        if pin and pin.start is not None:
            return pin.start + time if pin.start >= ready else None
        down = [(d.start, d.end) for d in shop.downtime if d.machine == machine]
        return first_fit(down, max(ready, shop.now), time) + time

    @cache
    def best(done, ready, free):
        if sum(done) == shop.operation_count:
            return max(ready)
        least = math.inf
        for j, job in enumerate(shop.jobs):
            for machine, time in (job.operations[done[j] :] or [{}])[0].items():
                m = shop.machines.index(machine)
                if (end := placed(job, done[j] + 1, machine, ready[j], free[m])) is not None:
                    busy = _with(free, m, end) if time else free
                    least = min(
                        least, best(_with(done, j, done[j] + 1), _with(ready, j, end), busy)
                    )
        return least

    return best((0,) * len(shop.jobs), (0,) * len(shop.jobs), (0,) * len(shop.machines))


def first_fit(busy, ready, time):
    """The earliest start from `ready` on that overlaps none of the busy periods."""
    starts = sorted({ready, *(end for _, end in busy if end > ready)})
    return next(s for s in starts if not time or all(s + time <= a or b <= s for a, b in busy))


def _with(values, place, value):
    return (*values[:place], value, *values[place + 1 :])


SEARCHES = [name for name, method in METHODS.items() if not method.is_rule]


def library_at_hand(monkeypatch):
    """The entries and shops of all flexible instances, and of the job shops that are here."""
    for entry in entries().values():
        folder = SHARED / ("benchmarks" if entry.is_flexible else "job-shops")
        monkeypatch.setenv("IHS_LIBRARY", str(folder))
        if entry.is_flexible or (folder / entry.path).exists():
            yield entry, library_instance(entry)
