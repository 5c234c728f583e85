"""Run an experiment's trials on a Dask cluster. Each trial carries its shop: no disk is shared."""

from collections.abc import Callable, Iterator, Sequence

from ihs.model.errors import InputError, quoted
from ihs.studies.experiments import Run, Trial, run_trial

_PATIENCE_SECONDS = 5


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
        if not client.nthreads():
            warn("The scheduler has no workers yet. Start some with 'dask worker ADDRESS'.")
        futures = [client.submit(run_trial, trial, pure=False) for trial in trials]
        for future in distributed.as_completed(futures, loop=client.loop):
            try:
                run = future.result()
            except Exception as error:
                raise InputError(
                    f"A run failed on the cluster at {quoted(address)}: {error!r}. Check that the "
                    "scheduler is up, and that it and all workers have this version of ihs."
                ) from None
            future.release()  # or a lost worker's finished runs would be made again
            yield [run]
