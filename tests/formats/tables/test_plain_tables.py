import io
from contextlib import nullcontext
from dataclasses import replace

import pandas as pd
import pytest

import ihs
from ihs import InputError, InputWarning
from ihs.formats.shop_workbook import write_shop_workbook
from tests.formats.tables.sheets import workbook
from tests.shops import SMALL

pytestmark = pytest.mark.filterwarnings("error::ihs.InputWarning")

LONG = """Job,Operation,Machine,Time
Shaft,1,Lathe,3
Shaft,1,Mill,5
Shaft,2,Mill,2
Gear,1,Mill,2
Gear,2,Lathe,3
Gear,2,Mill,4
"""
WIDE = "Job,Operation,Lathe,Mill\nShaft,1,3,5\nShaft,2,-,2\nGear,1,-,2\nGear,2,3,4\n"


@pytest.mark.parametrize(
    "text",
    [
        LONG,
        WIDE,
        "".join(",".join(line.split(",")[::-1]) + "\n" for line in LONG.splitlines()),
        LONG.replace(",", ";").replace("\n", "\r\n"),
        LONG.replace("Job,Operation,Machine,Time", "JOB ID,op_no,machine name,Duration (min)"),
        LONG.replace("Job,Operation,Machine,Time", "工件,工序,机器,加工时间（分钟）"),
        "Plan for week 12,,,\n,,,\n" + LONG.replace("Gear,1", ",,,\nGear,1"),
        "".join(f",{line}\n" for line in WIDE.splitlines()),
        WIDE.replace(",", "\t"),
        *(WIDE.replace("-", mark) for mark in ("", "—", "x", "N/A", "inf")),
        WIDE.replace("Shaft,2", ",2").replace("Gear,2", ",2"),
        "Job,Operation,Lathe,Mill\nShaft,2,-,2\nShaft,1,3,5\nGear,2,3,4\nGear,1,-,2\n",
        "Job;Operation;Machines;Times\nShaft;1;Lathe,Mill;3,5\nShaft;2;Mill;2\nGear;1;Mill;2\n"
        "Gear;2;[Lathe, Mill];[3, 4]\n",
        "Job,Operation,Machines\nShaft,1,Lathe: 3; Mill: 5\nShaft,2,Mill: 2\nGear,1,Mill (2)\n"
        "Gear,2,Lathe=3; Mill=4\n",
    ],
)
def test_one_shop_as_people_type_it(text):
    assert replace(ihs.read(text.encode()), clock=None) == SMALL


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Fräse", "cp1252"), ("铣床", "gbk"), ("铣床", "utf-16"), ("铣床", "utf-8-sig")],
)
def test_names_survive_each_encoding(name, encoding):
    with nullcontext() if "utf" in encoding else pytest.warns(InputWarning, match="not UTF-8"):
        assert ihs.read(WIDE.replace("Mill", name).encode(encoding)).machines == ("Lathe", name)


@pytest.mark.parametrize(
    ("name", "slip", "kind"),
    [("Shaft", "SHAFT", "jobs"), ("Shaft", "Shaft.", "jobs"), ("Mill", "mill", "machines")],
)
def test_a_name_that_is_typed_in_two_ways_gets_a_warning(name, slip, kind):
    with pytest.warns(InputWarning, match=f"different {kind}: (?=.*'{slip}').*'{name}'"):
        ihs.read(LONG.replace(name, slip, 1).encode())


@pytest.mark.parametrize("title", ["Parent", "紧前", "前置", "父件"])
def test_a_column_of_assembly_is_refused(title):
    with pytest.raises(InputError, match="assembly precedences"):
        ihs.read(f"Job,Operation,Machine,Time,{title}\nShaft,1,Lathe,3,Gear\n".encode())


def test_decimal_commas():
    text = WIDE.replace(",", ";").replace(";5", ";5,25")
    assert ihs.read(text.encode()).operation("Shaft", 1) == {"Lathe": 3, "Mill": 5.25}


def test_jobs_called_na_and_001_keep_their_names():
    text = LONG.replace("Shaft", "NA").replace("Gear", "001")
    assert list(ihs.read(text.encode()).job_by_name) == ["NA", "001"]


