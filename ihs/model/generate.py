"""Make up a shop at random."""

import numpy as np

from ihs.model.errors import InputError
from ihs.model.instance import Instance, Job
from ihs.model.limits import check_size


def random_shop(
    jobs: int, machines: int, operations_per_job: int, flexibility: float, seed: int
) -> Instance:
    """An operation has `flexibility` machines on average, with times up to 50 % above its base."""
    if min(jobs, machines, operations_per_job) < 1 or seed < 0:
        raise InputError("A random shop needs a job, a machine, an operation and a seed from 0.")
    if not 1 <= flexibility <= machines:
        raise InputError(f"Machines per operation must be from 1 to {machines}, not {flexibility}.")
    operations = jobs * operations_per_job
    check_size(operations=operations, machines=machines, options=int(operations * flexibility))
    rng = np.random.default_rng(seed)
    names = [f"M{number + 1}" for number in range(machines)]

    def operation() -> dict[str, int]:
        count = 1 + rng.binomial(machines - 1, (flexibility - 1) / max(1, machines - 1))
        base = rng.uniform(3, 30)
        eligible = sorted(rng.choice(machines, count, replace=False))
        return {names[machine]: round(base * rng.uniform(1, 1.5)) for machine in eligible}

    return Instance(
        name=f"Random shop {jobs} × {machines}, seed {seed}",
        machines=names,
        jobs=[
            Job(f"J{number + 1}", [operation() for _ in range(operations_per_job)])
            for number in range(jobs)
        ],
    )
