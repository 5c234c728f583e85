"""What the browser keeps: project files, each with a line for the list. All of it is untrusted."""

import base64
import gzip
import json
from dataclasses import replace
from typing import Any, NamedTuple

from ihs.formats.choices import File
from ihs.formats.json_values import as_object, list_field, text_field
from ihs.formats.project_file import project_fields
from ihs.formats.samples import SAMPLES
from ihs.model.errors import InputError
from ihs.model.limits import MAX_FILE_BYTES, MAX_FILES, MAX_UNPACKED_BYTES
from ihs.studies.project import Gate, Project, project_document, project_from

#: In characters, as a file of the largest size has in base 64.
MAX_CONTENT = MAX_FILE_BYTES * 4 // 3 + 4
#: Uploaded tables up to this size are kept too, so that their reading can still be corrected.
_MOST_TABLE_BYTES = 2**20
_MOST_LINES, _MOST_LETTERS = 200, 200


class Line(NamedTuple):
    id: str
    name: str
    family: str
    digest: str
    #: When it was written, in milliseconds and in words.
    at: float
    when: str


def lines_from(given: Any) -> list[Line]:
    """The newest first."""
    lines = []
    for item in given[:_MOST_LINES] if isinstance(given, list) else ():
        if isinstance(item, dict) and isinstance(item.get("id"), str):
            texts = {key: item.get(key) for key in ("name", "family", "digest", "when")}
            kept = {key: _printable(text) for key, text in texts.items()}
            at = item["at"] if type(item.get("at")) in (int, float) else 0
            lines.append(Line(item["id"], at=at, **kept | {"name": kept["name"] or "Saved work"}))
    return sorted(lines, key=lambda line: -line.at)


def _printable(text: object) -> str:
    return "".join(filter(str.isprintable, text[:_MOST_LETTERS])) if isinstance(text, str) else ""


def packed(project: Project, files: list[File]) -> str:
    document = project_document(project, by_name=project.source.public_name in SAMPLES)
    document["origin"] = project.source.reading.format
    tables = {file.name: file.data for file in files if isinstance(file.data, bytes)}
    if sum(map(len, tables.values())) <= _MOST_TABLE_BYTES:
        document["tables"] = [{"name": name, "data": _text(data)} for name, data in tables.items()]
    plain = json.dumps(document, separators=(",", ":")).encode()
    content = gzip.compress(plain, 3, mtime=0)
    if len(content) > MAX_FILE_BYTES or len(plain) > MAX_UNPACKED_BYTES:
        raise InputError("it is too large")
    return _text(content)


def unpacked(content: Any, gate: Gate) -> tuple[Project, list[File]]:
    if content is True or (isinstance(content, str) and len(content) > MAX_CONTENT):
        raise InputError(f"It is larger than {MAX_FILE_BYTES >> 20} MB, the limit.")
    fields = project_fields(_bytes(content))
    project = project_from(fields, gate)
    tables = [as_object(item, "A table") for item in list_field(fields, "tables", optional=True)]
    files = [
        File(_printable(text_field(t, "name")), _bytes(t.get("data"))) for t in tables[:MAX_FILES]
    ]
    reading = project.source.reading
    reading = replace(reading, format=_printable(fields.get("origin")) or reading.format)
    return project._replace(source=replace(project.source, reading=reading)), files


def _text(data: bytes) -> str:
    return base64.b64encode(data).decode()


def _bytes(text: Any) -> bytes:
    try:
        return base64.b64decode(text, validate=True)
    except (TypeError, ValueError):
        raise InputError("It is damaged.") from None
