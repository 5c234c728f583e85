"""Make a shop in the app: edit its table, paste one, or generate one."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, time
from typing import Any

import pandas as pd
import streamlit as st

from ihs.dashboard.frame.callbacks import while_shown
from ihs.dashboard.frame.time_columns import time_columns
from ihs.dashboard.frame.time_fields import FIRST_START, LAST_START
from ihs.dashboard.frame.uploads import take_files
from ihs.dashboard.frame.widgets import date_columns, literal, show_error
from ihs.dashboard.instance.rule_tables import ORDERS, rule_tables
from ihs.dashboard.instance.shop_table import (
    DUE_AT,
    ORIGIN,
    from_table,
    renamed_jobs,
    to_table,
    with_machine_renamed,
    without_machine,
)
from ihs.dashboard.instance.start import overdue_at, with_start
from ihs.dashboard.instance.table_edits import with_edits
from ihs.dashboard.visit.wall_clock import visitor_now
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.reading import Reading
from ihs.formats.sources import Source
from ihs.model.clock import UNIT_SECONDS
from ihs.model.errors import InputError, at, counted, listed
from ihs.model.generate import random_shop
from ihs.model.instance import Instance
from ihs.studies.planning.by_hand import cost
from ihs.studies.planning.mending import mended

_MOST_CELLS = 400_000
_OPERATIONS = "Operations"
_DAY_FORMAT = "ddd D MMM YYYY"
#: In pixels. Left to itself, the editor cuts off the dates in a column that is mostly blank.
_DAY_WIDTH, _MOMENT_WIDTH = 130, 170
#: Applies the tables' changes, and one more.
_Apply = Callable[[Callable[[Instance], Instance]], None]


def edit_table(workspace: Workspace) -> None:
    instance, edits = workspace.instance, workspace.work.edits
    with st.container():
        keep_edits = _chosen_table(workspace)

    def apply(change: Callable[[Instance], Instance]) -> None:
        if workspace.instance is not instance:  # a second tap, on the page before the first
            return
        keep_edits()
        with workspace.reporting("editor"):
            _revise(workspace, change(_edited(instance, edits)))
            edits.clear()
            _renew_editor()

    # The buttons stay in their place when the line below them comes, or a tap would miss.
    with st.container(horizontal=True):
        st.button(
            "Apply changes",
            type="primary",
            icon=":material/check:",
            on_click=apply,
            args=(lambda shop: shop,),
        )
        _machine_forms(instance, apply)
        _start_form(instance, apply)
    if edits:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(f"Not yet applied: {', '.join(edits).lower()}.", width="content")
            st.button("Discard", type="tertiary", on_click=_discard, args=(workspace,))
    show_error(workspace, "editor")


def _chosen_table(workspace: Workspace) -> Callable[[], None]:
    """Show one of the shop's tables. The function that is returned keeps its latest changes."""
    instance = workspace.instance
    rules, part = rule_tables(instance), _OPERATIONS
    if rules:
        parts = [_OPERATIONS, *rules]
        part = (
            st.pills(
                "Table",
                parts,
                default=part,
                required=True,
                key=f"edited_{len(parts)}",
                persist_state="session",
                label_visibility="collapsed",
            )
            or part
        )
    if part in rules:
        st.caption(rules[part].help + (_unit(instance) if part == "Changeovers" else ""))
        shown = rules[part].show(instance)
        columns = date_columns(shown, width=_MOMENT_WIDTH) | {
            "Holiday": st.column_config.DateColumn(format=_DAY_FORMAT, width=_DAY_WIDTH),
            "Machine": st.column_config.SelectboxColumn(options=instance.machines),
            "Order": st.column_config.TextColumn(disabled=True),
        }
        return _table(workspace, part, shown, columns)
    if instance.operation_count * len(instance.machines) > _MOST_CELLS:
        st.info("This shop is too large to edit here. Download it, edit that and upload it.")
        return lambda: None
    shown = to_table(instance)
    columns = time_columns(instance.machines) | date_columns(shown, width=_MOMENT_WIDTH)
    columns |= {ORIGIN: None, "Job": st.column_config.TextColumn(pinned=True)}
    about_dues = ""
    if instance.dated_clock:
        columns["Due"] = st.column_config.DateColumn(format=_DAY_FORMAT, width=_DAY_WIDTH)
        about_dues = f" An order is due by the end of its day, unless *{DUE_AT}* gives a time."
    st.caption(
        "A row is an operation, and a blank time means that the machine cannot do it. Add rows "
        "at the bottom; operations go by their numbers, so 2.5 comes between 2 and 3. To "
        f"delete rows, tick them on the left and press Delete.{_unit(instance)}{about_dues}"
    )
    return _table(workspace, _OPERATIONS, shown, columns)


