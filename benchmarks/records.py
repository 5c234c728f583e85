"""Run the library's open flexible shops for long, and keep what beats the best known makespan.

Usage: python -m benchmarks.records SECONDS [NAME ...]
"""

import json
import sys
from datetime import date

import ihs
from benchmarks.common import ROOT, confirmed, show
from ihs.formats.library import BOUNDS_SOURCE, Entry, entries
from ihs.formats.result_json import write_result_json

FOLDER = ROOT / "benchmarks" / "records"


def solve_and_keep(name: str, seconds: float, seed: int) -> float:
    """Run `hybrid` on a library instance. A new record replaces the one on file."""
    instance, entry, file = ihs.read(name), entries()[name], FOLDER / f"{name}.json"
    result = ihs.solve(instance, "hybrid", seed=seed, time_limit=seconds)
    to_beat = json.loads(file.read_bytes())["makespan"] if file.exists() else entry.upper
    if confirmed(instance, result.schedule) < to_beat:
        file.write_bytes(write_result_json(result))
        text = certificate(entry, instance, result, date.today())
        file.with_suffix(".txt").write_text(text, encoding="utf-8")
    return result.makespan


def certificate(entry: Entry, instance: ihs.Instance, result: ihs.Result, day: date) -> str:
    """The schedule in the numbers of the instance's own file, to be checked without our code."""
    repository = "fjsp-instances" if entry.is_flexible else "jsp-instances"
    head = [
        f"{entry.alias}: makespan {result.makespan}, by IHS Scheduler, written on {day}",
        f"It beats {entry.upper}, the best in {BOUNDS_SOURCE}.",
        f"Run: hybrid, seed {result.seed}, {result.params['time_limit']:g} s",
        f"Instance: {entry.path} of github.com/SchedulingLab/{repository}",
        f"Its SHA-256: {entry.sha256}",
        "Jobs, operations and machines count from 0, as that file lists them.",
        "job operation machine start end",
    ]
    lines = [f"# {line}" for line in head]
    for number, job in enumerate(instance.jobs):
        for step in range(len(job.operations)):
            task = result.schedule.by_key[job.name, step + 1]
            machine = instance.machines.index(task.machine)
            lines.append(f"{number} {step} {machine} {task.start} {task.end}")
    return "\n".join(lines) + "\n"


def main(seconds: float, names: list[str]) -> None:
    rows = []
    for name in names or [n for n, e in entries().items() if e.is_flexible and e.lower < e.upper]:
        entry = entries()[name]
        rows.append([name, entry.lower, entry.upper, solve_and_keep(name, seconds, seed=1)])
        print(*rows[-1], flush=True)
    show(["Instance", "Lower bound", "Best known", f"Ours, {seconds:g} s"], rows)


if __name__ == "__main__":
    main(float(sys.argv[1]), sys.argv[2:])
