"""ihs inspect"""

from typing import Annotated

import typer

from ihs.commands import options
from ihs.commands.common import complain, emit
from ihs.commands.reading_flags import with_reading_flags
from ihs.formats.choices import flags
from ihs.formats.inspection import facts_of, recipe_lines, spelled_out
from ihs.formats.reading import Choices, Context, Doubt, Reading, warnings_of
from ihs.formats.recipe_file import recipe_of, write_recipe
from ihs.formats.sources import open_with
from ihs.model.errors import InputError


@with_reading_flags
def inspect(
    file: options.File,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the recipe, for --recipe to take.")
    ] = False,
    *,
    choices: Choices,
) -> None:
    """Show how a file is read, what is in doubt, and the flag that settles each doubt."""
    context = Context(choices=choices, is_reviewed=True)
    reading, errors = None, []
    try:
        reading = open_with(file, context).reading
    except InputError as error:
        if context.tables is None or not context.tables.recipe.sheets:
            raise
        errors = [f"{f.message} {f.advice}".strip() for f in context.tables.faults] or [str(error)]
    if as_json:
        emit(write_recipe(recipe_of(context), reading, context.doubts))
        for warning in warnings_of(context.notes, context.guesses, context.doubts):
            complain(f"Warning: {warning}")
    else:
        _describe(context, reading)
    for message in errors:
        complain(f"Error: {message}")
    raise typer.Exit(2 if errors else 0)


def _describe(context: Context, reading: Reading | None) -> None:
    parts = []
    if reading:
        shop = reading.instance
        facts = ", ".join([shop.size, *facts_of(shop)])
        parts.append([f"{shop.name}: {facts}", reading.format, spelled_out(shop, shop.jobs[0])])
    parts.append(list(recipe_lines(recipe_of(context))))
    parts += map(_question, context.doubts)
    parts.append([f"Note: {note}" for note in warnings_of(context.notes, context.guesses, ())])
    print("\n\n".join("\n".join(lines) for lines in parts if lines))


def _question(doubt: Doubt) -> list[str]:
    return [doubt.question] + [
        f"  {flags(answer.settings)}: {answer.words}" + " (assumed)" * (number == 0)
        for number, answer in enumerate(doubt.answers)
    ]
