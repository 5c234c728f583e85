"""Run a method that keeps a memory of harmonies: the paper's, or one of its rivals."""

from collections.abc import Callable
from time import perf_counter
from typing import TypeAlias

import numpy as np

from ihs.jit import as_python
from ihs.model.arrays import Plan, Shop
from ihs.search.chance import Rng
from ihs.search.decoding import plan_of
from ihs.search.engine import Brief, Compiled, Engine
from ihs.search.memory import LOG_LENGTH, State, new_state
from ihs.search.start import fill_memory

#: A kernel with the signature of `harmony_search`.
Loop: TypeAlias = Callable[[Shop, State, Rng, int, int, int], int]


class Population(Engine):
    def __init__(self, loop: Loop, brief: Brief, spare_rows_each: int = 0) -> None:
        super().__init__(brief)
        self._loop = loop
        self._state = new_state(brief.shop, brief.params, spare_rows_each * brief.params.hms)
        self._rng = np.random.default_rng(brief.seed)
        self._batch = 1

    def advance(self, seconds: float, elapsed: float) -> None:
        deadline = perf_counter() + seconds
        while not self.done:
            began, before = perf_counter(), self.evaluations
            if self.evaluations < self._state.settings.hms:
                self._fill()
            else:
                self._iterate()
            # Few, long calls: each return to Python may have to wait for the GIL.
            pace = (self.evaluations - before) / max(perf_counter() - began, 1e-6)
            self._batch = max(1, min(8 * self._batch, int(pace * seconds / 3)))
            if perf_counter() >= deadline:
                break

    def _fill(self) -> None:
        hms = self._state.settings.hms
        last = min(hms, self.evaluations + self._batch)
        fill = fill_memory if self.compiled == Compiled.ALL else as_python(fill_memory)
        fill(self.brief.shop, self._state, self._rng, self.evaluations, last)
        self.evaluations = last
        if last == hms:
            self._batch = 1  # the loop may run at quite another pace
            best, mean = self.costs()
            self.record(hms, best, mean)
            self.done = best <= self.brief.target or self.brief.params.iterations == 0

    def _iterate(self) -> None:
        settings, memory = self._state.settings, self._state.memory
        limit, target = self.brief.params.iterations, self.brief.target
        first = self.evaluations - settings.hms
        last = first + min(self._batch, LOG_LENGTH * settings.nhm)
        if limit is not None:
            last = min(last, limit * settings.nhm)
        loop = self._loop if self.compiled else as_python(self._loop)
        made = loop(self.brief.shop, self._state, self._rng, first, last, target)

        ended = np.arange(self.iterations, made // settings.nhm)
        bests, means = memory.best_log[ended % LOG_LENGTH], memory.mean_log[ended % LOG_LENGTH]
        for iteration, best, mean in zip(
            ended.tolist(), bests.tolist(), means.tolist(), strict=True
        ):
            self.record(settings.hms + (iteration + 1) * settings.nhm, best, mean)
        self.evaluations, self.iterations = settings.hms + made, made // settings.nhm
        self.done = self.iterations == limit or bool((bests <= target).any())

    def _best_row(self) -> int:
        """The memory's first, unless the run stands within an iteration that has beaten it."""
        memory = self._state.memory
        return int(memory.ranking[memory.cost[memory.ranking].argmin()])

    def costs(self) -> tuple[int, float]:
        memory = self._state.memory
        kept = memory.ranking[: min(self.evaluations, self._state.settings.hms)]
        return int(memory.cost[self._best_row()]), float(memory.cost[kept].mean())

    def plan(self) -> Plan:
        memory, row, board = self._state.memory, self._best_row(), self._state.board
        is_compiled = self.compiled == Compiled.ALL
        return plan_of(self.brief.shop, memory.mss[row], memory.oss[row], board, is_compiled)
