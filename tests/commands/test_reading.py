"""The flags that correct a reading, and `ihs inspect`."""

import json
from pathlib import Path

import pytest

import ihs
from tests.formats.tables.sheets import csv, times


@pytest.fixture
def tables(run):
    Path("orders.csv").write_bytes(csv("Order,Part,Qty / 4711,Shaft,100"))
    Path("ways.csv").write_bytes(csv("Part,Op,Work centre,Run (min) / Shaft,10,Saw,2"))


def test_inspect_names_the_doubt_and_the_flag_that_settles_it(run, tables):
    code, out, _ = run("inspect orders.csv --with ways.csv")
    assert code == 0 and "4711: Saw 3 h 20 min" in out and "--column" in out
    settled = run("inspect orders.csv --with ways.csv --column 4=time").out
    assert "4711: Saw 2 min" in settled and "one piece" not in settled


def test_a_recipe_from_inspect_reads_next_weeks_files(run, tables):
    report = json.loads(run("inspect orders.csv --with ways.csv --column 4=time --json").out)
    Path("recipe.json").write_text(json.dumps(report))
    Path("orders.csv").write_bytes(csv("Order,Part,Qty / 4800,Shaft,7"))
    outcome = run("convert orders.csv next.json --with ways.csv --recipe recipe.json")
    assert (outcome.code, outcome.err) == (0, "")
    assert times(ihs.read("next.json")) == {"4800": [{"Saw": 2}]}


def test_a_further_table_is_never_written_over(run, tables):
    before = Path("ways.csv").read_bytes()
    assert run("solve orders.csv --with ways.csv --output ways.csv").code == 2
    assert Path("ways.csv").read_bytes() == before
