"""Parse JSON from a user, and take typed values out of it."""

import json
from collections.abc import Collection
from typing import Any

from ihs.model.errors import InputError, listed, quoted
from ihs.model.limits import MAX_JSON_DEPTH

Fields = dict[str, Any]

_TOO_DEEP = f"The JSON is nested more than {MAX_JSON_DEPTH} deep, the limit."


def parse_json(text: str) -> Any:
    try:
        document = json.loads(text, object_pairs_hook=_without_clashes)
    except json.JSONDecodeError as error:
        at_end = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "is cut short" if at_end else f"is damaged ({error.msg.lower()})"
        raise InputError(f"Line {error.lineno}, column {error.colno}: the JSON {cause}.") from None
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("The JSON holds a number that is thousands of digits long.") from None
    level = [document]
    for _ in range(MAX_JSON_DEPTH):
        level = [
            child
            for parent in level
            if isinstance(parent, dict | list)
            for child in (parent.values() if isinstance(parent, dict) else parent)
            if type(child) in (dict, list)
        ]
    if level:
        raise InputError(_TOO_DEEP)
    return document


def _without_clashes(pairs: list[tuple[str, Any]]) -> Fields:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        for key, value in pairs:
            if fields[key] != value:
                raise InputError(
                    f"The JSON gives {quoted(key)} two different values in one object: "
                    f"{quoted(value)} and {quoted(fields[key])}."
                )
    return fields


def dump_json(document: Fields) -> bytes:
    """Write each item of a top-level list on a line: compact, yet easy to read and to compare."""

    def text(value: Any) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n  " + ",\n  ".join(map(text, value)) + "\n ]"
        return json.dumps(value, ensure_ascii=False)

    fields = ",\n ".join(f"{text(key)}: {text(value)}" for key, value in document.items())
    return f"{{\n {fields}\n}}\n".encode()


def as_object(value: Any, what: str) -> Fields:
    if not isinstance(value, dict):
        raise InputError(f"{what} must be an object in braces, not {quoted(value)}.")
    return value


def as_list(value: Any, what: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{what} must be a list, not {quoted(value)}.")
    return value


def as_text(value: Any, what: str) -> str:
    if not isinstance(value, str) or any("\ud800" <= c <= "\udfff" for c in value):
        raise InputError(f"{what} must be text, not {quoted(value)}.")
    return value


def as_flag(value: Any, what: str) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{what} must be true or false, not {quoted(value)}.")
    return value


def as_whole(value: Any, what: str) -> int:
    if type(value) not in (int, float) or not 0 <= value < 2**63 or value % 1:
        raise InputError(f"{what} must be a whole number from 0, not {quoted(value)}.")
    return int(value)


def required(fields: Fields, key: str) -> Any:
    if key not in fields:
        raise InputError(f"{quoted(key)} is missing.")
    return fields[key]


def text_field(fields: Fields, key: str) -> str:
    return as_text(required(fields, key), quoted(key))


def whole_field(fields: Fields, key: str) -> int:
    return as_whole(required(fields, key), quoted(key))


def list_field(fields: Fields, key: str, optional: bool = False) -> list[Any]:
    if optional and fields.get(key) is None:
        return []
    return as_list(required(fields, key), quoted(key))


def refuse_unknown(fields: Fields, known: Collection[str]) -> None:
    if unknown := [key for key in fields if key not in known]:
        raise InputError(f"{listed(unknown)} is not known here, only {listed(known, 20)}.")


def check_format(document: Any, expected: str, newest: int = 1) -> Fields:
    """Make sure that a document is of one of our formats, in a version that can be read."""
    fields = as_object(document, "The file")
    if fields.get("format") != expected:
        found = quoted(fields["format"]) if "format" in fields else "missing"
        raise InputError(f"This is no {expected} file: its 'format' is {found}.")
    version = as_whole(fields.get("version", 1), "'version'")
    if not 1 <= version <= newest:
        raise InputError(
            f"This {expected} file has version {version}, and this program reads up to version "
            f"{newest}. Update IHS Scheduler."
        )
    return fields
