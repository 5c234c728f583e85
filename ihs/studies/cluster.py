"""Run an experiment's trials on a Dask cluster. Each trial carries its shop: no disk is shared."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from queue import Empty, Queue
from time import monotonic
from typing import Any

from ihs.model.errors import InputError, quoted
from ihs.studies.experiments import Run, Trial, run_trial

_PATIENCE_SECONDS = 5
_WATCH_SECONDS = 1
_SILENCE_SECONDS = 20


def run_on_cluster(
    trials: Sequence[Trial], address: str, warn: Callable[[str], None]
) -> Iterator[list[Run]]:
    """Yield each run once, as it ends. Dask gives the trials of a lost worker to the others."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: install the extra 'cluster'.") from None
    try:
        client = distributed.Client(address, timeout=_PATIENCE_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError):
        raise InputError(
            f"No Dask scheduler answers at {quoted(address)}. Start one with 'dask scheduler'."
        ) from None
    with client:
        pulse = _Pulse(client, address)
        if not (has_workers := pulse.is_beating()):
            warn("The scheduler has no workers yet. Start some with 'dask worker ADDRESS'.")
        # Each run is fetched as it ends, before its worker can take it to the grave.
        ended: Queue[Any] = Queue()
        waiting = {client.submit(run_trial, trial, pure=False) for trial in trials}
        for future in waiting:
            future.add_done_callback(partial(_fetch, ended))
        while waiting:
            try:
                future, run = ended.get(timeout=_WATCH_SECONDS)
            except Empty:
                had_workers, has_workers = has_workers, pulse.is_beating()
                if had_workers and not has_workers:
                    warn(
                        f"The last worker is gone, with {len(waiting)} of {len(trials)} runs to "
                        "go. The finished ones are saved. Start a worker to go on, or press Ctrl-C."
                    )
                continue
            if isinstance(run, BaseException):
                raise _failure(address, run)
            waiting.remove(future)
            has_workers = True
            future.release()  # or a lost worker's finished runs would be made again
            yield [run]


class _Pulse:
    """Whether any worker lives. Dask takes minutes to notice one whose computer has just gone."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._beat, self._heard_at = 0.0, monotonic()

    def is_beating(self) -> bool:
        try:
            workers = self._client.scheduler_info(n_workers=-1)["workers"].values()
        except Exception as error:
            raise _failure(self._address, error) from None
        if (beat := max((worker["last_seen"] for worker in workers), default=0.0)) != self._beat:
            self._beat, self._heard_at = beat, monotonic()
        return bool(workers) and monotonic() < self._heard_at + _SILENCE_SECONDS


def _fetch(ended: "Queue[Any]", future: Any) -> None:
    try:
        ended.put((future, future.result()))
    except BaseException as error:  # a cancelled future raises no Exception
        ended.put((future, error))


def _failure(address: str, error: BaseException) -> InputError:
    return InputError(
        f"A run failed on the cluster at {quoted(address)}: {error!r}. Check that the "
        "scheduler is up, and that it and all workers have this version of ihs."
    )
