from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ihs
from benchmarks.enumeration import Twin
from benchmarks.random_shops import real_shop
from ihs import (
    Changeover,
    Clock,
    Downtime,
    Instance,
    Job,
    Operation,
    Overtime,
    Schedule,
    Shift,
    Task,
)
from ihs.model.analysis import critical_path, machine_use, slack
from ihs.model.clock import DAYS, how_long, when
from ihs.model.instance import Pin
from ihs.model.real.checking import Changeovers, Hours
from tests.real_shops import WEEK
from tests.shops import SEEDS

MONDAY = Clock("2027-01-04", "hour")
DAY_SHIFT = Shift("08:00", "16:00", DAYS[:5])


def one_machine(*operations, shifts=(DAY_SHIFT,), clock=MONDAY, **more):
    jobs = [
        Job(f"J{n}", [op if isinstance(op, dict) else {"A": op}])
        for n, op in enumerate(operations, 1)
    ]
    return Instance(machines=["A"], jobs=jobs, clock=clock, shifts=shifts, **more)


def spans(shop):
    return sorted(task[3:] for task in ihs.solve(shop, "hybrid", iterations=5).schedule)


def painted(family, time=1):
    return Operation({"A": time}, family=family)


def test_the_example_of_the_format():
    result = ihs.solve(WEEK, iterations=5)
    assert [WEEK.when(task.end) for task in result.schedule] == [
        "Mon 4 Jan 09:00", "Tue 5 Jan 08:10", "Tue 5 Jan 09:40", "Tue 5 Jan 15:40",
    ]  # fmt: skip
    assert (result.makespan, result.status) == (2380, "optimal")


@pytest.mark.parametrize(
    ("shop", "expected"),
    [
        (one_machine(12), [(8, 36)]),
        (one_machine(8), [(8, 16)]),
        (one_machine(0), [(0, 0)]),
        (one_machine(41), [(8, 177)]),
        (one_machine(12, holidays=["2027-01-05"]), [(8, 60)]),
        (one_machine(12, overtime=[Overtime("A", 16, 20)]), [(8, 20)]),
        (one_machine(12, downtime=[Downtime("A", 20, 21)]), [(32, 60)]),
        (one_machine(8, shifts=[Shift("22:00", "06:00")]), [(0, 24)]),
        (one_machine(8, shifts=[Shift("22:00", "06:00")], holidays=["2027-01-03"]), [(22, 30)]),
        (one_machine(30, shifts=[Shift("06:00", "06:00", ["Mon"])]), [(6, 180)]),
        (one_machine(8, shifts=[Shift("08:00", "12:00"), Shift("12:30", "17:00")]), [(8, 16.5)]),
        (one_machine(7.8333, shifts=[Shift("08:10", "16:00")]), [(8.1666, 15.9999)]),
        (one_machine(40_000), [(8, 999 * 168 + 112)]),
    ],
)
def test_work_pauses_outside_the_shifts(shop, expected):
    assert spans(shop) == expected


@pytest.mark.parametrize(
    ("operations", "more", "makespan"),
    [
        ([painted("a", 8), painted("b")], {}, 35),
        ([painted("a"), painted("a")], {}, 10),
        ([painted("a"), painted("b"), 1], {}, 11),
        ([painted("a"), painted("b", 0)], {}, 9),
        ([painted("a"), painted("b")], {"downtime": [Downtime("A", 10, 13)]}, 15),
    ],
)
def test_a_changeover_takes_working_time(operations, more, makespan):
    assert spans(one_machine(*operations, changeovers=[Changeover(2)], **more))[-1][1] == makespan


@given(SEEDS, st.integers(0, 700), st.integers(1, 200))
def test_the_calendar_the_checker_and_the_twin_agree(seed, start, work):
    shop = replace(real_shop(seed), downtime=(), pins=())
    twin, rules = Twin(shop), Changeovers(shop)
    for machine in shop.machines:
        end = shop.end_of(machine, start, work)
        assert end == twin.end(machine, start, work)
        pieces = list(shop.working_time.periods(machine, start, end))
        assert [h for a, b in pieces for h in range(a, b)] == [
            hour for hour in range(start, end) if twin.works(machine, hour)
        ]
        assert sum(b - a for a, b in Hours(shop, machine).spans(start, end)) == work * 10_000
        own = [op for _, _, op in shop.operations() if machine in op]
        for a, b in ((a, b) for a in own for b in own):
            expected = twin.changeover(machine, a.family, b.family)
            assert shop.changeover_times.between(machine, a, b) == expected
            assert rules.between(machine, a.family, b.family) == expected


