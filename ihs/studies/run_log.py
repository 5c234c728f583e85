"""runs.csv: a row a run, written as the run ends, so that an experiment can be taken up again."""

import csv
import io
import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from ihs.formats.csv_files import csv_bytes, inert
from ihs.model.errors import InputError, quoted
from ihs.model.times import rounded
from ihs.studies.experiments import Run, Trial

_COLUMNS = list(Run._fields[:-1])


def write_runs(runs: Iterable[Run]) -> bytes:
    return csv_bytes([_COLUMNS, *(run[:-1] for run in runs)])


class RunLog:
    """The file for some trials. `done` are the runs it has, and `missing` the trials it lacks."""

    def __init__(self, path: Path, trials: Sequence[Trial]) -> None:
        self._path = path
        content = path.read_bytes() if path.exists() else b""
        whole = content[: content.rfind(b"\n") + 1]  # a crash may have torn the last row
        if not whole and not _lines([_COLUMNS]).startswith(content):
            raise self._refusal("is no file of runs")
        stored = self._parse(whole)
        settings = {trial.settings for trial in trials}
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
            file.write(b"" if whole else _lines([_COLUMNS]))

    def add(self, run: Run) -> None:
        with self._path.open("ab") as file:
            file.write(_lines([run[:-1]]))
            file.flush()
            os.fsync(file.fileno())

    def _parse(self, content: bytes) -> list[Run]:
        try:
            header, *rows = list(csv.reader(io.StringIO(content.decode("utf-8-sig")))) or [_COLUMNS]
            if header != _COLUMNS:
                raise ValueError(header)
            return [_run(row) for row in rows if row]
        except (ValueError, OverflowError, csv.Error):
            raise self._refusal("is no file of runs, or is damaged") from None

    def _refusal(self, cause: str) -> InputError:
        return InputError(f"{quoted(self._path.name)} {cause}. Choose another file for --output.")


def _run(row: list[str]) -> Run:
    instance, contender, method, seed, makespan, seconds, evaluations, first, to_best, settings = (
        row
    )
    return Run(
        instance=instance,
        contender=contender,
        method=method,
        seed=int(seed),
        makespan=rounded(float(makespan)),
        seconds=float(seconds),
        evaluations=int(evaluations),
        first_best=rounded(float(first)),
        evaluations_to_best=int(to_best),
        settings=settings,
    )


def _lines(rows: Iterable[Sequence[object]]) -> bytes:
    """Rows without the BOM, which would trouble the programs that read this file."""
    return csv_bytes(rows).decode("utf-8-sig").encode()
