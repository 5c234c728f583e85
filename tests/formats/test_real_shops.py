import copy
import csv
import io
import json
import pickle
from dataclasses import replace
from datetime import datetime

import pytest
from hypothesis import given
from python_calamine import CalamineWorkbook

import ihs
from benchmarks.random_shops import real_shop
from ihs import InputError
from ihs.formats.instance_json import instance_document, write_instance_json
from ihs.formats.result_json import result_document
from ihs.formats.shop_files import dropped
from ihs.model import limits
from ihs.plots.result_files import result_bytes
from tests.real_shops import WEEK
from tests.shops import HOSTILE, SEEDS, SMALL

_GONE = object()


def edited(path, value):
    document = place = copy.deepcopy(instance_document(WEEK))
    *keys, last = [int(key) if key.isdecimal() else key for key in path.split()]
    for key in keys:
        place = place[key]
    if value is _GONE:
        del place[last]
    else:
        place[last] = value
    return json.dumps(document).encode()


@given(SEEDS)
def test_a_shop_comes_back_whole_from_json_and_from_a_pickle(seed):
    shop = real_shop(seed)
    for twin in (ihs.read(write_instance_json(shop)), pickle.loads(pickle.dumps(shop))):
        assert (twin, twin.digest) == (shop, shop.digest)


def test_a_plain_shop_and_its_result_stay_version_1():
    result = ihs.solve(SMALL, iterations=2)
    assert instance_document(SMALL)["version"] == result_document(result)["version"] == 1
    assert "goal" not in result_document(result)
    assert instance_document(WEEK)["version"] == 2


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("clock", {"unit": "minute"}, "'shifts' need a 'clock' with a 'start'"),
        ("clock", _GONE, "'shifts' need a 'clock'"),
        ("clock unit", "week", "'clock': there is no unit 'week'"),
        ("clock start", "2027-02-30", "'clock': the start '2027-02-30' is no date"),
        ("clock start", "2027-01-04T00:00+01:00", "has a time zone"),
        ("shifts 0 days", ["Mo"], "Shift 1: 'days': there is no day 'Mo'"),
        ("shifts 0 days", "Mon", "Shift 1: 'days' must be a list"),
        ("shifts 0 machines", ["Drill"], "Shift 1: the shop has no machine 'Drill'"),
        ("shifts 0 machine", "Saw", "Shift 1: 'machine' is not known"),
        ("shifts 0 to", "25:00", "Shift 1: 'to' is '25:00', which is no time of day"),
        ("shifts 0 from", 8, "Shift 1: 'from' is '8'"),
        ("holidays", ["6.1.2027"], "'holidays': '6.1.2027' is no date"),
        ("holidays", [None], "'holidays'"),
        ("changeovers 0 time", -1, "Changeover 1: the time '-1' is negative"),
        ("changeovers 1 machines", ["X"], "Changeover 2: the shop has no machine 'X'"),
        ("overtime", [{"machine": "X", "start": 0, "end": 5}], "Overtime: the shop has no machine"),
        ("jobs 0 weight", -2, "Job '4711': the weight '-2' is negative"),
        ("jobs 0 quantity", -1, "Job '4711': the quantity '-1' is negative"),
        ("jobs 0 labels", {"Part": 5}, "the label 'Part' must be text"),
        (
            "jobs 0 details",
            [{}],
            "'details' needs one entry for each of its 4 operations, and has 1",
        ),
        ("jobs 0 details 2 wait", -5, "operation 3: the wait '-5' is negative"),
        ("jobs 0 details 1 setup", {"Lathe 1": 431}, "operation 2: its set-up .* is longer"),
        ("jobs 0 details 1 setup", {"Saw": 1}, "'setup' names 'Saw'"),
        (
            "pins",
            [{"job": "4711", "operation": 1, "machine": "Saw", "start": 60}],
            "outside the working time of 'Saw'. It next works at Mon 4 Jan 08:00",
        ),
        ("jobs 0 operations 0", {"Saw": 10**9}, "operation 1 can never fit"),
        ("jobs 0 due", 10**9, "The due date of job '4711' lies more than 1,000 years"),
        (
            "shifts",
            [{"from": "08:00", "to": "09:00"}] * (limits.MAX_SHIFTS + 1),
            "more than 2,000 shifts",
        ),
        ("holidays", ["2027-01-06"] * (limits.MAX_HOLIDAYS + 1), "more than 5,000 holidays"),
        (
            "changeovers",
            [{"time": 1}] * (limits.MAX_CHANGEOVERS + 1),
            "more than 100,000 changeover",
        ),
        ("version", 1, "needs 'version' to be 2"),
    ],
    ids=lambda value: str(value)[:30] if isinstance(value, str) else "",
)
def test_a_fault_is_refused_with_its_place(path, value, words):
    with pytest.raises(InputError, match=words):
        ihs.read(edited(path, value))


