"""The dispatching rules as a yardstick for a search."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from ihs.model.errors import InputError
from ihs.model.goals import MAKESPAN
from ihs.model.instance import Instance
from ihs.model.result import Result
from ihs.model.wording import measure_name
from ihs.search.dispatching.rules import RULES
from ihs.search.run import Request, Search


def try_rules(shop: Instance, goal: str) -> Iterator[list[Result] | None]:
    """Yield None after each slice of work, and at last the results, the best first."""
    results = []
    for name in RULES:
        search = Search(Request(instance=shop, method=name, goal=goal))
        with suppress(InputError):  # a rule may find no way to keep the pins
            for _ in search.slices():
                yield None
            results.append(search.result())
    yield sorted(results, key=lambda result: result.value)


def all_rules(shop: Instance, goal: str = MAKESPAN) -> Sequence[Result]:
    *_, results = try_rules(shop, goal)
    return results or []


def gain_over(rule: Result, result: Result, shop: Instance) -> str:
    """Such as "12% shorter than the best simple rule (MWKR)"."""
    name, is_better = f"the best simple rule ({rule.method.upper()})", result.value < rule.value
    if result.value == rule.value:
        return f"As good as {name}"
    if rule.value == 0:
        return f"Worse than {name}, which has no order late"
    share = 100 * abs(result.value / rule.value - 1)
    amount = f"{share:.0f}%" if share >= 1 else "Less than 1%"
    if result.goal == MAKESPAN:
        return f"{amount} {'shorter' if is_better else 'longer'} than {name}"
    measure = measure_name(shop, result.goal).lower()
    return f"{amount} {'better' if is_better else 'worse'} in {measure} than {name}"
