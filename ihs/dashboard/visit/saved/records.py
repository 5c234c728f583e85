"""What the browser keeps: records, each with a line for the list. All of it is untrusted."""

import base64
import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, count
from typing import Any, NamedTuple

from ihs.formats.choices import File
from ihs.formats.json_values import (
    Fields,
    as_object,
    as_text,
    check_format,
    list_field,
    parse_json,
    text_field,
)
from ihs.formats.project_file import deflated, inflated
from ihs.formats.recipe_file import read_recipe
from ihs.formats.samples import SAMPLES
from ihs.formats.tables.recipe import Recipe, recipe_document
from ihs.model.errors import InputError
from ihs.model.limits import MAX_FILE_BYTES, MAX_FILES, MAX_UNPACKED_BYTES, LimitError
from ihs.studies.project import Gate, Project, project_document, project_from

#: The kinds of record. That of a shop is blank, as in the first version of saved work.
SHOP, EXPERIMENT, RECIPES = "", "experiment", "recipes"
CHANGED_SINCE = "changed_since_tables"
#: In characters, as a file of the largest size has in base 64.
MAX_CONTENT = MAX_FILE_BYTES * 4 // 3 + 4
#: Uploaded tables up to this size are kept too, so that their reading can still be corrected.
_MOST_TABLE_BYTES = 2**20
_MOST_LINES, _MOST_LETTERS = 200, 200
_RECIPES_FORMAT = "ihs-recipes"


class Line(NamedTuple):
    id: str
    name: str
    family: str
    digest: str
    #: When it was written, in milliseconds and in words.
    at: float
    when: str
    kind: str = SHOP
    #: What sets it apart from other versions of its shop.
    about: str = ""


def lines_from(given: Any) -> list[Line]:
    """The newest first."""
    lines = []
    for item in given[:_MOST_LINES] if isinstance(given, list) else ():
        if isinstance(item, dict) and isinstance(item.get("id"), str):
            keys = ("name", "family", "digest", "when", "kind", "about")
            kept = {key: _printable(item.get(key)) for key in keys}
            at = item["at"] if type(item.get("at")) in (int, float) else 0
            lines.append(Line(item["id"], at=at, **kept | {"name": kept["name"] or "Saved work"}))
    return sorted(lines, key=lambda line: -line.at)


def titles_of(lines: Sequence[Line], open_id: str | None) -> dict[str, str]:
    """By id. No two are alike, since a box to choose from tells its options by their text."""
    titles: dict[str, str] = {}
    for line in sorted(lines, key=lambda line: line.at):
        parts = line.name, line.when, line.about, "open now" if line.id == open_id else ""
        title, taken = ", ".join(filter(None, parts)), set(titles.values())
        numbered = (f"{title} ({number})" for number in count(2))
        titles[line.id] = next(own for own in chain([title], numbered) if own not in taken)
    return dict(reversed(titles.items()))


def _printable(text: object) -> str:
    return "".join(filter(str.isprintable, text[:_MOST_LETTERS])) if isinstance(text, str) else ""


def packed(project: Project, files: Sequence[File], is_changed: bool = False) -> str:
    """`is_changed` says that the files no longer give this very shop."""
    reading = project.source.reading
    document = project_document(project, by_name=project.source.public_name in SAMPLES)
    document["origin"] = reading.format
    if reading.notes:
        document["notes"] = list(reading.notes)
    tables = {file.name: file.data for file in files if isinstance(file.data, bytes)}
    if len(tables) <= MAX_FILES and sum(map(len, tables.values())) <= _MOST_TABLE_BYTES:
        items = [{"name": name, "data": _text(data)} for name, data in tables.items()]
        with suppress(LimitError):  # the work may still fit without them
            return content_of(document | {"tables": items, CHANGED_SINCE: is_changed})
    return content_of(document)


def unpacked(content: Any, gate: Gate) -> tuple[Project, list[File]]:
    """From a record's content, or from the document in that."""
    fields = content if isinstance(content, dict) else document_in(content)
    project = project_from(fields, gate)
    tables = [as_object(item, "A table") for item in list_field(fields, "tables", optional=True)]
    files = [
        File(_printable(text_field(t, "name")), _bytes(t.get("data"))) for t in tables[:MAX_FILES]
    ]
    reading = replace(
        project.source.reading,
        format=_printable(fields.get("origin")) or project.source.reading.format,
        notes=tuple(as_text(note, "A note") for note in list_field(fields, "notes", optional=True)),
    )
    return project._replace(source=replace(project.source, reading=reading)), files


def packed_recipes(recipes: Sequence[Recipe]) -> str:
    documents = list(map(recipe_document, recipes))
    return content_of({"format": _RECIPES_FORMAT, "version": 1, "recipes": documents})


def unpacked_recipes(content: Any) -> list[Recipe]:
    fields = check_format(document_in(content), _RECIPES_FORMAT)
    return [read_recipe(as_object(item, "A recipe")) for item in list_field(fields, "recipes")]


def content_of(document: Fields) -> str:
    """JSON in gzip in base 64. What `document_in` would refuse for its size is refused here."""
    return _text(deflated(json.dumps(document, separators=(",", ":")).encode()))


def document_in(content: Any) -> Fields:
    """The browser sends True in place of content that is too long."""
    if content is True or (isinstance(content, str) and len(content) > MAX_CONTENT):
        raise InputError(f"It is larger than {MAX_FILE_BYTES >> 20} MB, the limit.")
    text = inflated(_bytes(content), MAX_UNPACKED_BYTES).decode(errors="replace")
    return as_object(parse_json(text), "It")


def _text(data: bytes) -> str:
    return base64.b64encode(data).decode()


def _bytes(text: Any) -> bytes:
    try:
        return base64.b64decode(text, validate=True)
    except (TypeError, ValueError):
        raise InputError("It is damaged.") from None