def _machine_forms(instance: Instance, apply: _Apply) -> None:
    """A new shop gets new keys, which closes these panels and clears their fields."""
    digest, fields = instance.digest, st.session_state
    added, chosen, renamed = (f"{name}_{digest}" for name in ("new_machine", "machine", "renamed"))

    def add(shop: Instance) -> Instance:
        return replace(shop, machines=[*shop.machines, fields[added].strip()])

    def rename(shop: Instance) -> Instance:
        return with_machine_renamed(shop, fields[chosen], fields[renamed].strip())

    def remove(shop: Instance) -> Instance:
        return without_machine(shop, fields[chosen])

    with st.popover("Add a machine", key=f"add_{digest}", on_change="rerun"):
        st.text_input("Its name", key=added)
        st.button("Add", on_click=apply, args=(add,))
    with st.popover("Rename or remove a machine", key=f"change_{digest}", on_change="rerun"):
        st.selectbox("Machine", instance.machines, key=chosen)
        st.text_input("New name", key=renamed)
        st.button("Rename", on_click=apply, args=(rename,))
        st.button("Remove", on_click=apply, args=(remove,))


def _start_form(instance: Instance, apply: _Apply) -> None:
    digest, clock, fields = instance.digest, instance.dated_clock, st.session_state

    def set_start(shop: Instance) -> Instance:
        if (start := fields[f"start_{digest}"]) is None:
            raise InputError("The plan's start is blank.")
        moved = with_start(shop, start, fields.get(f"unit_{digest}", "minute"))
        if overdue := overdue_at(shop, start):
            text = f"These were due before the new start, and are now due at it: {listed(overdue)}."
            st.toast(literal(text), duration="long")
        return moved

    title = "Move the plan's start" if clock else "Give the shop dates"
    first = clock.date_of(0) if clock else datetime.combine(visitor_now().date(), time.min)
    with st.popover(title, key=f"dates_{digest}", on_change="rerun"):
        # Side by side, since the field's calendar opens over what is below it.
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.datetime_input(
                "The plan starts", first, FIRST_START, LAST_START, key=f"start_{digest}", width=220
            )
            st.button("Set the start", on_click=apply, args=(set_start,))
        if instance.clock is None:
            st.selectbox("Unit of the times", UNIT_SECONDS, 1, "{}s".format, f"unit_{digest}")
        st.caption(
            "All of the shop's dates stay as they are on the calendar."
            if clock
            else "Time 0 becomes this moment. The shop can then have working hours and holidays."
        )


def _unit(shop: Instance) -> str:
    return f" Times are in {shop.clock.unit}s." if shop.clock else ""


def _table(
    workspace: Workspace, part: str, shown: pd.DataFrame, columns: dict[str, Any]
) -> Callable[[], None]:
    """An editor forgets its changes once it is out of view, so it begins from the kept ones."""
    shop, edits, state = workspace.instance, workspace.work.edits, st.session_state
    key = f"editor_{shop.digest}_{hash(shop.left_out)}_{part}_{state.get('editor_round', 0)}"
    if key not in state or state.get("editor_base", [None])[0] != key:
        state["editor_base"] = key, edits.get(part, shown).reset_index(drop=True)
    base = state["editor_base"][1]

    def keep() -> None:
        if key in state:
            edits[part] = with_edits(base, state[key])
            if edits[part].equals(shown):
                del edits[part]

    st.data_editor(
        base,
        key=key,
        num_rows="fixed" if part == ORDERS else "dynamic",
        hide_index=True,
        column_config=columns,
        placeholder="",
        on_change=while_shown(keep),
    )
    return keep


