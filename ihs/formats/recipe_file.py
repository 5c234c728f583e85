"""Recipes as files, "ihs-recipe"."""

import re
from collections.abc import Sequence

from ihs.formats.choices import Choices, flags
from ihs.formats.detect import json_in
from ihs.formats.json_values import Fields, dump_json
from ihs.formats.reading import Context, Doubt, Reading
from ihs.formats.tables.recipe import Recipe, recipe_document, recipe_from
from ihs.model.errors import at

_DECLARATION = re.compile(rb'[{,]\s*"format"\s*:\s*"ihs-recipe"')


def is_recipe(data: bytes) -> bool:
    return bool(_DECLARATION.search(data))


def read_recipe(source: bytes | Fields) -> Recipe:
    with at("The recipe"):
        recipe = recipe_from(json_in(source) if isinstance(source, bytes) else source)
        Choices(recipe=recipe)  # checks its unit, start and shifts
        return recipe


def recipe_of(context: Context) -> Recipe:
    """How a file was read, with the guesses that were taken."""
    choices, taken = context.choices, {guess.choice: guess.taken for guess in context.guesses}
    if context.tables:
        return context.tables.recipe
    layout = choices.layout or taken.get("layout")
    return Recipe(
        (), choices.unit, choices.plan_start, choices.shift, None, choices.encoding, layout
    )


def write_recipe(
    recipe: Recipe, reading: Reading | None = None, doubts: Sequence[Doubt] = ()
) -> bytes:
    """The counts and the doubts are for people and scripts, and play no part later."""
    document = recipe_document(recipe)
    if reading:
        shop = reading.instance
        counts = len(shop.jobs), len(shop.machines), shop.operation_count, shop.option_count
        names = "jobs", "machines", "operations", "options"
        document["reading"] = dict(zip(names, counts, strict=True)) | document.get("reading", {})
    if doubts:
        document["doubts"] = [
            {
                "question": doubt.question,
                "answers": {flags(a.settings): a.words for a in doubt.answers},
            }
            for doubt in doubts
        ]
    return dump_json(document)
