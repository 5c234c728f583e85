"""`ihs update` and `ihs what-if`, morning after morning."""

from pathlib import Path

import pytest

import ihs
from tests.formats.tables.sheets import csv
from tests.studies.test_floor_reports import TITLES, Planner


@pytest.fixture
def morning(run):
    planner = Planner()
    ihs.write("shop0.json", planner.shop)
    ihs.write("plan0.json", planner.shop, planner.plan)

    def morning(day, rows, flags=""):
        Path("list.csv").write_bytes(csv(TITLES + rows))
        return run(
            f"update shop{day}.json plan{day}.json list.csv --time-limit 0.05 {flags} "
            f"--output plan{day + 1}.json --save-shop shop{day + 1}.json"
        )

    return morning


def test_the_history_file_gets_each_retired_order_once(morning):
    days = ["C,1,08:00,09:01 / A,1,09:00, / B,1,,", "D,1,10:00,11:00", "A,1,,11:30", "A,2,11:40,"]
    outcomes = [morning(day, rows, "--history done.csv") for day, rows in enumerate(days)]
    assert [each.code for each in outcomes] == [0] * 4 and "Two reports clash" in outcomes[0].err
    assert Path("done.csv").read_text("utf-8-sig").splitlines()[1:] == [
        "C,,,,1,,Saw,2027-05-03 08:00,2027-05-03 09:01,,finished",
        "D,,,,1,,Mill,2027-05-03 10:00,2027-05-03 11:00,,finished",
    ]
    assert list(ihs.read("shop4.json").job_by_name) == ["A", "B"]


def test_another_file_is_never_taken_for_the_history(morning):
    Path("mine.csv").write_text("Order,Customer\n")
    assert morning(0, "A,1,08:00,", "--history mine.csv").code == 2
    assert Path("mine.csv").read_text() == "Order,Customer\n"


def test_keep_is_in_hours(morning, run):
    assert morning(0, "A,1,08:00,09:40", "--keep 6").code == 0
    assert ihs.read_result("plan1.json").schedule.by_key["D", 1].start == 900
    Path("same.json").write_text('{"format": "ihs-scenario"}')
    line = "what-if shop1.json same.json --baseline plan1.json --time-limit 30 --keep"
    assert "0 of 7 operations" in run(f"{line} 6").out
    assert "0 of 7 operations" not in run(f"{line} 1").out
    assert "--keep: the time '-1.0' is negative" in run(f"{line} -1").err


def test_a_plan_that_would_go_on_in_the_past_gets_a_warning(morning, wall):
    wall(2027, 5, 4, 6, 30)
    assert "It is Tue 4 May 06:30: give --now" in morning(0, "A,1,08:00,09:40").err
    assert "give --now" not in morning(0, "A,1,08:00,09:40", "--now 2027-05-04T06:30").err
