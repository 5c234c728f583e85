"""What a reader drops stays with the shop, however the reading came about."""

import json

import pytest

import ihs
from ihs.formats.reading import Choices, Context
from ihs.formats.recipe_file import recipe_of, write_recipe
from ihs.formats.shop_workbook import TEMPLATE, write_shop_workbook
from ihs.formats.sources import open_bytes
from tests.formats.tables.sheets import csv, read, times, workbook

ORDERS = "Order,Part,Qty,Due / A,Shaft,10,2027-01-15 / B,Gear,5,2027-01-18"
TITLES = "Part,Op,Machine,Setup (min),Run (min/pc)"
ROUTINGS = f"{TITLES} / Shaft,10,Saw,5,1 / Shaft,20,Lathe,5,2 / Gear,10,Saw,5,3"


def with_column(title, *cells, table=ROUTINGS):
    lines = zip(table.split(" / "), (title, *cells), strict=True)
    return " / ".join(f"{line},{cell}" for line, cell in lines)


def reading(data, **choices):
    context = Context(choices=Choices(**choices))
    return open_bytes(data, context).reading.instance, context


DROPS = {
    "'C (Bolt)'": {"Orders": f"{ORDERS} / C,Bolt,1,2027-01-12"},
    "cell E3: the time is blank, so only the set-up is planned there for 'A'": {
        "Routings": ROUTINGS.replace("Lathe,5,2", "Lathe,5,")
    },
    "The operations for 'shaft.'": {"Routings": ROUTINGS.replace("Shaft,10", "shaft.,10")},
    "The operations for 'Shfat'": {"Routings": ROUTINGS.replace("Shaft,20", "Shfat,20")},
    "'Inspection (min)' in 'Routings' holds times": {
        "Routings": with_column("Inspection (min)", 4, 9, 2)
    },
    "'Deburring time' in 'Routings' holds times": {
        "Routings": with_column("Deburring time", 4, 4, 2)
    },
    "'Cleaning' in 'Routings' holds times": {"Routings": with_column("Cleaning", "1 h", "", "")},
    "'Operator' in 'Routings' holds workers": {"Routings": with_column("Operator", "Al", "Bo", "")},
    "'Priority' in 'Orders' holds priorities": {
        "Orders": with_column("Priority", "gold", "silver", table=ORDERS)
    },
    "'Transport' holds transport times": {"Transport": ",Lathe,Saw / Lathe,0,4 / Saw,4,0"},
    "The rows of downtime for 'Lahte' are not used": {
        "Downtime": "Machine,From,To / Lahte,2027-01-04 10:00,2027-01-04 12:00"
    },
    "The holidays have no effect": {"Holidays": "Date / 2027-01-06"},
    "no changeover ever applies": {"Changeovers": "From,To,Minutes / black,white,45"},
    "no column gives a quantity": {"Orders": "Order,Part / A,Shaft / B,Gear"},
}


@pytest.mark.parametrize("words", DROPS)
def test_what_is_dropped_stays_with_the_shop_also_under_a_recipe(words):
    data = workbook(**{"Orders": ORDERS, "Routings": ROUTINGS} | DROPS[words])
    shop, context = reading(data)
    (sentence,) = shop.left_out
    assert words in sentence and context.needs_review
    assert read(data, recipe=write_recipe(recipe_of(context)))[0].left_out == shop.left_out


def test_what_cannot_change_the_plan_is_not_left_out():
    routings = with_column("Total time (min)", 15, 25, 20)
    for title, *cells in (
        ("Cost", 3, 4, 5),
        ("Note", "first", "second", ""),
        ("Start time", "08:00", "09:00", "10:00"),
        ("Label: Operator", "Al", "Al", "Bo"),
        ("Transport (min)", 0, 0, 0),
        ("Changeover remark", "dirty", "", ""),
    ):
        routings = with_column(title, *cells, table=routings)
    routings += " / Gears,10,Saw,5, / Gear 2,30,Saw,5,1"
    shop, context = reading(workbook(Orders=ORDERS, Routings=routings, Prices="Thing,Euro / Oil,4"))
    assert (shop.left_out, context.needs_review, len(shop.jobs)) == ((), False, 2)
    assert reading(write_shop_workbook(TEMPLATE))[0].left_out == ()


def test_unknown_numbers_ask_for_a_look_but_are_not_called_times():
    shop, context = reading(workbook(Orders=ORDERS, Routings=with_column("Polish", 4, 9, 2)))
    assert (shop.left_out, context.needs_review) == ((), True)


def test_an_empty_list_of_orders_asks_for_a_look():
    _, context = reading(workbook(Orders=ORDERS.split(" / ")[0], Routings=ROUTINGS))
    assert context.needs_review and "'Orders' lists no orders" in " ".join(context.notes)


def test_an_untitled_column_h_is_not_taken_for_hours():
    table = "Job,Op,Machine,Time,,,, / A,1,Saw,5,,,,7 / A,2,Saw,6,,,,9"
    assert read(table)[0].left_out == ()


def test_a_rule_that_the_user_sets_aside_is_left_out_without_a_warning():
    shop, warned = read(write_shop_workbook(TEMPLATE), columns=["Downtime=ignore"])
    assert shop.left_out == ("'Downtime' holds stoppages, which were left out of the plan.",)
    assert warned == ""


def test_other_formats_say_what_they_drop():
    lekin, _ = read(b"Job: A\nDue: 9\nOper: W1;5;A\n")
    assert "Without the .mch file" in lekin.left_out[0]
    document = {"duration_matrix": [[3]], "machines_matrix": [[0]], "due_dates_matrix": [[5]]}
    assert "no due dates" in read(json.dumps(document).encode())[0].left_out[0]
    document["due_dates_matrix"] = [[None]]
    assert read(json.dumps(document).encode())[0].left_out == ()


def test_chosen_hours_beside_the_files_own_are_told():
    for own in (write_shop_workbook(TEMPLATE), "machine-shop"):
        with pytest.warns(ihs.InputWarning, match="hours of its own.*were added"):
            ihs.read(own, shift="Sat 08:00-12:00")
    shop, warned = read(ORDERS, csv(ROUTINGS), shift="Sat 08:00-12:00")
    assert "were added" not in warned and len(times(shop)) == 2
