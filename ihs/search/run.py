"""One run of any method, from a shop to a checked result, as a stream of short slices."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from time import perf_counter

from ihs.host import usable_cores
from ihs.interrupts import uninterrupted
from ihs.model.arrays import Flattened, Plan
from ihs.model.bounds import bound_of
from ihs.model.checker import check
from ihs.model.errors import InputError, quoted
from ihs.model.exact.known import best_schedule
from ihs.model.goals import MAKESPAN, goal_for, worth
from ihs.model.instance import Instance
from ihs.model.judging import with_bound
from ihs.model.result import EXACT_SEARCH, Point, Result, Status
from ihs.model.schedule import Schedule
from ihs.model.times import Time
from ihs.model.wording import phrase
from ihs.search.engine import Brief, Engine
from ihs.search.methods import method_named
from ihs.search.params import MAX_SEED, Params, number, whole_number
from ihs.search.warmup import Kind, compiled, kind_of, warm_up

SLICE_SECONDS = 0.1
PROOF_SECONDS = 10.0
#: In a small shop with a sum goal, `hybrid` has so long to break ties among the optima.
_POLISHING_SECONDS = 0.3
#: Kept back from the time limit, for each operation, to build and check the schedule.
_CHECKING_SECONDS = 9e-6


@dataclass(frozen=True, kw_only=True)
class Request:
    """Everything that decides a run. Once made, it is valid and holds the method's defaults."""

    instance: Instance = field(repr=False)
    method: str = "ihs"
    params: Params = field(default_factory=Params)
    seed: int = 1
    time_limit: float | None = None
    start: Schedule | None = field(default=None, repr=False)
    #: One that needs due dates becomes "makespan" in a shop that has none.
    goal: str = MAKESPAN
    #: Hand the best schedule to CP-SAT, which looks for a better one or proves that there is none.
    prove: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "goal", goal_for(self.instance, self.goal))
        method = method_named(self.method)
        if self.time_limit is not None and number(self.time_limit, "The time limit", 0, 10**7) == 0:
            raise InputError("The time limit must be above 0.")
        if not isinstance(self.prove, bool):
            raise InputError(f"prove must be true or false, not {quoted(self.prove)}.")
        params, time_limit = method.settle(self.params, self.time_limit)
        if self.prove and (time_limit or method.is_rule):
            time_limit = self.time_limit or PROOF_SECONDS
        object.__setattr__(self, "params", params)
        object.__setattr__(self, "time_limit", time_limit and float(time_limit))
        object.__setattr__(self, "seed", whole_number(self.seed, "The seed", 0, MAX_SEED))
        if self.start is not None:
            if not method.local_search:
                raise InputError("Only the method 'hybrid' can start from a given schedule.")
            if violations := check(self.instance, self.start):
                raise InputError(f"The schedule to start from is not feasible. {violations[0]}")

    @cached_property
    def kind(self) -> Kind:
        return kind_of(self.instance, self.goal, self.method)


@dataclass(frozen=True, kw_only=True)
class Progress:
    """A run as it stood after one slice. Only the last has a `result`."""

    iterations: int
    evaluations: int
    seconds: float
    fraction: float  # of the iteration count or the time limit, whichever is nearer
    best: float  # the goal's value, like `mean` and `bound`
    mean: float
    lower_bound: Time  # on the makespan
    curve: Sequence[Point] = field(repr=False)
    result: Result | None = None
    _flat: Flattened = field(repr=False)
    _plan: Plan = field(repr=False)
    bound: float = 0

    def __repr__(self) -> str:
        return f"<Progress: {self.fraction:.0%} done, best {self.best}>"

    @property
    def goal(self) -> str:
        return self._flat.goal

    @property
    def best_in_words(self) -> str:
        return phrase(self._flat.instance, self.goal, self.best)

    @cached_property
    def schedule(self) -> Schedule:
        """The best schedule so far. It is built and checked when first asked for."""
        return self.result.schedule if self.result else checked(self._flat, self._plan)


def checked(flat: Flattened, plan: Plan) -> Schedule:
    """The one door by which schedules leave the solver."""
    schedule = flat.schedule(plan)
    if violations := check(flat.instance, schedule):
        raise RuntimeError(f"The solver made an infeasible schedule. {violations[0]}")
    return schedule