def test_too_many_families_are_refused():
    jobs = [ihs.Job(f"J{n}", [ihs.Operation({"A": 1}, family=f"F{n}")]) for n in range(1001)]
    with pytest.raises(InputError, match="more than 1,000 families"):
        ihs.Instance(machines=["A"], jobs=jobs, changeovers=[ihs.Changeover(1)])


def test_a_format_says_what_it_drops():
    assert dropped(WEEK, "json") is None
    assert dropped(WEEK, "csv") == (
        "CSV drops this shop's clock, shifts, holidays, changeovers, weights, quantities, labels, "
        "operation names, set-ups, families, waits."
    )


def test_a_result_with_a_last_wait_comes_back(tmp_path):
    job = WEEK.jobs[0]
    shop = replace(WEEK, jobs=[replace(job, operations=job.operations[:3], due=2000)])
    result = ihs.solve(shop, iterations=2, goal="tardiness")
    ihs.write(tmp_path / "plan.json", shop, result)
    stored, again = (
        json.loads((tmp_path / "plan.json").read_bytes()),
        ihs.read_result(tmp_path / "plan.json"),
    )
    assert (stored["version"], stored["goal"], stored["value"], stored["bound"]) == (
        2,
        "tardiness",
        520,
        520,
    )
    assert stored["schedule"][1] == {
        "job": "4711", "operation": 2, "machine": "Lathe 1", "start": 540, "end": 1930,
        "name": "20 Turn", "start_at": "2027-01-04T09:00", "end_at": "2027-01-05T08:10",
    }  # fmt: skip
    assert (again, again.makespan) == (result, 2260)


def test_exports_have_dates_and_keep_labels_as_text():
    labels = {"Job": HOSTILE[3], HOSTILE[0]: HOSTILE[1]}
    shop = replace(WEEK, jobs=[replace(WEEK.jobs[0], labels=labels)])
    result = ihs.solve(shop, iterations=2, goal="late-jobs")
    rows = list(csv.DictReader(io.StringIO(result_bytes(shop, result, "csv").decode("utf-8-sig"))))
    assert (rows[1]["name"], rows[1]["end_at"]) == ("20 Turn", "2027-01-05 08:10")
    book = CalamineWorkbook.from_filelike(io.BytesIO(result_bytes(shop, result, "xlsx")))
    row = dict(zip(*book.get_sheet_by_name("Lathe 1").to_python(), strict=True))
    assert (row["End"], row["Working time (min)"], row["Job"]) == (
        datetime(2027, 1, 5, 8, 10),
        430,
        "=1+1",
    )
    report = result_bytes(shop, result, "html").decode()
    assert "Tue 5 Jan 2027 15:40" in report
    assert HOSTILE[0] not in report


MATRICES = b"2 1\n1 1 1 3\n1 1 1 4\n\n9 5\n2 9\n"


def test_fjsp_text_with_changeover_matrices():
    result = ihs.solve(MATRICES, iterations=5)
    assert [task[3:] for task in result.schedule] == [(6, 9), (0, 4)]
    with pytest.raises(InputError, match=r"Line 5, number 2: the time '-5.*' is negative"):
        ihs.read(MATRICES.replace(b"9 5", b"9 -5"))


@pytest.mark.parametrize(
    ("file", "optimum"),
    [("files/refuse_setup_times.fjs", 70), ("setups/Fattahi_setup_11.fjs", 482)],
)
def test_public_files_with_changeovers(shared, file, optimum):
    assert ihs.solve(shared / file, "hybrid", iterations=100).makespan == optimum
