"""The formats in which a shop can be saved, and what each of them cannot hold."""

import re
from collections.abc import Callable
from typing import NamedTuple

from ihs.formats.csv_files import write_instance_csv
from ihs.formats.fjs import write_fjs
from ihs.formats.instance_json import instance_document
from ihs.formats.json_values import dump_json
from ihs.formats.project_file import FORMAT as PROJECT
from ihs.formats.project_file import project_bytes
from ihs.formats.shop_workbook import write_shop_workbook
from ihs.model.instance import Instance
from ihs.model.limits import MAX_FILE_BYTES, LimitError
from ihs.model.wording import is_weighted


class ShopFormat(NamedTuple):
    title: str
    content: Callable[[Instance], bytes]
    cannot_hold: tuple[str, ...] = ()

    def write(self, instance: Instance) -> bytes:
        """A file that could not be opened again is refused."""
        if len(content := self.content(instance)) > MAX_FILE_BYTES:
            raise LimitError(
                f"As {self.title}, this shop is larger than {MAX_FILE_BYTES >> 20} MB, and could "
                "not be opened again. Save it as JSON."
            )
        return content


def _json(instance: Instance) -> bytes:
    """A shop that is too large for plain JSON becomes a project in gzip, which opens alike."""
    document = instance_document(instance)
    if len(content := dump_json(document)) <= MAX_FILE_BYTES:
        return content
    return project_bytes({"format": PROJECT, "version": document["version"], "shop": document})


_LEFT_OUT, _HISTORY = "list of what is left out", "history of finished orders"
_CONSTRAINTS = (
    "downtime", "pins", "the time now", "removed machines", "clock", "shifts", "holidays",
    "overtime", "changeovers", "weights", "quantities", "labels", "operation names", "set-ups",
    "families", "waits", _LEFT_OUT, _HISTORY,
)  # fmt: skip
SHOP_FORMATS = {
    "json": ShopFormat("JSON", _json),
    "xlsx": ShopFormat("Excel", write_shop_workbook, (_HISTORY,)),
    "csv": ShopFormat("CSV", write_instance_csv, (*_CONSTRAINTS, "blanks around names")),
    "fjs": ShopFormat(
        "FJSP text", write_fjs, ("names", "release times", "due dates", *_CONSTRAINTS)
    ),
}


def dropped(instance: Instance, extension: str) -> str | None:
    """Say what this shop loses in a format, if anything."""
    jobs = [job.name for job in instance.jobs]
    details = {key for _, _, operation in instance.operations() for key in operation.details}
    has = {
        "names": any(
            name != f"{prefix}{number}"
            for prefix, names in (("J", jobs), ("M", instance.machines))
            for number, name in enumerate(names, 1)
        ),
        "blanks around names": any(name != name.strip() for name in (*jobs, *instance.machines)),
        "release times": any(job.release for job in instance.jobs),
        "due dates": any(job.due is not None for job in instance.jobs),
        "downtime": bool(instance.downtime),
        "pins": bool(instance.pins),
        "the time now": bool(instance.now),
        "removed machines": bool(instance.removed),
        **{
            part: part in instance.extras
            for part in ("clock", "shifts", "holidays", "overtime", "changeovers")
        },
        "weights": is_weighted(instance),
        "quantities": any(job.quantity is not None for job in instance.jobs),
        "labels": any(job.labels for job in instance.jobs),
        "operation names": "name" in details,
        "set-ups": "setup" in details,
        "families": "family" in details,
        "waits": "wait" in details,
        _LEFT_OUT: bool(instance.left_out),
        _HISTORY: bool(instance.history.jobs),
    }
    shop_format = SHOP_FORMATS[extension]
    lost = [part for part in shop_format.cannot_hold if has[part]]
    return f"{shop_format.title} drops this shop's {', '.join(lost)}." if lost else None


def file_name(name: str, extension: str) -> str:
    """A safe file name from a user's text."""
    stem = re.sub(r"[\W_]+", "-", name).strip("-")[:80]
    return f"{stem or 'shop'}.{extension}"
