"""What the floor reports is kept. Plans, pins and estimates give way to it."""

import io
import zipfile
from dataclasses import replace
from datetime import datetime, time

import pytest
from python_calamine import CalamineWorkbook

import ihs
from ihs.formats.choices import Choices, File
from ihs.formats.instance_json import write_instance_json
from ihs.formats.scenario_json import scenario_document, scenario_from
from ihs.formats.work_lists import work_by_machine
from ihs.model import scenario as kinds
from ihs.model.changes import apply_scenario, remarks_on
from ihs.model.clock import DAYS
from ihs.model.instance import Pin
from ihs.plots.result_files import result_bytes
from ihs.studies.planning.mending import as_result
from ihs.studies.planning.morning import read_news
from ihs.studies.shifting import shifted
from tests.formats.tables.sheets import csv, workbook

TITLES = "Order,Step,Actual start,Actual end / "
#: From Monday 3 May, 08:00 to 16:00.
SHOP = ihs.Instance(
    machines=["Saw", "Lathe", "Mill"],
    clock=ihs.Clock("2027-05-03"),
    shifts=[ihs.Shift("08:00", "16:00", DAYS[:5])],
    jobs=[
        ihs.Job("A", [{"Saw": 100}, {"Lathe": 60}, {"Mill": 60}]),
        ihs.Job("B", [{"Saw": 100}, {"Lathe": 60}]),
        ihs.Job("C", [{"Saw": 60}]),
        ihs.Job("D", [{"Mill": 120}]),
    ],
)
STARTS = {
    ("A", 1): "08:00", ("A", 2): "09:40", ("A", 3): "10:40",
    ("B", 1): "09:40", ("B", 2): "11:20", ("C", 1): "11:20", ("D", 1): "15:00",
}  # fmt: skip
MADE = ihs.read_result(b'{"format": "ihs-result", "schedule": []}')


def at(text):
    """Such as "09:40" on Monday, "Tue 09:40" or "next Tue 09:40"."""
    day, _, clock = text.removeprefix("next ").rpartition(" ")
    days = DAYS.index(day or "Mon") + (7 if text.startswith("next") else 0)
    return 1440 * days + 60 * int(clock[:2]) + int(clock[3:])


class Planner:
    """Takes in news and shifts the plan to fit, through saved files as `ihs update` does."""

    def __init__(self, shop=SHOP, **changed):
        self.shop = replace(shop, **changed)
        self.plan = ihs.Schedule(
            ihs.Task(job.name, number, machine, start, self.shop.end_of(machine, start, work))
            for job, number, operation in self.shop.operations()
            for machine, work in operation.items()
            for start in [at(STARTS[job.name, number])]
        )

    def told(self, rows, now=None, as_planned=False):
        data = csv(TITLES + rows) if isinstance(rows, str) else rows
        self.news = read_news(
            self.shop, self.plan, [File("l.csv", data)], Choices(), now and at(now), as_planned
        )
        return self.changed(self.news.scenario)

    def changed(self, scenario):
        scenario = scenario_from(scenario_document(scenario))
        self.shop = ihs.read(write_instance_json(apply_scenario(self.shop, self.plan, scenario)[0]))
        self.plan = shifted(self.shop, self.plan)
        return self

    def span(self, job, step=1):
        task = self.plan.by_key[job, step]
        times = (self.shop.when(each).split() for each in (task.start, task.end))
        return " to ".join(f"{day} {clock}".removeprefix("Mon ") for day, *_, clock in times)

    def is_done(self, job, step=1):
        return self.plan.by_key[job, step].end <= self.shop.now

    def has_begun(self, job, step=1):
        return self.plan.by_key[job, step].start < self.shop.now

    def file(self, extension):
        return result_bytes(self.shop, as_result(self.shop, self.plan, MADE, "test"), extension)


def test_a_start_alone_stays_under_way_and_on_the_list_until_its_end_is_told():
    planner = Planner().told("A,1,08:10, / B,1,, / C,1,,", now="09:00")
    planner.told("A,1,, / B,1,, / C,1,,", now="Tue 07:00")
    assert planner.span("A") == "08:10 to Tue 08:10" and not planner.has_begun("B")
    assert work_by_machine(planner.shop, planner.plan)["Saw"][0].key == ("A", 1)
    titles, first, *_ = (
        CalamineWorkbook.from_filelike(io.BytesIO(planner.file("xlsx")))
        .get_sheet_by_name("Saw")
        .to_python()
    )
    assert (titles[-2:], first[-2:]) == (["Actual start", "Actual end"], ["2027-05-03 08:10", ""])
    assert "<td>08:10</td><td></td>" in planner.file("html").decode()
    planner.told(planner.file("xlsx"), now="Wed 07:00")
    assert planner.span("A") == "08:10 to Wed 08:10"
    assert planner.told("A,1,,Wed 09:15").span("A") == "08:10 to Wed 09:15"


