"""Bytes to text, in the encodings that editors and spreadsheets save."""

import codecs
import re

import charset_normalizer

from ihs.formats.reading import Context, Guess
from ihs.model.errors import InputError, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("windows-1252", "gbk", "windows-1250", "windows-1251", "big5", "shift_jis")
_SAMPLE_BYTES = 20_000


def decode(data: bytes, context: Context) -> str:
    """Decode a file, with line ends made plain newlines."""
    encoding = _marked_encoding(data)
    if encoding is None:
        encoding = context.choices.encoding or _likely_encoding(data)
        if encoding != "utf-8":
            context.guess(
                Guess("encoding", encoding, tuple(dict.fromkeys([encoding, *_CODE_PAGES]))),
                f"The file is not UTF-8 and was read as {encoding}. Check the names.",
            )
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        cause = "is cut short" if error.end >= len(data) else f"is not {encoding} text"
        raise InputError(f"Line {line}: the file {cause}.") from None
    except (LookupError, ValueError):
        raise InputError(f"There is no text encoding {quoted(encoding)}.") from None
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if control := re.search(r"[\x00-\x08\x0e-\x1f]", text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"Line {line}: the file holds binary data, not text or a spreadsheet.")
    return text


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE_BYTES]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 8 + 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _likely_encoding(data: bytes) -> str:
    try:
        data.decode()
    except UnicodeDecodeError as error:
        if error.end >= len(data) and not data[: error.start].isascii():
            return "utf-8"  # cut within its last character
    else:
        return "utf-8"
    # A table has too few words for statistics, so the two usual cases are told by their shape.
    lines = [line for line in data.splitlines() if not line.isascii()]
    sample = b"\n".join(lines[:200])
    high = len(re.findall(rb"[\x80-\xff]", sample))
    chinese = re.findall(rb"(?:[\xb0-\xd7][\xa1-\xfe])+(?![a-z]{2})", sample)
    if sum(map(len, chinese)) > high / 2 and _decodes(data, "gbk"):
        return "gbk"
    if not re.search(rb"[\x80-\xff]{4}", sample) and _decodes(data, "windows-1252"):
        return "windows-1252"
    best = charset_normalizer.from_bytes(sample, cp_isolation=list(_CODE_PAGES)).best()
    return best.encoding if best else "windows-1252"


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
