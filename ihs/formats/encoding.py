"""Bytes to text, in the encodings that editors and spreadsheets save."""

import codecs
import re
import unicodedata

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
_CODE_PAGES = (
    "windows-1252",
    "gbk",
    "windows-1250",
    "windows-1251",
    "cp949",
    "koi8-r",
    "cp866",
    "big5",
    "shift_jis",
)
_CYRILLIC_PAGES = ("windows-1251", "koi8-r", "cp866")
_STRAY = re.compile("[\udc80-\udcff]")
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
        text = _despite_strays(data, context) if encoding == "utf-8" else data.decode(encoding)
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
    if _is_mostly_utf8(data):
        return "utf-8"
    # A table has too few words for statistics, so the usual cases are told by their shape.
    lines = [line for line in data.splitlines() if not line.isascii()]
    sample = b"\n".join(lines[:200])
    high = len(re.findall(rb"[\x80-\xff]", sample))
    if _is_korean(sample) and _decodes(data, "cp949"):
        return "cp949"
    if (page := _cyrillic_page(sample)) and _decodes(data, page):
        return page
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


def _is_mostly_utf8(data: bytes) -> bool:
    """A code page's bytes seldom form letters in UTF-8, and then they fail in runs."""
    text = data.decode(errors="surrogateescape")
    strays = len(_STRAY.findall(text))
    letters = len(re.findall("[\xa0-\u017f\u0391-\u045f\u2010-\u20ff\u3000-\ud7a3]", text))
    return letters >= (strays if not re.search(f"{_STRAY.pattern}{{2}}", text) else 10 * strays)


def _despite_strays(data: bytes, context: Context) -> str:
    """A few bytes that were pasted in from a Western code page spoil only themselves."""
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        is_cut = error.end >= len(data) and error.reason == "unexpected end of data"
        if is_cut or not _is_mostly_utf8(data):
            raise
        line = data.count(b"\n", 0, error.start) + 1
    context.note(f"Line {line} has a byte that is not UTF-8. Check the names there.")
    return _STRAY.sub(
        lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("windows-1252", "replace"),
        data.decode(errors="surrogateescape"),
    )


def _is_korean(sample: bytes) -> bool:
    """Chinese read as Korean gives syllables too, but ones that words hardly use."""
    letters = {c for c in sample.decode("cp949", "replace") if not c.isascii()}
    usual = sum(_is_usual_syllable(letter) for letter in letters)
    return len(letters) > 1 and usual >= 0.85 * len(letters) and all(map(_is_hangul, letters))


def _is_hangul(letter: str) -> bool:
    return "가" <= letter <= "힣" and len(letter.encode("euc-kr")) == 2


def _is_usual_syllable(letter: str) -> bool:
    first, vowel, *last = list(unicodedata.normalize("NFD", letter).ljust(2))
    is_doubled = first in "\u1101\u1104\u1108\u110a\u110d"
    is_plain_end = not last or last[0] in "\u11a8\u11ab\u11af\u11b7\u11b8\u11bc"
    return is_plain_end and not is_doubled and vowel not in "\u1164\u116b\u1170"


def _cyrillic_page(sample: bytes) -> str | None:
    """The page in which whole words are made of the commonest Russian letters."""
    words = set(re.findall(rb"(?<![A-Za-z\x80-\xff])[\x80-\xff]{3,}(?![A-Za-z])", sample))
    if 2 * sum(map(len, words)) < sum(
        len(run) for run in set(re.findall(rb"[\x80-\xff]+", sample))
    ):
        return None

    def fit(page: str) -> float:
        texts = [word.decode(page, "replace") for word in words]
        good = [t for t in texts if re.fullmatch("[А-ЯЁІЇЄ]?[а-яёіїє]+|[А-ЯЁІЇЄ]+", t)]
        common = sum(letter in "оеаинтсрвлкмдп" for text in good for letter in text.lower())
        return common / max(1, sum(map(len, texts)))

    page = max(_CYRILLIC_PAGES, key=fit)
    is_clear = not _decodes(sample, "gbk") or sum(map(len, words)) > 5
    return page if fit(page) >= 0.55 and is_clear else None
