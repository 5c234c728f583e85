"""One reading marks every cell that must be mended, and no other."""

import pytest

import ihs
from ihs.formats.reading import Context
from ihs.formats.sources import open_bytes
from ihs.formats.tables.grid import letters
from tests.formats.tables.sheets import csv, read, workbook


def marked(data):
    context = Context(is_reviewed=True)
    with pytest.raises(ihs.InputError):
        open_bytes(data, context)
    return sorted(
        f"{fault.sheet} {'' if fault.column is None else letters(fault.column)}{fault.row}"
        for fault in context.tables.faults
    )


def test_faults_of_every_stage_and_sheet_come_in_one_round():
    data = workbook(
        Orders="Order,Part,Qty,Due / A,Shaft,,2027-01-15 / B,Gear,many,2027-01-18 / "
        "C,Gear,2,2027-02-30 / ,,3,soon / E,Gear,1,2027-01-19 / F,Pin,1,2027-01-19",
        Routings="Part,Op,Machine,Setup (min),Run (min/pc) / Shaft,10,Saw,5,1 / Gear,10,Saw,5,x1 / "
        "Gear,20,,five,slow / Pin,10,Saw,5,- / Pin,20,Saw,5,2 / Pin,30,Saw,5,3",
        Downtime="Machine,From,To / Saw,2027-01-05 10:00,2027-01-05 08:00",
    )
    assert marked(data) == [
        "Downtime 2",
        *("Orders B5", "Orders C2", "Orders C3", "Orders D4", "Orders D5"),
        *("Routings 5", "Routings C4", "Routings D4", "Routings E3", "Routings E4"),
    ]


def test_a_bad_cell_is_not_told_again_as_what_follows_from_it():
    table = "Job,Op,Saw,Mill / A,1,oops,- / A,2,3,4 / B,1,2,2 / B,2,5,1"
    assert marked(csv(table)) == ["Table C2"]


@pytest.mark.parametrize(
    "priorities",
    ["High,Hgih,Low", "1,l,3", "A,AA,B", "2,-1,1", "urgent,urgnet,", "1,99999999,2"],
)
def test_one_mistyped_priority_marks_its_cell(priorities):
    rows = [f"J{n},1,Saw,5,{text}" for n, text in enumerate(priorities.split(","))]
    assert marked(csv(" / ".join(["Job,Op,Machine,Time,Priority", *rows]))) == ["Table E3"]


def test_a_priority_that_is_mistyped_in_one_of_a_jobs_rows():
    table = "Job,Op,Machine,Time,Priority / A,1,Saw,5,High / A,2,Saw,5,Hihg / B,1,Saw,5,Low"
    with pytest.raises(ihs.InputError, match="Line 3, column E: 'Hihg' is no priority"):
        read(table)
    assert [job.weight for job in read(table.replace("Hihg", "high"))[0].jobs] == [3, 1]
