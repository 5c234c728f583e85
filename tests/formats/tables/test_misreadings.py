"""Tables that are easily read wrongly. Each gives the right shop, or names the doubt."""

from datetime import date, datetime, time, timedelta

import pytest

import ihs
from tests.formats.tables.sheets import csv, read, times, workbook

HEAD = "Job,Operation,Machine,Time"
DATED = "Order,Part,Qty,Due date,Op,Work centre,Setup (min),Run (min per piece)"


def makespan(shop):
    return ihs.solve(shop, iterations=20).makespan


@pytest.mark.parametrize(
    ("table", "right", "said"),
    [
        ("Job,Operation,Machine Group,Std Hours / A,10,101,3 / A,20,205,4 / B,10,205,2", 7, ""),
        ("Job,Operation,Family,Lathe,Mill / A,1,1,30,50 / A,2,1,-,20 / B,1,2,40,-", 70, ""),
        ("Job,Machine 1,Time 1,Machine 2,Time 2 / A,1,30,2,40 / B,2,20,1,50", 80, ""),
        ("Job,Operation,Machine 1,Time 1,Machine 2,Time 2 / A,1,X,30,Y,40 / A,2,Y,5,,", 35, ""),
        ("Job,Cut,Sew,Pack / A,5,6,2 / B,4,3,7", 3, "--layout flow"),
        ("Job,Stage 1,Stage 2,Stage 3 / A,5,6,2 / B,4,3,7", 17, ""),
        ("Machine,J1,J2 / Cut,5,4 / Sew,6,3 / Pack,2,7", 17, "--layout flow"),
        (
            "Job,Sequence,Operation,Workstation,Time / A,1,Cut,Saw,4 / A,2,Paint,Booth,9 / "
            "A,2,Label,Printer,1",
            14,
            '--column "Operation=ignore"',
        ),
        (
            "Order,Quantity,Operation,Work Center,Cycle Time / A,100,10,Saw,2 / B,5,10,Saw,3",
            215,
            "",
        ),
        ("Order,Quantity,Operation,Machine,Time / A,100,10,Saw,2", 2, '"Time=piece-time"'),
        ("Order,Qty,Op,Machine,Pcs per hour / A,100,10,Saw,50", 2, ""),
        ("Order,Qty,Op,Machine,Run (min per 100) / A,50,10,Saw,8", 4, ""),
        (f"{HEAD},Unit / A,1,Saw,30,min / A,2,Mill,2,h", 150, ""),
        (f"{HEAD},Capacity / A,1,Oven,5,2 / B,1,Oven,5,2 / C,1,Oven,5,2", 10, "Capacity=ignore"),
        ("Job,Operation,Time,, / ,,1,2,3 / A,1,3,4,5 / A,2,2,,1", 4, ""),
        (f"{HEAD},Product / A,1,Saw,4,raw / A,2,Mill,3,cut", 7, ""),
        (f"{HEAD},Available / A,1,Saw,4,1", 4, '"Available=release"'),
        (f"{HEAD},Quantity / A,1,Saw,4,five / B,1,Saw,3,6", 7, "'Quantity'"),
        ("Job,Operation,Mill,(spare) / A,1,9,2", 2, ""),
        ("Ticket,Operation,Machine,Time / A,1,Mill,4", 4, "What is 'Ticket'?"),
        ("Job,Operation,Anlage,Soll / A,1,Saw,4 / A,2,Mill,3", 7, "What is 'Anlage'?"),
        ("Job,Operation,Anlage,Soll / A,1,101,4 / A,2,205,3", 7, '"Anlage=machine"'),
        (f"{DATED} / 4711,Shaft,100,05.01.2027,10,Saw,10,0.5", 60, "The plan starts on"),
        (f"{HEAD} / A,1,Saw,2:30 / A,2,Mill,1.5 h / A,3,Saw,1 h 10 min / A,4,Saw,2h30", 460, ""),
        (f"{HEAD} / A,1,Saw,30 / A,2,Mill,1.5 h", 120, "--unit hour"),
        (f"{HEAD},Setup / ,,,h,min / A,1,Saw,2,15", 135, ""),
        (f"{HEAD} / A,1,Saw,4 / A Total,,,4 / B,1,Saw,3 / Total,,,7", 7, "Line 3 is a total"),
        (f"{HEAD} / A,1,Saw,4 / B,1,Saw,3 / ,,,7", 7, "Line 4 is a total"),
        (f"{HEAD} / A,,, / ,1,Saw,4 / ,2,Mill,3", 7, ""),
        (f"{HEAD} / A,Cut,Saw,4 / A,Check,Bench,1 / A,Drill,Mill,2 / A,Check,Bench,1", 8, "names"),
        (f"{HEAD},Operator / A,1,Saw,4,Ann", 4, "'Operator' holds workers"),
        (f"{HEAD},Predecessor / A,1,Saw,4, / A,2,Mill,3,1", 7, "'Predecessor'"),
        (f"{HEAD},Status / A,1,Saw,4,Done / A,2,Mill,3,Open", 7, "rows with 'Done' are planned"),
        ("Job,Route / A,Saw 4 -> Mill 3 / B,Mill(2) > Saw(1)", 7, ""),
        ('Job,Route,Times / A,Saw > Mill,"4, 3"', 7, ""),
        ('Job,Machines,Times / A,"M1,M2","4,3"', 3, "--layout steps"),
        ("Order,Part,Op,Machine,Time / 7,Shaft,1,Saw,4 / 7,Gear,1,Saw,3", 7, "a job of its own"),
    ],
)
def test_the_makespan_is_right_or_the_doubt_is_named(table, right, said):
    shop, warned = read(table)
    assert makespan(shop) == right
    assert said in warned if said else warned == ""