def test_work_that_a_what_if_takes_for_done_stays_on_the_list():
    planner = Planner().told("A,1,08:10, / B,1,,", now="09:00")
    planner.changed(kinds.Scenario(now=at("11:40")))
    assert [t.job for t in work_by_machine(planner.shop, planner.plan)["Saw"]] == ["A", "B", "C"]
    assert planner.told("A,1,, / B,1,, / C,1,,", now="12:00").span("A") == "08:10 to 12:10"


def test_a_start_on_the_wrong_day_is_singled_out_and_trims_nothing():
    planner = Planner().told("A,1,Tue 08:00,09:40 / A,2,, / A,3,,", now="Wed 07:00")
    planner.told("A,2,3 May 8:00,5 May 9:00", now="Thu 07:00")
    assert (len(planner.news.unmatched), planner.news.warnings) == (1, [])
    assert planner.span("A", 2) == "Wed 08:00 to Wed 09:00"


def test_an_inferred_start_is_never_before_the_previous_end():
    planner = Planner().told("A,1,,09:30 / B,1,,11:00 / C,1,,11:00")
    assert [planner.span(job) for job in "ABC"] == [
        "08:00 to 09:30",
        "09:30 to 11:00",
        "11:00 to 11:00",
    ]
    assert (planner.news.unmatched, planner.news.warnings) == ([], [])
    assert work_by_machine(planner.shop, planner.plan)["Saw"] == []


@pytest.mark.parametrize("first", ["A,1,08:00,09:41", "A,1,,09:41"])
@pytest.mark.parametrize("second", ["B,1,09:40,11:00", "B,1,09:40,", "A,2,09:40,10:30"])
def test_two_facts_that_clash_are_both_kept_with_a_warning_that_names_both_rows(first, second):
    planner = Planner().told(f"{first} / {second}")
    (warning,) = planner.news.warnings
    assert "line 2" in warning and "line 3" in warning and planner.news.unmatched == []
    assert planner.span("A").endswith("to 09:40")
    assert planner.span(second[0], int(second[2])).startswith("09:40")
    assert planner.told(f"{first} / {second}").news.summary() == "Nothing differs"


def test_a_trimmed_time_comes_back_once_the_other_is_corrected():
    planner = Planner().told("A,1,08:00,09:50 / B,1,09:04,11:00")
    assert planner.told("B,1,09:54,11:00").span("A") == "08:00 to 09:50"


def test_work_within_other_work_gives_way_since_that_trims_least():
    planner = Planner().told("A,1,08:00,12:00 / C,1,09:00,09:30")
    assert (planner.span("A"), planner.span("C")) == ("08:00 to 12:00", "09:30 to 09:30")


@pytest.mark.parametrize(("start", "end"), [("09:20", "09:20"), ("10:30", "09:40")])
def test_work_with_a_forgotten_end_has_ended_by_the_next_start(start, end):
    planner = Planner().told(f"A,1,08:00, / B,1,{start},12:00 / C,1,12:00,13:00")
    assert planner.span("A") == f"08:00 to {end}" and planner.is_done("C")
    assert (planner.news.unmatched, planner.news.warnings) == ([], [])


def test_work_that_was_under_way_yesterday_has_ended_by_the_next_start():
    planner = Planner().told("A,1,15:00,", now="Tue 07:00").told("A,1,, / B,1,08:05,10:00")
    assert planner.span("A") == "15:00 to Tue 08:05"


@pytest.mark.parametrize("rows", ["A,1,, / A,2,09:00,10:00", "A,3,09:00,"])
def test_a_blank_step_has_run_if_a_later_one_has_begun(rows):
    planner = Planner().told(rows)
    assert planner.is_done("A", 1) and planner.is_done("A", 2) and planner.news.unmatched == []


@pytest.mark.parametrize(
    ("row", "span"),
    [
        ("D,1,14:40,15:35", "14:40 to 15:35"),
        ("D,1,15:30,09:35", "15:30 to Tue 09:35"),
        ("D,1,08:10,10:00", "Tue 08:10 to Tue 10:00"),
        ("D,1,Fri 15:00,09:00", "Fri 15:00 to 09:00"),
        ("D,1,2:40,3:35", "14:40 to 15:35"),
    ],
)
def test_times_with_no_date_for_a_job_that_is_planned_overnight(row, span):
    assert Planner().told(row).span("D") == span


