"""A visit's history: the states that it went through, of which the last is on the screen."""

from collections.abc import Callable
from dataclasses import replace

from ihs.dashboard.visit.state import State, new_id

MOST_UNDOS = 50
_MOST_SHELVED = 6


class History:
    """A step adds a state and Undo removes one, so Undo always goes exactly one step back."""

    def __init__(self, first: State) -> None:
        self._states = [first]
        #: Versions that were undone, or are too far back, for a shop that is opened again.
        self._shelved: list[State] = []

    @property
    def current(self) -> State:
        return self._states[-1]

    @property
    def can_undo(self) -> bool:
        return len(self._states) > 1

    @property
    def states(self) -> list[State]:
        """All that it holds, the current one first."""
        return [*reversed(self._states), *self._shelved]

    def latest(self, is_wanted: Callable[[State], bool]) -> State | None:
        return next(filter(is_wanted, self.states), None)

    def push(self, state: State) -> None:
        self._states.append(replace(state, step=new_id()))
        if len(self._states) > MOST_UNDOS + 1:
            self._shelve(self._states.pop(0))
        self._shelved = [old for old in self._shelved if old.version != state.version]

    def undo(self) -> None:
        if self.can_undo:
            self._shelve(self._states.pop())

    def drop_previous(self) -> None:
        """Let the current state take the place of the one before it."""
        del self._states[-2]

    def amend(self, change: Callable[[State], State]) -> None:
        """Change the current state, with no step."""
        self._states[-1] = change(self.current)

    def amend_all(self, change: Callable[[State], State]) -> None:
        """Change every state, for what Undo must not take away."""
        self._states = list(map(change, self._states))
        self._shelved = list(map(change, self._shelved))

    def _shelve(self, state: State) -> None:
        if state.is_blank or any(other.version == state.version for other in self._states):
            return
        shelved = [state, *self._shelved]
        if len(shelved) > _MOST_SHELVED:
            # Many versions of one shop must not push out the only one of another.
            families = [other.family for other in shelved]
            repeats = [place for place, own in enumerate(families) if own in families[:place]]
            del shelved[repeats[-1] if repeats else -1]
        self._shelved = shelved
