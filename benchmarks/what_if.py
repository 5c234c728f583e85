"""What-ifs against CP-SAT on the same constraints: random scenarios, and a breakdown on MK10."""

from collections import Counter
from itertools import count
from typing import cast

import numpy as np

import ihs
from benchmarks.common import confirmed, show
from benchmarks.cp_sat import cp_sat, cp_sat_at_its_best
from ihs.model import scenario as kinds
from ihs.model.analysis import machine_use
from ihs.model.changes import apply_scenario
from ihs.model.generate import random_shop
from ihs.model.scenario import Change, Scenario
from ihs.studies.what_if import WhatIf, answer

SCENARIOS = 100


def random_change(rng: np.random.Generator, shop: ihs.Instance, horizon: int, kind: int) -> Change:
    """A change of one of the nine kinds. It may well be one that is refused."""
    job = shop.jobs[int(rng.integers(len(shop.jobs)))]
    number = int(rng.integers(len(job.operations))) + 1
    machine = str(rng.choice(list(job.operations[number - 1])))
    time, length = int(rng.integers(horizon + 1)), int(rng.integers(1, horizon // 3 + 2))
    changes: list[Change] = [
        kinds.MachineDown(machine, time, time + length),
        kinds.RemoveMachine(machine),
        kinds.CopyMachine(machine, f"{machine} copy"),
        kinds.ScaleMachine(machine, float(rng.choice([0.5, 1.5, 2]))),
        kinds.SetTime(job.name, number, machine, length),
        kinds.AddJob(ihs.Job(f"Rush {time}", job.operations, release=time // 2)),
        kinds.RemoveJob(job.name),
        kinds.ReleaseJob(job.name, time),
        kinds.PinOperation(job.name, number, machine, time if rng.random() < 0.7 else None),
    ]
    return changes[kind % len(changes)]


def replanned(
    shop: ihs.Instance, baseline: ihs.Schedule, scenario: Scenario, seconds: float, seed: int = 1
) -> WhatIf:
    *_, last = answer(shop, baseline, scenario, seconds, seed)
    return cast(WhatIf, last)


def small_scenarios() -> None:
    rng, tally, used = np.random.default_rng(1), Counter[str](), Counter[str]()
    for seed in count():
        if tally["scenarios"] == SCENARIOS:
            break
        shop = random_shop(6, 4, 4, flexibility=2.2, seed=seed)
        baseline = ihs.solve(shop, "hybrid", iterations=20).schedule
        horizon = int(baseline.makespan)
        # The first change goes through the kinds in turn, so that all are covered.
        picks = [tally["scenarios"], *rng.integers(9, size=rng.integers(3)).tolist()]
        changes = [random_change(rng, shop, horizon, kind) for kind in picks]
        scenario = Scenario(
            now=int(rng.integers(horizon // 2)) if seed % 2 else None, changes=changes
        )
        try:
            changed = apply_scenario(shop, baseline, scenario).instance
        except ihs.InputError:
            continue
        optimum = cp_sat(changed, 60, scale=8)
        if optimum.value == float("inf") or not optimum.is_proven:
            tally["left out, as CP-SAT proved no optimum"] += 1
            continue
        ours = confirmed(changed, replanned(shop, baseline, scenario, 0.5).result.schedule)
        tally.update({"scenarios": 1, "with CP-SAT's optimum": ours == optimum.value})
        used.update(change.kind for change in changes)
    print(dict(tally), dict(used), sep="\n", flush=True)


def breakdown() -> None:
    shop, rows = ihs.read("mk10"), []
    for seed in (1, 2, 3):
        baseline = ihs.solve(shop, "hybrid", seed=seed, time_limit=2).schedule
        busiest = max(machine_use(shop, baseline), key=lambda use: use.busy).machine
        now = baseline.makespan // 2
        scenario = Scenario(now=now, changes=[kinds.MachineDown(busiest, now, now + 30)])
        ours = replanned(shop, baseline, scenario, 2, seed)
        peer = cp_sat_at_its_best(ours.instance, 20, seed)
        makespan = confirmed(ours.instance, ours.result.schedule)
        rows.append([seed, baseline.makespan, ours.do_nothing, makespan, len(ours.moved), peer])
    show(["Seed", "Baseline", "Do nothing", "Replan, 2 s", "Moved", "CP-SAT, 20 s"], rows)


if __name__ == "__main__":
    small_scenarios()
    breakdown()
