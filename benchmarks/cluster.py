"""The speed-up of two Dask workers over one, on loopback."""

from contextlib import ExitStack
from time import perf_counter

import ihs
from benchmarks.processes import free_port, running, scheduler_command, worker_command
from ihs.studies.cluster import run_on_cluster
from ihs.studies.experiments import Contender, Experiment


def seconds(port: int, runs: int) -> float:
    contender = Contender("ihs", params=ihs.Params(iterations=3000))
    trials = Experiment(instances=[ihs.read("mk10")], contenders=[contender], runs=runs).trials()
    began = perf_counter()
    list(run_on_cluster(trials, f"tcp://127.0.0.1:{port}", warn=lambda _: None))
    return perf_counter() - began


def main() -> None:
    port, times = free_port(), []
    with running(scheduler_command(port), port), ExitStack() as workers:
        for _ in range(2):
            workers.enter_context(running(worker_command(port)))
            seconds(port, runs=8)  # lets the new worker join and load its compiled code
            times.append(seconds(port, runs=16))
    print(f"16 runs on MK10: two workers are {times[0] / times[1]:.2f} times as fast as one.")


if __name__ == "__main__":
    main()