def test_an_answer_settles_its_doubt():
    shop, warned = read("Job,Cut,Sew,Pack / A,5,6,2 / B,4,3,7", layout="flow")
    assert (makespan(shop), warned) == (17, "")
    shop, warned = read("Job,Qty,Op,Saw,Mill / A,10,1,2,3", columns={"*": "piece-time"})
    assert (times(shop), warned) == ({"A": [{"Saw": 20, "Mill": 30}]}, "")


def test_a_mistyped_title_on_one_of_two_sheets():
    data = workbook(One="order,O1,Q2 / J1,1,2 / J2,2,1", Two="Time,O1,O2 / J1,30,40 / J2,20,50")
    assert makespan(read(data)[0]) == 80


@pytest.mark.parametrize(
    ("labels", "order"),
    [
        (("2", "2.5", "2.25"), [1, 3, 2]),
        (("1.1", "1.10", "1.9"), [1, 3, 2]),
        (("O2", "O10", "O1"), [3, 1, 2]),
    ],
)
def test_steps_go_in_the_order_of_their_numbers(labels, order):
    shop, _ = read(HEAD + "".join(f" / A,{label},X,{n}" for n, label in enumerate(labels, 1)))
    assert [operation["X"] for operation in shop.jobs[0].operations] == order


@pytest.mark.parametrize(
    "due",
    [
        *(
            "2027-01-15",
            "15.01.2027",
            "15/01/2027",
            "1/15/2027",
            "15.1.27",
            "2027/1/15",
            "20270115",
        ),
        *("15 Jan 2027", "15-Jan-27", '"January 15, 2027"', '"Fri, 15th January 2027"', "46402"),
        *("2027年1月15日", "15. Januar 2027", "2027-01-15 00:00:00", "2027-01-15T24:00"),
    ],
)
def test_a_due_date_is_the_end_of_its_day_in_any_spelling(due):
    shop, _ = read(f"{DATED} / 4711,Shaft,100,{due},10,Saw,10,0.5", plan_start="2027-01-14")
    assert (shop.jobs[0].due, shop.jobs[0].labels) == (2880, {"Part": "Shaft"})


def test_a_date_in_a_wide_table_is_no_machine():
    shop, _ = read(
        "Job,Operation,Lathe,Mill,Delivery / A,1,3,4,2027-01-05", plan_start="2027-01-04"
    )
    assert (shop.machines, shop.jobs[0].due) == (("Lathe", "Mill"), 2880)


def test_day_and_month_are_asked_about_unless_another_date_settles_them():
    table = f"{HEAD} (h),Release / A,1,Saw,1,05/02/2027"
    shop, warned = read(table)
    assert "Which day is '05/02/2027'?" in warned and "Sun 2 May 2027 (--dates mdy)" in warned
    assert shop.clock.start == datetime(2027, 2, 5)
    for shop, warned in (read(table, dates="mdy"), read(f"{table} / B,1,Saw,1,05/13/2027")):
        assert shop.clock.start == datetime(2027, 5, 2) and "Which day" not in warned


def test_a_spreadsheets_own_dates_and_times():
    table = [
        ["Job", "Op", "Machine", "Time", "Release", "Due"],
        ["A", 1, "Saw", time(2, 30), date(2027, 1, 4), date(2027, 1, 5)],
        ["B", 1, "Saw", timedelta(hours=26), datetime(2027, 1, 4, 8), datetime(2027, 1, 5, 12)],
    ]
    shop, _ = read(workbook(Plan=table))
    found = [(job.operations[0]["Saw"], job.release, job.due) for job in shop.jobs]
    assert found == [(150, 0, 2880), (1560, 480, 2160)]


