"""What happens to a schedule if nobody replans: work keeps its order and waits where it must."""

import numpy as np

from ihs.model.arrays import NEVER, Plan, Shop, zeros
from ihs.model.timing import earliest, wait_after


def repair(shop: Shop, old: Plan) -> Plan | None:
    """Shift an old plan later until it fits the shop. None if that misses a pinned start.

    New work joins the back of the queue, and work that has lost its machine goes to the one that
    finishes it first. Only if a pin is then missed does the work before pins jump the queue.
    """
    turn = np.where(old.start < 0, NEVER, old.start)
    for op in np.flatnonzero(shop.job[1:] == shop.job[:-1]).tolist():
        turn[op + 1] = max(turn[op + 1], turn[op])
    plan = _shifted(shop, old, np.argsort(turn, kind="stable").tolist())
    if plan is not None:
        return plan
    needed_by = shop.deadline.copy()
    for op in range(shop.operations - 2, -1, -1):
        if shop.job[op] == shop.job[op + 1]:
            needed_by[op] = min(needed_by[op], needed_by[op + 1])
    is_urgent = needed_by < NEVER
    hurried = Plan(np.where(is_urgent, -1, old.option), np.where(is_urgent, -1, old.start))
    return _shifted(shop, hurried, np.lexsort((turn, needed_by)).tolist())


def _shifted(shop: Shop, old: Plan, order: list[int]) -> Plan | None:
    plan = Plan(zeros(shop.operations), zeros(shop.operations))
    job_ready = [0] * shop.jobs
    last_work = [(len(shop.time), 0)] * (shop.machines + 1)  # its option and end, by machine
    for op in order:
        is_pinned = shop.deadline[op] < NEVER
        ready = max(job_ready[shop.job[op]], 0 if is_pinned else old.start[op])
        options = range(shop.first_option[op], shop.first_option[op + 1])
        choices = []
        for option in [old.option[op]] if old.option[op] >= 0 else options:
            start, end = earliest(shop, op, option, ready, *last_work[shop.machine[option]])
            choices.append((end, start, option))
        end, plan.start[op], option = min(choices)
        if plan.start[op] > shop.deadline[op]:
            return None
        plan.option[op], job_ready[shop.job[op]] = option, end + wait_after(shop, op)
        if shop.machine[option] < shop.machines:
            last_work[shop.machine[option]] = option, end
    return plan
