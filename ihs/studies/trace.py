"""Watch the solver at work, one operator at a time. Every step here calls the solver's own code."""

from collections.abc import Iterable, Sequence
from copy import deepcopy
from typing import NamedTuple

import numpy as np

from ihs.jit import as_python
from ihs.model.arrays import NEVER, Flattened, Ids, Ints, Plan, ids, zeros
from ihs.model.instance import Instance
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time, rounded
from ihs.search.decoding import assign, decode, new_board
from ihs.search.harmony import improvise, mutate_and_rate
from ihs.search.hybrid.moves import critical_path
from ihs.search.hybrid.tabu import Standing, begin_walk, new_walk, walk_on
from ihs.search.improvise import Origins
from ihs.search.memory import Memory, close_turn, new_state, spare_row
from ihs.search.params import Params
from ihs.search.run import Request, checked
from ihs.search.start import fill_memory, start_harmony


class Harmony(NamedTuple):
    mss: Ids
    oss: Ids
    makespan: Time
    name: str = ""


class Newcomer(NamedTuple):
    harmony: Harmony  # after any mutation
    improvised_mss: Ids
    notes: Origins  # by operation
    rows: Origins  # by job
    job_order: Ids  # the matrix's rows, from top to bottom
    columns: Ids  # by operation


class Iteration(NamedTuple):
    before: list[Harmony]  # the memory, best first
    newcomers: list[Newcomer]
    after: list[Harmony]
    diversity: float


class Gap(NamedTuple):
    start: Time
    end: Time | None  # None after the machine's last work
    is_taken: bool


class Placement(NamedTuple):
    operation: int
    ready: Time
    gaps: list[Gap]  # those that were tried, in order of time


def diversity(memory: Memory, size: int) -> float:
    """The chance that two harmonies of the memory differ in a note."""
    rows = memory.ranking[:size]
    notes = np.hstack([memory.mss[rows], memory.oss[rows]])
    differences = sum(int(np.count_nonzero(notes != harmony)) for harmony in notes)
    return differences / max(1, notes.size * (size - 1))


def first_diversity(request: Request) -> float:
    """That of a run's memory when it is first full."""
    shop, hms = Flattened(request.instance).shop, request.params.hms
    state = new_state(shop, request.params)
    fill_memory(shop, state, np.random.default_rng(request.seed), 0, hms)
    return diversity(state.memory, hms)


