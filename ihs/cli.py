"""The command line. Results go to standard output, and all else to standard error."""

import io
import os
import sys
from typing import Annotated

import typer

from ihs.commands.bench import bench
from ihs.commands.common import complain
from ihs.commands.files import check, convert, library
from ihs.commands.inspection import inspect
from ihs.commands.serve import serve
from ihs.commands.solve import solve
from ihs.commands.update import update
from ihs.commands.what_if import what_if
from ihs.model.errors import InputError
from ihs.version import VERSION

app = typer.Typer(
    help="Solve flexible job shops with improved harmony search.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.command("app")(serve)
for command in (solve, inspect, check, convert, what_if, update, bench, library):
    app.command()(command)


def _show_version(is_asked: bool) -> None:
    if is_asked:
        print(f"ihs {VERSION}")
        raise typer.Exit


@app.callback()
def _flags(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_show_version)
    ] = False,
) -> None:
    """Flags that come before any command."""


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # names that a console cannot show
    try:
        try:
            app()
        except InputError as error:
            complain(f"Error: {error}")
            sys.exit(2)
        finally:
            sys.stdout.flush()
    except OSError as error:
        # Python would try to flush again as it ends.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            sys.exit(1)
        complain(f"Error: {error}")
        sys.exit(2)
