"""The clock, shifts, holidays and changeovers of an instance in JSON."""

from collections.abc import Callable
from typing import Any

from ihs.formats.json_values import Fields, as_object, list_field, refuse_unknown, required
from ihs.model import limits
from ihs.model.clock import Clock, iso
from ihs.model.errors import at
from ihs.model.instance import Instance
from ihs.model.rules import Changeover, Shift

RULE_KEYS = ("clock", "shifts", "holidays", "changeovers")


def rules_from(fields: Fields) -> dict[str, Any]:
    """Keywords for an Instance. A mistyped key would widen a rule to all, so it is refused."""
    return {
        "clock": None if fields.get("clock") is None else _clock(fields["clock"]),
        "shifts": _rules(fields, "shift", limits.MAX_SHIFTS, _shift),
        "holidays": list_field(fields, "holidays", optional=True),
        "changeovers": _rules(fields, "changeover", limits.MAX_CHANGEOVERS, _changeover),
    }


def _clock(item: Any) -> Clock:
    with at("'clock'"):
        fields = as_object(item, "it")
        refuse_unknown(fields, ("start", "unit"))
        return Clock(fields.get("start"), required(fields, "unit"))


def _rules(shop: Fields, noun: str, most: int, read: Callable[[Fields], Any]) -> list[Any]:
    items, rules = list_field(shop, f"{noun}s", optional=True), []
    limits.check_count(len(items), most, f"{noun}s")
    for number, item in enumerate(items, 1):
        with at(f"{noun.capitalize()} {number}"):
            rules.append(read(as_object(item, "it")))
    return rules


def _shift(fields: Fields) -> Shift:
    refuse_unknown(fields, ("machines", "days", "from", "to"))
    hours = required(fields, "from"), required(fields, "to")
    return Shift(*hours, fields.get("days"), fields.get("machines"))


def _changeover(fields: Fields) -> Changeover:
    refuse_unknown(fields, ("machines", "from", "to", "time"))
    return Changeover(required(fields, "time"), *map(fields.get, ("from", "to", "machines")))


def rules_document(shop: Instance) -> Fields:
    clock = shop.clock
    rules = {
        "clock": clock and _given({"start": clock.start and iso(clock.start), "unit": clock.unit}),
        "shifts": [
            _given({"machines": s.machines, "days": s.days, "from": s.start, "to": s.end})
            for s in shop.shifts
        ],
        "holidays": [day.isoformat() for day in shop.holidays],
        "changeovers": [
            _given({"machines": c.machines, "from": c.before, "to": c.after, "time": c.time})
            for c in shop.changeovers
        ],
    }
    return {key: value for key, value in rules.items() if value}


def _given(fields: Fields) -> Fields:
    return {k: list(v) if isinstance(v, tuple) else v for k, v in fields.items() if v is not None}
