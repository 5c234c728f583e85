import json

import pytest

import ihs
from ihs import InputError, InputWarning, Instance, Job
from ihs.formats.scenario_json import scenario_from

SHOP = Instance(
    machines=["M1", "M2"], jobs=[Job("J1", [{"M1": 3, "M2": 3}, {"M2": 2}]), Job("J2", [{"M1": 4}])]
)
OPTIONS = [(0, 0, 0, 3), (0, 0, 1, 3), (0, 1, 1, 2), (1, 0, 0, 4)]
OURS = {
    "format": "ihs-instance",
    "version": 1,
    "machines": ["M1", "M2"],
    "jobs": [
        {"name": "J1", "operations": [{"M1": 3, "M2": 3}, {"M2": 2}]},
        {"name": "J2", "operations": [{"M1": 4}]},
    ],
}
GRAPH = {
    "operations": [{"operation": 2 * j + o, "machine": m, "duration": t} for j, o, m, t in OPTIONS],
    "precedences": [{"before": 0, "after": 1}],
}


def read(document):
    return ihs.read(json.dumps(document).encode())


def lab(*options):
    return [{"machine": machine, "processing": time} for machine, time in options]


@pytest.mark.parametrize(
    "document",
    [
        OURS,
        GRAPH,
        {"machines": 2, "jobs": [[lab((0, 3), (1, 3)), lab((1, 2))], [lab((0, 4))]]},
        {
            "data": [
                {"job": j, "operation": o, "machine": m, "duration": t} for j, o, m, t in OPTIONS
            ]
        },
        {"duration_matrix": [[3, 2], [4]], "machines_matrix": [[[0, 1], 1], [0]]},
    ],
    ids=["ours", "ScheduleOpt graph", "SchedulingLab", "ScheduleOpt rows", "job_shop_lib"],
)
def test_each_json_dialect(document):
    assert read(document) == SHOP


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (OURS | {"version": 99}, "version"),
        (OURS | {"format": "ihs-result"}, "ihs-result"),
        (OURS | {"setup_times": [[1]]}, "setup times"),
        (OURS | {"jobs": [{"operations": [{"M1": "3"}]}]}, "'J1', operation 1: .*not a number"),
        (OURS | {"downtime": [{"machine": "M1", "start": 5}]}, "Downtime 1: .*'end'"),
        (GRAPH | {"precedences": [{"before": b, "after": 1} for b in (0, 2)]}, "assembly"),
        ({"hello": 1}, "no known format"),
    ],
)
def test_json_that_is_refused(document, words):
    with pytest.raises(InputError, match=words):
        read(document)


def test_broken_or_doubled_json_is_refused():
    text = json.dumps(OURS, indent=1)
    with pytest.raises(InputError, match=r"Line \d+"):
        ihs.read(text[:-20].encode())
    with pytest.raises(InputError, match="'M1'"):
        ihs.read(text.replace('"M2": 3', '"M1": 9').encode())


def test_a_key_that_is_not_used_is_named():
    with pytest.warns(InputWarning, match="'colour' was not used"):
        assert read(OURS | {"colour": "red"}) == SHOP


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"kind": "explode"}, "no kind 'explode'"),
        ({"kind": "release", "job": "J1"}, "'time'"),
        ({"kind": "release", "job": "J1", "time": -1}, "negative"),
        ({"kind": "pin", "job": "J1", "operation": 1, "machine": "M1", "strat": 3}, "'strat'"),
    ],
)
def test_a_faulty_change_is_refused_by_its_number(change, words):
    with pytest.raises(InputError, match=f"Change 1.*{words}"):
        scenario_from({"format": "ihs-scenario", "version": 1, "changes": [change]})
