"""runs.csv: a row a run, written as the run ends, so that an experiment can be taken up again."""

import csv
import io
import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from ihs.formats.csv_files import csv_bytes, inert
from ihs.formats.result_json import goal_value
from ihs.model.errors import InputError, quoted
from ihs.model.goals import MAKESPAN
from ihs.model.times import rounded
from ihs.studies.experiments import Run, Trial

_COLUMNS = list(Run._fields[: Run._fields.index("curve")])
_WITH_GOAL = [*_COLUMNS, "goal", "value"]


def _columns(goals: Iterable[str]) -> list[str]:
    return _COLUMNS if set(goals) <= {MAKESPAN} else _WITH_GOAL


def _row(run: Run, columns: list[str]) -> list[object]:
    return [run.score if column == "value" else getattr(run, column) for column in columns]


def write_runs(runs: Sequence[Run]) -> bytes:
    columns = _columns(run.goal for run in runs)
    return csv_bytes([columns, *(_row(run, columns) for run in runs)])


class RunLog:
    """The file for some trials. `done` are the runs it has, and `missing` the trials it lacks."""

    def __init__(self, path: Path, trials: Sequence[Trial]) -> None:
        self._path = path
        self._columns = _columns(trial.request.goal for trial in trials)
        content = path.read_bytes() if path.exists() else b""
        whole = content[: content.rfind(b"\n") + 1]  # a crash may have torn the last row
        if not whole and not _lines([self._columns]).startswith(content):
            raise self._refusal("is no file of runs")
        settings = {trial.settings for trial in trials}
        newer = {old: t.settings for t in trials for old in t.older_settings - settings}
        stored = [
            r._replace(settings=newer.get(r.settings, r.settings)) for r in self._parse(whole)
        ]
        if other := next((run for run in stored if run.settings not in settings), None):
            raise self._refusal(
                f"holds runs of other shops or settings ({quoted(other.instance)}, {other.method})"
            )
        by_key = {(run.instance, run.settings, run.seed): run for run in stored}
        self.done: list[Run] = []
        self.missing: list[Trial] = []
        for trial in trials:
            name = trial.request.instance.name
            if run := by_key.get((str(inert(name)), trial.settings, trial.request.seed)):
                self.done.append(run._replace(instance=name))
            else:
                self.missing.append(trial)
        with path.open("ab") as file:
            file.truncate(len(whole))
            file.write(b"" if whole else _lines([self._columns]))

    def add(self, run: Run) -> None:
        with self._path.open("ab") as file:
            file.write(_lines([_row(run, self._columns)]))
            file.flush()
            os.fsync(file.fileno())

    def _parse(self, content: bytes) -> list[Run]:
        try:
            header, *rows = list(csv.reader(io.StringIO(content.decode("utf-8-sig")))) or [
                self._columns
            ]
            if header not in (_COLUMNS, _WITH_GOAL):
                raise ValueError(header)
            runs = [_run(dict(zip(header, row, strict=True))) for row in rows if row]
        except (ValueError, OverflowError, csv.Error):
            raise self._refusal("is no file of runs, or is damaged") from None
        if header != self._columns:
            raise self._refusal("is for runs with another goal")
        return runs

    def _refusal(self, cause: str) -> InputError:
        return InputError(f"{quoted(self._path.name)} {cause}. Choose another file for --output.")


def _run(row: dict[str, str]) -> Run:
    goal = row.get("goal", MAKESPAN)
    return Run(
        instance=row["instance"],
        contender=row["contender"],
        method=row["method"],
        seed=int(row["seed"]),
        makespan=rounded(float(row["makespan"])),
        seconds=float(row["seconds"]),
        evaluations=int(row["evaluations"]),
        first_best=goal_value(float(row["first_best"]), "first_best"),
        evaluations_to_best=int(row["evaluations_to_best"]),
        settings=row["settings"],
        goal=goal,
        value=None if goal == MAKESPAN else goal_value(float(row["value"]), "value"),
    )


def _lines(rows: Iterable[Sequence[object]]) -> bytes:
    """Rows without the BOM, which would trouble the programs that read this file."""
    return csv_bytes(rows).decode("utf-8-sig").encode()
