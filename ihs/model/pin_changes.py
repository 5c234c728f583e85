"""The pins of work that has not begun, while a scenario changes a shop.

They give way to reports from the floor. Reports that follow each other count together, since one
may correct another. A pin that is set after them is refused if it clashes, like any other.
"""

from collections.abc import Callable
from contextlib import suppress

from ihs.model.errors import InputError
from ihs.model.instance import OperationKey, Pin
from ihs.model.pins import PinClash


class OpenPins:
    def __init__(self) -> None:
        self.by_key: dict[OperationKey, Pin] = {}
        self.lifted: list[Pin] = []
        #: Those that were there before the latest reports. None unless reports are coming in.
        self._yielding: set[OperationKey] | None = None

    def put(self, pin: Pin) -> None:
        self.by_key[pin.job, pin.operation] = pin

    def drop(self, key: OperationKey) -> Pin | None:
        if self._yielding:
            self._yielding.discard(key)
        return self.by_key.pop(key, None)

    def lift(self, key: OperationKey) -> None:
        if (pin := self.drop(key)) and pin.start is not None:
            self.lifted.append(pin)

    def begin_reports(self) -> None:
        if self._yielding is None:
            self._yielding = {key for key, pin in self.by_key.items() if pin.start is not None}

    def end_reports(self, build_shop: Callable[[], object]) -> None:
        """Lift pins until the shop can be built."""
        with suppress(InputError):  # other faults are judged at the end
            while self._yielding:
                try:
                    build_shop()
                    break
                except PinClash as clash:
                    if not (keys := [key for key in clash.keys if key in self._yielding]):
                        break
                    self.lift(keys[0])
        self._yielding = None
