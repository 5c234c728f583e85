"""The input and output that commands share."""

import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

from ihs.formats.detect import file_bytes, json_in
from ihs.formats.reading import Choices
from ihs.formats.result_json import result_from
from ihs.formats.sources import Source, open_path
from ihs.model.errors import at, listed
from ihs.model.goals import goal_for, goal_warning
from ihs.model.instance import Instance
from ihs.model.limits import MAX_RESULT_BYTES
from ihs.model.result import Result
from ihs.search.methods import method_named
from ihs.search.params import Params


def complain(message: str) -> None:
    with suppress(OSError):  # nobody is listening, which must not end the work
        print(message, file=sys.stderr)


def emit(content: bytes) -> None:
    """Print a file as it is, whatever the console's encoding."""
    sys.stdout.flush()
    sys.stdout.buffer.write(content)


def open_shop(name: str, choices: Choices) -> Source:
    """Open a shop and pass on any warnings."""
    source = open_path(name, choices)
    for warning in source.reading.warnings:
        complain(f"Warning: {warning}")
    return source


def pursued(instance: Instance, goal: str) -> str:
    """The goal that the shop allows, with a warning if that is another."""
    if warning := goal_warning(instance, goal):
        complain(f"Warning: {warning}")
    return goal_for(instance, goal)


def params_from(methods: Sequence[str], **flags: Any) -> Params:
    """The settings that were given. One that no method heeds gets a warning."""
    given = {name: value for name, value in flags.items() if value is not None}
    params = Params(**given)
    heeded = {name for method in methods for name in method_named(method).heeded(params)}
    for name, value in given.items():
        if name not in heeded:
            flag = ("no_" + name if value is False else name).replace("_", "-")
            complain(f"Warning: --{flag} does not apply to {listed(methods)}.")
    return params


def open_result(path: Path) -> tuple[Result, object]:
    """A result file's content, and the makespan that it claims."""
    data = file_bytes(path, MAX_RESULT_BYTES)
    with at(path.name):
        document = json_in(data, MAX_RESULT_BYTES)
        return result_from(document), document.get("makespan")


@contextmanager
def progress_bar(text: str) -> Iterator[Callable[[float, str], None]]:
    """A bar on a terminal, and nothing anywhere else."""
    columns = BarColumn(), TaskProgressColumn(), TextColumn("{task.description}", markup=False)
    hidden = not sys.stderr.isatty()
    with Progress(*columns, console=Console(stderr=True), transient=True, disable=hidden) as bar:
        task = bar.add_task(text, total=1)
        yield lambda fraction, news: bar.update(task, completed=fraction, description=news)


@contextmanager
def on_interrupt(action: Callable[[], None]) -> Iterator[None]:
    """Let the first Ctrl-C do this. A second one ends the program."""

    def handle(*_: object) -> None:
        signal.signal(signal.SIGINT, previous)
        action()

    previous = signal.signal(signal.SIGINT, handle)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
