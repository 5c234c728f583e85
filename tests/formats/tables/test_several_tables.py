import json
from dataclasses import replace
from datetime import date

import pytest

import ihs
from ihs import Changeover, Downtime, Shift
from ihs.formats.reading import Choices, Context
from ihs.formats.recipe_file import recipe_of, write_recipe
from ihs.formats.sources import open_bytes
from ihs.model.clock import DAYS
from tests.formats.tables.sheets import csv, read, times, workbook
from tests.shops import SHARED

ORDERS = (
    "Order,Part,Qty,Release,Due,Rank,Customer / 4711,Shaft,100,2027-01-04,2027-01-05,1,Acme / "
    "4712,gear,10,2027-01-05,2027-01-08 12:00,2,"
)
ROUTINGS = (
    "Part,Op,Name,Work centre,Setup (min),Run (min/pc),Colour,Wait (h) / "
    "Shaft,10,Turn,Lathe,30,4,, / Shaft,20,Paint,Booth,0,0.5,white,4 / "
    "Gear,10,Paint,Booth,5,1,black, / Bolt,10,Cut,Saw,1,1,,"
)
SHEETS = {
    "Orders": ORDERS,
    "Routings": ROUTINGS,
    "Machines": "Work centre,Count / Lathe,2 / Booth,1 / Saw,1",
    "Shifts": "Machine,Days,Start,End / Lathe,Mon-Fri,6:00,22:00 / Booth,Mo-Do,08:00,16:00",
    "Holidays": "Date,Name / 06.01.2027,Epiphany",
    "Maintenance": "Machine,From,To / Lathe 2,2027-01-04 10:00,2027-01-04 12:00",
    "Changeovers": "From,To,Minutes / black,White,45 / white,*,20",
}
CASES_FILE = SHARED / "sheets" / "expected.json"
CASES = json.loads(CASES_FILE.read_bytes()) if CASES_FILE.exists() else [{"files": ["absent"]}]


def test_a_workbook_and_its_sheets_as_files_give_one_whole_shop(tmp_path):
    shop, warned = read(workbook(**SHEETS))
    assert times(shop) == {
        "4711": [{"Lathe 1": 430, "Lathe 2": 430}, {"Booth": 50}],
        "4712": [{"Booth": 15}],
    }
    first, second = shop.jobs
    assert (first.due, first.weight, first.quantity) == (2880, 2, 100)
    assert (second.release, second.due, second.weight) == (1440, 6480, 1)
    assert first.labels == {"Part": "Shaft", "Customer": "Acme"}
    assert first.operations[1].details == {"name": "Paint", "family": "white", "wait": 240}
    assert shop.shifts == (
        Shift("06:00", "22:00", DAYS[:5], ["Lathe 1", "Lathe 2"]),
        Shift("08:00", "16:00", DAYS[:4], ["Booth"]),
    )
    assert (shop.holidays, shop.downtime) == ((date(2027, 1, 6),), (Downtime("Lathe 2", 600, 720),))
    assert shop.changeovers == (Changeover(45, "black", "white"), Changeover(20, "white"))
    assert "the earliest release day" in warned and "not planned: 'Bolt'" in warned
    assert "?" not in warned

    files = [tmp_path / f"{name}.csv" for name in SHEETS]
    for file, text in zip(files, SHEETS.values(), strict=True):
        file.write_bytes(csv(text))
    assert read(*files)[0] == read(*reversed(files))[0] == shop


def test_changeovers_as_a_matrix():
    matrix = "From / to,black,white\nblack,,45\nwhite,20,5\n".replace(" / ", "/").encode()
    shop, _ = read(ORDERS, ROUTINGS, matrix)
    assert shop.changeovers == tuple(
        Changeover(*rule)
        for rule in ((45, "black", "white"), (20, "white", "black"), (5, "white", "white"))
    )


