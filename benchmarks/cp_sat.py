"""The peer: OR-Tools CP-SAT with a model of its own, set up to be at its best on two cores."""

from collections import defaultdict
from math import inf
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

import ihs
from benchmarks.common import confirmed
from benchmarks.greedy import greedy
from ihs.model.arrays import Flattened
from ihs.model.bounds import bound_of
from ihs.model.goals import TARDINESS, worth
from ihs.model.instance import OperationKey
from ihs.model.times import rounded
from ihs.search.hybrid.real.compose import RuleComposer


class Answer(NamedTuple):
    value: float  # infinite if no schedule was found
    is_proven: bool


class _Variables(NamedTuple):
    start: Any
    end: Any
    size: Any
    is_on: dict[str, Any]  # by machine


def cp_sat_at_its_best(instance: ihs.Instance, seconds: float, seed: int = 1) -> float:
    """The better of two runs: with all of its strategies, and with neighbourhood search alone."""
    return min(cp_sat(instance, seconds, seed, lns_only=only).value for only in (False, True))


def cp_sat(
    instance: ihs.Instance, seconds: float, seed: int = 1, lns_only: bool = False, scale: int = 1
) -> Answer:
    """Times are multiplied by `scale`, which must make them whole. Building the model is free."""
    first = greedy(instance)
    model = _Model(instance, scale, first)
    solver = _solver(seconds, seed, lns_only)
    status = solver.solve(model.model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer(confirmed(instance, first) if first else inf, status == cp_model.INFEASIBLE)
    return Answer(confirmed(instance, model.schedule(solver)), status == cp_model.OPTIMAL)


class _Model:
    """One optional interval for each machine option, with a complete hint."""

    def __init__(self, instance: ihs.Instance, scale: int, hint: ihs.Schedule | None) -> None:
        self.model = cp_model.CpModel()
        self._instance, self._scale = instance, scale
        self._horizon = self._whole(hint.makespan if hint else _latest_end(instance))
        self._operations: dict[OperationKey, _Variables] = {}
        self._intervals: dict[str, list[Any]] = defaultdict(list)
        self._add_operations()
        self._add_machines()
        self._makespan = makespan = self.model.new_int_var(0, self._horizon, "")
        for job in instance.jobs:
            self.model.add(makespan >= self._operations[job.name, len(job.operations)].end)
        self.model.minimize(makespan)
        if hint:
            self.model.add_hint(makespan, self._horizon)
            self._add_hint(hint)

    def minimize_tardiness(self, hint: ihs.Schedule) -> None:
        terms = []
        for job in self._instance.jobs:
            last, due = (job.name, len(job.operations)), self._whole(job.due or 0)
            overdue = self.model.new_int_var(0, self._horizon, "")
            self.model.add(overdue >= self._operations[last].end - due)
            self.model.add_hint(overdue, max(0, self._whole(hint.by_key[last].end) - due))
            terms.append(int(job.weight) * overdue)
        self.model.minimize(sum(terms))
        self.model.add_hint(self._makespan, self._whole(hint.makespan))
        self._add_hint(hint)

    def _whole(self, time: float) -> int:
        return round(time * self._scale)

    def _add_operations(self) -> None:
        model, instance = self.model, self._instance
        pins = {(pin.job, pin.operation): pin for pin in instance.pins}
        for job, number, times in instance.operations():
            pin = pins.get((job.name, number))
            sizes = {m: self._whole(times[m]) for m in ([pin.machine] if pin else times)}
            first, last = self._whole(max(job.release, instance.now)), self._horizon
            if pin and pin.start is not None:
                first = last = self._whole(pin.start)
            start, end = model.new_int_var(first, last, ""), model.new_int_var(0, self._horizon, "")
            size = model.new_int_var_from_domain(cp_model.Domain.from_values([*sizes.values()]), "")
            model.new_interval_var(start, size, end, "")
            is_on = {machine: model.new_bool_var("") for machine in sizes}
            model.add_exactly_one(is_on.values())
            for machine, time in sizes.items():
                model.add(size == time).only_enforce_if(is_on[machine])
                if time:
                    self._intervals[machine].append(
                        model.new_optional_fixed_size_interval_var(start, time, is_on[machine], "")
                    )
            if number > 1:
                model.add(start >= self._operations[job.name, number - 1].end)
            self._operations[job.name, number] = _Variables(start, end, size, is_on)

    def _add_machines(self) -> None:
        for machine, intervals in self._intervals.items():
            until = 0  # stoppages may overlap each other, and intervals may not
            for down in sorted(self._instance.downtime, key=lambda down: down.start):
                start, end = max(until, self._whole(down.start)), self._whole(down.end)
                if down.machine == machine and end > start:
                    intervals.append(self.model.new_fixed_size_interval_var(start, end - start, ""))
                    until = end
            self.model.add_no_overlap(intervals)

    def _add_hint(self, hint: ihs.Schedule) -> None:
        for task in hint:
            start, end, size, is_on = self._operations[task.key]
            self.model.add_hint(start, self._whole(task.start))
            self.model.add_hint(end, self._whole(task.end))
            self.model.add_hint(size, self._whole(task.end - task.start))
            for machine, flag in is_on.items():
                self.model.add_hint(flag, machine == task.machine)

    def schedule(self, solver: Any) -> ihs.Schedule:
        return ihs.Schedule(
            [
                ihs.Task(
                    *key,
                    next(machine for machine, flag in is_on.items() if solver.value(flag)),
                    rounded(solver.value(start) / self._scale),
                    rounded(solver.value(end) / self._scale),
                )
                for key, (start, end, _, is_on) in self._operations.items()
            ]
        )


def _latest_end(instance: ihs.Instance) -> float:
    moments = [instance.now, *(job.release for job in instance.jobs)]
    moments += [down.end for down in instance.downtime] + [pin.start or 0 for pin in instance.pins]
    return max(moments) + sum(max(times.values()) for _, _, times in instance.operations())


def cp_sat_tardiness(
    instance: ihs.Instance, seconds: float, lns_only: bool, seed: int = 1
) -> float:
    """The weighted tardiness, from the hint of a due-date rule. Building the model is free."""
    first = _by_due_date(instance)
    model = _Model(instance, 1, None)
    model.minimize_tardiness(first)
    solver = _solver(seconds, seed, lns_only)
    found = solver.solve(model.model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    schedule = model.schedule(solver) if found else first
    confirmed(instance, schedule)
    return worth(instance, schedule, TARDINESS).value


def _by_due_date(instance: ihs.Instance) -> ihs.Schedule:
    """The plan of our own first rule, so that the peer starts where `hybrid` does."""
    flat = Flattened(instance, goal=TARDINESS)
    composer = RuleComposer(flat.shop, bound_of(flat.shop))
    return flat.schedule(composer.afresh(np.random.default_rng(0), 0).plan)


def _solver(seconds: float, seed: int, lns_only: bool) -> Any:
    solver = cp_model.CpSolver()
    settings = solver.parameters
    settings.max_time_in_seconds, settings.num_workers, settings.random_seed = seconds, 2, seed
    settings.cp_model_probing_level = settings.linearization_level = settings.symmetry_level = 0
    settings.use_lns_only = lns_only
    return solver
