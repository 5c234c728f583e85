"""A small form for each kind of change, in a planner's words."""

from collections.abc import Callable
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from ihs.dashboard.frame.time_columns import machine_columns, operations_in, time_columns
from ihs.model import scenario as kinds
from ihs.model.instance import Instance, Job, free_name
from ihs.model.limits import MAX_TIME
from ihs.model.scenario import Change
from ihs.model.times import Time, rounded


class Setting(NamedTuple):
    """What a form chooses from: the shop with the changes so far, and times to suggest."""

    shop: Instance
    now: Time
    makespan: Time


#: A form draws its fields and returns what makes the change, which may refuse it.
Form = Callable[[Setting], Callable[[], Change]]


def _time(label: str, suggested: Time, key: str | None = None) -> Time:
    """With a key, what was typed stays when the suggestion changes."""
    first = float(min(suggested, MAX_TIME))
    return rounded(st.number_input(label, 0.0, float(MAX_TIME), first, 1.0, "%g", key=key))


def optional_time(label: str, if_blank: str, **more: Any) -> Time | None:
    value: float | None = st.number_input(
        label, 0.0, float(MAX_TIME), None, 1.0, "%g", placeholder=if_blank, **more
    )
    return value and rounded(value)


def _machine(setting: Setting) -> str:
    return st.selectbox("Machine", setting.shop.machines_at_hand)


def _job(setting: Setting) -> Job:
    return setting.shop.job(st.selectbox("Job", list(setting.shop.job_by_name)))


def _operation(setting: Setting) -> tuple[Job, int]:
    job = _job(setting)
    return job, st.selectbox("Operation", range(1, len(job.operations) + 1))


def _machine_down(setting: Setting) -> Callable[[], Change]:
    machine = _machine(setting)
    first = setting.now or round(setting.makespan / 3)
    with st.container(horizontal=True, wrap=False):
        start = _time("From", first, f"from_{setting.makespan}")
        end = _time("To", first + max(1, round(setting.makespan / 5)), f"to_{setting.makespan}")
    return lambda: kinds.MachineDown(machine, start, end)


def _remove_machine(setting: Setting) -> Callable[[], Change]:
    machine = _machine(setting)
    return lambda: kinds.RemoveMachine(machine)


def _copy_machine(setting: Setting) -> Callable[[], Change]:
    machine = _machine(setting)
    name = st.text_input("Call the new one", free_name(machine, setting.shop.machines))
    return lambda: kinds.CopyMachine(machine, name.strip())


def _scale_machine(setting: Setting) -> Callable[[], Change]:
    machine = _machine(setting)
    percent = st.number_input(
        "Its work takes this long (%)", 1, 10_000, 120, 5, help="Below 100 is faster."
    )
    return lambda: kinds.ScaleMachine(machine, percent / 100)


def _set_time(setting: Setting) -> Callable[[], Change]:
    job, number = _operation(setting)
    times = job.operations[number - 1]
    machine = st.selectbox("On machine", dict.fromkeys([*times, *setting.shop.machines_at_hand]))
    time = _time("Takes", times.get(machine, max(times.values())))
    return lambda: kinds.SetTime(job.name, number, machine, time)


def _add_job(setting: Setting) -> Callable[[], Change]:
    shop = setting.shop
    suggested = "Rush order"
    if suggested in shop.job_by_name:
        suggested = free_name(suggested, shop.job_by_name)
    name = st.text_input("Name", suggested)
    like = st.selectbox("A copy of", list(shop.job_by_name), None, placeholder="None: a new job")
    table = pd.DataFrame(
        [[None] * len(shop.machines)], columns=machine_columns(shop.machines), dtype=float
    )
    if like is None:
        st.caption("A row an operation, with a time for each machine that can do it.")
        table = st.data_editor(
            table,
            num_rows="dynamic",
            hide_index=True,
            column_config=time_columns(shop.machines),
            placeholder="",
        )
    release = _time("Can start from", setting.now, f"release_{setting.makespan}")
    due = optional_time("Due", "No due date")

    def change() -> Change:
        typed = [times for times in operations_in(table, shop.machines) if times]
        operations = shop.job(like).operations if like else typed
        return kinds.AddJob(Job(name.strip(), operations, release, due))

    return change


def _remove_job(setting: Setting) -> Callable[[], Change]:
    job = _job(setting)
    return lambda: kinds.RemoveJob(job.name)


def _release(setting: Setting) -> Callable[[], Change]:
    job, time = _job(setting), _time("Cannot start before", round(setting.makespan / 3))
    return lambda: kinds.ReleaseJob(job.name, time)


def _pin(setting: Setting) -> Callable[[], Change]:
    job, number = _operation(setting)
    machine = st.selectbox("Must run on", list(job.operations[number - 1]))
    start = optional_time("Starting at", "Any time")
    return lambda: kinds.PinOperation(job.name, number, machine, start)


FORMS: dict[str, Form] = {
    "A machine is down for a while": _machine_down,
    "A machine is taken away": _remove_machine,
    "We get a second machine": _copy_machine,
    "A machine gets faster or slower": _scale_machine,
    "An operation takes another time": _set_time,
    "A new order comes in": _add_job,
    "An order is cancelled": _remove_job,
    "An order starts later": _release,
    "An operation is pinned": _pin,
}