@pytest.mark.parametrize("twin", ["Fra\u0308se", "Ｆräse"])
def test_one_name_in_other_letters_is_one_machine(twin):
    assert read(f"{HEAD} / A,1,{twin},1 / A,2,Fräse,2")[0].machines == ("Fräse",)


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (("선반", "밀링"), "cp949"),
        (("Токарный", "Пила"), "cp1251"),
        (("ТОКАРНЫЙ", "ФРЕЗЕР"), "cp1251"),
        (("Токарный", "Пила"), "koi8-r"),
        (("Токарный", "Пила"), "cp866"),
        (("车床", "铣床"), "gbk"),
        (("磨床", "车床"), "gbk"),
    ],
)
def test_code_pages(names, encoding):
    shop, warned = read(f"Job,Op,{','.join(names)}\nA,1,3,4\n".encode(encoding))
    assert shop.machines == names and "--encoding" in warned


def test_one_stray_byte_spoils_no_other_accent():
    shop, warned = read(csv(f"{HEAD} / A,1,Fräse,1") + "Pièce,1,Saw,2\n".encode("cp1252"))
    assert times(shop) == {"A": [{"Fräse": 1}], "Pièce": [{"Saw": 2}]} and "Line 3" in warned


def test_a_formula_with_no_stored_value_is_refused():
    table = [HEAD.split(","), ["A", 1, "Saw", "=2*3"], ["A", 2, "Saw", 4]]
    with pytest.raises(ihs.InputError, match="cell D2: this formula has no stored value"):
        read(workbook(Times=table))

    def with_value(book):
        book.worksheets()[0].write_formula("D2", "=2*3", None, 6)

    assert makespan(read(workbook(finish=with_value, Times=table))[0]) == 10


def test_a_hidden_sheet_gives_way_and_hidden_rows_are_named():
    def hide(book):
        old, new = book.worksheets()
        new.activate()
        old.hide()
        new.set_row(2, None, None, {"hidden": True})

    data = workbook(
        finish=hide, Times=f"{HEAD} / A,1,Saw,9", Week=f"{HEAD} / A,1,Saw,1 / B,1,Saw,2"
    )
    shop, warned = read(data)
    assert (
        makespan(shop) == 3
        and "'Times'" in warned
        and "hidden rows, which were read too: 3" in warned
    )
    assert makespan(read(data, sheet="Times")[0]) == 9


def test_all_faults_are_named_at_once():
    table = f"{HEAD},Due / A,1,Saw,soon,2027-01-05 / B,1,,2,2027-01-05 / C,1,Saw,-2,31.02.2027"
    with pytest.raises(ihs.InputError) as refusal:
        read(table)
    places = sorted(line.split(":")[0] for line in str(refusal.value).splitlines())
    assert places == [f"Line {n}, column {c}" for n, c in ((2, "D"), (3, "C"), (4, "D"), (4, "E"))]


@pytest.mark.parametrize(
    ("table", "keywords", "words"),
    [
        ("Job,Operation,Machine,Soll / A,1,Saw,x4", {}, "'Soll'.*--column \"Soll=time\""),
        ("Aa,Bb,Cc,Dd / A,1,Saw,4 / A,2,Mill,3", {}, '(?s)do not say.*--column "Aa=job"'),
        (f"{HEAD} / A,1,Saw,4", {"columns": {"Tim": "time"}}, "Did you mean 'Time'"),
        (f"{HEAD} / A,1,Saw,4", {"columns": {"Time": "speed"}}, "TITLE=ROLE"),
        (f"{HEAD} / A,1,Saw,4", {"shift": "always"}, "no shift like"),
        (f"{HEAD} / A,1,Saw,4", {"plan_start": "01/02/2027"}, "several days"),
        (f"{HEAD},Due / A,1,Saw,4,5 Jan", {}, "has no year"),
        (f"{HEAD},Parent / A,1,Saw,4,B", {}, 'assembly.*--column "Parent=ignore"'),
        ("Order,Qty,Op,Machine,Cycle time / A,,1,Saw,4 / B,2,1,Saw,4", {}, "quantity is missing"),
        ("Order,Part,Qty,Due / 1,Shaft,5,20", {}, "No table lists the operations.*--with"),
    ],
)
def test_a_refusal_names_what_would_mend_it(table, keywords, words):
    with pytest.raises(ihs.InputError, match=words):
        read(table, **keywords)
