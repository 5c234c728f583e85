"""What the lower bounds need of a real shop, and the bounds on the sum goals.

Changeovers are left out, which can only make a schedule better.
"""

import heapq
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ihs.jit import as_python, kernel
from ihs.model.arrays import NEVER, Ints, Shop, ints, zeros
from ihs.model.real.calendar import time_for, work_by
from ihs.model.timing import earliest

_MOST_LEVELS = 4


class Work(NamedTuple):
    """By operation: the least time before it, of it, and after it."""

    head: Ints
    time: Ints
    tail: Ints


class _Queue(NamedTuple):
    """The jobs that have work which only one machine can do."""

    machine: int
    job: Ints
    head: Ints  # the machine's working time before a job's first such work
    time: Ints
    due: Ints  # by when its last such work must end for it to cost nothing


def worked_by(shop: Shop, machine: Ints, times: Ints) -> Ints:
    return work_by(shop.real.calendars, machine, times) if shop.is_real else times


def done_at(shop: Shop, machine: int, work: Ints) -> Ints:
    return time_for(shop.real.calendars, ints(machine), work) if shop.is_real else work


@kernel
def _time_alone(shop: Shop, head: Ints, finish: Ints) -> None:
    for op in range(shop.operations):
        ready, head[op], finish[shop.job[op]] = finish[shop.job[op]], NEVER, NEVER
        for option in range(shop.first_option[op], shop.first_option[op + 1]):
            start, end = earliest(shop, op, option, ready, len(shop.time), 0)
            head[op] = min(head[op], start)
            finish[shop.job[op]] = min(finish[shop.job[op]], end + shop.real.wait[op])


def least_work(shop: Shop, may_compile: bool) -> tuple[Work, Ints]:
    """The work, and each job's earliest finish, were it alone in the shop."""
    none = zeros(len(shop.real.row))
    head, finish = zeros(shop.operations), zeros(shop.jobs)
    time_alone = _time_alone if may_compile else as_python(_time_alone)
    time_alone(shop._replace(real=shop.real._replace(row=none, column=none)), head, finish)
    time = np.minimum.reduceat(shop.time, shop.first_option[:-1])
    wait = shop.real.wait[:-1]
    done = np.cumsum(time + wait)
    tail = done[shop.first_operation[1:] - 1][shop.job] - done + wait
    return Work(head, time, tail), finish


def sum_bounds(shop: Shop, work: Work, finish: Ints) -> tuple[int, int]:
    """The least weight of late jobs, and the least weighted time past due."""
    aim, queues = shop.real.aim, list(_queues(shop, work))
    overdue = np.maximum(finish - aim.due, 0)
    late = _weighted(shop, queues, np.sign(overdue), _fewest_late) if aim.counts_late else 0
    return late, _weighted(shop, queues, overdue, _least_overdue)


def _queues(shop: Shop, work: Work) -> Iterator[_Queue]:
    machine = ints(shop.machine[shop.first_option[:-1]])
    sole = np.flatnonzero((np.diff(shop.first_option) == 1) & (machine < shop.machines))
    head = worked_by(shop, machine, work.head)
    for number in np.unique(machine[sole]).tolist():
        own = sole[machine[sole] == number]
        job, first = np.unique(shop.job[own], return_index=True)
        last = own[np.append(first[1:], len(own)) - 1]
        time, due = np.add.reduceat(work.time[own], first), shop.real.aim.due[job] - work.tail[last]
        yield _Queue(number, ints(job), head[own[first]], time, due)


def _weighted(
    shop: Shop, queues: list[_Queue], alone: Ints, on_machine: Callable[[Shop, _Queue], int]
) -> int:
    """Cut the weights into layers, in each of which all jobs count alike.

    A layer costs what its jobs would alone, or more where they must queue for one machine.
    """
    weight = ints(shop.real.aim.weight)
    total = sum(w * cost for w, cost in zip(weight.tolist(), alone.tolist(), strict=True))
    levels = np.unique(weight[weight > 0]).tolist()
    below = 0
    for level in levels[:: -(-len(levels) // _MOST_LEVELS) or 1]:
        more = 0
        for whole in queues:
            if (inside := weight[whole.job] >= level).sum() > 1:
                queue = _Queue(whole.machine, *(column[inside] for column in whole[1:]))
                more = max(more, on_machine(shop, queue) - sum(alone[queue.job].tolist()))
        total, below = total + (level - below) * more, level
    return int(total)


def _least_overdue(shop: Shop, queue: _Queue) -> int:
    """No k-th job ends before the k shortest could, and it is best that it is the k-th due."""
    ends = done_at(shop, queue.machine, queue.head.min() + np.cumsum(np.sort(queue.time)))
    return int(sum(np.maximum(ends - np.sort(queue.due), 0).tolist()))


def _fewest_late(shop: Shop, queue: _Queue) -> int:
    """Moore and Hodgson's rule: in order of due date, drop the longest whenever one is late."""
    room = worked_by(shop, ints(queue.machine), queue.due) - queue.head.min()
    kept: list[int] = []
    total = 0
    for limit, time in sorted(zip(room.tolist(), queue.time.tolist(), strict=True)):
        heapq.heappush(kept, -time)
        total += time
        if total > limit:
            total += heapq.heappop(kept)
    return len(room) - len(kept)
