import json
from datetime import date

import pytest

from ihs.formats.reading import Choices, Context
from ihs.formats.recipe_file import recipe_of, write_recipe
from ihs.formats.sources import open_bytes
from tests.formats.tables.sheets import csv, read


def week(first, last):
    return f"Job,Op,Machine,Minutes,Due / A,1,Saw,5,2027-01-{first} / B,1,Saw,5,2027-01-{last}"


def recipe_for(table, **choices):
    context = Context(choices=Choices(**choices))
    reading = open_bytes(csv(table), context).reading
    return write_recipe(recipe_of(context), reading)


RECIPE = recipe_for(week(20, 22), plan_start="2027-01-11")


@pytest.mark.parametrize(
    ("days", "has_moved"),
    [((20, 22), False), ((19, 21), False), ((22, 22), True), ((20, 29), True)],
)
def test_a_recipes_start_holds_with_a_warning_where_the_dates_have_moved_on(days, has_moved):
    shop, warned = read(week(*days), recipe=RECIPE)
    assert shop.when(0) == "Mon 11 Jan 00:00" and "as the recipe says" in warned
    assert ("have moved on" in warned) == has_moved


def test_a_start_that_is_given_for_this_file_gets_no_warning():
    for start in ("2027-01-18", "2027-01-11"):
        assert read(week(27, 29), recipe=RECIPE, plan_start=start)[1] == ""


def test_a_recipe_that_knows_no_dates_is_judged_by_its_start():
    recipe = {key: value for key, value in json.loads(RECIPE).items() if key != "reading"}
    recipe["plan_start"] = "2027-01-11"
    assert "moved on" not in read(week(15, 18), recipe=recipe)[1]
    assert "(Fri 22 Jan 2027 to Mon 25 Jan 2027)" in read(week(22, 25), recipe=recipe)[1]


def test_today_is_the_users():
    for data, choices in ((csv(week(20, 22)), {}), (b"1 1\n1 1 1 3\n", {"shift": ("8-16",)})):
        context = Context(choices=Choices(**choices), today=date(2027, 1, 2))
        assert open_bytes(data, context).reading.instance.when(0) == "Sat 2 Jan 00:00"
