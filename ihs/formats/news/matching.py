"""Find a shop's jobs and machines by the names that a later file gives them."""

from collections.abc import Iterable

from ihs.formats.tables.names import loose_key


class Names:
    """A spreadsheet may change a name's case and leading zeros, and 1 was read as J1 or M1."""

    def __init__(self, names: Iterable[str], prefix: str) -> None:
        self._exact, self._prefix = set(names), prefix
        self._loose: dict[str, str | None] = {}
        for name in self._exact:
            key = loose_key(name)
            self._loose[key] = None if key in self._loose else name

    def find(self, text: str) -> str | None:
        if text in self._exact:
            return text
        key = loose_key(text)
        bare = key.removeprefix(self._prefix.casefold())
        spellings = [key, *((bare, self._prefix.casefold() + bare) if bare.isdecimal() else ())]
        return next(filter(None, map(self._loose.get, spellings)), None)
