"""A shop as the editor's table, and back."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd

from ihs.dashboard.frame.time_columns import machine_columns, operations_in
from ihs.model.errors import InputError, at, quoted
from ihs.model.instance import Instance, Job
from ihs.model.times import Time


def to_table(instance: Instance) -> pd.DataFrame:
    rows = list(instance.operations())
    place = {machine: index for index, machine in enumerate(instance.machines)}
    times = np.full((len(rows), len(place)), np.nan)
    for row, (_, _, operation) in enumerate(rows):
        for machine, time in operation.items():
            times[row, place[machine]] = time
    dates = [
        (job.release or None, job.due) if number == 1 else (None, None) for job, number, _ in rows
    ]
    parts = [
        pd.DataFrame(
            {"Job": [row[0].name for row in rows], "Operation": [float(row[1]) for row in rows]}
        ),
        pd.DataFrame(times, columns=machine_columns(instance.machines)),
        pd.DataFrame(dates, columns=["Release", "Due"], dtype=float),
    ]
    return pd.concat(parts, axis="columns")


def from_table(instance: Instance, table: pd.DataFrame) -> Instance:
    """The shop with the table's jobs. A blank job is the one above; a blank number comes last."""
    steps: dict[str, dict[tuple[float, int], dict[str, Time]]] = {}
    dates: dict[tuple[str, str], float] = {}
    numbers = table[["Operation", "Release", "Due"]].to_numpy(float, na_value=np.nan).tolist()
    rows = zip(table["Job"], numbers, operations_in(table, instance.machines), strict=True)
    job = ""
    for row, (name, (number, release, due), times) in enumerate(rows, 1):
        is_named = isinstance(name, str) and bool(name.strip())
        if not is_named and not times and math.isnan(number):
            continue
        job = name if is_named else job
        with at(f"Row {row}"):
            if not job:
                raise InputError("the job needs a name.")
            if not times:
                raise InputError(f"no machine can do this operation of {quoted(job)}.")
            key = (math.inf, row) if math.isnan(number) else (number, 0)
            if steps.setdefault(job, {}).setdefault(key, times) is not times:
                raise InputError(f"{quoted(job)} has two operations numbered {number:g}.")
            for kind, date in (("release", release), ("due", due)):
                if not math.isnan(date) and dates.setdefault((job, kind), date) != date:
                    raise InputError(f"{quoted(job)} has two {kind} times.")
    jobs = [
        Job(
            name,
            [own[key] for key in sorted(own)],
            dates.get((name, "release"), 0),
            dates.get((name, "due")),
        )
        for name, own in steps.items()
    ]
    return replace(instance, jobs=jobs)


def with_machine_renamed(instance: Instance, old: str, new: str) -> Instance:
    def renamed(machine: str) -> str:
        return new if machine == old else machine

    return replace(
        instance,
        machines=[renamed(machine) for machine in instance.machines],
        jobs=[
            replace(
                job, operations=[{renamed(m): t for m, t in op.items()} for op in job.operations]
            )
            for job in instance.jobs
        ],
        downtime=[replace(period, machine=renamed(period.machine)) for period in instance.downtime],
        pins=[replace(pin, machine=renamed(pin.machine)) for pin in instance.pins],
        removed=[renamed(machine) for machine in instance.removed],
    )


def without_machine(instance: Instance, gone: str) -> Instance:
    return replace(
        instance,
        machines=[machine for machine in instance.machines if machine != gone],
        jobs=[
            replace(
                job,
                operations=[{m: t for m, t in op.items() if m != gone} for op in job.operations],
            )
            for job in instance.jobs
        ],
        downtime=[period for period in instance.downtime if period.machine != gone],
        removed=[machine for machine in instance.removed if machine != gone],
    )
