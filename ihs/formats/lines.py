"""Text made of numbers, as numbered lines of tokens without its comments."""

import re
from typing import NamedTuple

from ihs.formats.numerals import Numerals, is_number
from ihs.formats.reading import Context
from ihs.model.errors import InputError, quoted
from ihs.model.times import Time

_COMMENT = re.compile(r"(#|%|//).*")


class Line(NamedTuple):
    number: int
    tokens: list[str]

    @property
    def is_numeric(self) -> bool:
        return all(map(is_number, self.tokens))


def split_lines(text: str) -> list[Line]:
    lines = enumerate(_COMMENT.sub("", text).split("\n"), 1)
    return [Line(number, tokens) for number, line in lines if (tokens := line.split())]


class Tokens:
    """Converts the tokens of one file. Most repeat, so each is converted once."""

    def __init__(self, context: Context, lines: list[Line]) -> None:
        self._context = context
        self._numerals = Numerals(context, lambda: (t for line in lines for t in line.tokens))
        self._times: dict[str, Time] = {}

    def time(self, token: str) -> Time:
        if token not in self._times:
            self._times[token] = self._context.time(self._numerals.read(token))
        return self._times[token]

    @staticmethod
    def whole(token: str, what: str) -> int:
        if token.isdecimal() and len(token) < 16:
            return int(token)
        if match := re.fullmatch(r"\+?([0-9]{1,15})([.,]0{1,2})?", token):
            return int(match[1])
        raise InputError(f"{what} must be a whole number from 0, not {quoted(token)}.")
