"""A Gantt chart with its nights folded."""

import pytest

import ihs
from ihs.model.schedule import Schedule
from ihs.plots.gantt import Look, gantt

SHOP = ihs.Instance(
    machines=["Mill"],
    clock=ihs.Clock("2027-01-04", "hour"),
    shifts=[ihs.Shift("08:00", "16:00")],
    jobs=[ihs.Job("A", [ihs.Operation({"Mill": 2}, wait=10), {"Mill": 10}], due=48)],
)
PLAN = Schedule([ihs.Task("A", 1, "Mill", 8, 10), ihs.Task("A", 2, "Mill", 32, 58)])


@pytest.mark.parametrize("by_job", [False, True])
def test_no_line_starts_or_ends_in_a_fold(by_job):
    traces = gantt(SHOP, PLAN, Look(folded=True, by_job=by_job)).to_dict()["data"]
    lines = {
        trace.get("name"): (trace["base"][0], trace["x"][0] / 3_600_000)
        for trace in traces
        if trace["type"] == "bar"
    }
    assert lines["Late"] == ("2027-01-06 08:00:00", 2)
    assert lines["Wait"] == ("2027-01-04 10:00:00", 22)


@pytest.mark.parametrize("days", [4, 7, 9])
def test_several_days_get_a_tick_a_day_with_one_line_of_text(days):
    axis = gantt(SHOP, PLAN, Look(folded=True, window=(0, 24 * days))).to_dict()["layout"]["xaxis"]
    assert 0.5 < days / axis["nticks"] < 1
    assert not any("<br>" in stop["value"] for stop in axis["tickformatstops"])
