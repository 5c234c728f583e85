import json
from collections import defaultdict
from itertools import pairwise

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


def test_each_certificate_holds_against_the_instances_own_file(shared):
    for file in (ROOT / "benchmarks" / "records").glob("*.json"):
        entry, text = entries()[file.stem], file.with_suffix(".txt").read_text(encoding="utf-8")
        rows = [[*map(int, line.split())] for line in text.splitlines() if line[0] != "#"]
        given, busy = iter(rows), defaultdict(list)
        jobs = (shared / "benchmarks" / entry.path).read_text().splitlines()[1 : entry.jobs + 1]
        for line in jobs:
            numbers, ready = map(int, line.split()), 0
            for _ in range(next(numbers)):
                times = {next(numbers): next(numbers) for _ in range(next(numbers))}
                _, _, machine, start, end = next(given)
                assert start >= ready and end - start == times[machine]
                busy[machine].append((start, ready := end))
        assert all(a[1] <= b[0] for spans in busy.values() for a, b in pairwise(sorted(spans)))
        assert f"makespan {max(row[4] for row in rows)}," in text and entry.sha256 in text
