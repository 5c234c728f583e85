"""Keep the schedules that beat the library's best known makespan."""

import json

import ihs
from benchmarks.common import ROOT, confirmed
from ihs.formats.library import entries
from ihs.formats.result_json import write_result_json


def solve_and_keep(name: str, seconds: float, seed: int) -> float:
    """Run `hybrid` on a library instance. A new record replaces the one on file."""
    instance = ihs.read(name)
    result = ihs.solve(instance, "hybrid", seed=seed, time_limit=seconds)
    file = ROOT / "benchmarks" / "records" / f"{name}.json"
    to_beat = json.loads(file.read_bytes())["makespan"] if file.exists() else entries()[name].upper
    if confirmed(instance, result.schedule) < to_beat:
        file.parent.mkdir(exist_ok=True)
        file.write_bytes(write_result_json(result))
    return result.makespan
