"""First plans from due-date rules: place, one by one, the operation that is most pressing."""

from typing import NamedTuple

import numpy as np

from ihs.jit import jitable, kernel
from ihs.model.arrays import NEVER, Floats, Ints, Plan, Shop, ints, signed, zeros
from ihs.model.real.costs import cost_of_finishes
from ihs.model.timing import changeover
from ihs.search.board import Board, new_board
from ihs.search.gaps import fill_gap, find_gap, open_gaps

#: So many jobs compete at a time, which keeps the cost of a plan linear in its operations.
_WINDOW = 64
_LEAST_WEIGHT = 0.05


class Rule(NamedTuple):
    """How much each thing counts beside an early start."""

    urgency: float
    changeover: float
    brevity: float
    thrift: float  # in the choice of a machine: the time that it would spend
    lead: float  # the time on the clock that a job needs for each unit of its work


class _Jobs(NamedTuple):
    turn: Ints  # the order in which they enter the window, with room for each to queue again
    weight: Floats  # 1 on average
    due: Floats
    left: Floats  # by operation: its job's least work and waits from it on
    needed_by: Ints  # by operation: the next pinned start in its job
    work: Floats  # by option


class _Bids(NamedTuple):
    """By place in the window: a job, and the best that its next operation can get."""

    job: Ints
    option: Ints  # -1 while that is not known
    gap: Ints
    start: Ints
    end: Ints
    score: Floats  # lower is more pressing


class Dispatcher:
    """Any number of threads may use one. `level` is about where plans end."""

    def __init__(self, shop: Shop, work: Floats, level: int) -> None:
        self._shop, aim = shop, shop.real.aim
        time = np.minimum.reduceat(shop.time, shop.first_option[:-1]) + shop.real.wait[:-1]
        done = np.cumsum(time, dtype=np.float64)
        needed_by = shop.deadline.copy()
        for op in np.flatnonzero(shop.job[:-1] == shop.job[1:])[::-1].tolist():
            needed_by[op] = min(needed_by[op], needed_by[op + 1])
        self._jobs = _Jobs(
            turn=zeros(0),
            weight=aim.weight / aim.weight.mean() if aim.weight.any() else np.ones(shop.jobs),
            due=np.minimum(aim.due, 2.0 * level),
            left=done[shop.first_operation[1:] - 1][shop.job] - done + time,
            needed_by=needed_by,
            work=work,
        )

    def plan(self, rule: Rule, favour: Floats) -> tuple[int, Plan]:
        """`favour` multiplies each job's weight."""
        shop, jobs, first = self._shop, self._jobs, self._shop.first_operation[:-1]
        weight, span = np.maximum(jobs.weight * favour, _LEAST_WEIGHT), rule.lead * jobs.left[first]
        entry = shop.release[first] - span * weight
        if shop.real.aim.weight.any():
            entry = np.maximum(jobs.due - span, shop.release[first]) + span / weight
        entry[jobs.needed_by[first] < NEVER] = -np.inf
        turn = ints(np.argsort(entry, kind="stable"))
        jobs = jobs._replace(turn=np.append(turn, turn), weight=weight)
        size = min(shop.jobs, _WINDOW)
        bids = _Bids(
            turn[:size], zeros(size) - 1, zeros(size), zeros(size), zeros(size), np.zeros(size)
        )
        board, option = new_board(shop), zeros(shop.operations)
        return _dispatch(shop, jobs, rule, bids, board, option), Plan(option, board.start)


@jitable
def _urgency(shop: Shop, jobs: _Jobs, rule: Rule, op: int, start: int) -> float:
    """The weighted modified due date. Where only the makespan counts, the most work left."""
    job, left = shop.job[op], rule.lead * jobs.left[op]
    if shop.real.aim.worst == shop.horizon:
        return float(-left * jobs.weight[job])
    return float(max(left, jobs.due[job] - start) / jobs.weight[job])


@jitable
def _bid(shop: Shop, jobs: _Jobs, rule: Rule, bids: _Bids, board: Board, place: int) -> None:
    job = bids.job[place]
    op, least, lost = signed(board.next_operation[job]), np.inf, 0
    for option in range(shop.first_option[op], shop.first_option[op + 1]):
        gap, start, end = find_gap(shop, board, op, option, board.job_ready[job])
        between = changeover(shop, board.gap_behind[gap], option) if gap > 0 else 0
        # An option of length 0 beats all others, and the local search relies on its being taken.
        price = end + rule.thrift * (jobs.work[option] + between) if shop.time[option] else -1.0
        if price < least:
            least, lost, bids.option[place] = price, between, option
            bids.gap[place], bids.start[place], bids.end[place] = gap, start, end
    bids.score[place] = (
        bids.start[place]
        + rule.urgency * _urgency(shop, jobs, rule, op, bids.start[place])
        + rule.changeover * lost
        + rule.brevity * shop.time[bids.option[place]] / jobs.weight[job]
    )
    if jobs.needed_by[op] < NEVER:  # work that leads to a pin goes before all else
        bids.score[place] = -1e30 / (1 + jobs.needed_by[op])


@jitable
def _is_hopeless(shop: Shop, jobs: _Jobs, rule: Rule, op: int, start: int) -> bool:
    room = shop.real.aim.due[shop.job[op]] - start
    return bool(room < max(1.0, rule.lead) * jobs.left[op] and jobs.needed_by[op] == NEVER)


@kernel
def _dispatch(shop: Shop, jobs: _Jobs, rule: Rule, bids: _Bids, board: Board, chosen: Ints) -> int:
    open_gaps(shop, board)
    size = entered = len(bids.job)
    queued, missed, is_first_round = shop.jobs, 0, True
    while size > 0 or entered < queued:
        if size == 0:  # only the jobs that were given up are left
            size, is_first_round = min(len(bids.job), queued - entered), False
            for place in range(size):
                bids.job[place], bids.option[place] = jobs.turn[entered + place], -1
            entered += size
        best = 0
        for place in range(size):
            if bids.option[place] < 0:
                _bid(shop, jobs, rule, bids, board, place)
            best = place if bids.score[place] < bids.score[best] else best
        job, option = bids.job[best], bids.option[best]
        op = signed(board.next_operation[job])
        may_wait = shop.real.aim.counts_late and is_first_round
        if may_wait and _is_hopeless(shop, jobs, rule, op, bids.start[best]):
            jobs.turn[queued], leaves = job, True
            queued += 1
        else:
            fill_gap(shop, board, op, option, (bids.gap[best], bids.start[best], bids.end[best]))
            chosen[op], leaves = option, op + 1 == shop.first_operation[job + 1]
            missed += max(0, board.start[op] - shop.deadline[op])
        for place in range(size):
            if shop.machine[bids.option[place]] == shop.machine[option]:
                bids.option[place] = -1
        if leaves and entered < (shop.jobs if is_first_round else queued):
            bids.job[best] = jobs.turn[entered]
            entered += 1
        elif leaves:
            size -= 1
            bids.job[best] = bids.job[size]
    return cost_of_finishes(shop.real.aim, board.job_ready, missed)
