import json

import pytest

from ihs.formats.instance_json import write_instance_json
from tests.studies.test_real_changes import ORDERS


@pytest.fixture
def orders(run, tmp_path):
    (tmp_path / "orders.json").write_bytes(write_instance_json(ORDERS))
    stop = {"kind": "downtime", "machine": "A", "start": 0, "end": 2}
    (tmp_path / "stop.json").write_text(json.dumps({"format": "ihs-scenario", "changes": [stop]}))
    return run


def test_a_what_if_keeps_the_goal_of_its_baseline(orders):
    assert orders("solve orders.json --goal late-jobs --iterations 5 --output plan.json").code == 0
    line = "what-if orders.json stop.json --baseline plan.json --time-limit 0.1"
    assert "Baseline: no order late. Do nothing: 3 orders late. Replan: 1." in orders(line).out
    assert "Baseline: 6. Do nothing: 8. Replan: 8." in orders(f"{line} --goal makespan").out


def test_check_holds_a_result_to_its_value(run, tmp_path):
    code, out, _ = run("solve machine-shop --goal tardiness --iterations 2 --json")
    (tmp_path / "plan.json").write_text(out)
    assert "All is done by" in run("check machine-shop plan.json").out
    (tmp_path / "plan.json").write_text(json.dumps(json.loads(out) | {"value": 1}))
    code, out, _ = run("check machine-shop plan.json")
    assert (code, "but the file says 1." in out) == (1, True)


def test_a_goal_that_cannot_be_had_gets_a_warning(run):
    code, out, err = run("solve shop.json --goal tardiness --iterations 5 --json")
    assert (code, json.loads(out)["version"], err.count("needs due dates")) == (0, 1, 1)
    assert "There is no goal 'soon'" in run("solve shop.json --goal soon").err


def test_bench_compares_by_the_goal_and_goes_on(orders, tmp_path):
    line = "bench orders.json --runs 2 --iterations 2 --goal flow-time"
    first = orders(line)
    assert "| 12 " in first.out
    assert (tmp_path / "runs.csv").read_text().splitlines()[1].endswith(",flow-time,12")
    again = orders(line)
    assert (again.out, "2 of 2 runs are already" in again.err) == (first.out, True)
    assert "another goal" in orders("bench orders.json --runs 2 --iterations 2").err
