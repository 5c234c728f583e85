"""A shop's workbook loses nothing that it does not own up to."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ihs
from benchmarks.random_shops import real_shop
from ihs import Operation
from ihs.formats.shop_files import dropped
from ihs.formats.shop_workbook import TEMPLATE, write_shop_workbook
from ihs.model.history import History
from ihs.model.limits import MAX_LABEL_LENGTH, MAX_LABELS, MAX_NAME_LENGTH
from ihs.model.rules import Pin
from tests.formats.tables.sheets import read
from tests.shops import HOSTILE, ROOT, SEEDS

#: Text that some part of the reader takes for something else.
NOTHINGS = ["None", "none", "no", "x", "-", "n/a", "NaN", "null", "inf", "∞", "...", "#N/A", "0"]
TELLING = [
    *("Part", "Customer", "Material", "Drawing", "Order", "Due", "Quantity", "Priority", "Family"),
    *("Operator", "Parent", "Predecessor", "Setup (min)", "Status", "Total", "Label: x", "Machine"),
    *(
        "2027-01-05",
        "1,250",
        "3 h",
        "done",
        "High",
        "min",
        "007",
        "'1",
        "a; b",
        "x" * MAX_NAME_LENGTH,
    ),
]
NAMES = st.sampled_from(NOTHINGS + TELLING + HOSTILE)
TEXTS = NAMES | st.sampled_from(["", " ", "a\nb", "y" * MAX_LABEL_LENGTH]) | st.text(max_size=4)

REPORTED = replace(
    TEMPLATE,
    now=1440,
    pins=[
        Pin("4711", 1, "Saw", 480, None, 545, True, False),
        Pin("4711", 2, "Lathe 1", 545, None, 1990, False, True, 540),
        Pin("4712", 1, "Lathe 2", 480, None, 900, False, False, None, 1440),
    ],
    left_out=["These orders have no operations, and are not planned: '4713'.", "Total"],
)


def assert_survives(shop):
    found, warned = read(write_shop_workbook(shop))
    assert (found, found.digest, found.left_out, warned) == (shop, shop.digest, shop.left_out, "")


def with_labels(shop, *labels):
    pairs = zip(shop.jobs, labels, strict=True)
    return replace(shop, jobs=[replace(job, labels=own) for job, own in pairs])


def test_each_order_keeps_as_many_labels_as_it_may_have():
    labels = ({f"{side} {n}": "None" for n in range(MAX_LABELS)} for side in ("Left", "Right"))
    assert_survives(with_labels(TEMPLATE, *labels))


@pytest.mark.parametrize("text", ["None", "z" * MAX_LABEL_LENGTH], ids=["None", "long"])
def test_a_label_is_kept_whatever_its_title_seems_to_mean(text):
    labels = dict.fromkeys(TELLING, text)
    assert_survives(with_labels(TEMPLATE, {"Drawing": text}, labels))


@pytest.mark.slow
@settings(max_examples=20)
@given(SEEDS, st.lists(NAMES, unique=True, max_size=MAX_LABELS), st.data())
def test_any_text_in_any_place_survives(seed, titles, data):
    def operation(own):
        name, family = (data.draw(st.none() | NAMES) for _ in range(2))
        return Operation(own, name, own.setup, family, own.wait)

    def job(own):
        labels = {title: data.draw(st.none() | TEXTS) for title in titles}
        labels = {title: text for title, text in labels.items() if text is not None}
        return replace(own, operations=map(operation, own.operations), labels=labels)

    shop = replace(real_shop(seed), pins=())
    left_out = data.draw(st.lists(TEXTS.map("{} is left out.".format), unique=True, max_size=3))
    assert_survives(replace(shop, jobs=map(job, shop.jobs), left_out=left_out))


def test_estimates_and_what_is_left_out_survive():
    assert_survives(REPORTED)


def test_the_frozen_workbook_of_version_2():
    found, warned = read(ROOT / "tests" / "frozen" / "workbook-2.xlsx")
    assert (found.pins, found.left_out, warned) == (REPORTED.pins, REPORTED.left_out, "")
    assert found.job("4712").labels == {"Part": "None", "Operator": "no"}


def test_only_json_holds_the_history_and_the_others_say_so():
    shop = replace(TEMPLATE, history=History(frozenset(["4700"])))
    assert dropped(shop, "xlsx") == "Excel drops this shop's history of finished orders."
    assert dropped(shop, "json") is dropped(REPORTED, "xlsx") is None
    assert "list of what is left out" in dropped(REPORTED, "csv")
    assert ihs.read(write_shop_workbook(shop)) == TEMPLATE
