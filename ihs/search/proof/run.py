"""A run in two parts, our search and the prover. What either finds, the other goes on from."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from time import perf_counter

from ihs.model.arrays import Flattened, Plan
from ihs.model.checker import check
from ihs.model.errors import InputError
from ihs.model.goals import worth
from ihs.model.judging import with_bound
from ihs.model.result import Point, Result
from ihs.model.schedule import Schedule
from ihs.search.params import Params
from ihs.search.proof.prover import INSTALL_COMMAND, MISSING, Prover, is_installed, left_out
from ihs.search.repair import repair
from ihs.search.run import PROOF_SECONDS, SLICE_SECONDS, Progress, Request, Search, checked

#: Of the time limit: for our search at first, and after each schedule that the prover finds.
_FIRST_SHARE, _LATER_SHARE = 0.15, 0.03


class Proof(Search):
    def __init__(
        self, request: Request, threads: int | None = None, slice_seconds: float = SLICE_SECONDS
    ) -> None:
        if not is_installed():
            raise InputError(f"{MISSING} {INSTALL_COMMAND}")
        super().__init__(request, threads, slice_seconds)
        self._steps = self._parts()

    def step(self) -> Progress | None:
        return next(self._steps)

    def _parts(self) -> Iterator[Progress | None]:
        request = self.request
        share = request.time_limit and request.time_limit * _FIRST_SHARE
        self._limit = request.time_limit or PROOF_SECONDS
        for progress in self._own(replace(request, prove=False, time_limit=share)):
            if progress and progress.result:
                self._last, self._best = progress, progress.result
            else:
                yield progress and replace(progress, fraction=_FIRST_SHARE * progress.fraction)
        self._limit += 0 if request.time_limit else self._seconds
        self._flat = Flattened(
            request.instance, (t.start for t in self._best.schedule), request.goal
        )
        while self._is_open():
            if not (yield from self._prove()) and self._is_open():
                yield from self._improve(self._limit - self._seconds)
                break
        is_proven = self._best.value <= self._best.bound
        self._result = replace(
            self._best,
            status="optimal" if is_proven else "stopped" if self._stopped else "finished",
            params={**self._best.params, "time_limit": request.time_limit, "prove": True},
            seconds=round(self._seconds, 4),
        )
        yield replace(self._progress(), fraction=1.0, result=self._result)

    def _is_open(self) -> bool:
        return (
            self._best.value > self._best.bound
            and self._seconds < self._limit
            and not self._stopped
        )

    def _own(self, request: Request) -> Iterator[Progress | None]:
        search, before = Search(request, self._threads, self._slice_seconds), self._seconds
        if self._stopped:
            search.stop()
        for progress in search.slices():
            self._seconds = before + progress.seconds if progress else self._seconds
            yield progress
            if self._stopped:
                search.stop()

    def _prove(self) -> Generator[Progress, None, bool]:
        """Say whether the prover is worth asking again."""
        flat, shop = self._flat, self._flat.shop
        source = "CP-SAT" + "".join(f", leaving out {part}" for part in left_out(shop))
        least, below = (flat.amount(value) for value in (self._best.bound, self._best.value))
        try:
            prover = Prover(shop, least, below, self.request.seed, self._threads)
        except OSError:
            return self._failed()
        news = prover.news
        try:
            while self._is_open():
                began = perf_counter()
                prover.work(min(self._slice_seconds, self._limit - self._seconds))
                has_ended, bound, plans = news.ended.is_set(), news.bound, news.plans[:]
                del news.plans[: len(plans)]
                is_better = bool(plans) and self._take(self._feasible(plans[-1]))
                self._best = with_bound(self._best, flat.value(min(bound, below)), source)
                self._seconds += perf_counter() - began
                if has_ended:
                    return False if news.is_done else self._failed()
                yield self._progress()
                if is_better and self._is_open():
                    found = self._best.value
                    yield from self._improve(_LATER_SHARE * self._limit)
                    if self._best.value < found:
                        return True
        finally:
            prover.close()
        return False

    def _failed(self) -> bool:
        source = f"{self._best.bound_source}; the prover then failed"
        self._best = replace(self._best, bound_source=source)
        return False

    def _feasible(self, plan: Plan) -> Schedule | None:
        """A plan of a relaxed shop is shifted until it fits the real one."""
        schedule = self._flat.schedule(plan)
        if not check(self.request.instance, schedule):
            return schedule
        shifted = repair(self._flat.shop, plan)
        return checked(self._flat, shifted) if shifted else None

    def _take(self, schedule: Schedule | None, evaluations: int = 1) -> bool:
        """Keep a schedule if it is better."""
        best = self._best
        value = worth(self.request.instance, schedule, best.goal).value if schedule else best.value
        made = best.evaluations + evaluations
        self._best = replace(best, evaluations=made)
        if schedule and value < best.value:
            curve = (*best.curve, Point(made, value, value))
            self._best = replace(self._best, schedule=schedule, value=value, curve=curve)
        return value < best.value

    def _improve(self, seconds: float) -> Iterator[Progress]:
        request = replace(
            self.request,
            method="hybrid",
            params=Params(),
            seed=self._best.evaluations % 2**31,
            time_limit=min(seconds, self._limit - self._seconds),
            start=self._best.schedule,
            prove=False,
        )
        for progress in self._own(request):
            if progress and progress.result:
                self._take(progress.schedule, progress.evaluations)
            yield self._progress()

    def _progress(self) -> Progress:
        best: Result = self._best
        return replace(
            self._last,
            evaluations=best.evaluations,
            seconds=self._seconds,
            fraction=min(1.0, self._seconds / self._limit),
            best=best.value,
            lower_bound=best.lower_bound,
            bound=best.bound,
            curve=best.curve,
            result=None,
            _flat=self._flat,
            _plan=self._flat.plan(best.schedule),
        )


def search_for(
    request: Request, threads: int | None = None, slice_seconds: float = SLICE_SECONDS
) -> Search:
    return (Proof if request.prove else Search)(request, threads, slice_seconds)
