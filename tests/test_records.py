import json

import ihs
from ihs.formats.library import entries
from ihs.formats.result_json import result_from
from tests.shops import ROOT


def test_each_record_is_feasible_and_beats_the_best_known(shared):
    files = list((ROOT / "benchmarks" / "records").glob("*.json"))
    assert files
    for file in files:
        result = result_from(json.loads(file.read_bytes()))
        assert ihs.check(ihs.read(file.stem), result.schedule) == []
        assert entries()[file.stem].lower <= result.makespan < entries()[file.stem].upper
