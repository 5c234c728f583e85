"""The files in which a schedule can be taken away."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ihs.formats.csv_files import write_schedule_csv
from ihs.formats.result_json import write_result_json
from ihs.model.errors import InputError, listed, quoted
from ihs.model.instance import Instance
from ihs.model.result import Result


class ResultFormat(NamedTuple):
    title: str
    write: Callable[[Instance, Result], bytes]


def _workbook(instance: Instance, result: Result) -> bytes:
    from ihs.formats.excel import write_schedule_workbook  # slow to import

    return write_schedule_workbook(instance, result)


def _report(instance: Instance, result: Result) -> bytes:
    from ihs.plots.report import write_report  # slow to import

    return write_report(instance, result)


RESULT_FORMATS = {
    "csv": ResultFormat(
        "CSV", lambda shop, result: write_schedule_csv(result.schedule, shop.left_out)
    ),
    "xlsx": ResultFormat("Excel", _workbook),
    "html": ResultFormat("Report", _report),
    "json": ResultFormat("JSON", lambda shop, result: write_result_json(result, shop.left_out)),
}


def result_extension(path: Path) -> str:
    extension = path.suffix.lower().lstrip(".")
    if extension not in RESULT_FORMATS:
        endings = listed(f".{each}" for each in RESULT_FORMATS)
        raise InputError(f"{quoted(path.name)} must end in one of {endings}.")
    return extension


def result_bytes(instance: Instance, result: Result, extension: str) -> bytes:
    own = replace(result, schedule=result.schedule.of(instance))
    return RESULT_FORMATS[extension].write(instance, own)