def test_an_update_after_the_shift_has_begun_leaves_yesterdays_rows_on_their_day():
    planner = Planner().told("A,1,08:00,15:00 / B,1,, / C,1,, / D,1,,", now="Tue 08:30")
    planner.told("B,1,8:05,12:00 / D,1,8:05,8:25", now="Wed 08:30")
    assert [planner.span(job) for job in "BD"] == [
        "Tue 08:05 to Tue 12:00",
        "Tue 08:05 to Tue 08:25",
    ]


def test_work_may_have_ended_between_the_last_lists_and_the_last_update():
    planner = Planner().told("A,1,15:00, / B,1,, / C,1,, / D,1,,", now="Tue 09:00")
    assert planner.told("A,1,,8:32", now="Wed 09:00").span("A") == "15:00 to Tue 08:32"


def test_an_update_after_the_shift_puts_the_next_rows_on_the_next_day():
    planner = Planner().told("A,1,08:00,15:50 / B,1,, / C,1,, / D,1,,")
    assert planner.told("D,1,14:30,15:40").span("D") == "Tue 14:30 to Tue 15:40"


@pytest.mark.parametrize("cell", ["7:55", "3 May 7:55", "2027-05-03 07:55"])
def test_work_may_begin_a_little_before_the_plan_does(cell):
    shop = ihs.Instance(
        machines=["Saw"], jobs=[ihs.Job("A", [{"Saw": 100}])], clock=ihs.Clock("2027-05-03T08:00")
    )
    files = [File("l.csv", csv(f"{TITLES}A,1,{cell},9:30"))]
    (report,) = read_news(shop, ihs.solve(shop, "fifo").schedule, files, Choices()).scenario.changes
    assert (report.start, report.end) == (0, 90)


def test_a_correction_with_no_date_stays_on_its_day():
    planner = Planner().told("B,1,9:40,11:20 / C,1,14:00,15:00", now="Tue 07:00")
    assert planner.told("B,1,9:50,11:25", now="Wed 07:00").span("B") == "09:50 to 11:25"


@pytest.mark.parametrize(("other", "end"), [("15:40", "Tue 15:35"), ("08:05", "15:35")])
def test_the_end_of_work_that_was_under_way_is_dated_by_what_followed(other, end):
    planner = Planner().told("A,1,14:00, / B,1,, / C,1,,", now="18:00")
    assert (
        planner.told(f"A,1,,15:35 / B,1,{other},", now="Wed 07:00").span("A") == f"14:00 to {end}"
    )


def test_two_starts_at_once_leave_one_under_way_and_a_warning():
    planner = Planner().told("A,1,8:00, / B,1,8:00,", now="08:30")
    assert planner.span("B") == "08:00 to 09:40" and "clash" in planner.news.warnings[0]


def test_a_mistyped_start_leaves_the_end_standing():
    planner = Planner().told("B,1,13 May 9:40,3 May 11:25")
    assert planner.span("B").endswith("11:25") and len(planner.news.unmatched) == 1


def test_nothing_has_run_as_planned_on_a_machine_that_is_still_busy():
    planner = Planner().told("A,1,8:00, / A,2,, / B,1,, / B,2,,", now="15:00", as_planned=True)
    assert not planner.has_begun("B") and not planner.has_begun("A", 2)


def test_a_breakdown_pauses_reported_work_or_says_that_it_is_done_again():
    def stopped(pauses):
        stop = kinds.MachineDown("Saw", at("09:00"), at("09:50"), pauses)
        return kinds.Scenario(now=at("09:30"), changes=[stop])

    planner = Planner().told("A,1,8:00,")
    assert "is done again" in remarks_on(planner.shop, planner.plan, stopped(False))[0]
    assert planner.changed(stopped(True)).span("A") == "08:00 to 10:30"


def test_work_may_be_reported_on_a_machine_that_has_since_left():
    jobs = [ihs.Job(job, [{"Saw": 60, "Mill": 60}]) for job in "AD"]
    shop = replace(SHOP, jobs=jobs, pins=[Pin("A", 1, "Mill", 480), Pin("D", 1, "Saw", 480)])
    planner = Planner()
    planner.shop, planner.plan = shop, ihs.solve(shop, "fifo").schedule
    planner.changed(kinds.Scenario(now=at("11:00"), changes=[kinds.RemoveMachine("Mill")]))
    planner.told(csv(f"Machine,{TITLES}Mill,D,1,9:05,10:00"))
    assert planner.plan.by_key["D", 1][2:] == ("Mill", 545, 600) and not planner.news.warnings


