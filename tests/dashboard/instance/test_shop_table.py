import pandas as pd
import pytest
from hypothesis import given

from ihs import InputError
from ihs.dashboard.instance.shop_table import (
    from_table,
    to_table,
    with_machine_renamed,
    without_machine,
)
from tests.shops import SMALL, shops


def with_rows(*rows):
    return from_table(SMALL, pd.concat([to_table(SMALL), pd.DataFrame(rows)], ignore_index=True))


@given(shops())
def test_a_table_that_is_not_edited_gives_the_same_shop(shop):
    assert from_table(shop, to_table(shop)) == shop


def test_new_rows_add_operations_and_jobs():
    shop = with_rows(
        {"Job": "Shaft", "Operation": 1.5, "m0": 7},
        {"Job": "Bolt", "m1": 1, "Due": 9},
        {"m0": 2},
        {},
    )
    assert shop.operation("Shaft", 2) == {"Lathe": 7}
    assert (shop.job("Bolt").operations, shop.job("Bolt").due) == (({"Mill": 1}, {"Lathe": 2}), 9)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ({"Job": "Bolt"}, "no machine can do"),
        ({"Job": "Bolt", "m0": -1}, "negative"),
        ({"Job": "Gear", "Operation": 1, "m0": 1}, "two operations numbered 1"),
    ],
)
def test_a_bad_row_is_refused_by_its_number(row, words):
    with pytest.raises(InputError, match=f"Row 5: .*{words}"):
        with_rows(row)


def test_machines_are_renamed_and_removed():
    assert with_machine_renamed(SMALL, "Mill", "Saw").operation("Gear", 1) == {"Saw": 2}
    assert without_machine(SMALL, "Lathe").operation("Shaft", 1) == {"Mill": 5}
    with pytest.raises(InputError, match="'Shaft', operation 2: no machine"):
        without_machine(SMALL, "Mill")
