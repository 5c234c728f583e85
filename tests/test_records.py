import json
from collections import defaultdict
from itertools import pairwise

import ihs
from ihs.formats.library import entries
from ihs.formats.result_json import result_from
from tests.shops import ROOT


def own_file(shared, entry):
    return shared / ("benchmarks" if entry.is_flexible else "job-shops") / entry.path


def operations(line, is_flexible):
    """Each operation's times by machine, from a job's line."""
    numbers = map(int, line.split())
    if not is_flexible:
        return [{machine: next(numbers)} for machine in numbers]
    return [
        {next(numbers): next(numbers) for _ in range(next(numbers))} for _ in range(next(numbers))
    ]


def test_each_record_is_feasible_and_beats_the_best_known(shared):
    files = list((ROOT / "benchmarks" / "records").glob("*.json"))
    assert files
    for file in files:
        result = result_from(json.loads(file.read_bytes()))
        shop = ihs.read(own_file(shared, entries()[file.stem]))
        assert ihs.check(shop, result.schedule) == []
        assert entries()[file.stem].lower <= result.makespan < entries()[file.stem].upper


def test_each_certificate_holds_against_the_instances_own_file(shared):
    for file in (ROOT / "benchmarks" / "records").glob("*.json"):
        entry, text = entries()[file.stem], file.with_suffix(".txt").read_text(encoding="utf-8")
        rows = [[*map(int, line.split())] for line in text.splitlines() if line[0] != "#"]
        given, busy = iter(rows), defaultdict(list)
        jobs = own_file(shared, entry).read_text().splitlines()[1 : entry.jobs + 1]
        for line in jobs:
            ready = 0
            for times in operations(line, entry.is_flexible):
                _, _, machine, start, end = next(given)
                assert start >= ready and end - start == times[machine]
                busy[machine].append((start, ready := end))
        assert all(a[1] <= b[0] for spans in busy.values() for a, b in pairwise(sorted(spans)))
        assert f"makespan {max(row[4] for row in rows)}," in text and entry.sha256 in text
