"""Read tables: guess their recipe, and build the shop from it."""

from collections.abc import Sequence

from ihs.formats.reading import Context, Tables
from ihs.formats.tables.building.shop import build
from ihs.formats.tables.grid import Grid
from ihs.formats.tables.guessing.recipe import guess_recipe
from ihs.formats.tables.old_start import check_start
from ihs.formats.tables.recipe import IGNORE, Recipe
from ihs.formats.tables.unused import name_unused
from ihs.model.errors import InputError
from ihs.model.instance import Instance

_UNKNOWN = "The table has no known layout: its titles do not say what the columns hold."
_LAYOUT_WORDS = {
    "flow": "flow shop",
    "stages": "flow shop",
    "steps": "a row a job",
    "matrix": "sheets of machines and times",
}


def read_tables(context: Context, grids: Sequence[Grid]) -> tuple[Instance, str]:
    """The shop, and a few words on its layout."""
    tables = context.tables = Tables(grids)
    tables.recipe = guess_recipe(grids, context, tables.faults)
    name_unused(tables, context)
    instance = build(tables, context)
    check_start(tables, context)
    unsettled = [doubt.warning for doubt in context.doubts if doubt.needs_answer]
    if unsettled and not context.is_reviewed:
        raise InputError("\n".join([_UNKNOWN, *unsettled]))
    return instance, _in_words(tables.recipe)


def _in_words(recipe: Recipe) -> str:
    layout = next(sheet.layout for sheet in recipe.sheets if sheet.kind == "operations")
    kinds = dict.fromkeys(sheet.kind for sheet in recipe.sheets)
    others = [kind for kind in kinds if kind not in ("operations", "plan", IGNORE)]
    words = _LAYOUT_WORDS.get(layout or "", f"{layout} table")
    return f"{words}, with {', '.join(others)}" if others else words
