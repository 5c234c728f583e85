"""One pool for all the server's work. A job is an iterator, and each of its steps a short slice."""

import logging
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from time import monotonic
from typing import Any, Generic, TypeVar

from ihs.model.errors import InputError

Snapshot = TypeVar("Snapshot")

#: A new job's first slices go ahead of the queue, so that its page soon has something to show.
_HEAD_START = 2
#: One more does so after this long, when the page has been drawn, so that its curve moves.
_ENCORE_SECONDS = 1.5
#: So many visitors for each core take turns, and the others wait. That way some are soon done.
_SEATS_A_CORE = 3
#: After so many seconds of work a visitor goes to the back of the queue.
_SITTING_SECONDS = 3.0


@dataclass(eq=False)
class Visitor:
    is_present: Callable[[], bool] = lambda: True
    last_seen: float = field(default_factory=monotonic)
    last_turn: float = 0.0
    #: The work done for it since it last joined the queue.
    seconds_seated: float = 0.0


@dataclass(eq=False)
class Job(Generic[Snapshot]):
    """Only its visitor holds a reference to a job, so nobody else can see or stop it."""

    visitor: Visitor
    steps: Iterator[Snapshot]
    max_seconds: float
    #: Whether a slice uses all cores, or one.
    is_wide: bool = False
    #: Asks the steps to end by themselves. Without it, they are dropped where they are.
    wind_up: Callable[[], None] | None = None
    #: Whether its code is compiled. Waiting for that does not count as work.
    is_compiled: Callable[[], bool] = lambda: True

    latest: Snapshot | None = None
    error: str | None = None
    #: Set after the first slice.
    begun: threading.Event = field(default_factory=threading.Event)
    ended: threading.Event = field(default_factory=threading.Event)
    is_stopping: bool = False
    is_over_time: bool = False
    is_running: bool = False
    slices: int = 0
    seconds: float = 0.0

    @property
    def has_head_start(self) -> bool:
        is_due = monotonic() > self.visitor.last_turn + _ENCORE_SECONDS
        return self.slices < _HEAD_START + is_due

    def stop(self) -> None:
        self.is_stopping = True
        if self.wind_up:
            self.wind_up()


class Pool:
    """The visitors at the head of the queue take turns, however many jobs each has."""

    def __init__(self, cores: int, max_queue: float, grace_seconds: float) -> None:
        self.cores = cores
        self._max_queue, self._grace_seconds = max_queue, grace_seconds
        self._jobs: list[Job[Any]] = []
        self._queue: list[Visitor] = []
        self._free_cores = cores
        self._workers = 0
        self._changed = threading.Condition()

    @property
    def load(self) -> float:
        """The cores that the jobs would like, as a multiple of those there are."""
        return sum(self._cores_for(job) for job in tuple(self._jobs)) / self.cores

    def __len__(self) -> int:
        return len(self._jobs)

    def place_of(self, job: Job[Any]) -> int:
        """In the queue of those who wait, from 1. It is 0 for a job that gets its turns."""
        waiting = self._queue[_SEATS_A_CORE * self.cores :]
        return waiting.index(job.visitor) + 1 if job.visitor in waiting else 0

    def submit(self, job: Job[Snapshot]) -> Job[Snapshot]:
        with self._changed:
            if len(self._jobs) >= self._max_queue:
                raise InputError("The server's queue is full. Try again in a minute.")
            job.visitor.last_seen = monotonic()
            self._jobs.append(job)
            if job.visitor not in self._queue:
                self._queue.append(job.visitor)
            if self._workers < self.cores:
                self._workers += 1
                threading.Thread(target=self._work, name="ihs-pool", daemon=True).start()
            self._changed.notify_all()
        return job

    def _cores_for(self, job: Job[Any]) -> int:
        return self.cores if job.is_wide else 1

    def _work(self) -> None:
        while job := self._take():
            is_over = not self._slice(job)
            with self._changed:
                job.is_running = False
                self._free_cores += self._cores_for(job)
                self._jobs.remove(job)
                if is_over:
                    job.steps, job.wind_up = iter(()), None  # frees the search's memory
                    job.ended.set()
                else:
                    self._jobs.append(job)
                self._requeue(job.visitor)
                job.begun.set()
                self._changed.notify_all()

    def _requeue(self, visitor: Visitor) -> None:
        has_work = any(job.visitor is visitor for job in self._jobs)
        if not has_work or visitor.seconds_seated > _SITTING_SECONDS:
            visitor.seconds_seated = 0
            self._queue = [own for own in self._queue if own is not visitor] + [visitor] * has_work

    def _take(self) -> Job[Any] | None:
        """The job whose turn it is, once its cores are free. None ends an idle worker."""
        with self._changed:
            while self._jobs:
                seated = self._queue[: _SEATS_A_CORE * self.cores]
                job = min(
                    (job for job in self._jobs if not job.is_running),
                    key=lambda j: (
                        not j.is_stopping,
                        not j.has_head_start,
                        j.visitor not in seated,
                        j.visitor.last_turn,
                    ),
                    default=None,
                )
                if job and self._cores_for(job) <= self._free_cores:
                    self._free_cores -= self._cores_for(job)
                    job.is_running, job.visitor.last_turn = True, monotonic()
                    return job
                self._changed.wait()
            self._workers -= 1
        return None

    def _slice(self, job: Job[Any]) -> bool:
        """Do one step of a job, and say whether it has more."""
        began, counts = monotonic(), job.is_compiled()
        try:
            if job.visitor.is_present():
                job.visitor.last_seen = began
            job.is_over_time = job.seconds > job.max_seconds
            if job.is_over_time or began - job.visitor.last_seen > self._grace_seconds:
                job.stop()
            if job.is_stopping and job.wind_up is None:
                return False
            job.latest = next(job.steps)
        except StopIteration:
            return False
        except InputError as error:
            job.error = str(error)
            return False
        except Exception as error:
            logging.getLogger(__name__).exception("A job failed")
            job.error = f"The run failed: {type(error).__name__}: {error}"
            return False
        job.slices += 1
        job.visitor.seconds_seated += monotonic() - began
        job.seconds += (monotonic() - began) * counts
        return True
