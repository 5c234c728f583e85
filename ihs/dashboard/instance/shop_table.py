"""A shop as the editor's table, and back."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

import numpy as np
import pandas as pd

from ihs.dashboard.frame.time_columns import machine_columns, operations_in
from ihs.formats.tables.cells.hours import seconds_of_day
from ihs.formats.work_lists import Columns, moment
from ihs.model import rules
from ihs.model.errors import InputError, at, quoted
from ihs.model.instance import Instance, Job, Operation
from ihs.model.times import Time

#: A hidden column with the row that an operation had, by which it keeps what is not shown.
ORIGIN = "origin"
#: In a shop with dates, "Due" is a day and this is the time on it. Blank is the end of that day.
DUE_AT = "Due at"
_DAY = timedelta(days=1)


def to_table(instance: Instance) -> pd.DataFrame:
    rows = list(instance.operations())
    place = {machine: index for index, machine in enumerate(instance.machines)}
    times = np.full((len(rows), len(place)), np.nan)
    for row, (_, _, operation) in enumerate(rows):
        for machine, time in operation.items():
            times[row, place[machine]] = time
    releases = [moment(instance, job.release or None) if n == 1 else None for job, n, _ in rows]
    dues = [job.due if number == 1 else None for job, number, _ in rows]
    kind = "datetime64[us]" if instance.dated_clock else "float"
    keys: Columns = {
        "Job": [row[0].name for row in rows],
        "Operation": [float(row[1]) for row in rows],
    }
    if instance.extras:
        keys["Name"] = [operation.name for _, _, operation in rows]
        keys[ORIGIN] = [float(row) for row in range(len(rows))]
    parts = [
        pd.DataFrame(keys),
        pd.DataFrame(times, columns=machine_columns(instance.machines)),
        pd.DataFrame({"Release": releases}, dtype=kind),
        due_columns(instance, dues),
    ]
    if instance.extras:
        details = [(op.family, _setup(op), op.wait or None) for _, _, op in rows]
        parts.append(pd.DataFrame(details, columns=["Family", "Set-up", "Wait"]))
        parts[0] = parts[0].astype({"Name": "string"})
        parts[-1] = parts[-1].astype({"Family": "string", "Set-up": float, "Wait": float})
    return pd.concat(parts, axis="columns")


def due_columns(instance: Instance, dues: Sequence[Time | None]) -> pd.DataFrame:
    """An order that is due at midnight is due by the end of the day before."""
    if (clock := instance.dated_clock) is None:
        return pd.DataFrame({"Due": dues}, dtype=float)
    rows = [(None, None) if due is None else _day_and_time(clock.date_of(due)) for due in dues]
    kinds = {"Due": "datetime64[us]", DUE_AT: "string"}
    return pd.DataFrame(rows, columns=list(kinds)).astype(kinds)


def _day_and_time(due: datetime) -> tuple[datetime, str | None]:
    day = datetime.combine(due.date(), datetime.min.time())
    if due == day:
        return day - _DAY, None
    return day, due.time().isoformat("seconds" if due.second else "minutes")


def _due_moment(row: dict[str, Any]) -> datetime:
    day, text = pd.Timestamp(row["Due"]).to_pydatetime(), row.get(DUE_AT, "").strip()
    midnight = datetime.combine(day.date(), datetime.min.time())
    if text:
        with at(quoted(DUE_AT)):
            return midnight + timedelta(seconds=seconds_of_day(text))
    return midnight + _DAY if day == midnight else day  # a pasted cell may bring its own time


def _setup(operation: Operation) -> Time | None:
    """The longest of its machines' set-ups. They all stay unless this one is changed."""
    return max(operation.setup.values(), default=None)