def test_operation_codes_as_in_the_paper():
    shop = ihs.read(b",M1,M2\nO11,3,-\nO12,-,2\nO21,4,1\n")
    assert [(job.name, len(job.operations)) for job in shop.jobs] == [("J1", 2), ("J2", 1)]


def test_release_and_due_columns_and_the_template():
    shop = replace(SMALL, jobs=[replace(SMALL.jobs[0], release=2, due=9.5), SMALL.jobs[1]])
    assert ihs.read(write_shop_workbook(shop)) == shop


@pytest.mark.parametrize("mark", [0, 1000])
def test_a_number_for_not_eligible_is_a_guess_that_can_be_overruled(mark):
    data = WIDE.replace("-", str(mark)).encode()
    with pytest.warns(InputWarning, match=f"{mark} was read as not eligible"):
        assert ihs.read(data) == SMALL
    assert ihs.read(data, not_eligible=mark) == SMALL
    assert ihs.read(data, not_eligible="none").operation("Gear", 1) == {"Lathe": mark, "Mill": 2}


def test_unused_columns_are_named():
    text = LONG.replace("\n", ",7\n").replace("7", "Batch", 1)
    with pytest.warns(InputWarning, match="not used: 'Batch'"):
        assert ihs.read(text.encode()).jobs[0].labels == {"Batch": "7"}


def test_data_on_a_later_sheet_is_found_and_another_can_be_chosen():
    data = workbook(Notes="Read me", Monday=WIDE, Tuesday=WIDE.replace("Gear", "Bolt"))
    with pytest.warns(InputWarning, match="'Monday' was read"):
        assert ihs.read(data) == SMALL
    assert ihs.read(data, sheet="Tuesday").jobs[1].name == "Bolt"
    with pytest.raises(InputError, match="no sheet 'Friday'"):
        ihs.read(data, sheet="Friday")


def test_merged_job_cells():
    text = WIDE.replace("Shaft,2", ",2").replace("Gear,2", ",2")
    assert ihs.read(workbook({"A2:A3": "Shaft", "A4:A5": "Gear"}, Times=text)) == SMALL


def test_a_sheet_of_machines_beside_a_sheet_of_times():
    shop = ihs.read(workbook(Machines=",O1,O2\nJ1,2,1\nJ2,1,2", Times=",O1,O2\nJ1,7,8\nJ2,9,6"))
    assert [list(job.operations) for job in shop.jobs] == [
        [{"M2": 7}, {"M1": 8}],
        [{"M1": 9}, {"M2": 6}],
    ]


@pytest.mark.parametrize("text", [LONG, WIDE])
def test_data_frames_and_open_document_sheets(text):
    frame, file = pd.read_csv(io.StringIO(text), na_values="-"), io.BytesIO()
    frame.to_excel(file, engine="odf", index=False)
    for source in (frame, frame.set_index(["Job", "Operation"]), file.getvalue()):
        assert ihs.read(source) == SMALL


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (WIDE.replace("3,5", "3,-5"), "Line 2, column D: .*negative"),
        (WIDE.replace("3,5", "3,soon"), "Line 2, column D: .*not a number"),
        (WIDE.replace("3,5", "3,4e15"), "Line 2, column D: .*too large"),
        (WIDE.replace("Gear,1,-,2", "Gear,1,-,-"), "Line 4: no machine can do"),
        (WIDE.replace("3,5", "3,5,5"), "Line 2 has 5 cells"),
        (WIDE[:-3], "Line 5 .*cut short"),
        (LONG + "Gear,2,Mill,9\n", "Line 8: .*two different times"),
        (LONG.replace("Mill,5", "Mill,5-6h"), "Line 3, column D: .*range"),
        ("Name,Age\nAnn,3\n", "no known layout"),
        (workbook(Times=WIDE.replace("3,5", "3,-5")), "Sheet 'Times', cell D2: .*negative"),
        (workbook(Times=WIDE)[:-200], "damaged, cut short"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_refusal_names_the_cell_and_the_cause(data, words):
    with pytest.raises(InputError, match=words):
        ihs.read(data.encode() if isinstance(data, str) else data)