class Tracer:
    """A run of `ihs` that shows its work. The same seed and settings give the same run."""

    def __init__(self, instance: Instance, params: Params, seed: int) -> None:
        self.flat = Flattened(instance)
        self.shop = self.flat.shop
        self.state = new_state(self.shop, params)
        self._rng = np.random.default_rng(seed)
        self._board = new_board(self.shop)
        self._made = 0
        self._names = {row: f"H{row + 1}" for row in range(params.hms)}
        #: The order in which the first harmony's operations got their machines.
        self.first_visits = ids(0)
        for row in range(params.hms):
            start_harmony(self.shop, self.state, self._rng, row)
            if row == 0:
                visits = self.state.scratch.operations
                self.first_visits = visits.copy() if params.mixed_start else np.sort(visits)
        self.first = self._harmony(0)

    def memory(self) -> list[Harmony]:
        return [self._harmony(row) for row in self.state.memory.ranking[: self.state.settings.hms]]

    def diversity(self) -> float:
        return diversity(self.state.memory, self.state.settings.hms)

    def iterate(self) -> Iteration:
        shop, state = self.shop, self.state
        before, newcomers = self.memory(), []
        for number in range(self._made, self._made + state.settings.nhm):
            row = int(spare_row(state, number))
            notes = Origins(zeros(shop.operations), zeros(shop.operations))
            rows = Origins(zeros(shop.jobs), zeros(shop.jobs))
            improvise(shop, state, self._rng, row, notes, rows)
            improvised = state.memory.mss[row].copy()
            matrix = state.scratch.jobs.copy(), state.scratch.column.copy()
            mutate_and_rate(shop, state, self._rng, row)
            self._names[row] = f"H{state.settings.hms + number + 1}"
            newcomers.append(Newcomer(self._harmony(row), improvised, notes, rows, *matrix))
            close_turn(state, number, -1)
        self._made += state.settings.nhm
        return Iteration(before, newcomers, self.memory(), self.diversity())

    def _harmony(self, row: int) -> Harmony:
        mss, oss = self.state.memory.mss[row].copy(), self.state.memory.oss[row].copy()
        return Harmony(mss, oss, self.flat.time(self._decode(mss, oss)), self._names[row])

    def _decode(self, mss: Ids, oss: Ids) -> int:
        assign(self.shop, mss, self._board)
        return decode(self.shop, oss, self._board, NEVER)

    def options(self, mss: Ids) -> Ints:
        return self.shop.first_option[:-1] + mss

    def loads(self, mss: Ids) -> dict[str, Time]:
        assign(self.shop, mss, self._board)
        machines = enumerate(self.flat.instance.machines)
        return {name: self.flat.time(self._board.load[number]) for number, name in machines}

    def stacked(self, mss: Ids, operations: Iterable[int]) -> list[Task]:
        """The machines' loads, as tasks laid end to end in this order."""
        keys = [(job.name, number) for job, number, _ in self.flat.instance.operations()]
        options, tasks = self.options(mss), []
        load: dict[str, Time] = dict.fromkeys(self.flat.instance.machines, 0)
        for op in operations:
            machine = self.flat.machine_name(options[op])
            end = rounded(load[machine] + self.flat.time(self.shop.time[options[op]]))
            tasks.append(Task(*keys[op], machine, load[machine], end))
            load[machine] = end
        return tasks

    def tabu_move(self, harmony: Harmony) -> tuple[list[int], Schedule]:
        """A critical path of a harmony's schedule, and the schedule after one move of `hybrid`."""
        shop, walk = self.shop, new_walk(self.shop)
        self._decode(harmony.mss, harmony.oss)
        begin_walk(
            walk, Plan(self.options(harmony.mss), self._board.start), np.zeros(len(shop.time))
        )
        standing = Standing(*as_python(walk_on)(shop, walk, self._rng, Standing(), 0, 1, -1))
        path = walk.path[: critical_path(shop, walk.graph, deepcopy(self._rng), walk.path)].tolist()
        as_python(walk_on)(shop, walk, self._rng, standing, 1, 2, -1)
        return path[::-1], checked(self.flat, walk.best)

    def schedule(self, mss: Ids, oss: Ids) -> Schedule:
        self._decode(mss, oss)
        return checked(self.flat, Plan(self.options(mss), self._board.start))

    def partly(self, choices: Sequence[tuple[int, int]]) -> list[Task]:
        """Decode the first notes of a harmony. Each choice is an operation and its MSS note."""
        mss, operations = ids(self.shop.operations), [op for op, _ in choices]
        mss[operations] = [note for _, note in choices]
        rest = sorted(set(range(self.shop.operations)) - set(operations))
        whole = self.schedule(mss, self.shop.job[[*operations, *rest]])
        return [whole.tasks[op] for op in operations]

    def operations_in(self, oss: Ids) -> list[int]:
        """The operation that each note of an OSS stands for."""
        return [int(op) for op in np.argsort(np.argsort(oss, kind="stable"))]

    def placement(self, mss: Ids, oss: Ids, position: int) -> Placement:
        """What the decoder sees when it comes to one note of the OSS, and what it does."""
        board, time = self._board, self.flat.time
        self._decode(mss, oss[:position])
        op = int(board.next_operation[oss[position]])
        machine, ready = int(board.machine[op]), int(board.job_ready[oss[position]])
        inner = range(board.first_gap[machine] + 1, board.last_gap[machine] + 1)
        spans = [(int(board.gap_from[gap]), int(board.gap_to[gap])) for gap in inner]
        spans.append((int(board.free_from[machine]), NEVER))
        self._decode(mss, oss[: position + 1])
        start = board.start[op]
        gaps = [
            Gap(time(opens), None if closes == NEVER else time(closes), start < closes)
            for opens, closes in spans
            if opens <= start and opens < closes and machine < self.shop.machines
        ]
        return Placement(op, time(ready), gaps)
