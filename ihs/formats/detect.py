"""Tell a file's format by its content, and read it."""

import re
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING, Any

from ihs.formats.encoding import decode
from ihs.formats.foreign_json import read_json
from ihs.formats.json_values import parse_json
from ihs.formats.lines import split_lines
from ihs.formats.reading import Context, Reading
from ihs.formats.tables.choose import NO_LAYOUT, read_sheets, read_table
from ihs.formats.tables.delimited import split_table
from ihs.formats.tables.grid import frame_grid
from ihs.formats.tables.workbook import is_workbook, open_workbook
from ihs.formats.text import is_header, read_text
from ihs.model.errors import InputError, quoted
from ihs.model.instance import Instance
from ihs.model.limits import MAX_FILE_BYTES, MAX_NAME_LENGTH, LimitError

if TYPE_CHECKING:
    import pandas as pd


def shop_name(file_name: str) -> str:
    stem = PureWindowsPath(file_name).stem  # splits at both kinds of slash
    return "".join(filter(str.isprintable, stem)).strip()[:MAX_NAME_LENGTH] or "shop"


def file_bytes(path: Path) -> bytes:
    """A file's content, of which no more is read than it takes to see that it is too long."""
    try:
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"The file {quoted(path.name)} cannot be read: {cause}.") from None


def check_length(data: bytes) -> None:
    if len(data) > MAX_FILE_BYTES:
        raise LimitError(f"The file is larger than {MAX_FILE_BYTES >> 20} MB, the limit.")


def json_in(data: bytes) -> Any:
    """Parse a result, scenario or project file."""
    check_length(data)
    return parse_json(_text_of(data, Context()))


def read_bytes(data: bytes, context: Context) -> Reading:
    """Read a shop. The context keeps the guesses even if the reading fails."""
    check_length(data)
    if is_workbook(data):
        instance, layout = read_sheets(context, open_workbook(data, context))
        return _reading(context, instance, f"Workbook, {layout}")
    return _reading(context, *_read_text(_text_of(data, context), context))


def read_frame(frame: "pd.DataFrame", context: Context) -> Reading:
    instance, layout = read_table(context, frame_grid(frame))
    return _reading(context, instance, f"Data frame, {layout}")


def _reading(context: Context, instance: Instance, format_name: str) -> Reading:
    return Reading(instance, format_name, tuple(context.notes), tuple(context.guesses))


def _text_of(data: bytes, context: Context) -> str:
    text = decode(data, context)
    if not text.strip():
        raise InputError("The file is empty.")
    return text


def _read_text(text: str, context: Context) -> tuple[Instance, str]:
    if re.match(r'\s*(\{|\[\s*([-\[\]{"0-9]|$))', text):
        return read_json(context, parse_json(text))
    top = split_lines(text[:100_000])
    if not (top and is_header(top[0])) and (grid := split_table(text)):
        instance, layout = read_table(context, grid)
        return instance, f"Text, {layout}"
    # A spreadsheet saves lines of numbers with commas or semicolons between them.
    if top and re.fullmatch(r"[0-9]+([,;])[0-9]+(\1[0-9.,]*)*", top[0].tokens[0]):
        text = text.replace(";" if ";" in top[0].tokens[0] else ",", " ")
    lines = split_lines(text)
    if not lines:
        raise InputError("The file is empty, but for comments.")
    if any(line.is_numeric for line in lines[:200]):
        return read_text(context, lines)
    raise InputError(f"Line {lines[0].number}: this is no FJSP text or JSON, and {NO_LAYOUT}")
