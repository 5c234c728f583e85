"""New orders take today's routing, and finished ones leave for the history."""

from dataclasses import replace

import pytest

import ihs
from ihs.formats.choices import Choices, File
from ihs.formats.csv_files import history_rows_in, write_history_csv
from ihs.formats.instance_json import write_instance_json
from ihs.model import history
from ihs.model import scenario as kinds
from ihs.model.scenario import Scenario
from ihs.studies.planning.morning import read_news
from tests.formats.tables.sheets import csv
from tests.studies.test_floor_reports import SHOP, Planner, at

DONE = "A,1,08:00,09:40 / A,2,09:40,10:40 / A,3,10:40,11:45"
PARTS = [replace(job, quantity=100, labels={"Part": f"P{job.name}"}) for job in SHOP.jobs]


def exported(planner, rows, titles="Order,Part,Qty", **more):
    files = [File("orders.csv", csv(f"{titles} / {rows}"))]
    return read_news(planner.shop, planner.plan, files, Choices(), planner.shop.now, **more)


@pytest.mark.parametrize("is_reported", [True, False])
@pytest.mark.parametrize("is_retired", [True, False])
def test_a_new_order_takes_todays_routing(is_reported, is_retired):
    planner = Planner(jobs=PARTS).told(DONE if is_reported else "D,1,,", now="12:00")
    if is_retired:
        planner.changed(Scenario(changes=[kinds.RetireJobs(("A",))]))
    changes = [kinds.CopyMachine("Saw", "Saw 2"), kinds.ScaleMachine("Lathe", 0.5)]
    planner.changed(Scenario(changes=changes + [kinds.SetQuantity("A", 400)] * (not is_retired)))
    (new,) = exported(planner, "N,PA,400").groups["New orders"]
    assert new.job.operations == ({"Saw": 400, "Saw 2": 400}, {"Lathe": 120}, {"Mill": 240})


@pytest.mark.parametrize("with_routings", [True, False])
@pytest.mark.parametrize("cell", ["1", ""])
def test_a_weight_that_returns_to_1_is_seen(with_routings, cell):
    planner = Planner(jobs=[replace(PARTS[2], weight=5)])
    more = (",Machine,Time (min)", ",Saw,60") if with_routings else ("", "")
    news = exported(
        planner, f"C,PC,1{more[1]} / D,PC,{cell}{more[1]}", f"Order,Part,Weight{more[0]}"
    )
    assert kinds.SetWeight("C", 1) in news.scenario.changes


def test_an_order_whose_routing_the_export_lacks_is_not_cancelled():
    planner = Planner(jobs=PARTS[2:])
    orders = File("orders.csv", csv("Order,Part,Qty / C,PC,100 / D,PD,100"))
    routings = File("routings.csv", csv("Part,Step,Machine,Run (min per piece) / PC,1,Saw,0.6"))
    news = read_news(planner.shop, planner.plan, [orders, routings], Choices(), 0)
    assert news.summary() == "Nothing differs"


def test_a_finished_order_leaves_at_the_next_update_and_no_old_file_brings_it_back():
    planner = Planner(jobs=PARTS).told(f"{DONE} / B,1,, / C,1,,")
    assert "A" in planner.shop.job_by_name
    planner.told(f"{DONE} / B,1,12:00,")
    assert (
        "A" not in planner.shop.job_by_name and "1 finished order retired" in planner.news.summary()
    )
    assert history_rows_in(write_history_csv(planner.shop))[-1] == [
        "A", "PA", "100", "", "3", "", "Mill", "2027-05-03 10:40", "2027-05-03 11:45", "",
        "finished",
    ]  # fmt: skip
    assert planner.told(DONE).news.unmatched == []
    news = exported(planner, "a,PA,100 / B,PB,100 / C,PC,100 / D,PD,100")
    assert news.summary() == "Nothing differs" and "'A'" in news.warnings[0]
    assert ihs.gantt(planner.shop, planner.plan).layout.xaxis.range[0] == "2027-05-03 12:00:00"


def test_an_order_with_an_end_that_nobody_reported_stays_for_a_week():
    planner = Planner().told("A,3,10:40,11:45 / B,1,, / C,1,, / D,1,,")
    assert "A" in planner.told("B,1,, / C,1,, / D,1,,", now="Fri 07:00").shop.job_by_name
    assert "A" not in planner.told("B,1,,", now="next Tue 07:00").shop.job_by_name
    assert [row.end_is_estimated for row in planner.shop.history.work] == [True, True, False]


