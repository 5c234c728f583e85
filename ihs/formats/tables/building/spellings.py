"""The names of one kind of thing, across all the sheets of a shop."""

import unicodedata
from collections.abc import Iterable

from ihs.formats.tables.building.sheet import Shared
from ihs.formats.tables.names import is_escaped, lookalikes, loose_key, proper_names, unescaped
from ihs.formats.tables.own_workbook import unprotected
from ihs.model.errors import listed


class Spellings:
    """Composed, decomposed and full-width letters spell one name. It goes by a key."""

    def __init__(self, shared: Shared, kind: str) -> None:
        self._shared, self._kind = shared, kind
        self._keys: dict[str, str] = {}
        self._shown: dict[str, str] = {}
        self._loose: dict[str, str] = {}

    def _key_of(self, text: str) -> str:
        if self._shared.is_exact and (texts := unprotected(text)):
            return texts[0]
        return unescaped(text) if is_escaped(text) else unicodedata.normalize("NFKC", text)

    def add(self, text: str) -> str:
        if (key := self._keys.get(text)) is None:
            key = self._keys[text] = self._key_of(text)
            if key not in self._shown or text == key:
                self._shown[key] = text
            self._loose.setdefault(loose_key(key), key)
        return key

    @property
    def keys(self) -> list[str]:
        return list(self._shown)

    def known(self, text: str) -> str | None:
        """The key of a text that was added just so."""
        return self._keys.get(text)

    def written(self, key: str) -> str:
        return self._shown[key]

    def find(self, text: str) -> str | None:
        """Another sheet may spell it in another case, or with other blanks."""
        key = self._key_of(text)
        if key in self._shown:
            return key
        is_literal = self._shared.is_exact and unprotected(text)
        return None if is_literal else self._loose.get(loose_key(key))

    def shown(self, key: str) -> str:
        return plain(self._shared, self._shown.get(key, key))

    def names(self, keys: Iterable[str], prefix: str | None = None) -> dict[str, str]:
        """With a prefix, names that only count become J1, J2 or M1, M2."""
        written = {key: self._shown.get(key, key) for key in keys}
        if not self._shared.is_exact and (alike := lookalikes(written.values())):
            self._shared.context.note(
                f"These were read as different {self._kind}: {listed(alike)}."
            )
        if self._shared.is_exact or prefix is None:
            return {key: self.shown(key) for key in written}
        proper = proper_names(written.values(), prefix)
        return {key: proper[text] for key, text in written.items()}


def plain(shared: Shared, text: str) -> str:
    """Without the quotes or the apostrophe that protect it."""
    texts = unprotected(text) if shared.is_exact else None
    return texts[0] if texts else unescaped(text)
