"""The roles that a sheet cannot do without, and how to give it one."""

from ihs.formats.choices import flags
from ihs.formats.tables.building.sheet import Sheet
from ihs.formats.tables.recipe import IGNORE
from ihs.model.errors import listed

NO_LAYOUT = (
    "the table has no known layout. These are read: long (columns Job, Operation, Machine, Time), "
    "wide (Job, Operation, then a column a machine), a row a job, and a sheet of machines beside a "
    "sheet of times. The dashboard's Instance page has a template."
)

_JOB, _TIME = ("job", "part"), ("time", "piece-time")
#: By kind or layout. One of each tuple must be there.
_NEEDS: dict[str, list[tuple[str, ...]]] = {
    "long": [(*_JOB, "step"), ("machine", "group")],
    "wide": [(*_JOB, "step"), _TIME],
    "flow": [_JOB, _TIME],
    "steps": [_JOB, ("machine",)],
    "stages": [("machine",), ("time",)],
    "matrix": [("machine", *_TIME)],
    "orders": [_JOB],
    "machines": [("machine", "group")],
    "shifts": [("from", "days")],
    "holidays": [("date", "from")],
    "downtime": [("from", "date")],
    "overtime": [("from", "date")],
    "changeovers": [("time",)],
    "pins": [("job",), ("step",), ("machine",)],
    "plan": [("setting",), ("value",)],
}
#: Elsewhere a role that two columns have would leave one of them unread.
_MANY = {
    "long": ("machine", *_TIME, "setup"),
    "wide": _TIME,
    "flow": _TIME,
    "steps": ("machine", *_TIME, "setup", "name", "family", "wait"),
    "stages": ("time",),
    "matrix": ("machine", *_TIME),
    "shifts": ("days",),
    "machines": ("days",),
    "changeovers": ("time",),
}


def check_roles(sheet: Sheet, has_pairs: bool) -> None:
    """`has_pairs` is for a column of machines that gives their times too."""
    recipe = sheet.recipe
    form = recipe.layout or "long" if recipe.kind == "operations" else recipe.kind
    needs = _NEEDS[form] + [_TIME] * (form in ("long", "steps") and not has_pairs)
    missing = [roles[0] for roles in needs if not any(map(sheet.columns, roles))]
    spare = [column.title for column in recipe.columns if column.role in (IGNORE, "label")]
    if missing:
        cause = f"no column is known to hold the {' or the '.join(map(repr, missing))}."
        cause += f" These could not be placed: {listed(spare)}." * bool(spare)
        example = flags([("columns", f"{spare[0] if len(spare) == 1 else 'TITLE'}={missing[0]}")])
        if recipe.kind == "operations" and ("job" in missing or len(missing) > 1):
            cause += f" So {NO_LAYOUT}"
        sheet.fault(None, None, cause, f"Give a column its role with {example}.")
    slots = len(sheet.columns("machine")) if form in ("long", "steps") else 0
    for role in dict.fromkeys(column.role for column in recipe.columns):
        columns = sheet.columns(role)
        may_repeat = role in _MANY.get(form, ()) and slots in (0, len(columns))
        if len(columns) > 1 and not may_repeat and role not in ("label", "unit", IGNORE):
            titles = [sheet.titles[column] for column in columns]
            advice = f"Leave one out with {flags([('columns', f'{titles[-1]}={IGNORE}')])}."
            cause = f"{listed(titles)} have the same role, {role!r}."
            sheet.fault(None, columns[-1], cause, advice)
