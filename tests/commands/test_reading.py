"""The flags that correct a reading, and `ihs inspect`."""

import json
from pathlib import Path

import pytest

import ihs
from tests.formats.tables.sheets import csv, times


@pytest.fixture
def tables(run):
    Path("orders.csv").write_bytes(csv("Order,Part,Qty / 4711,Shaft,100"))
    Path("ways.csv").write_bytes(csv("Part,Op,Work centre,Run / Shaft,10,Saw,2 min"))


def test_inspect_names_the_doubt_and_the_flag_that_settles_it(run, tables):
    code, out, _ = run("inspect orders.csv --with ways.csv")
    assert code == 0 and "4711: Saw 3 h 20 min" in out and "--column" in out
    settled = run("inspect orders.csv --with ways.csv --column Run=time").out
    assert "4711: Saw 2 min" in settled and "one piece" not in settled


def test_a_recipe_from_inspect_reads_next_weeks_files(run, tables):
    report = json.loads(run("inspect orders.csv --with ways.csv --column Run=time --json").out)
    Path("recipe.json").write_text(json.dumps(report))
    Path("orders.csv").write_bytes(csv("Order,Part,Qty / 4800,Shaft,7"))
    outcome = run("convert orders.csv --to json --with ways.csv --recipe recipe.json")
    assert (outcome.code, outcome.err) == (0, "")
    assert times(ihs.read(outcome.out.encode())) == {"4800": [{"Saw": 2}]}


def test_a_further_table_is_never_written_over(run, tables):
    before = Path("ways.csv").read_bytes()
    assert run("solve orders.csv --with ways.csv --output ways.csv").code == 2
    assert Path("ways.csv").read_bytes() == before


def test_update_takes_in_progress_and_new_orders_day_after_day(run):
    Path("ways.csv").write_bytes(csv("Part,Op,Work centre,Run (min per piece) / Shaft,10,Saw,2"))
    Path("orders.csv").write_bytes(csv("Order,Part,Qty,Due / 4711,Shaft,30,2027-01-05"))
    Path("fresh.csv").write_bytes(
        csv("Order,Part,Qty,Due / 4711,Shaft,30,2027-01-05 / 4712,Shaft,5,2027-01-06")
    )
    Path("lists.csv").write_bytes(
        csv("Order,Step,Actual start,Actual end / 4711,1,0:10,1:30 / 99,1,,")
    )
    shop = "orders.csv --with ways.csv --plan-start 2027-01-04"
    run(f"solve {shop} --iterations 5 --output plan.json")
    code, out, err = run(
        f"update {shop} plan.json lists.csv fresh.csv --time-limit 0.2 "
        "--output new.json --save-shop day.json"
    )
    assert code == 0 and "Now is Mon 4 Jan 01:30. 1 operation reported, 1 new order." in out
    assert "Not used: 'lists.csv', line 3: the plan has no order '99'" in err
    assert [task.start for task in ihs.read_result("new.json").schedule] == [10, 90]
    assert "Nothing differs" in run("update day.json new.json fresh.csv --time-limit 0.2").out
    assert run("update day.json plan.json fresh.csv").code == 2