def test_a_shop_that_counts_in_days_takes_plain_dates():
    shop = ihs.Instance(
        machines=["Yard"], jobs=[ihs.Job("A", [{"Yard": 1}])], clock=ihs.Clock("2027-05-03", "day")
    )
    files = [File("l.csv", csv(f"{TITLES}A,1,2027-05-04,2027-05-06"))]
    (report,) = read_news(shop, ihs.solve(shop, "fifo").schedule, files, Choices()).scenario.changes
    assert (report.start, report.end) == (1, 3)


def test_a_time_with_no_date_is_never_after_now():
    assert Planner().told("D,1,08:10,10:00", now="Tue 07:00").span("D") == "08:10 to 10:00"


@pytest.mark.parametrize(
    ("pin", "rows"),
    [
        (Pin("A", 3, "Mill", at("10:40")), "A,1,08:00,11:40 / A,2,, / A,3,,"),
        (Pin("A", 3, "Mill", at("10:40")), "A,1,08:00,10:00 / A,2,,"),
        (Pin("B", 1, "Saw", at("09:40")), "A,1,09:00,"),
        (Pin("B", 2, "Lathe", at("11:20")), "A,1,09:00,"),
    ],
)
def test_a_pin_that_reports_put_out_of_reach_is_lifted_and_that_is_said(pin, rows):
    planner = Planner(pins=[pin]).told(rows)
    (warning,) = planner.news.warnings
    assert f"job '{pin.job}', operation {pin.operation}" in warning and "is lifted" in warning
    assert pin not in planner.shop.pins and planner.has_begun("A") and not planner.news.unmatched


def test_a_pin_gives_way_to_a_breakdown_that_has_begun_but_not_to_one_that_is_imagined():
    shop = ihs.Instance(
        machines=["M", "X", "Y"],
        jobs=[ihs.Job(name, [{"M": 4}, {name: 1}]) for name in "XY"],
        pins=[Pin(name, 2, name, 8) for name in "XY"],
    )
    plan = ihs.solve(shop, "fifo")
    stop = {"changes": [{"kind": "downtime", "machine": "M", "start": 0, "end": 2}]}
    with pytest.raises(ihs.InputError, match="pinned start"):
        ihs.what_if(shop, stop, plan, time_limit=0.05)
    with pytest.warns(ihs.InputWarning, match="job 'Y', operation 2 .* is lifted"):
        outcome = ihs.what_if(shop, stop | {"now": 1}, plan, time_limit=0.05)
    assert outcome.instance.pins == shop.pins[:1]


def test_a_pin_that_can_still_be_kept_stays():
    pin = Pin("D", 1, "Mill", at("15:00"))
    assert pin in Planner(pins=[pin]).told("A,1,08:00,11:40").shop.pins


@pytest.mark.parametrize(
    ("cell", "start"),
    [
        ("Mon 13:10", "13:10"), ("2:10 PM", "14:10"), ("3 May 15:40", "15:40"), ("7.00", "07:00"),
        ("0950", "09:50"), ("11:00:30", "11:00"), ("1899-12-30 07:10", "07:10"),
        ("Mon 3 May 15:40", "15:40"), ("May 3 3:40 pm", "15:40"), ("3.5. 9.15", "09:15"),
        ("5/3 9:15", "09:15"), ("Sat 30 Dec 1899 07:10", "07:10"),
        ("Sat 0 Jan 1900 07:10", "07:10"),
        ("12/30/1899 2:10:00 PM", "14:10"), ("9h15", "09:15"),
        ("3 May 2:10", "14:10"), ("９:１５", "09:15"),
        ("2027-05-03T09:15", "09:15"), ("0.385417", "09:15"), ("46510.385417", "09:15"),
    ],
)  # fmt: skip
def test_times_as_people_write_them(cell, start):
    planner = Planner().told(f"B,1,{cell},", now="16:00")
    assert (planner.news.unmatched, planner.span("B")[:5]) == ([], start)


@pytest.mark.parametrize(
    ("cell", "start"), [(7.0, "07:00"), (7.3, "07:30"), (950, "09:50"), (time(7, 10), "07:10")]
)
@pytest.mark.parametrize("style", ["General", "ddd d mmm yyyy hh:mm"])
def test_times_as_a_spreadsheet_keeps_them(cell, start, style):
    def fill(book):
        own = "h:mm" if isinstance(cell, time) and style == "General" else style
        book.worksheets()[0].write(1, 2, cell, book.add_format({"num_format": own}))

    planner = Planner().told(workbook(finish=fill, Saw=TITLES + "B,1,,"), now="16:00")
    assert (planner.news.unmatched, planner.span("B")[:5]) == ([], start)


