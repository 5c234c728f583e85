"""Flexible job-shop scheduling with improved harmony search. All that is public is named here.

The names are imported at their first use. Python runs this file before any line of the command
line's own, which could otherwise not catch a Ctrl-C during the slow imports.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from ihs.version import VERSION

if TYPE_CHECKING:
    from ihs.api import check, convergence, gantt, read, read_result, search, solve, what_if, write
    from ihs.model.clock import Clock
    from ihs.model.errors import InputError, InputWarning
    from ihs.model.instance import Downtime, Instance, Job, Operation
    from ihs.model.result import Result
    from ihs.model.rules import Changeover, Overtime, Shift
    from ihs.model.schedule import Schedule, Task
    from ihs.search.params import Params

__version__ = VERSION

__all__ = [
    "Changeover",
    "Clock",
    "Downtime",
    "InputError",
    "InputWarning",
    "Instance",
    "Job",
    "Operation",
    "Overtime",
    "Params",
    "Result",
    "Schedule",
    "Shift",
    "Task",
    "check",
    "convergence",
    "gantt",
    "read",
    "read_result",
    "search",
    "solve",
    "what_if",
    "write",
]

_NAMES_BY_MODULE = {
    "ihs.api": (
        "check",
        "convergence",
        "gantt",
        "read",
        "read_result",
        "search",
        "solve",
        "what_if",
        "write",
    ),
    "ihs.model.clock": ("Clock",),
    "ihs.model.errors": ("InputError", "InputWarning"),
    "ihs.model.instance": ("Downtime", "Instance", "Job", "Operation"),
    "ihs.model.result": ("Result",),
    "ihs.model.rules": ("Changeover", "Overtime", "Shift"),
    "ihs.model.schedule": ("Schedule", "Task"),
    "ihs.search.params": ("Params",),
}


class _LazyPackage(ModuleType):
    def __getattr__(self, name: str) -> object:
        if not name.startswith("_"):
            for path, names in _NAMES_BY_MODULE.items():
                module = import_module(path)
                for public in names:
                    vars(self).setdefault(public, getattr(module, public))
        return super().__getattribute__(name)

    def __setattr__(self, name: str, value: object) -> None:
        # Importing the package ihs.search must not hide the function of that name.
        if not (name in __all__ and isinstance(value, ModuleType)):
            super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *__all__})


sys.modules[__name__].__class__ = _LazyPackage
