from dataclasses import replace

import ihs
from ihs import Downtime, Instance, Job, Task
from ihs.plots.gantt import Look, gantt
from ihs.plots.report import write_report
from ihs.plots.shop import time_table
from tests.real_shops import WEEK
from tests.shops import HOSTILE_SHOP, SMALL, SMALL_PLAN


def traces(figure):
    return figure.to_dict()["data"]


def test_all_bars_are_one_trace_by_machine_or_by_job():
    [bars] = traces(gantt(SMALL, SMALL_PLAN))
    assert (bars["y"], bars["base"], bars["x"]) == ([0, 1, 1, 0], [0, 3, 0, 3], [3, 2, 2, 3])
    [by_job] = traces(gantt(SMALL, SMALL_PLAN, Look(by_job=True)))
    assert by_job["y"] == [0, 0, 1, 1]
    assert by_job["marker"]["color"] == bars["marker"]["color"]


def test_rows_keep_the_shops_order_even_if_names_are_numbers():
    shop = Instance(machines=["2", "10", "1"], jobs=[Job("a", [{"10": 1}, {"1": 0}])])
    figure = gantt(shop, ihs.solve(shop).schedule)
    assert list(figure.layout.yaxis.ticktext) == ["2", "10", "1"]
    assert traces(figure)[1]["marker"]["symbol"] == "diamond"  # a bar of length 0 is invisible


def test_a_scenario_shows_downtime_lost_work_moves_and_now():
    shop = replace(SMALL, downtime=[Downtime("Mill", 2, 3)])
    lost = [Task("Gear", 2, "Mill", 5, 6)]
    look = Look(moved=[("Gear", 2)], lost=lost, focus=[("Gear", 2)], now=3, until=10)
    figure = gantt(shop, SMALL_PLAN, look)
    bars, *marks = traces(figure)
    assert [mark["name"] for mark in marks] == ["Moved", "Machine down", "Lost attempt"]
    assert bars["marker"]["opacity"] == [0.25, 0.25, 0.25, 1]
    assert figure.layout.shapes[0].x0 == 3


def test_names_reach_no_chart_as_markup():
    schedule = ihs.solve(HOSTILE_SHOP, iterations=1).schedule
    charts = [gantt(HOSTILE_SHOP, schedule, Look(by_job=by_job)) for by_job in (False, True)]
    for figure in [*charts, time_table(HOSTILE_SHOP)]:
        text = str(figure.to_dict())
        assert "&lt;b&gt;x&lt;/b&gt;" in text
        assert "<b>x" not in text and "</script>" not in text
        assert text.count("%{x}") == text.count("on %{x}:")  # the heat map's own placeholder


def test_the_report_holds_everything_and_loads_nothing():
    report = write_report(HOSTILE_SHOP, ihs.solve(HOSTILE_SHOP, iterations=1, seed=4711)).decode()
    assert "<td>4711</td>" in report and "HMCR 0.97" in report
    assert report.count('class="plotly-graph-div"') == 3
    assert "<b>x</b>" not in report and "<script src" not in report


def test_a_real_shop_has_dates_and_tells_work_from_all_else():
    job = WEEK.jobs[0]
    black = replace(
        job,
        name="B",
        operations=[ihs.Operation({"Booth": 400}, family="black")],
        release=1200,
        due=0,
    )
    shop = replace(WEEK, jobs=[job, black])
    schedule = ihs.solve(shop, iterations=20).schedule
    chart = gantt(shop, schedule, Look(folded=True)).to_dict()
    traces = {trace.get("name"): trace for trace in chart["data"]}
    assert traces.keys() >= {"Paused", "Set-up", "Changeover", "Wait", "No shift"}
    assert (traces["Paused"]["base"][0], traces["Paused"]["x"][0]) == (
        "2027-01-04 16:00:00",
        16 * 3_600_000,
    )
    assert sum(chart["data"][0]["x"]) == (60 + 430 + 90 + 120 + 400) * 60_000
    axis = chart["layout"]["xaxis"]
    assert (axis["type"], axis["rangebreaks"][1]["bounds"]) == (
        "date",
        ["2027-01-04 16:00:00", "2027-01-05 08:00:00"],
    )
    assert ihs.gantt(shop, schedule).layout.xaxis.type == "date"