@pytest.mark.parametrize(
    ("spans", "words"),
    [
        ([(8, 36), (37, 38)], None),
        ([(8, 20), (37, 38)], "takes 12 h of working time"),
        ([(7, 36), (37, 38)], "starts outside the working time of 'A'"),
        ([(12, 48), (57, 58)], "its work is done at Tue 5 Jan 16:00"),
        ([(8, 36), (36, 37)], "changeover from 'a' to 'b': it takes 1 h"),
        ([(12, 40), (56, 57)], "changeover from 'a' to 'b'"),
        ([(8, 36), (15, 16)], "overlaps job 'J2'"),
        ([(-8, 36), (37, 38)], "no stretch of the shop's calendar"),
        ([(8, 10**11), (10**12, 10**12 + 1)], "no stretch of the shop's calendar"),
    ],
)
def test_the_checker_names_a_broken_rule(spans, words):
    shop = one_machine(painted("a", 12), painted("b"), changeovers=[Changeover(1)])
    found = ihs.check(shop, Schedule([Task(f"J{n}", 1, "A", *s) for n, s in enumerate(spans, 1)]))
    assert words in found[0] if words else found == []


def test_the_checker_holds_to_waits_and_reports():
    tasks = list(ihs.solve(WEEK, iterations=5).schedule)
    hurried = [*tasks[:3], tasks[3]._replace(start=2259, end=2379)]
    assert "the wait after operation 3 ends at Tue 5 Jan 13:40" in ihs.check(WEEK, hurried)[0]
    reported = one_machine(12, pins=[Pin("J1", 1, "A", 2, end=5)])
    assert ihs.check(reported, [Task("J1", 1, "A", 2, 5)]) == []
    assert "reported to end" in ihs.check(reported, [Task("J1", 1, "A", 2, 6)])[0]


def test_the_last_wait_counts_in_the_makespan():
    result = ihs.solve(Instance(machines=["A"], jobs=[Job("J", [Operation({"A": 2}, wait=5)])]))
    assert (result.makespan, result.lower_bound, result.schedule.tasks[0].end) == (7, 7, 2)


def test_slack_and_utilisation_count_working_time():
    schedule = ihs.solve(WEEK, iterations=5).schedule
    slacks = slack(WEEK, schedule)
    assert [task.operation for task in critical_path(schedule, slacks)] == [1, 2, 3, 4]
    assert machine_use(WEEK, schedule)[1][2:] == (430, 430 / 940)


@given(SEEDS)
def test_an_operation_can_be_delayed_by_its_slack(seed):
    shop = replace(real_shop(seed), pins=(), downtime=())
    schedule = ihs.solve(shop, iterations=0, params=ihs.Params(hms=1)).schedule
    slacks, hours, delayed = slack(shop, schedule), shop.working_time, []
    for task in schedule:
        time, start = shop.operation(*task.key)[task.machine], task.start + slacks[task.key]
        if time:
            start = hours.start_after(
                task.machine, hours.worked(task.machine, task.start) + slacks[task.key]
            )
        delayed.append(task._replace(start=start, end=shop.end_of(task.machine, start, time)))
    assert ihs.check(shop, delayed) == []
    assert Schedule(delayed).of(shop).makespan == schedule.makespan


def test_times_in_words():
    assert [when(clock, 1930) for clock in (None, Clock(), WEEK.clock)] == [
        "1930",
        "1930 min",
        "Tue 5 Jan 08:10",
    ]
    assert [how_long(WEEK.clock, time) for time in (0, 45, 90, 1500)] == [
        "0 min",
        "45 min",
        "1 h 30 min",
        "1 day 1 h",
    ]
    assert how_long(WEEK.clock, 1500, is_work=True) == "25 h"
