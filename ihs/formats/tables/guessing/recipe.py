"""Guess the recipe of some tables."""

from collections.abc import Sequence

from ihs.formats.reading import Context
from ihs.formats.tables.faults import Faults
from ihs.formats.tables.grid import Grid
from ihs.formats.tables.guessing import joins, leftovers, orders, rules, spelling
from ihs.formats.tables.guessing.asking import Asker
from ihs.formats.tables.guessing.draft import Draft
from ihs.formats.tables.guessing.kinds import guess_kinds
from ihs.formats.tables.guessing.not_eligible import guess_mark
from ihs.formats.tables.guessing.operations import ask_about_the_unsure, guess_operations
from ihs.formats.tables.guessing.told import drafts_of
from ihs.formats.tables.guessing.unit import guess_unit
from ihs.formats.tables.recipe import IGNORE, KINDS, Recipe
from ihs.model.errors import listed, quoted


def guess_recipe(grids: Sequence[Grid], context: Context, faults: Faults) -> Recipe:
    """Doubts and remarks go to the context."""
    choices = context.choices
    asker = Asker(context, drafts_of(grids, choices))
    guess_kinds(asker)
    for draft in asker.of_kind("operations"):
        guess_operations(asker, draft)
    routes = asker.of_kind("operations")
    joins.join_orders(asker)
    for draft in routes:
        ask_about_the_unsure(asker, draft)
    machines = joins.used_machines(asker)
    joins.join_machines(asker, machines)
    joins.join_matrices(asker, machines)
    for draft in asker.of_kind(*rules.RULE_KINDS):
        rules.guess_rule_columns(draft, machines)
    for draft in asker.of_kind("orders") + asker.of_kind("operations"):
        orders.guess_order_columns(asker, draft)
    for draft in asker.of_kind("operations"):
        orders.guess_additions(asker, draft)
        orders.guess_piece_times(asker, draft)
    joins.join_families(asker)

    leftovers.settle_sheets(asker, faults)
    for draft in asker.drafts:
        _drop_foreign_roles(asker, draft)
        if draft.kind != IGNORE:
            leftovers.settle_columns(asker, draft, faults)
            spelling.guess_decimals(asker, draft)
    spelling.guess_dates(asker)
    unit, mark = guess_unit(asker), guess_mark(asker)
    sheets = tuple(draft.recipe() for draft in asker.drafts)
    return Recipe(sheets, unit, choices.plan_start, choices.shift, mark, choices.encoding)


def _drop_foreign_roles(asker: Asker, draft: Draft) -> None:
    """A title that the user gave a role may also stand on a sheet that has no such role."""
    roles = KINDS[draft.kind or IGNORE]
    for column in draft.columns:
        if column.role is not None and column.role not in roles:
            if roles and column.is_told:
                asker.context.note(
                    f"{asker.called(draft, column)} cannot be {quoted(column.role)}: a sheet of "
                    f"{draft.kind} has only {listed(roles, 30)}."
                )
            column.role = None
