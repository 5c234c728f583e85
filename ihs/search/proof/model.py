"""A shop as a CP-SAT model of all schedules that beat a value. It may relax, but never tighten."""

from collections import defaultdict
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from ihs.model.arrays import NEVER, Plan, Shop, ints
from ihs.model.real.calendar import union
from ihs.model.timing import changeover, wait_after
from ihs.search.proof.prover import has_changeovers


class Model:
    def __init__(self, shop: Shop, least: int, below: int) -> None:
        """The goal's value lies from `least` to just under `below`."""
        self.model, self._shop = cp_model.CpModel(), shop
        self._horizon = shop.horizon if shop.has_sum_goal else below - 1
        self._starts: list[Any] = []
        self._ends: list[Any] = []
        self._is_chosen: list[Any] = []  # by option
        self._operation = np.repeat(np.arange(shop.operations), np.diff(shop.first_option)).tolist()
        self._options: dict[int, list[int]] = defaultdict(list)  # by machine
        self.value = self.model.new_int_var(least, below - 1, "")
        for op in range(shop.operations):
            self._add_operation(op)
        keeps_changeovers = has_changeovers(shop)
        for machine in range(shop.machines):
            self._add_machine(machine)
            if keeps_changeovers:
                self._add_changeovers(machine)
        self._add_goal()

    def plan(self, solution: Any) -> Plan:
        chosen = [option for option, flag in enumerate(self._is_chosen) if solution.value(flag)]
        return Plan(ints(chosen), ints([solution.value(start) for start in self._starts]))

    def _add_operation(self, op: int) -> None:
        model, shop = self.model, self._shop
        options = range(shop.first_option[op], shop.first_option[op + 1])
        times, first = shop.time[options].tolist(), int(shop.release[op])
        start = model.new_int_var(first, max(first, min(self._horizon, int(shop.deadline[op]))), "")
        if len(options) == 1:
            flags, end = [model.new_constant(1)], start + times[0]
        else:
            flags, end = (
                [model.new_bool_var("") for _ in options],
                model.new_int_var(0, self._horizon, ""),
            )
            size = model.new_int_var_from_domain(cp_model.Domain.from_values(times), "")
            model.new_interval_var(start, size, end, "")
            model.add_exactly_one(flags)
            for flag, time in zip(flags, times, strict=True):
                model.add(size == time).only_enforce_if(flag)
        if op > shop.first_operation[shop.job[op]]:
            model.add(start >= self._ends[-1] + wait_after(shop, op - 1))
        for option in options:
            self._options[int(shop.machine[option])].append(option)
        self._starts.append(start)
        self._ends.append(end)
        self._is_chosen += flags

    def _add_machine(self, machine: int) -> None:
        model, shop = self.model, self._shop
        own = [(option, int(shop.time[option])) for option in self._options[machine]]
        intervals = [
            model.new_optional_fixed_size_interval_var(
                self._starts[self._operation[option]], time, self._is_chosen[option], ""
            )
            for option, time in own
        ]
        periods = slice(shop.first_closed[machine], shop.first_closed[machine + 1])
        for start, end in zip(
            *union(shop.closed_from[periods], shop.closed_to[periods]), strict=True
        ):
            intervals.append(model.new_fixed_size_interval_var(int(start), int(end - start), ""))
        model.add_no_overlap(intervals)
        if not shop.has_sum_goal:
            model.add(sum(time * self._is_chosen[option] for option, time in own) <= self.value)

    def _add_changeovers(self, machine: int) -> None:
        """A circuit through the machine's work, pinned work included. Node 0 is its rest."""
        model, shop = self.model, self._shop
        held = shop.real.closed_option[shop.first_closed[machine] : shop.first_closed[machine + 1]]
        pinned = held[held >= 0].tolist()
        options = [*self._options[machine], *pinned]
        if not shop.real.changeover[
            shop.real.row[options][:, None] + shop.real.column[options]
        ].any():
            return
        arcs = [(0, 0, model.new_bool_var(""))]
        for node, before in enumerate(options, 1):
            arcs += [(0, node, model.new_bool_var("")), (node, 0, model.new_bool_var(""))]
            arcs.append((node, node, ~self._is_chosen[before]))
            for other, after in enumerate(options, 1):
                if other != node:
                    arcs.append((node, other, follows := model.new_bool_var("")))
                    is_given = before in pinned and after in pinned
                    gap = 0 if is_given else int(changeover(shop, before, after))
                    end, start = (
                        self._ends[self._operation[before]],
                        self._starts[self._operation[after]],
                    )
                    model.add(start >= end + gap).only_enforce_if(follows)
        model.add_circuit(arcs)

    def _add_goal(self) -> None:
        model, shop, costs = self.model, self._shop, []
        for job, last in enumerate((shop.first_operation[1:] - 1).tolist()):
            finish = self._ends[last] + wait_after(shop, last)
            if not shop.has_sum_goal:
                model.add(finish <= self.value)
            elif (due := int(shop.real.aim.due[job])) < NEVER:
                if shop.real.aim.counts_late:
                    cost = model.new_bool_var("")
                    model.add(finish <= due).only_enforce_if(~cost)
                else:
                    cost = model.new_int_var(0, max(0, self._horizon - due), "")
                    model.add(finish <= due + cost)
                costs.append(int(shop.real.aim.weight[job]) * cost)
        if shop.has_sum_goal:
            model.add(sum(costs) == self.value)
        model.minimize(self.value)
