"""Numbers as people write them: with a decimal point or comma, and with thousands grouped."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import cached_property

from ihs.formats.reading import Context, Guess
from ihs.model.errors import InputError, quoted

_PLAIN = re.compile(r"[+-]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]{1,3})?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([ ,.'’])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]+)?")
_AMBIGUOUS = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_DECIMAL = re.compile(r"[0-9]+([.,])[0-9]+")


def _plain_form(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFKC", text).replace("−", "-")


def is_number(text: str) -> bool:
    text = _plain_form(text)
    return bool(_PLAIN.fullmatch(text) or _GROUPED.fullmatch(text))


def is_ambiguous(text: str) -> bool:
    """Whether its mark may be a decimal one or group thousands."""
    return bool(_AMBIGUOUS.fullmatch(_plain_form(text)))


def shown_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark of the first number that leaves no doubt."""
    clear = (_DECIMAL.fullmatch(text) for text in texts if not _AMBIGUOUS.fullmatch(text))
    return next((number[1] for number in clear if number), None)


class Numerals:
    """Reads the numbers of one file. What 1,250 means is judged by the file's other numbers."""

    def __init__(
        self, context: Context, texts: Callable[[], Iterable[str]], usual_mark: str = "."
    ) -> None:
        self._context, self._texts, self._usual_mark = context, texts, usual_mark

    def read(self, text: str) -> float:
        plain = _plain_form(text)
        if ambiguous := _AMBIGUOUS.fullmatch(plain):
            return self._resolve(plain, ambiguous[1])
        if grouped := _GROUPED.fullmatch(plain):
            return float(plain.replace(grouped[1], "").replace(",", "."))
        if _PLAIN.fullmatch(plain):
            return float(plain.replace(",", "."))
        raise InputError(f"{quoted(text)} is not a number.")

    def _resolve(self, text: str, mark: str) -> float:
        value = float(text.replace(mark, "." if mark == self.decimal_mark else ""))
        is_doubtful = "," in (mark, self.decimal_mark, self._usual_mark)
        if is_doubtful and all(guess.choice != "decimal" for guess in self._context.guesses):
            taken = "comma" if self.decimal_mark == "," else "point"
            self._context.guess(
                Guess("decimal", taken, ("point", "comma")),
                f"The decimal mark was taken to be a {taken}: {quoted(text)} is {value:g}.",
            )
        return value

    @cached_property
    def decimal_mark(self) -> str:
        if chosen := self._context.choices.decimal:
            return "," if chosen == "comma" else "."
        return shown_mark(self._texts()) or self._usual_mark
