"""Tell a file's format by its content, and read it."""

import re
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING, Any

from ihs.formats import lekin
from ihs.formats.choices import File
from ihs.formats.chosen_clock import with_chosen_clock
from ihs.formats.encoding import decode
from ihs.formats.foreign_json import read_json
from ihs.formats.json_values import parse_json
from ihs.formats.lines import split_lines
from ihs.formats.reading import Context, Reading
from ihs.formats.tables.building.needs import NO_LAYOUT
from ihs.formats.tables.delimited import likely_split, split_table
from ihs.formats.tables.grid import Grid, frame_grid
from ihs.formats.tables.reader import read_tables
from ihs.formats.tables.workbook import is_workbook, open_workbook
from ihs.formats.text import is_header, read_text
from ihs.model.errors import InputError, at, quoted
from ihs.model.instance import Instance
from ihs.model.limits import MAX_FILE_BYTES, MAX_FILES, MAX_NAME_LENGTH, LimitError, check_count
from ihs.model.names import free_name

if TYPE_CHECKING:
    import pandas as pd

_JSON = re.compile(r'\s*(\{|\[\s*([-\[\]{"0-9]|$))')


def shop_name(file_name: str) -> str:
    stem = PureWindowsPath(file_name).stem  # splits at both kinds of slash
    return "".join(filter(str.isprintable, stem)).strip()[:MAX_NAME_LENGTH] or "shop"


def file_bytes(path: Path, most: int = MAX_FILE_BYTES) -> bytes:
    """A file's content, of which no more is read than it takes to see that it is too long."""
    try:
        with path.open("rb") as file:
            return file.read(most + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"The file {quoted(path.name)} cannot be read: {cause}.") from None


def check_length(data: bytes, most: int = MAX_FILE_BYTES) -> None:
    if len(data) > most:
        raise LimitError(f"The file is larger than {most >> 20} MB, the limit.")


def json_in(data: bytes, most: int = MAX_FILE_BYTES) -> Any:
    """Parse a result, scenario or project file."""
    check_length(data, most)
    return parse_json(_text_of(data, Context()))


def read_bytes(data: bytes, context: Context) -> Reading:
    """Read a shop. The context keeps the guesses even if the reading fails."""
    return _read(File(context.file, data), context)


def read_frame(frame: "pd.DataFrame", context: Context) -> Reading:
    return _read(File(context.file, frame), context)


def _read(first: File, context: Context) -> Reading:
    files = distinctly_named([first, *context.choices.with_files])
    if (
        len(files) > 1
        and sum(len(f.data) for f in files if isinstance(f.data, bytes)) > MAX_FILE_BYTES
    ):
        raise LimitError(
            f"The files together are larger than {MAX_FILE_BYTES >> 20} MB, the limit."
        )
    contents = []
    for file in files:
        with at(quoted(file.name)) if len(files) > 1 else nullcontext():
            contents.append(_content(file, context))
    texts = sorted((c for c in contents if isinstance(c, str)), key=lekin.is_machines)
    if texts and (lekin.is_jobs(texts[0]) or lekin.is_machines(texts[0])):
        return _reading(context, _read_lekin(context, texts, len(files)), "LEKIN")
    if len(files) == 1 and texts and (found := _read_other_than_table(texts[0], context)):
        return _reading(context, *found)
    grids = []
    for file, content in zip(files, contents, strict=True):
        with at(quoted(file.name)) if len(files) > 1 else nullcontext():
            own = [_table_in(content)] if isinstance(content, str) else content
        grids += [replace(grid, file=file.name if len(files) > 1 else None) for grid in own]
    instance, layout = read_tables(context, grids)
    kind = "Text" if texts else "Workbook" if isinstance(first.data, bytes) else "Data frame"
    return _reading(
        context, instance, f"{kind if len(files) == 1 else f'{len(files)} files'}, {layout}"
    )


def tables_in(file: File, context: Context) -> list[Grid]:
    """A file's tables, with no thought of what they hold."""
    content = _content(file, context)
    return [_table_in(content)] if isinstance(content, str) else content


def distinctly_named(files: list[File]) -> list[File]:
    check_count(len(files), MAX_FILES, "files")
    named: dict[str, File] = {}
    for file in files:
        name = free_name(file.name, named) if file.name in named else file.name
        named[name] = file._replace(name=name)
    return list(named.values())


def _content(file: File, context: Context) -> str | list[Grid]:
    if not isinstance(file.data, bytes):
        return [frame_grid(file.data)]
    check_length(file.data)
    if is_workbook(file.data):
        return open_workbook(file.data, context)
    return _text_of(file.data, context)


def _read_lekin(context: Context, texts: list[str], count: int) -> Instance:
    kinds = [lekin.is_jobs(texts[0]), *map(lekin.is_machines, texts[1:])]
    if count > 2 or len(texts) < count or not all(kinds):
        raise InputError("A LEKIN shop is one .job file, and perhaps its .mch file with it.")
    return lekin.read_lekin(context, texts[0], texts[1] if count > 1 else None)


def _table_in(text: str) -> Grid:
    if _JSON.match(text):
        raise InputError("it is JSON, and only tables can be read together.")
    grid = split_table(text, likely_split(text))
    if not grid.rows:
        raise InputError("The file is empty.")
    return grid


def _reading(context: Context, instance: Instance, format_name: str) -> Reading:
    if context.tables is None:
        instance = with_chosen_clock(instance, context)
    if context.left_out:
        left_out = dict.fromkeys([*instance.left_out, *context.left_out])
        instance = replace(instance, left_out=list(left_out))
    recipe = context.tables.recipe if context.tables else None
    remarks = tuple(context.notes), tuple(context.guesses), tuple(context.doubts)
    return Reading(instance, format_name, *remarks, recipe)


def _text_of(data: bytes, context: Context) -> str:
    text = decode(data, context)
    if not text.strip():
        raise InputError("The file is empty.")
    return text


def _read_other_than_table(text: str, context: Context) -> tuple[Instance, str] | None:
    if _JSON.match(text):
        return read_json(context, parse_json(text))
    top = split_lines(text[:100_000])
    is_told = bool(context.choices.columns or context.choices.header_row)
    split = None if top and is_header(top[0]) and not is_told else likely_split(text)
    if split and (split.is_sure or is_told):
        return None
    # A spreadsheet saves lines of numbers with commas or semicolons between them.
    if top and re.fullmatch(r"[0-9]+([,;])([0-9]+(\1[0-9.,]*)*)?", top[0].tokens[0]):
        text = text.replace(";" if ";" in top[0].tokens[0] else ",", " ")
    lines = split_lines(text)
    if not lines:
        raise InputError("The file is empty, but for comments.")
    if any(line.is_numeric for line in lines[:200]):
        return read_text(context, lines)
    if split is None:
        raise InputError(f"Line {lines[0].number}: this is no FJSP text or JSON, and {NO_LAYOUT}")
    return None