def test_the_cells_to_fill_in_keep_what_is_typed():
    with zipfile.ZipFile(io.BytesIO(Planner().file("xlsx"))) as book:
        styles, sheet = (book.read(f"xl/{n}.xml").decode() for n in ("styles", "worksheets/sheet5"))
    formats = styles.partition("<cellXfs")[2].split('<xf numFmtId="')[1:]
    last_cell = sheet.partition('<row r="2"')[2].partition("</row>")[0].rpartition(' s="')[2]
    assert formats[int(last_cell.partition('"')[0])].startswith('49"')  # text


@pytest.mark.parametrize("row", ["B,1,soon,", "B,1,25:70,x", "B,9,09:40,11:20", "B,1,,2027-05-03"])
def test_a_row_that_cannot_be_read_never_counts_as_run_to_plan(row):
    planner = Planner().told(f"A,1,, / {row}", now="14:00", as_planned=True)
    assert len(planner.news.unmatched) == 1
    assert planner.is_done("A") and not planner.has_begun("B")


def test_one_cell_that_cannot_be_read_leaves_the_other_standing():
    assert Planner().told("A,1,08:05,done?", now="14:00").span("A") == "08:05 to 14:10"


@pytest.mark.parametrize("now", [None, "16:00"])
def test_one_end_on_13_may_for_3_may_is_singled_out(now):
    planner = Planner().told("A,1,08:00,09:30 / B,1,09:30,13 May 11:00 / C,1,11:00,12:00", now)
    (left,) = planner.news.unmatched
    assert "line 3" in left and "13 May" in left and planner.shop.now == at(now or "12:00")
    assert planner.span("B") == "09:30 to 11:00" and planner.is_done("C")


def test_a_whole_floor_that_is_a_week_late_is_believed():
    planner = Planner().told("A,1,13 May 08:00,09:30 / B,1,13 May 09:30,11:00")
    assert (planner.news.unmatched, planner.shop.when(planner.shop.now)) == ([], "Thu 13 May 11:00")


@pytest.mark.parametrize("title", ["Operation", "step", "ORDER (ERP)", "Machine", "Actual end"])
def test_no_label_makes_our_own_list_unreadable(title):
    planner = Planner(jobs=[replace(job, labels={title: "Weld"}) for job in SHOP.jobs])
    planner.told(planner.file("xlsx"), now="10:00")
    assert (planner.news.unmatched, planner.news.summary()) == ([], "3 operations not begun")


def test_a_list_of_the_release_with_a_label_titled_operation_is_read():
    rows = csv("Order,Step,Operation,Actual start,Actual end / A,1,Weld,08:05,09:00")
    assert Planner().told(rows).span("A") == "08:05 to 09:00"


def test_work_on_a_machine_that_we_did_not_know_could_do_it_is_still_done():
    planner = Planner().told(csv(f"Machine,{TITLES}Mill,A,1,08:05,09:00"))
    assert planner.span("A") == "08:05 to 09:00" and "'Mill' cannot do" in planner.news.warnings[0]


def test_two_lists_may_each_have_one_of_the_times():
    assert Planner().told("A,1,08:05, / A,1,,09:50").span("A") == "08:05 to 09:50"


def test_work_under_way_pauses_for_planned_downtime():
    planner = Planner(downtime=[ihs.Downtime("Saw", at("13:00"), at("14:00"))])
    assert planner.told("C,1,12:30,").span("C") == "12:30 to 14:30"


def test_rows_that_ran_as_planned_stay_done_beside_a_small_overrun():
    blank = "A,2,, / B,1,, / B,2,, / C,1,,"
    planner = Planner().told(f"A,1,08:00,09:50 / {blank}", now="14:00", as_planned=True)
    assert planner.span("B") == "09:50 to 11:20" and planner.span("A", 2) == "09:50 to 10:40"
    assert planner.told(blank, now="14:30").is_done("B", 2)


def test_a_row_with_no_room_left_has_not_run_as_planned():
    planner = Planner().told("A,1,08:00,11:15 / B,1,, / B,2,,", now="14:00", as_planned=True)
    assert not planner.has_begun("B") and not planner.has_begun("B", 2)


def test_the_wall_gives_now_where_no_list_does():
    def now_at(wall):
        files = [File("l.csv", csv(TITLES + "A,1,,"))]
        return read_news(SHOP, Planner().plan, files, Choices(), wall=wall).scenario.now

    assert now_at(datetime(2027, 5, 3, 9, 15, 40)) == at("09:15")
    assert now_at(datetime(2027, 5, 2)) == 0
