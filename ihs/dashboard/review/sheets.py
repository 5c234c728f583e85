"""The first rows of each sheet, with a role above each column and the faulty cells marked."""

from collections.abc import Callable, Mapping, Sequence
from math import ceil

import streamlit as st

from ihs.dashboard.frame.callbacks import bound
from ihs.dashboard.frame.guesses import guess_boxes
from ihs.dashboard.frame.widgets import literal, paged
from ihs.dashboard.visit.upload import Upload
from ihs.formats.reading import Tables
from ihs.formats.tables.grid import Cell, Row, text_of
from ihs.formats.tables.guessing.told import column_address
from ihs.formats.tables.recipe import IGNORE, KINDS, LAYOUTS
from ihs.model.clock import UNIT_SECONDS
from ihs.model.errors import counted

_ROLE_TITLES = {
    "job": "Job or order",
    "step": "Step",
    "name": "Operation name",
    "piece-time": "Time per piece",
    "setup": "Set-up",
    "wait": "Wait after",
    "count": "Machine count",
    "release": "Earliest start",
    "due": "Due date",
    "rank": "Rank (1 first)",
    "unit": "Unit of times",
    IGNORE: "Not used",
}
_LENGTHS = ("time", "piece-time", "setup", "wait")
_FIRST_ROWS, _COLUMNS_A_PAGE, _LETTERS, _WIDTH = 4, 20, 15, 132
_COLUMNS_A_BAND = 4
_MOST_MESSAGES = 6


def show_faults(upload: Upload) -> None:
    if upload.error is None:
        return
    faults = upload.context.tables.faults if upload.context.tables else []
    messages = [fault.message for fault in faults] or [upload.error[0].upper() + upload.error[1:]]
    st.error("\n\n".join(map(literal, messages[:_MOST_MESSAGES])), icon=":material/error:")
    if rest := messages[_MOST_MESSAGES:]:
        with st.expander(f"{counted(len(rest), 'more fault')}"):
            st.text("\n".join(rest))


def show_sheets(upload: Upload) -> None:
    if (tables := upload.context.tables) is None or not tables.recipe.sheets:
        guess_boxes(upload, "review", upload.choose)
        return
    sheets, faulty = tables.recipe.sheets, {fault.sheet for fault in tables.faults}
    if len(sheets) == 1:
        _sheet(upload, tables, 0)
        return
    names = [sheet.name for sheet in sheets]
    marked = [f"{literal(name)}" + " :red[:material/error:]" * (name in faulty) for name in names]
    first = min(
        range(len(sheets)), key=lambda n: (names[n] not in faulty, sheets[n].kind != "operations")
    )
    if upload.in_view not in names:
        upload.in_view = names[first]

    def chosen(label: str | None) -> None:
        if label in marked:
            upload.in_view = names[marked.index(label)]

    index = names.index(upload.in_view)
    st.pills(
        "Table",
        marked,
        label_visibility="collapsed",
        **bound("review_sheet", marked[index], chosen),
    )
    _sheet(upload, tables, index)


def _box(
    label: str,
    name: str,
    titles: Mapping[str, str],
    taken: str,
    changed: Callable[[str], None],
    width: int | None = None,
) -> None:
    """A box that always shows what the reading took. Without a width it fills a column."""
    st.selectbox(
        literal(label),
        titles,
        format_func=titles.__getitem__,
        label_visibility="visible" if width else "collapsed",
        width=width or "stretch",
        **bound(name, taken, changed),
    )


def _sheet(upload: Upload, tables: Tables, index: int) -> None:
    grid, sheet = tables.grids[index], tables.recipe.sheets[index]

    def set_kind(kind: str) -> None:
        upload.said = {k: v for k, v in upload.said.items() if not k.startswith(f"{grid.name}!")}
        upload.say(f"{grid.name}!", [("columns", f"{grid.name}!={kind}")])

    def set_header(number: str) -> None:
        upload.said = {k: v for k, v in upload.said.items() if not k.startswith(f"{grid.name}!c")}
        upload.say(f"{grid.name}!header", [("header_row", f"{grid.name}={number}")])

    about = f"Read as {sheet.kind}" if sheet.kind != IGNORE else "Not used"
    about += f", with titles in row {sheet.header}" if sheet.header else ", without titles"
    with st.popover(about, icon=":material/tune:", key="review_table"):
        kinds = {kind: _ROLE_TITLES.get(kind, kind.capitalize()) for kind in KINDS}
        _box("This table lists", f"kind_{grid.name}", kinds, sheet.kind, set_kind, 420)
        numbers = [0, *(row.number for row in grid.rows[:30]), sheet.header or 0]
        rows = {str(number): f"In row {number}" if number else "None" for number in numbers}
        _box("Titles", f"header_{grid.name}", rows, str(sheet.header or 0), set_header, 420)
        if sheet.kind == "operations":
            layout = sheet.layout or "long"
            _box(
                "Layout",
                f"layout_{grid.name}",
                LAYOUTS,
                layout,
                lambda value: upload.say("layout", [("layout", value)]),
                420,
            )
        guess_boxes(upload, "review", upload.choose)
    _columns(upload, tables, index)


