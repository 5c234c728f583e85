"""Flexible job-shop scheduling with improved harmony search. All that is public is named here."""

from ihs.api import check, convergence, gantt, read, read_result, search, solve, what_if, write
from ihs.model.clock import Clock
from ihs.model.errors import InputError, InputWarning
from ihs.model.instance import Downtime, Instance, Job, Operation
from ihs.model.result import Result
from ihs.model.rules import Changeover, Overtime, Shift
from ihs.model.schedule import Schedule, Task
from ihs.search.params import Params
from ihs.version import VERSION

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
