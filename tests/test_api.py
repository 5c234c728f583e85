import subprocess
import sys

import pytest

import ihs
from tests.shops import SMALL, SMALL_PLAN

RESULT = ihs.solve(SMALL, iterations=5)


def test_a_result_serves_as_a_schedule_and_a_name_as_a_shop():
    result = ihs.solve("pump-parts", iterations=5)
    assert ihs.check("pump-parts", result) == []
    assert ihs.solve("pump-parts", "hybrid", iterations=1, start=result).makespan <= result.makespan
    assert ihs.what_if("pump-parts", {}, result, time_limit=0.1).baseline == result.schedule
    assert ihs.search(b"1 1\n1 1 1 4\n").result().makespan == 4
    assert ihs.read(SMALL) is SMALL


@pytest.mark.parametrize(
    "call",
    [
        lambda: ihs.solve(3),
        lambda: ihs.solve(SMALL, params={"hms": 3}),
        lambda: ihs.solve(SMALL, ihs.Params(), 5),
        lambda: ihs.solve(SMALL, "hybrid", start="plan.json"),
        lambda: ihs.check(SMALL, None),
        lambda: ihs.check(RESULT, SMALL),
        lambda: ihs.what_if(SMALL, [1]),
        lambda: ihs.gantt("pump-parts", RESULT),
        lambda: ihs.convergence(SMALL_PLAN),
        lambda: ihs.read_result(RESULT),
        lambda: ihs.write(SMALL, RESULT, "plan.json"),
        lambda: ihs.write("plan.pdf", SMALL, RESULT),
        lambda: ihs.write("absent/plan.csv", SMALL, RESULT),
        lambda: ihs.write("plan.csv", "pump-parts", RESULT),
    ],
)
def test_a_wrong_argument_is_an_input_error(call):
    with pytest.raises(ihs.InputError):
        call()


def test_a_result_is_saved_reopened_and_drawn(tmp_path):
    ihs.write(tmp_path / "plan.json", SMALL, RESULT)
    copy = ihs.read_result(tmp_path / "plan.json")
    assert (copy, copy.curve) == (RESULT, RESULT.curve)
    assert ihs.gantt(SMALL, copy).data[0].base == tuple(task.start for task in RESULT.schedule)
    assert next(t for t in ihs.convergence(copy).data if t.name == "Best").y[-1] == 6
    for name, start in {"a.xlsx": b"PK", "a.html": b"<!doctype", "a.csv": b"\xef"}.items():
        ihs.write(tmp_path / name, SMALL, SMALL_PLAN)
        assert (tmp_path / name).read_bytes().startswith(start)


def test_a_shop_is_saved_and_never_replaced_by_its_schedule(tmp_path):
    file = tmp_path / "shop.csv"
    ihs.write(file, SMALL)
    with pytest.raises(ihs.InputError, match="being read"):
        ihs.write(file, file, RESULT)
    assert ihs.read(file) == SMALL
    with pytest.warns(ihs.InputWarning, match="drops this shop's names"):
        ihs.write(tmp_path / "shop.fjs", SMALL)


def test_reprs_are_short():
    assert list(map(repr, (SMALL, SMALL.jobs[0], SMALL_PLAN, RESULT))) == [
        "<Instance 'small': 2 jobs, 2 machines, 4 operations>",
        "<Job 'Shaft': 2 operations>",
        "<Schedule: 4 operations, makespan 6>",
        f"<Result of ihs: makespan 6, lower bound {RESULT.lower_bound}, {RESULT.status}>",
    ]
    run = ihs.search("large-factory", iterations=1)
    others = run, next(run), ihs.what_if(SMALL, {}, RESULT, time_limit=0.1)
    assert all(len(repr(each)) < 80 for each in others)


def test_importing_loads_no_large_library_but_numba():
    code = "import sys, ihs; ihs.solve; print({'streamlit', 'plotly', 'pandas'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