def _columns(upload: Upload, tables: Tables, index: int) -> None:
    grid, sheet = tables.grids[index], tables.recipe.sheets[index]
    marks = {(fault.row, fault.column) for fault in tables.faults if fault.sheet == grid.name}
    body = [row for row in grid.rows if sheet.header is None or row.number > sheet.header]
    faulty = {number for number, _ in marks}
    rows = [row for n, row in enumerate(body) if n < _FIRST_ROWS or row.number in faulty]
    used = [
        n
        for n, c in enumerate(sheet.columns)
        if not c.title.startswith("column ") or any(row.at(n) != "" for row in body)
    ]
    bad_columns = {column for _, column in marks}
    page = used[paged(len(used), _COLUMNS_A_PAGE, f"columns_{index}")]
    shown = sorted({*page, *[n for n in used if n in bad_columns][:_COLUMNS_A_PAGE]})
    each = ceil(len(shown) / ceil(len(shown) / _COLUMNS_A_BAND)) if shown else 1  # even bands
    numbers = "  \n".join(f":gray[{row.number}]" for row in rows)
    for first in range(0, len(shown), each):
        with st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom", border=True):
            st.markdown(f":gray[Row]  \n{numbers}", width=32)
            for column in shown[first:][:each]:
                with st.container(width=_WIDTH, gap="xsmall"):
                    if sheet.kind != IGNORE:
                        _role_boxes(upload, tables, index, column)
                    st.markdown(
                        _cells(sheet.columns[column].title, sheet.header, rows, column, marks)
                    )
    st.caption(f"{counted(len(body), 'row')} in all.")


def _role_boxes(upload: Upload, tables: Tables, index: int, number: int) -> None:
    sheets = tables.recipe.sheets
    sheet, column = sheets[index], sheets[index].columns[number]
    address = column_address(
        [(s.name, [c.title for c in s.columns]) for s in sheets], index, number
    )

    def tell(what: str, role: str) -> None:
        upload.say(f"{sheet.name}!column {number} {what}", [("columns", f"{address}={role}")])

    is_titled = sheet.layout in ("wide", "flow")
    roles = {role: _ROLE_TITLES.get(role, role.capitalize()) for role in KINDS[sheet.kind]}
    if is_titled:
        del roles["machine"]
        roles["time"] = "Machine's times"
    roles.setdefault(column.role, column.role.capitalize())
    if column.role in _LENGTHS and not (is_titled and column.unit is None):
        units = {"": "No unit"} if column.unit is None else {column.unit: f"In {column.unit}"}
        units |= {unit: f"In {unit}s" for unit in UNIT_SECONDS}
        if column.unit is None and (usual := tables.recipe.unit):
            units[""] = f"In {usual}s, like all"
        _box(
            f"Unit of {column.title}",
            f"unit_{sheet.name}_{number}_{column.title}",
            units,
            column.unit or "",
            lambda unit: tell("unit", f"{column.role}:{unit}"),
        )
    _box(
        f"Role of {column.title}",
        f"role_{sheet.name}_{number}_{column.title}",
        roles,
        column.role,
        lambda role: tell("role", role),
    )


def _cells(
    title: str,
    header: int | None,
    rows: Sequence[Row],
    column: int,
    marks: set[tuple[int | None, int | None]],
) -> str:
    def shown(cell: Cell, is_faulty: bool) -> str:
        text = text_of(cell)
        text = literal(text if len(text) <= _LETTERS else f"{text[: _LETTERS - 3]}...")
        if is_faulty:
            # Brackets in the text would end the colour, so they are swapped for wide ones.
            text = text.replace("[", "［").replace("]", "］") or "blank"
            return f":red-background[:red[:material/error:] {text}]"
        return text or "&nbsp;"

    lines = [f"**{shown(title, (header, column) in marks)}**"]
    for row in rows:
        is_faulty = (row.number, column) in marks or ((row.number, None) in marks and column == 0)
        lines.append(shown(row.at(column), is_faulty))
    return "  \n".join(lines)