class Search:
    """Iterate to run the search; each step takes about a tenth of a second.

    Nothing runs between steps, and that time does not count against the time limit.
    """

    def __init__(
        self, request: Request, threads: int | None = None, slice_seconds: float = SLICE_SECONDS
    ) -> None:
        self.request = request
        self._slice_seconds = slice_seconds
        self._threads = (
            usable_cores() if threads is None else whole_number(threads, "threads", 1, 1024)
        )
        self._seconds = 0.0
        self._stopped = False
        self._result: Result | None = None
        self._running: tuple[Flattened, Engine] | None = None

    def __repr__(self) -> str:
        return f"<Search with {self.request.method} on {quoted(self.request.instance.name)}>"

    def __iter__(self) -> "Search":
        return self

    def __next__(self) -> Progress:
        for progress in self.slices():
            if progress:
                return progress
        raise StopIteration

    def slices(self) -> Iterator[Progress | None]:
        """Like iterating, but also pauses, with None, while no schedule keeps every pin."""
        while self._result is None:
            yield self.step()

    def stop(self) -> None:
        """End the run at its next step, with the best schedule so far. Any thread may call this."""
        self._stopped = True

    def result(self) -> Result:
        """Run on to the end, which comes at once after `stop`, and return the result."""
        while self._result is None:
            self.step()
        return self._result

    def step(self) -> Progress | None:
        """Search for one slice. Returns None while there is no schedule that keeps every pin."""
        self._prepare()
        with uninterrupted():
            return self._slice()

    def _prepare(self) -> None:
        warm_up(self.request.method, self.request.kind)

    def _slice(self) -> Progress | None:
        began = perf_counter() - self._seconds
        flat, engine = self._running = self._running or self._begin()
        limit = self.request.time_limit or math.inf
        limit -= min(limit / 2, _CHECKING_SECONDS * flat.shop.operations)
        engine.compiled = compiled(self.request.method, self.request.kind)
        if not engine.has_plan:
            engine.advance(self._slice_seconds, 0)
        elif not self._stopped or engine.evaluations == 0:
            elapsed = perf_counter() - began
            engine.advance(min(self._slice_seconds, limit - elapsed) * (not self._stopped), elapsed)
        if engine.compiled:  # a start in plain Python is not charged to the time limit
            self._seconds = perf_counter() - began
        if not engine.has_plan:
            return None
        at_limit = engine.done or self._seconds >= limit or self._is_solved(flat, engine)

        best, mean = engine.costs()
        if best > flat.shop.worst_cost:
            if at_limit or self._stopped:
                raise InputError(
                    "No schedule was found that keeps every pinned start: the pins seem to clash "
                    "with the work that must come before them."
                )
            return None
        plan = engine.plan()
        points = [point for point in engine.curve if point[0] < engine.evaluations]
        curve = tuple(
            Point(made, flat.value_at(cost), flat.value_at(float(level)))
            for made, cost, level in [*points, (engine.evaluations, best, mean)]
            if cost <= flat.shop.worst_cost
        )
        if at_limit or self._stopped:
            status: Status = "finished" if at_limit else "stopped"
            result = self._conclude(flat, engine, checked(flat, plan), status, curve)
            self._seconds = perf_counter() - began
            self._result = replace(result, seconds=round(self._seconds, 4))
            curve = tuple(self._result.curve)
            self._running = None
        bound = engine.brief.bound
        share = engine.iterations / (self.request.params.iterations or math.inf)
        return Progress(
            iterations=engine.iterations,
            evaluations=engine.evaluations,
            seconds=self._seconds,
            fraction=1.0 if self._result else max(share, self._seconds / limit),
            best=curve[-1].best,
            mean=curve[-1].mean,
            lower_bound=self._result.lower_bound if self._result else flat.time(bound.value),
            curve=curve,
            result=self._result,
            _flat=flat,
            _plan=plan,
            bound=self._result.bound if self._result else flat.value(bound.goal),
        )

    def _is_solved(self, flat: Flattened, engine: Engine) -> bool:
        """Whether the exact search leaves `hybrid` nothing to find in the rest of its time."""
        request = self.request
        return (
            method_named(request.method).local_search
            and request.params.stop_at_bound
            and request.params.iterations is None
            and (request.goal == MAKESPAN or self._seconds >= _POLISHING_SECONDS)
            and best_schedule(flat, engine.brief.bound.goal) is not None
        )

    def _begin(self) -> tuple[Flattened, Engine]:
        request, method = self.request, method_named(self.request.method)
        starts = (task.start for task in request.start or ()) if request.kind != "plain" else ()
        flat = Flattened(request.instance, starts, request.goal)
        brief = Brief(
            shop=flat.shop,
            bound=bound_of(flat.shop, may_compile=not method.is_rule),
            params=request.params,
            seed=request.seed,
            time_limit=request.time_limit,
            threads=self._threads,
            start=flat.plan(request.start) if request.start else None,
            orders=flat.orders() if method.is_rule else None,
        )
        return flat, method.engine(brief)

    def _conclude(
        self,
        flat: Flattened,
        engine: Engine,
        schedule: Schedule,
        status: Status,
        curve: Sequence[Point],
    ) -> Result:
        request = self.request
        params = method_named(request.method).heeded(request.params)
        value, bound = schedule.makespan, flat.value(engine.brief.bound.goal)
        if request.goal != MAKESPAN:
            value = worth(request.instance, schedule, request.goal).value
        best = best_schedule(flat, engine.brief.bound.goal) if value > bound else None
        least = worth(request.instance, best, request.goal).value if best else bound
        if best and least < value and method_named(request.method).local_search:
            schedule, value = best, least
        if value <= bound and (status == "finished" or request.params.stop_at_bound):
            status = "optimal"
        result = Result(
            method=request.method,
            seed=request.seed,
            params={**params, "time_limit": request.time_limit},
            status=status,
            lower_bound=flat.time(engine.brief.bound.value),
            iterations=engine.iterations,
            evaluations=engine.evaluations,
            seconds=round(self._seconds, 4),
            schedule=schedule,
            curve=(*curve[:-1], curve[-1]._replace(best=value)),
            goal=request.goal,
            value=value,
            bound=bound,
        )
        return with_bound(result, least, EXACT_SEARCH)
