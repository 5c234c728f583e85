from dataclasses import replace
from datetime import datetime

import pandas as pd
import pytest
from hypothesis import given

from benchmarks.random_shops import real_shop
from ihs import Clock, Downtime, InputError
from ihs.dashboard.instance.rule_tables import ORDERS, rule_tables
from ihs.dashboard.instance.shop_table import DUE_AT, from_table, to_table
from ihs.dashboard.instance.start import overdue_at, with_start
from ihs.dashboard.instance.table_edits import with_edits
from ihs.formats.shop_workbook import TEMPLATE
from ihs.model.history import FinishedWork, History
from tests.formats.test_shop_workbook import REPORTED
from tests.real_shops import WEEK
from tests.shops import SEEDS, SMALL

HISTORY = History(
    frozenset(["4700"]), [FinishedWork("4700", None, 5, 60, 1, None, "Saw", 0, 30, False, True)]
)


def typed(table, edited=None, added=(), deleted=()):
    edits = {"edited_rows": edited or {}, "added_rows": added, "deleted_rows": deleted}
    return with_edits(table, edits)


def due_after(cells):
    shop = from_table(WEEK, typed(to_table(WEEK), {0: cells}))
    return WEEK.clock.date_of(shop.jobs[0].due)


def test_an_order_due_by_the_end_of_the_5th_shows_as_the_5th():
    assert WEEK.when(WEEK.jobs[0].due) == "Wed 6 Jan 00:00"
    first = to_table(WEEK).iloc[0]
    assert first["Due"] == datetime(2027, 1, 5) and pd.isna(first[DUE_AT])


def test_a_typed_day_is_its_end_unless_a_time_is_given():
    assert due_after({"Due": "2027-01-12"}) == datetime(2027, 1, 13)
    assert due_after({"Due": "2027-01-04"}) == datetime(2027, 1, 5)
    assert due_after({"Due": "2027-01-12", DUE_AT: "2 pm"}) == datetime(2027, 1, 12, 14)
    with pytest.raises(InputError, match="Row 1: 'Due at': 'soon'"):
        due_after({DUE_AT: "soon"})
    with pytest.raises(InputError, match="Row 1: 'Due at' needs a day"):
        due_after({"Due": None, DUE_AT: "14:00"})


@given(SEEDS)
def test_tables_that_are_not_edited_give_the_same_real_shop(seed):
    shop = replace(real_shop(seed), history=HISTORY, left_out=["Something is left out."])
    edited = from_table(shop, typed(to_table(shop)))
    for table in rule_tables(shop).values():
        edited = table.read(edited, typed(table.show(shop)))
    assert (edited, edited.left_out) == (shop, shop.left_out)


def test_an_editors_report_changes_adds_and_deletes_rows():
    table = to_table(TEMPLATE)
    new = {"Job": "4713", "m0": 5, "Name": "Cut", "Release": "2027-01-05T08:00:00.000"}
    shop = from_table(TEMPLATE, typed(table, {1: {"m1": None}}, [new, {}], [0]))
    assert shop.operation("4711", 1) == shop.operation("4711", 1).with_times({"Lathe 2": 520})
    assert (shop.job("4713").release, shop.operation("4713", 1).name) == (1920, "Cut")
    assert typed(table, {0: {"m0": 60}}).equals(table)


@pytest.mark.parametrize("quantity", [None, 0])
def test_a_quantity_cannot_be_cleared_so_the_next_one_changes_the_times(quantity):
    orders = rule_tables(TEMPLATE)[ORDERS]
    cleared = typed(orders.show(TEMPLATE), {0: {"Quantity": quantity}})
    with pytest.raises(InputError, match="Row 1: the times of '4711' go by its quantity"):
        orders.read(TEMPLATE, cleared)
    shop = orders.read(TEMPLATE, typed(cleared, {0: {"Quantity": 200}}))
    assert shop.operation("4711", 1)["Saw"] == 10 + 2 * 50


def test_a_shop_without_dates_counts_its_times_from_its_new_start():
    shop = with_start(SMALL, datetime(2027, 1, 4, 6), "hour")
    assert (shop.when(3), replace(shop, clock=None)) == ("Mon 4 Jan 09:00", SMALL)
    in_days = replace(SMALL, clock=Clock(None, "day"))
    assert with_start(in_days, datetime(2027, 1, 4), "hour").when(1) == "Tue 5 Jan 00:00"


def test_a_later_start_leaves_all_dates_on_the_calendar():
    start = datetime(2027, 1, 5, 9)
    shop = with_start(TEMPLATE, start, "")
    assert [shop.when(job.due) for job in shop.jobs] == ["Wed 6 Jan 00:00", "Fri 8 Jan 00:00"]
    assert shop.downtime == (Downtime("Saw", 0, 60),) and overdue_at(TEMPLATE, start) == []
    start = datetime(2027, 1, 7)
    shop = with_start(TEMPLATE, start, "")
    assert ([job.due for job in shop.jobs], shop.downtime) == ([0, 1440], ())
    assert overdue_at(TEMPLATE, start) == ["4711"]


def test_reported_work_and_the_history_keep_their_dates():
    before = replace(REPORTED, history=HISTORY)
    shop = with_start(before, datetime(2027, 1, 3), "")
    assert (shop.now, shop.history.work[0][7:11]) == (2880, (1440, 1470, False, True))
    assert shop.pins[1] == replace(before.pins[1], start=1985, end=3430, untrimmed_start=1980)
    assert with_start(shop, datetime(2027, 1, 4), "") == before
    with pytest.raises(InputError, match=r"after Mon 4 Jan 08:00, when job '4711'.* began"):
        with_start(before, datetime(2027, 1, 4, 9), "")
