"""A small form for each kind of change, in a planner's words."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace
from typing import NamedTuple

import streamlit as st

from ihs.dashboard.frame.time_fields import length, moment, optional_moment
from ihs.dashboard.what_if.order_form import order_form
from ihs.model import scenario as kinds
from ihs.model.clock import DAY, due_text
from ihs.model.instance import Instance, Job, free_name
from ihs.model.limits import MAX_TIME, MAX_WEIGHT
from ihs.model.reports import reports_in
from ihs.model.scenario import Change
from ihs.model.schedule import Schedule
from ihs.model.times import Time, rounded

#: A new order is taken for a rush order, which counts so many times as much as any other.
_RUSH = 5


class Setting(NamedTuple):
    """What a form chooses from: the shop with the changes so far, and times to suggest."""

    shop: Instance
    now: Time
    baseline: Schedule

    @property
    def makespan(self) -> Time:
        return self.baseline.makespan

    @property
    def day(self) -> Time:
        return DAY // self.shop.clock.seconds if self.shop.clock else 1

    @property
    def later(self) -> Time:
        """A moment well into the plan. With dates it is the beginning of a day with work."""
        third = round(self.makespan / 3)
        if not (clock := self.shop.dated_clock):
            return third
        start = min((task.start for task in self.baseline if task.start >= third), default=third)
        return max(0, clock.time_of(clock.date_of(start).replace(hour=0, minute=0, second=0)))


#: A form draws its fields and returns what makes the change, which may refuse it.
Form = Callable[[Setting], Callable[[], Change]]


def _machine(setting: Setting) -> str:
    return st.selectbox("Machine", setting.shop.machines_at_hand)


def _job(setting: Setting) -> Job:
    titles = {
        job.name: " · ".join([job.name, *job.labels.values()][:2]) for job in setting.shop.jobs
    }
    return setting.shop.job(
        st.selectbox(
            "Order" if setting.shop.clock else "Job", list(titles), format_func=titles.__getitem__
        )
    )


def _operation(setting: Setting) -> tuple[Job, int]:
    job = _job(setting)
    names = {number: op.name or str(number) for number, op in enumerate(job.operations, 1)}
    return job, st.selectbox("Operation", list(names), format_func=names.__getitem__)


def _period(setting: Setting, start: Time, end: Time, key: str) -> tuple[Time, Time]:
    shop = setting.shop
    with nullcontext() if shop.dated_clock else st.container(horizontal=True, wrap=False):
        return moment(shop, "From", start, f"from_{key}"), moment(shop, "To", end, f"to_{key}")


def _machine_down(setting: Setting) -> Callable[[], Change]:
    machine = _machine(setting)
    first = setting.now or setting.later
    lasts = setting.day if setting.shop.dated_clock else max(1, round(setting.makespan / 5))
    start, end = _period(setting, first, first + lasts, str(setting.makespan))
    reports = reports_in(setting.shop).values()
    is_busy = any(own.machine == machine and own.end > setting.shop.now for own in reports)
    pauses = is_busy and st.checkbox(
        "The work under way goes on afterwards",
        True,
        help="Otherwise it is done again in full, on any machine that can do it.",
    )
    return lambda: kinds.MachineDown(machine, start, end, pauses)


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
    time = length(setting.shop, "Takes", times.get(machine, max(times.values())))
    return lambda: kinds.SetTime(job.name, number, machine, time)


def _add_job(setting: Setting) -> Callable[[], Change]:
    make = order_form(setting.shop, setting.now, "rush")
    due = optional_moment(setting.shop, "Due", "With no due date, nothing hurries it")
    weight = 1.0
    if setting.shop.has_due_dates:
        planned = (job for job in setting.shop.jobs if (job.name, 1) in setting.baseline.by_key)
        first = _RUSH * max((job.weight for job in planned), default=1)
        weight = _weight_field(first, "Its lateness counts so many times.")
    return lambda: kinds.AddJob(replace(make(), due=due, weight=weight))


def _remove_job(setting: Setting) -> Callable[[], Change]:
    job = _job(setting)
    return lambda: kinds.RemoveJob(job.name)


def _release(setting: Setting) -> Callable[[], Change]:
    job, time = _job(setting), moment(setting.shop, "Cannot start before", setting.later)
    return lambda: kinds.ReleaseJob(job.name, time)


def _pin(setting: Setting) -> Callable[[], Change]:
    job, number = _operation(setting)
    machine = st.selectbox("Must run on", list(job.operations[number - 1]))
    start = optional_moment(setting.shop, "Starting at", "Any time")
    return lambda: kinds.PinOperation(job.name, number, machine, start)


def _due(setting: Setting) -> Callable[[], Change]:
    job = _job(setting)
    time = moment(setting.shop, "Due", setting.later if job.due is None else job.due)
    if (text := due_text(setting.shop.clock, time)) != setting.shop.when(time):
        st.caption(f"That is the end of the day before: {text}.")
    return lambda: kinds.SetDue(job.name, time)


def _weight_field(first: float, explanation: str) -> float:
    most = float(MAX_WEIGHT)
    return rounded(
        st.number_input("Weight", 0.0, most, float(min(first, most)), 1.0, "%g", help=explanation)
    )


def _weight(setting: Setting) -> Callable[[], Change]:
    job = _job(setting)
    weight = _weight_field(5 * job.weight, f"It is {job.weight} now. More counts more.")
    return lambda: kinds.SetWeight(job.name, weight)


def _quantity(setting: Setting) -> Callable[[], Change]:
    job = _job(setting)
    quantity = st.number_input(
        "Quantity",
        0.0,
        float(MAX_TIME),
        float(job.quantity or 1),
        1.0,
        "%g",
        help="Set-ups stay as they are.",
    )
    return lambda: kinds.SetQuantity(job.name, rounded(quantity))


def _overtime(setting: Setting) -> Callable[[], Change]:
    shop, hours = setting.shop, setting.shop.working_time
    machine = st.selectbox(
        "Machine",
        [m for m in shop.machines_at_hand if hours.has_shifts(m)] or shop.machines_at_hand,
    )
    hour = setting.day / 24
    first = hours.next_moment(machine, setting.now)
    day = list(hours.periods(machine, first, rounded(first + 20 * hour)))
    start, end = _period(
        setting, day[-1][1], rounded(day[-1][1] + 3 * hour), f"overtime_{machine}_{first}"
    )
    return lambda: kinds.AddOvertime(machine, start, end)


def _progress(setting: Setting) -> Callable[[], Change]:
    job, number = _operation(setting)
    planned = setting.baseline.by_key.get((job.name, number))
    machines = dict.fromkeys([*([planned.machine] if planned else []), *job.operations[number - 1]])
    machine = st.selectbox("On machine", machines)
    times = (planned.start, planned.end) if planned else (setting.now, setting.now)
    start, end = _period(setting, *times, f"progress_{job.name}_{number}_{times}")
    return lambda: kinds.ReportProgress(job.name, number, machine, start, end)


def _not_begun(setting: Setting) -> Callable[[], Change]:
    job, number = _operation(setting)
    st.caption("It and the steps after it are planned again, whatever the baseline says.")
    return lambda: kinds.NotStarted(job.name, number)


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


def forms_for(shop: Instance, now: Time) -> dict[str, Form]:
    """A shop is offered only the changes that mean something in it."""
    further = {
        "An order is due at another time": (_due, shop.has_due_dates),
        "An order counts more or less": (_weight, shop.has_due_dates),
        "An order's quantity changes": (_quantity, any(job.quantity for job in shop.jobs)),
        "A machine works overtime": (_overtime, bool(shop.shifts)),
        "An operation ran at another time": (_progress, shop.dated_clock is not None),
        "An operation has not begun": (_not_begun, now > 0),
    }
    return FORMS | {title: form for title, (form, is_offered) in further.items() if is_offered}
