"""Shift an old plan to fit a changed shop, and find the pins that it can no longer meet."""

from dataclasses import replace

from ihs.model.arrays import Flattened
from ihs.model.instance import Instance, Pin
from ihs.model.schedule import Schedule
from ihs.search.repair import repair
from ihs.search.run import checked


def shifted(shop: Instance, old: Schedule) -> Schedule | None:
    """An old plan, shifted later until it fits. None if that misses a pin."""
    flat = Flattened(shop, also_exact=(task.start for task in old))
    plan = repair(flat.shop, flat.plan(old))
    return checked(flat, plan) if plan else None


def pins_out_of_reach(shop: Instance, plan: Schedule) -> list[Pin]:
    """Without them the plan can be shifted to fit. Earlier pins are kept before later ones."""
    ahead = [pin for pin in shop.pins if pin.start is not None and pin.start >= shop.now]
    ahead = [pin for pin in ahead if pin.end is None or pin.end > shop.now]
    if not ahead or shifted(shop, plan):
        return []
    kept, lifted = [pin for pin in shop.pins if pin not in ahead], []
    for pin in sorted(ahead, key=lambda pin: pin.start or 0):
        if shifted(replace(shop, pins=[*kept, pin]), plan):
            kept.append(pin)
        else:
            lifted.append(pin)
    return lifted
