"""An experiment: every contender on every shop with every seed, run on all cores."""

import hashlib
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from time import perf_counter
from typing import NamedTuple

from ihs.jit import COMPILED
from ihs.model.errors import InputError
from ihs.model.goals import MAKESPAN
from ihs.model.instance import Instance, free_name
from ihs.model.result import Point, Result
from ihs.model.times import Time
from ihs.search.methods import method_named
from ihs.search.params import Params, whole_number
from ihs.search.run import SLICE_SECONDS, Request, Search

#: Seconds for one operation of one harmony, and of one of `hybrid`'s. They only feed estimates.
PACE = 4e-8 if COMPILED else 2e-5
_HYBRID_PACE = 600 * PACE
_REAL_SHOP_FACTOR = 3
RUN_OVERHEAD = 0.02


class Contender(NamedTuple):
    label: str
    method: str = "ihs"
    params: Params = Params()


class Trial(NamedTuple):
    contender: str
    request: Request

    @property
    def settings(self) -> str:
        """A fingerprint of everything that decides the run, but for its seed."""
        return self._fingerprint(self.request.instance.digest)

    @property
    def older_settings(self) -> set[str]:
        """Those that it had when a table's names, labels and units were not yet kept."""
        is_same = self.request.goal == MAKESPAN
        return set(map(self._fingerprint, self.request.instance.plain_digests if is_same else ()))

    def _fingerprint(self, digest: str) -> str:
        request = self.request
        content = (digest, request.method, request.params, request.time_limit)
        goal = "" if request.goal == MAKESPAN else request.goal  # older files of runs knew none
        return hashlib.sha256((repr(content) + goal).encode()).hexdigest()[:16]


class Run(NamedTuple):
    """A finished trial. All but the curve are columns of runs.csv."""

    instance: str
    contender: str
    method: str
    seed: int
    makespan: Time
    seconds: float
    evaluations: int
    first_best: Time  # the best of the memory when it was first full
    evaluations_to_best: int
    settings: str
    curve: Sequence[Point] = ()
    goal: str = MAKESPAN
    value: float | None = None  # None for the goal "makespan"

    @property
    def score(self) -> float:
        """The goal's value."""
        return self.makespan if self.value is None else self.value


@dataclass(frozen=True, kw_only=True)
class Experiment:
    instances: Sequence[Instance] = field(repr=False)
    contenders: Sequence[Contender]
    runs: int = 10
    time_limit: float | None = None
    goal: str = MAKESPAN

    def __post_init__(self) -> None:
        whole_number(self.runs, "The number of runs", 1, 10_000)
        if not self.instances or not self.contenders:
            raise InputError("An experiment needs at least one shop and one method.")

    def trials(self) -> list[Trial]:
        """Seed by seed, so that a table of the first results already compares like with like."""
        return [
            Trial(
                label,
                Request(
                    instance=instance,
                    method=method,
                    params=params,
                    seed=seed,
                    time_limit=self.time_limit,
                    goal=self.goal,
                ),
            )
            for seed in range(1, self.runs + 1)
            for instance in self.instances
            for label, method, params in self.contenders
        ]

    def estimated_seconds(self, cores: int) -> float:
        return self.runs * sum(estimate(t.request) for t in replace(self, runs=1).trials()) / cores


def distinctly_named(instances: Sequence[Instance]) -> list[Instance]:
    """Results go by a shop's name, and files in different folders may share one."""
    named: dict[str, Instance] = {}
    for instance in instances:
        if instance.name in named:
            instance = replace(instance, name=free_name(instance.name, named))
        named[instance.name] = instance
    return list(named.values())


def in_order(runs: Sequence[Run], trials: Sequence[Trial]) -> list[Run]:
    """Runs end in any order. Put them in that of their trials."""
    place = {
        (t.request.instance.name, t.contender, t.request.seed): i for i, t in enumerate(trials)
    }
    return sorted(runs, key=lambda run: place[run.instance, run.contender, run.seed])


def estimate(request: Request) -> float:
    """About how long a run takes on one core, if it does not meet its bound."""
    params, size = request.params, request.instance.operation_count
    if params.iterations is None:
        return request.time_limit or 0.0
    size *= 1 if request.kind == "plain" else _REAL_SHOP_FACTOR
    if method_named(request.method).local_search:
        seconds = params.iterations * size * _HYBRID_PACE
    else:
        seconds = (params.hms + params.iterations * params.per_iteration) * size * PACE
    return min(seconds + RUN_OVERHEAD, request.time_limit or seconds + 1)


def with_budget(contender: Contender, harmonies: int) -> Contender:
    """The contender with as many iterations as make this many harmonies."""
    method = method_named(contender.method)
    each = method.settle(contender.params, None)[0].per_iteration
    if method.local_search:
        each = round(_HYBRID_PACE / PACE)  # one tabu search takes about as long
    return contender._replace(
        params=replace(contender.params, iterations=max(1, harmonies // each))
    )


def finished(trial: Trial, result: Result) -> Run:
    return Run(
        instance=trial.request.instance.name,
        contender=trial.contender,
        method=result.method,
        seed=result.seed,
        makespan=result.makespan,
        seconds=result.seconds,
        evaluations=result.evaluations,
        first_best=result.curve[0].best,
        evaluations_to_best=next(p.evaluations for p in result.curve if p.best == result.value),
        settings=trial.settings,
        curve=result.curve,
        goal=result.goal,
        value=None if result.goal == MAKESPAN else result.value,
    )


def run_trial(trial: Trial) -> Run:
    return finished(trial, Search(trial.request, threads=1).result())


def run_trials(trials: Sequence[Trial], threads: int) -> Iterator[list[Run]]:
    """Run one trial a thread. After each slice of work, yield the runs that ended in it."""
    waiting = deque((trial, Search(trial.request, threads=1)) for trial in trials)

    def work(deadline: float) -> list[Run]:
        ended = []
        while perf_counter() < deadline:
            try:
                trial, search = waiting.popleft()
            except IndexError:
                break
            if (progress := search.step()) and progress.result:
                ended.append(finished(trial, progress.result))
            else:
                waiting.appendleft((trial, search))
        return ended

    with ThreadPoolExecutor(threads) as pool:
        while waiting:
            deadlines = [perf_counter() + 0.9 * SLICE_SECONDS] * threads
            yield [run for ended in pool.map(work, deadlines) for run in ended]
