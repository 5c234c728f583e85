"""The command line. Results go to standard output, and all else to standard error."""

import io
import sys

import typer

from ihs.commands.bench import bench
from ihs.commands.common import complain
from ihs.commands.files import check, convert, library
from ihs.commands.serve import serve
from ihs.commands.solve import solve
from ihs.commands.what_if import what_if
from ihs.model.errors import InputError

app = typer.Typer(
    help="Solve flexible job shops with improved harmony search.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.command("app")(serve)
for command in (solve, check, convert, what_if, bench, library):
    app.command()(command)


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # names that a console cannot show
    try:
        app()
    except InputError as error:
        complain(f"Error: {error}")
        sys.exit(2)
