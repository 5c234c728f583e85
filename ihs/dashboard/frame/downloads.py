"""Downloads of files that hold what the visitor has typed.

On a click the browser asks for the file first, and only then sends a value that was typed with no
Enter. So the click also starts a script run, which makes the file, and the download waits for it.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from threading import Condition
from time import monotonic

import streamlit as st
from streamlit import runtime

from ihs.dashboard.frame.widgets import literal
from ihs.formats.shop_files import file_name
from ihs.model.errors import InputError

#: The download's thread may start this much later than the script run of the same click ends.
_LAG_SECONDS = 0.2
_PATIENCE_SECONDS = 60.0
#: How long a file waits for the browser to fetch it.
_HOLD_SECONDS = 30.0
_MIME = "application/json"


@dataclass
class _LatestFile:
    """It passes from the script's thread to the download's."""

    make: Callable[[], bytes]
    is_asked_for: bool = False
    _content: bytes | InputError | None = None
    _made_at: float = 0.0
    _changed: Condition = field(default_factory=Condition)

    def ask(self) -> None:
        self.is_asked_for = True

    def offer(self) -> InputError | None:
        content: bytes | InputError
        try:
            content = self.make()
        except InputError as error:
            content = error
        with self._changed:
            self._content, self._made_at, self.is_asked_for = content, monotonic(), False
            self._changed.notify_all()
        return content if isinstance(content, InputError) else None

    def hold(self, label: str, name: str) -> None:
        """Streamlit deletes a download's file after two script runs, unless the page uses it."""
        if monotonic() > self._made_at + _HOLD_SECONDS:
            self._content = None
        if isinstance(self._content, bytes) and runtime.exists():
            files = runtime.get_instance().media_file_mgr
            files.add(self._content, _MIME, label, name, is_for_static_download=True)

    def fetch(self) -> bytes:
        """If the page is left before that run, the file is made from the last one's values."""
        since = monotonic() - _LAG_SECONDS
        with self._changed:
            is_fresh = self._changed.wait_for(
                lambda: self._content is not None and self._made_at >= since, _PATIENCE_SECONDS
            )
            content = self._content if is_fresh else None
        if isinstance(content, InputError):
            raise content
        return content or self.make()


def latest_download(
    label: str, make: Callable[[], bytes], name: str, is_quiet: bool = False
) -> None:
    """A button for a JSON file. `name` must not depend on what is typed."""
    files: dict[str, _LatestFile] = st.session_state.setdefault("latest_files", {})
    file = files.setdefault(label, _LatestFile(make))
    file.make = make
    refusal = file.offer() if file.is_asked_for else None
    full_name = file_name(name, "json")
    file.hold(label, full_name)
    st.download_button(
        label,
        file.fetch,
        full_name,
        _MIME,
        key=f"download_{label}",
        on_click=file.ask,
        icon=None if is_quiet else ":material/download:",
        type="tertiary" if is_quiet else "secondary",
    )
    if refusal:
        st.error(literal(refusal), icon=":material/error:")
