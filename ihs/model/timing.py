"""When an operation may run, and what a schedule is worth. Every method asks here."""

from ihs.jit import jitable
from ihs.model.arrays import Shop


@jitable
def earliest_start(shop: Shop, operation: int, machine: int, ready: int, time: int) -> int:
    """The first start from `ready` on that keeps the release and crosses no closed period."""
    start: int = max(ready, shop.release[operation])
    for period in range(shop.first_closed[machine], shop.first_closed[machine + 1]):
        if start + time <= shop.closed_from[period]:
            break
        start = max(start, shop.closed_to[period])
    return start


@jitable
def latest_start(shop: Shop, operation: int, machine: int, due: int, time: int) -> int:
    """The last start that ends by `due`, keeps the deadline and crosses no closed period."""
    start: int = min(due - time, shop.deadline[operation])
    for period in range(shop.first_closed[machine + 1] - 1, shop.first_closed[machine] - 1, -1):
        if start >= shop.closed_to[period]:
            break
        start = min(start, shop.closed_from[period] - time)
    return start


@jitable
def cost_of(shop: Shop, makespan: int, lateness: int) -> int:
    """The number to minimise. A plan that misses a pinned start ranks behind all that do not."""
    return makespan if lateness == 0 else shop.horizon + lateness
