"""What is on the screen is what runs, however slow the server and however quick the visitor."""

import pytest

pytestmark = pytest.mark.browser


def test_a_seed_typed_with_no_enter_is_the_one_that_runs(slow_address, visit):
    tab = visit(slow_address)
    tab.page.get_by_text("Seed, limits and switches").click()
    tab.type_and_tap({"Seed": 77}, "Run").shows("Run 1.")
    assert tab.field("Seed").input_value() == "77"