def test_a_week_of_shifts_in_columns_and_downtime_by_the_hour():
    shifts = "Machine,Mon,Tue,Wed / Booth,8:00-16:00,-,06:00-10:00"
    down = "Machine,Date,From,To / Booth,2027-01-05,22:00,02:00 / Booth,2027-01-07,,"
    shop, _ = read(workbook(Orders=ORDERS, Routings=ROUTINGS, Shifts=shifts, Downtime=down))
    assert [(s.days, s.start) for s in shop.shifts] == [(("Mon",), "08:00"), (("Wed",), "06:00")]
    assert [(p.start, p.end) for p in shop.downtime] == [(2760, 3000), (4320, 5760)]


def test_what_is_left_out_is_named():
    shop, warned = read(
        workbook(
            Orders=f"{ORDERS} / 4713,Washer,5,,,,",
            Routings=ROUTINGS,
            Transport=",Lathe,Booth / Lathe,0,4 / Booth,4,0",
            Prices="Thing,Euro / Oil,4",
        )
    )
    assert len(shop.jobs) == 2
    for words in ("'4713 (Washer)'", "'Transport' holds transport times", "not used: 'Prices'"):
        assert words in warned


def test_a_recipe_reads_next_weeks_file_without_questions():
    table = "Ticket,Lot,Due,Seq,Where,Run / A,10,05/02/2027,1,Saw,2"
    said = ("Ticket=job", "Lot=quantity", "Where=machine", "Run=time")
    choices = Choices(columns=said, dates="mdy", unit="h", shift=("Mon-Fri 8-16",))
    open_bytes(csv(table), context := Context(choices=choices))
    recipe = write_recipe(recipe_of(context))

    later = "Week 2 / RUN,Where,Seq,Due,Lot,Ticket / 3,Mill,1,06/03/2027,7,B"
    shop, warned = read(later, recipe=recipe, plan_start="2027-06-01")
    assert (times(shop), shop.jobs[0].due, warned) == ({"B": [{"Mill": 3}]}, 72, "")
    assert shop.shifts == (Shift("08:00", "16:00", DAYS[:5]),)
    assert times(read(later, recipe=recipe, columns=["Run=piece-time"])[0]) == {"B": [{"Mill": 21}]}


def test_a_start_and_shifts_for_a_shop_that_is_no_table():
    shop = ihs.read("tiny-workshop", unit="hour", plan_start=date(2027, 1, 4), shift="daily 6-14")
    assert (shop.when(6), len(shop.shifts)) == ("Mon 4 Jan 06:00", 1)
    assert replace(shop, clock=None, shifts=()) == ihs.read("tiny-workshop")


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (["Part,Op,Machine,Time" + "".join(f" / P,{n},M,1" for n in range(2000)),
          "Order,Part,Qty" + "".join(f" / {n},P,1" for n in range(2000))], "20,000 operations"),
        (["Job,Op,Machine,Time / A,1,Lathe,1", "Machine,Count / Lathe,99999999"], "1,000 machines"),
        (["Job,Op,Machine,Time" + "".join(f" / A,{n},Lathe,1" for n in range(600)),
          "Machine,Count / Lathe,900"], "500,000 machine options"),
    ],
    ids=["join", "count", "options"],
)  # fmt: skip
def test_a_join_past_the_limits_is_refused(tables, words):
    with pytest.raises(ihs.InputError, match=words):
        read(*tables)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["files"][0])
def test_planners_tables_as_they_were_saved(case, shared):
    pairs = list(zip(case["flags"][0::2], case["flags"][1::2], strict=True))
    keywords = {flag[2:]: value for flag, value in pairs if flag != "--column"}
    columns = [value for flag, value in pairs if flag == "--column"]
    shop, _ = read(
        *(shared / "sheets" / name for name in case["files"]), columns=columns, **keywords
    )
    operations = [operation for _, _, operation in shop.operations()]
    assert [
        len(shop.jobs),
        len(set().union(*operations)),
        len(operations),
        shop.option_count,
        sum(min(operation.values()) for operation in operations),
    ] == pytest.approx(case["reading"], abs=0.005)
