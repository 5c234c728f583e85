"""The best schedule of a small shop, worked out once."""

import threading
from collections import OrderedDict

from ihs.model.arrays import Flattened
from ihs.model.checker import check
from ihs.model.exact.optimum import is_small, optimum
from ihs.model.schedule import Schedule

_MOST_KEPT = 64
_kept: OrderedDict[tuple[str, str], Schedule | None] = OrderedDict()
_lock = threading.Lock()


def best_schedule(flat: Flattened, least: int = 0) -> Schedule | None:
    """None where the exact search does not get to its end. `least` is a known lower bound."""
    if not is_small(flat.shop):
        return None
    key = flat.instance.digest, flat.goal
    with _lock:
        if key not in _kept:
            found = optimum(flat.shop, least)
            schedule = flat.schedule(found.plan) if found else None
            # Between two pins the search is more lenient than the checker.
            _kept[key] = schedule if schedule and not check(flat.instance, schedule) else None
            if len(_kept) > _MOST_KEPT:
                _kept.popitem(last=False)
        schedule = _kept[key]
    return schedule and schedule.of(flat.instance)
