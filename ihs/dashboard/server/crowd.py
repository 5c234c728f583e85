"""Who is on the server just now."""

import threading

from ihs.dashboard.server.pool import Visitor

#: Above so many visitors for each core, a newcomer's sliders start at a shorter search.
_ROOMY = 3


class Crowd:
    def __init__(self, cores: int) -> None:
        self._roomy = _ROOMY * cores
        self._visitors: dict[str, Visitor] = {}
        self._lock = threading.Lock()

    def join(self, session: str, visitor: Visitor) -> bool:
        """Say whether the server is crowded."""
        with self._lock:
            present = {key: own for key, own in self._visitors.items() if own.is_present()}
            self._visitors = present | {session: visitor}
            return len(self._visitors) > self._roomy
