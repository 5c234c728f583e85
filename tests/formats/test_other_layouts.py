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
