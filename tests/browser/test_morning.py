"""The morning's update, by a hasty planner far from the server."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

import ihs
from ihs.formats.instance_json import write_instance_json
from tests.formats.tables.sheets import csv

pytestmark = pytest.mark.browser
#: Its clock is behind that of any server in the other zones.
ZONE = "Pacific/Pago_Pago"


def test_now_is_the_visitors_and_a_tap_takes_what_was_typed(slow_address, visit):
    start = datetime.now(ZoneInfo(ZONE)).replace(tzinfo=None) - timedelta(minutes=10)
    shop = ihs.Instance(
        machines=["Saw"],
        clock=ihs.Clock(start.replace(second=0)),
        jobs=[
            ihs.Job("A", [{"Saw": 60}], due=60, quantity=500),
            ihs.Job("B", [{"Saw": 6000}], due=9000, quantity=1),
        ],
    )
    tab = visit(slow_address, height=1000, timezone_id=ZONE)
    tab.upload("shop.json", write_instance_json(shop)).go("Schedule").press("Find a schedule")
    tab.shows("All 2 orders on time")
    assert "500" in tab.page.get_by_test_id("stDataFrame").locator("td").all_text_contents()

    tab.go("What if").click("radio", "Bring the plan up to date").settle()
    tab.upload_all({"orders.csv": csv("Order,Qty / A,500")}, place="stMain")
    tab.shows("1 vanished order").type_and_tap({"Keep the next hours": 3}, "Replan from")
    tab.shows("Do nothing:").click("radio", "What if…").settle()
    assert tab.field("Keep the next hours").input_value() == "3"
    tab.page.get_by_text("Name, time limit and files").click()
    assert b'"keep": 180' in tab.download("Save the scenario")[1]