def from_table(instance: Instance, table: pd.DataFrame) -> Instance:
    """The shop with the table's jobs. A blank job is the one above; a blank number comes last."""
    steps: dict[str, dict[tuple[float, int], Operation]] = {}
    dates: dict[tuple[str, str], Time] = {}
    before, models = list(instance.operations()), dict(instance.job_by_name)
    rows = zip(table.to_dict("records"), operations_in(table, instance.machines), strict=True)
    job = ""
    for place, (cells, times) in enumerate(rows, 1):
        row = {str(title): cell for title, cell in cells.items() if not pd.isna(cell)}
        is_named = bool(str(row.get("Job", "")).strip())
        if not is_named and not times and "Operation" not in row:
            continue
        job = row["Job"] if is_named else job
        with at(f"Row {place}"):
            if not job:
                raise InputError("the job needs a name.")
            if not times:
                raise InputError(f"no machine can do this operation of {quoted(job)}.")
            setup: Mapping[str, Time] | Time | None = row.get("Set-up")
            if ORIGIN in row:
                model, _, operation = before[int(row[ORIGIN])]
                if setup == _setup(operation):
                    setup = operation.with_times(times).setup
                models.setdefault(job, model)
            name, family = (
                row[t] if str(row.get(t, "")).strip() else None for t in ("Name", "Family")
            )
            operation = Operation(times, name, setup or None, family, row.get("Wait", 0))
            key = (row["Operation"], 0) if "Operation" in row else (math.inf, place)
            if steps.setdefault(job, {}).setdefault(key, operation) is not operation:
                raise InputError(f"{quoted(job)} has two operations numbered {key[0]:g}.")
            if "Due" in row and instance.dated_clock:
                row["Due"] = _due_moment(row)
            elif row.get(DUE_AT, "").strip() and "Due" not in row:
                raise InputError(f"{quoted(DUE_AT)} needs a day under 'Due'. Or clear both.")
            for kind in row.keys() & {"Release", "Due"}:
                time = time_in(
                    instance,
                    row[kind],
                    getattr(models.get(job), kind.lower(), None),
                    f"the {kind.lower()} date",
                )
                if dates.setdefault((job, kind), time) != time:
                    raise InputError(f"{quoted(job)} has two {kind.lower()} times.")
    jobs = [
        replace(
            models.get(name) or Job(name, list(own.values())),
            name=name,
            operations=[own[key] for key in sorted(own)],
            release=dates.get((name, "Release"), 0),
            due=dates.get((name, "Due")),
        )
        for name, own in steps.items()
    ]
    return replace(instance, jobs=jobs)


def renamed_jobs(instance: Instance, table: pd.DataFrame) -> dict[str, str]:
    """For each job whose name has left the table, the name that its first row there now has."""
    if ORIGIN not in table:
        return {}
    names = table["Job"].where(table["Job"].str.strip() != "").ffill()
    before, kept = [job.name for job, _, _ in instance.operations()], set(names)
    renamed: dict[str, str] = {}
    for origin, name in zip(table[ORIGIN], names, strict=True):
        is_new = not pd.isna(origin) and name not in instance.job_by_name
        if is_new and before[int(origin)] not in kept:
            renamed.setdefault(before[int(origin)], name)
    return renamed


def time_in(instance: Instance, cell: Any, old: Time | None, what: str) -> Time:
    if not (clock := instance.dated_clock):
        return float(cell)
    typed = pd.Timestamp(cell).to_pydatetime()
    if typed < clock.date_of(0):
        raise InputError(f"{what} lies before the plan's start, {instance.when(0)}.")
    # A date holds only seconds, so one that was left alone keeps its exact time.
    return old if old is not None and clock.date_of(old) == typed else clock.time_of(typed)


def with_machine_renamed(instance: Instance, old: str, new: str) -> Instance:
    return _with_machine_as(instance, old, [new])


def without_machine(instance: Instance, gone: str) -> Instance:
    return _with_machine_as(instance, gone, [])


def _with_machine_as(instance: Instance, old: str, new: list[str]) -> Instance:
    def names(machine: str) -> list[str]:
        return new if machine == old else [machine]

    def moved(times: Mapping[str, Time]) -> dict[str, Time]:
        return {name: time for machine, time in times.items() for name in names(machine)}

    def operation(job: Job, number: int, own: Operation) -> Operation:
        with at(f"Job {quoted(job.name)}, operation {number}"):
            return own.with_times(moved(own), moved(own.setup))

    return replace(
        instance,
        machines=[name for machine in instance.machines for name in names(machine)],
        jobs=[
            replace(
                job, operations=[operation(job, *each) for each in enumerate(job.operations, 1)]
            )
            for job in instance.jobs
        ],
        downtime=[replace(p, machine=name) for p in instance.downtime for name in names(p.machine)],
        overtime=[replace(p, machine=name) for p in instance.overtime for name in names(p.machine)],
        pins=[replace(pin, machine=[*names(pin.machine), old][0]) for pin in instance.pins],
        removed=[name for machine in instance.removed for name in names(machine)],
        shifts=rules.with_machine_renamed(instance.shifts, {old: new}),
        changeovers=rules.with_machine_renamed(instance.changeovers, {old: new}),
    )
