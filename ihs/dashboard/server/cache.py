"""Finished runs, by everything that decides them. The shop's name is not among that."""

import threading
from collections import OrderedDict
from collections.abc import Hashable, Sequence

from ihs.model.result import Result
from ihs.search.run import Request


class RunCache:
    """Holds the most recently used results, up to a number of schedule rows and curve points."""

    def __init__(self, most_rows: int = 50_000) -> None:
        self._most_rows = most_rows
        self._results: OrderedDict[Hashable, Result] = OrderedDict()
        self._rules: OrderedDict[tuple[str, str], Sequence[Result]] = OrderedDict()
        self._lock = threading.Lock()

    def best_rule(self, digest: str, goal: str) -> Sequence[Result] | None:
        """None if it is not known, and empty where no rule finds a schedule."""
        return self._rules.get((digest, goal))

    def put_rules(self, digest: str, goal: str, ranked: Sequence[Result]) -> None:
        with self._lock:
            self._rules[digest, goal] = ranked[:1]
            while sum(1 + sum(map(_rows, own)) for own in self._rules.values()) > self._most_rows:
                self._rules.popitem(last=False)

    def get(self, request: Request) -> Result | None:
        key = _key(request)
        with self._lock:
            if key in self._results:
                self._results.move_to_end(key)
            return self._results.get(key)

    def put(self, request: Request, result: Result) -> None:
        if result.status == "stopped" or (request.prove and result.status != "optimal"):
            return
        key = _key(request)
        with self._lock:
            self._results[key] = result
            rows = sum(map(_rows, self._results.values()))
            while rows > self._most_rows:
                rows -= _rows(self._results.popitem(last=False)[1])


def _key(request: Request) -> Hashable:
    problem = request.instance.digest, request.goal, request.prove
    return problem, request.method, request.params, request.seed, request.time_limit, request.start


def _rows(result: Result) -> int:
    return len(result.schedule) + len(result.curve)
