"""Flexible job-shop scheduling with improved harmony search. All that is public is named here."""

from ihs.api import read, search, solve, what_if
from ihs.model.checker import check
from ihs.model.errors import InputError, InputWarning
from ihs.model.instance import Downtime, Instance, Job
from ihs.model.result import Result
from ihs.model.schedule import Schedule, Task
from ihs.search.params import Params

__all__ = [
    "Downtime",
    "InputError",
    "InputWarning",
    "Instance",
    "Job",
    "Params",
    "Result",
    "Schedule",
    "Task",
    "check",
    "read",
    "search",
    "solve",
    "what_if",
]
