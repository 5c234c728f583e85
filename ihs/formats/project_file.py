"""The outside of a project file, "ihs-project": JSON, perhaps in gzip."""

import gzip
import re
import zlib

from ihs.formats.detect import check_length
from ihs.formats.json_values import Fields, check_format, dump_json, parse_json
from ihs.model.errors import InputError
from ihs.model.limits import MAX_FILE_BYTES, MAX_UNPACKED_BYTES, LimitError

FORMAT = "ihs-project"
_GZIP_MARK = b"\x1f\x8b"
_QUICK_THEN_SMALLEST = (3, 9)
_DECLARATION = re.compile(rb'[{,]\s*"format"\s*:\s*"ihs-project"')


def is_project(data: bytes) -> bool:
    return data.startswith(_GZIP_MARK) or bool(_DECLARATION.search(data))


def project_bytes(document: Fields) -> bytes:
    """JSON, compressed only if it would otherwise be too large to upload."""
    content = dump_json(document)
    return content if len(content) <= MAX_FILE_BYTES else deflated(content)


def deflated(content: bytes) -> bytes:
    """A project's JSON in gzip. What `project_fields` would refuse to read is refused here."""
    if len(content) <= MAX_UNPACKED_BYTES:
        for level in _QUICK_THEN_SMALLEST:
            if len(packed := gzip.compress(content, level, mtime=0)) <= MAX_FILE_BYTES:
                return packed
    raise LimitError(
        f"A project may have {MAX_FILE_BYTES >> 20} MB, or {MAX_UNPACKED_BYTES >> 20} MB unpacked, "
        "and this one is larger. Remove scenarios, or download the shop and its schedule alone."
    )


def project_fields(data: bytes) -> Fields:
    check_length(data)
    if data.startswith(_GZIP_MARK):
        data = inflated(data, MAX_UNPACKED_BYTES)
    return check_project(parse_json(data.decode("utf-8-sig", errors="replace")))


def check_project(document: object) -> Fields:
    return check_format(document, FORMAT, newest=3)


def inflated(data: bytes, most_bytes: int) -> bytes:
    """Unpack zlib or gzip data, but never more than so many bytes of it."""
    unpacker = zlib.decompressobj(32 + zlib.MAX_WBITS)
    try:
        content = unpacker.decompress(data, most_bytes + 1)
    except zlib.error:
        raise InputError("It is damaged.") from None
    if len(content) > most_bytes:
        raise InputError(f"It unpacks to more than {most_bytes >> 20} MB, the limit.")
    if not unpacker.eof:
        raise InputError("It is cut short.")
    return content