def test_the_work_that_decides_a_machines_next_changeover_stays():
    jobs = [
        replace(job, operations=[ihs.Operation(op, family=job.name) for op in job.operations])
        for job in SHOP.jobs
    ]
    planner = Planner(jobs=jobs, changeovers=[ihs.Changeover(30, machines=["Mill"])]).told(DONE)
    assert "A" in planner.told("D,1,,", now="12:00").shop.job_by_name
    assert "A" not in planner.told("D,1,12:30,").told("D,1,,", now="13:00").shop.job_by_name


def test_orders_that_an_old_export_cancelled_come_back_with_the_right_one():
    planner = Planner(jobs=PARTS).told("A,1,08:00,09:40 / B,1,, / A,2,,")
    assert exported(planner, "D,PD,100", only_adds=True).summary() == "Nothing differs"
    old = exported(planner, "D,PD,100")
    assert "lacks: 'A', 'B', 'C'" in old.warnings[0]
    right = exported(planner.changed(old.scenario), "A,PA,100 / B,PB,100 / C,PC,100 / D,PD,100")
    planner.changed(right.scenario)
    assert sorted(planner.shop.jobs, key=lambda job: job.name) == PARTS
    assert planner.span("A") == "08:00 to 09:40" and "'A'" in right.warnings[0]


def test_a_cancelled_order_retires_as_cancelled():
    planner = Planner(jobs=PARTS).told("A,1,08:00,09:40 / B,1,, / A,2,,")
    planner.changed(Scenario(changes=[kinds.RemoveJob("A")])).told("B,1,,", now="next Tue 07:00")
    assert history_rows_in(write_history_csv(planner.shop))[1][::10] == ["A", "cancelled"]


def test_an_export_replaces_the_same_one_under_another_name():
    planner, titles = Planner(jobs=PARTS[2:]), "Order,Part,Qty / C,PC,100 / "
    files = [File("old.csv", csv(titles + "D,PD,50")), File("new.csv", csv(titles + "D,PD,100"))]
    news = read_news(planner.shop, planner.plan, files, Choices(), 0)
    assert news.summary() == "Nothing differs" and "'new.csv' replaces 'old.csv'." in news.notes


def test_an_order_with_no_routing_is_left_out_until_it_has_one():
    planner = Planner(jobs=PARTS[2:3])
    planner.changed(exported(planner, "C,PC,100 / N,New,5").scenario)
    assert "'N (New)'" in planner.shop.left_out[0]
    routed = exported(planner, "C,PC,Saw,60 / N,New,Saw,5", "Order,Part,Machine,Time (min)")
    assert planner.changed(routed.scenario).shop.left_out == ()


def test_what_an_export_does_not_change_is_said():
    job = replace(PARTS[2], due=900, labels={"Part": "PC", "Customer": "Cole"})
    rows = "C,PC,Eden, / N,PC,Ash,2026-05-04"
    notes = " ".join(exported(Planner(jobs=[job]), rows, "Order,Part,Customer,Due date").notes)
    assert all(words in notes for words in ("'Eden'", "no due date", "before the plan's start"))


def test_only_a_finished_order_can_retire():
    with pytest.raises(ihs.InputError, match="'B' is not finished"):
        Planner().changed(Scenario(now=at("12:00"), changes=[kinds.RetireJobs(("A", "B"))]))


def test_the_history_stays_small_and_a_file_of_it_stays_whole(monkeypatch):
    monkeypatch.setattr(history, "MOST_OPERATIONS", 5)
    shop, rows = SHOP, []
    for number in range(95, 400):
        work = [
            history.FinishedWork(
                f"={number}", None, None, None, step, None, "Saw", 0, 1, False, False
            )
            for step in (1, 2)
        ]
        shop = replace(shop, history=shop.history.with_jobs(work, []))
        rows = history_rows_in(write_history_csv(shop, rows))
    assert (len(shop.history.work), len(shop.history.jobs), len(rows)) == (4, 305, 611)
    content = write_instance_json(shop)
    assert ihs.read(content) == shop and b'[["=95", "=99"], ["=100", "=399"]]' in content