def _renew_editor() -> None:
    """Its widget would otherwise go on showing its changes."""
    st.session_state.pop(st.session_state.pop("editor_base", [""])[0], None)
    st.session_state["editor_round"] = st.session_state.get("editor_round", 0) + 1


def _discard(workspace: Workspace) -> None:
    workspace.work.edits.clear()
    workspace.errors.pop("editor", None)
    _renew_editor()


def _edited(shop: Instance, edits: dict[str, pd.DataFrame]) -> Instance:
    rules, changed, tables = rule_tables(shop), shop, dict(edits)
    if _OPERATIONS in edits:
        changed = from_table(shop, edits[_OPERATIONS])
        if ORDERS in edits:
            renamed = renamed_jobs(shop, edits[_OPERATIONS])
            tables[ORDERS] = edits[ORDERS].replace({"Order": renamed})
    for part in (part for part in rules if part in tables):
        with at(part):
            changed = rules[part].read(changed, tables[part])
    return changed


def _revise(workspace: Workspace, shop: Instance) -> None:
    """The plan in view goes along, shifted where it no longer fits."""
    old, shown = workspace.instance, workspace.work.shown
    if shop.digest == old.digest:
        if shop.left_out != old.left_out:
            _restate(workspace, shop)
        return
    result = shown and mended(old, shown.result, shop)
    workspace.revise(shop, "Edited here", result, "kept through an edit")
    if shown and result:
        before = shown.result.schedule.by_key
        count = sum(before.get(task.key, task).start != task.start for task in result.schedule)
        if old.dated_clock and old.clock != shop.clock:
            kept = "The plan was moved to the new start."
        elif count:
            kept = f"The plan was mended: {counted(count, 'operation')} moved."
        else:
            kept = "The plan still fits."
        workspace.account = f"{kept} {cost(old, shown.result, shop, result)}", result
    elif shown:
        st.toast("The old plan cannot keep the pins of the edited shop. Run the search again.")


def _restate(workspace: Workspace, shop: Instance) -> None:
    """Only what is said of the shop has changed, so all its runs and answers stay."""
    source, gone = workspace.source, set(workspace.instance.left_out) - set(shop.left_out)
    notes = tuple(note for note in source.reading.notes if note not in gone)
    workspace.work.open(
        replace(source, reading=replace(source.reading, instance=shop, notes=notes))
    )


def paste_table(workspace: Workspace) -> None:
    st.text_area(
        "Copy a table from a spreadsheet, with its header, and paste it here",
        key="pasted",
        height=220,
        placeholder="Job\tOperation\tLathe\tMill\nShaft\t1\t3\t5\nShaft\t2\t-\t4",
        persist_state="session",
    )

    def read() -> None:
        take_files(workspace, [("Pasted table", st.session_state["pasted"].encode())], "paste")

    st.button("Use this table", type="primary", on_click=read)
    show_error(workspace, "paste")


def generate(workspace: Workspace) -> None:
    def make() -> None:
        names = ("jobs", "machines", "operations", "flexibility", "seed")
        with workspace.reporting("generator"):
            shop = random_shop(*(st.session_state[f"generator_{name}"] for name in names))
            workspace.switch_to(Source(Reading(shop, "Made up at random")))

    with st.form("generator", border=False):
        with st.container(horizontal=True):
            st.number_input("Jobs", 1, 2000, 10, key="generator_jobs", width=150)
            st.number_input("Machines", 1, 1000, 6, key="generator_machines", width=150)
            st.number_input("Operations a job", 1, 200, 5, key="generator_operations", width=150)
            st.number_input(
                "Flexibility",
                1.0,
                1000.0,
                2.0,
                0.5,
                key="generator_flexibility",
                width=150,
                help="The mean number of machines that can do an operation.",
            )
            st.number_input("Seed", 0, 10**9, 1, key="generator_seed", width=150)
        st.form_submit_button("Generate", type="primary", on_click=make)
    show_error(workspace, "generator")
