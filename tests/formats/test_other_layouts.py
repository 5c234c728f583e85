"""LEKIN's files, and matrices of bare numbers."""

import pytest

import ihs
from tests.formats.tables.sheets import read, times

JOBS = b"""Shop: Job
Job: A
  Release: 1
  Due: 9
  Weight: 2
  Oper: Cut;3;X
  Oper: Sew;4;X
Job: B
  Due: 5
  Oper: Sew;2;Y
"""
MACHINES = b"""Flexible:
Workcenter: Cut
  Machine: Cut.1
  Machine: Cut.2
Workcenter: Sew
  Setup: X;Y;5
  Machine: Sew.1
"""


def test_lekin_in_either_order():
    shop, notes = read(JOBS, MACHINES)
    assert times(shop) == {"A": [{"Cut.1": 3, "Cut.2": 3}, {"Sew.1": 4}], "B": [{"Sew.1": 2}]}
    assert [(job.release, job.due, job.weight) for job in shop.jobs] == [(1, 9, 2), (0, 5, 1)]
    assert [(rule.time, rule.machines) for rule in shop.changeovers] == [(5, ("Sew.1",))]
    assert "first operation" in notes and read(MACHINES, JOBS)[0] == shop


def test_lekin_jobs_alone_say_what_is_missing():
    shop, notes = read(JOBS)
    assert shop.machines == ("Cut", "Sew") and ".mch" in notes


@pytest.mark.parametrize(
    "text", [b"0 30 1 40 2 10\n2 20 1 50 0 60\n", b"30 40 10\n20 50 60\n1 2 3\n3 2 1\n"]
)
def test_a_job_shop_with_no_size_line(text):
    shop = read(text)[0]
    routes = [
        [(shop.machines.index(m), t) for op in ops for m, t in op.items()]
        for ops in times(shop).values()
    ]
    assert routes == [[(0, 30), (1, 40), (2, 10)], [(2, 20), (1, 50), (0, 60)]]


@pytest.mark.parametrize(
    ("text", "layout"), [(b"5 6 2\n4 3 7\n", "flow"), (b"5 4\n6 3\n2 7\n", "stages")]
)
def test_a_flow_shop_as_text(text, layout):
    assert ihs.solve(read(text, layout=layout)[0], "hybrid", iterations=20).makespan == 17


def test_a_blank_time_beside_a_set_up_is_told():
    shop, notes = read("Job,Op,Machine,Setup,Time / A,1,Saw,5,10 / A,2,Brake,20,")
    assert times(shop) == {"A": [{"Saw": 15}, {"Brake": 20}]}
    assert "Line 3, column E: the time is blank" in notes


def test_a_column_that_a_join_takes_back_raises_no_question():
    ways = "Part,Op,Name,Work centre,Setup (min),Run,10,Turn,Lathe,30,0.1,red, / Shaft,20,Paint,"
    ways += "Booth,0,2:30,white,4 h / Gear,10,Cut,Saw,5,1,red,-"
    others = ",red,white / red,Label: ,4 / white,2,", "Machine,Start,End / Saw,4.1.27 10:00,5.1.27"
    with pytest.raises(ihs.InputError):
        read(ways, *others, header_row=0)
