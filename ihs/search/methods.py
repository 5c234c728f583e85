"""The search methods by name. A new method is a file of its own and a line in METHODS."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from functools import partial
from importlib import import_module

from ihs.model.errors import InputError, listed, quoted
from ihs.search.dispatching.engine import Dispatcher
from ihs.search.dispatching.rules import RULES
from ihs.search.engine import Brief, Engine
from ihs.search.harmony import harmony_search
from ihs.search.hybrid.engine import Hybrid
from ihs.search.params import PAPER_HARMONIES, PAPER_ITERATIONS, Params
from ihs.search.population import Population

_ALWAYS = ("iterations", "stop_at_bound")
_SWITCHES = ("mixed_start", "many_harmonies", "mutation")


@dataclass(frozen=True)
class Method:
    title: str
    engine: Callable[[Brief], Engine]
    #: The fields of Params that it heeds, besides the iteration count and `stop_at_bound`.
    uses: tuple[str, ...] = ("hms", "nhm", "mixed_start")
    #: The paper's improvements that it goes without.
    without: tuple[str, ...] = ()
    #: The time limit where no limit is given. None means an iteration count instead.
    default_seconds: float | None = None
    #: Whether it uses several threads, and can start from a given schedule.
    local_search: bool = False
    #: A dispatching rule heeds no setting, limit or seed.
    is_rule: bool = False

    def settle(self, params: Params, time_limit: float | None) -> tuple[Params, float | None]:
        """Apply the method's defaults, and reset the settings that it does not heed."""
        params = Params(**self.heeded(params), **dict.fromkeys(self.without, False))  # type: ignore[arg-type]
        if self.is_rule:
            return params, None
        if params.iterations is not None or time_limit is not None:
            return params, time_limit
        if self.default_seconds is not None:
            return params, self.default_seconds
        iterations = PAPER_ITERATIONS if params.many_harmonies else PAPER_HARMONIES
        return replace(params, iterations=iterations), None

    def heeded(self, params: Params) -> dict[str, float | bool | None]:
        names = () if self.is_rule else self.uses + _ALWAYS
        return {name: value for name, value in asdict(params).items() if name in names}


def _rival(module: str) -> Callable[[Brief], Engine]:
    """The method whose kernel is `search` in this module of `rivals`."""
    loop = import_module(f"ihs.search.rivals.{module}").search
    return partial(Population, loop, spare_rows_each=1)


_HARMONY = partial(Population, harmony_search)

METHODS = {
    "ihs": Method(
        "Improved harmony search", _HARMONY, ("hms", "hmcr", "par", "nhm", "pim", *_SWITCHES)
    ),
    "hs": Method("Basic harmony search", _HARMONY, ("hms", "hmcr", "par"), without=_SWITCHES),
    "hybrid": Method(
        "Harmony search with tabu search", Hybrid, (), default_seconds=5, local_search=True
    ),
    "ga": Method("Genetic algorithm", _rival("genetic")),
    "pso": Method("Particle swarm optimisation", _rival("swarm")),
    "bbo": Method("Biogeography-based optimisation", _rival("biogeography")),
    "gwo": Method("Grey wolf optimisation", _rival("wolves")),
    **{
        name: Method(title, partial(Dispatcher, rule), (), is_rule=True)
        for name, (title, rule) in RULES.items()
    },
}


def method_named(name: str) -> Method:
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(f"There is no method {quoted(name)}. Choose from {listed(METHODS, 20)}.")
    return METHODS[name]
