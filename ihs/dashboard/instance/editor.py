"""Make a shop in the app: edit its table, paste one, or generate one."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from ihs.dashboard.frame.time_columns import time_columns
from ihs.dashboard.frame.uploads import take_files
from ihs.dashboard.frame.widgets import date_columns, show_error
from ihs.dashboard.instance.rule_tables import ORDERS, rule_tables
from ihs.dashboard.instance.shop_table import (
    ORIGIN,
    from_table,
    to_table,
    with_machine_renamed,
    without_machine,
)
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.reading import Reading
from ihs.formats.sources import Source
from ihs.model.errors import at, counted
from ihs.model.generate import random_shop
from ihs.model.instance import Instance
from ihs.studies.planning.by_hand import cost
from ihs.studies.planning.mending import mended

_MOST_CELLS = 400_000
_OPERATIONS = "Operations"


def edit_table(workspace: Workspace) -> None:
    instance, digest, edits = workspace.instance, workspace.instance.digest, workspace.work.edits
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
        st.caption(rules[part].help + _unit(instance) * (part == "Changeovers"))
        shown = rules[part].show(instance)
        columns = date_columns(shown) | {
            "Holiday": st.column_config.DateColumn(format="ddd D MMM YYYY"),
            "Machine": st.column_config.SelectboxColumn(options=instance.machines),
            "Order": st.column_config.TextColumn(disabled=True),
        }
        _table(workspace, part, shown, columns)
    elif instance.operation_count * len(instance.machines) > _MOST_CELLS:
        st.info("This shop is too large to edit here. Download it, edit that and upload it.")
    else:
        st.caption(
            "A row is an operation, and a blank time means that the machine cannot do it. Add rows "
            "at the bottom; operations go by their numbers, so 2.5 comes between 2 and 3. To "
            f"delete rows, tick them on the left and press Delete.{_unit(instance)}"
        )
        shown = to_table(instance)
        columns = time_columns(instance.machines) | date_columns(shown) | {ORIGIN: None}
        _table(workspace, part, shown, columns | {"Job": st.column_config.TextColumn(pinned=True)})

    def apply(change: Callable[[Instance], Instance]) -> None:
        with workspace.reporting("editor"):
            _revise(workspace, change(_edited(instance, edits)))
            edits.clear()
            st.rerun()

    if edits:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(f"Not yet applied: {', '.join(edits).lower()}.", width="content")
            st.button("Discard", type="tertiary", on_click=_discard, args=(workspace,))
    with st.container(horizontal=True):
        if st.button("Apply changes", type="primary", icon=":material/check:"):
            apply(lambda shop: shop)
        # A new shop gets new keys, which closes these panels and clears their fields.
        with st.popover("Add a machine", key=f"add_{digest}", on_change="rerun"):
            name = st.text_input("Its name", key=f"new_machine_{digest}").strip()
            if st.button("Add"):
                apply(lambda shop: replace(shop, machines=[*shop.machines, name]))
        with st.popover("Rename or remove a machine", key=f"change_{digest}", on_change="rerun"):
            machine = st.selectbox("Machine", instance.machines, key=f"machine_{digest}")
            new_name = st.text_input("New name", key=f"renamed_{digest}").strip()
            if st.button("Rename"):
                apply(lambda shop: with_machine_renamed(shop, machine, new_name))
            if st.button("Remove"):
                apply(lambda shop: without_machine(shop, machine))
    show_error(workspace, "editor")


def _unit(shop: Instance) -> str:
    return f" Times are in {shop.clock.unit}s." if shop.clock else ""


def _table(workspace: Workspace, part: str, shown: pd.DataFrame, columns: dict[str, Any]) -> None:
    """An editor forgets its changes once it is out of view, so it begins from the kept ones."""
    edits, key = workspace.work.edits, f"editor_{workspace.instance.digest}"
    key += f"_{part}" * (part != _OPERATIONS) + "_again" * st.session_state.get("discards", 0)
    if key not in st.session_state or st.session_state.get("editor_base", [None])[0] != key:
        st.session_state["editor_base"] = key, edits.get(part, shown).reset_index(drop=True)
    table = st.data_editor(
        st.session_state["editor_base"][1],
        key=key,
        num_rows="fixed" if part == ORDERS else "dynamic",
        hide_index=True,
        column_config=columns,
        placeholder="",
    )
    if table.equals(shown):
        edits.pop(part, None)
    else:
        edits[part] = table


def _discard(workspace: Workspace) -> None:
    workspace.work.edits.clear()
    workspace.errors.pop("editor", None)
    st.session_state["discards"] = st.session_state.get("discards", 0) + 1


def _edited(shop: Instance, edits: dict[str, pd.DataFrame]) -> Instance:
    rules, changed = rule_tables(shop), shop
    if _OPERATIONS in edits:
        changed = from_table(shop, edits[_OPERATIONS])
    for part in (part for part in rules if part in edits):
        with at(part):
            changed = rules[part].read(changed, edits[part])
    return changed


def _revise(workspace: Workspace, shop: Instance) -> None:
    """The plan in view goes along, shifted where it no longer fits."""
    old, shown = workspace.instance, workspace.work.shown
    if shop.digest == old.digest:
        return
    result = shown and mended(old, shown.result, shop)
    workspace.revise(shop, "Edited here", result, "kept through an edit")
    if shown and result:
        before = shown.result.schedule.by_key
        count = sum(before.get(task.key, task).start != task.start for task in result.schedule)
        kept = (
            f"The plan was mended: {counted(count, 'operation')} moved."
            if count
            else "The plan still fits."
        )
        workspace.account = f"{kept} {cost(old, shown.result, shop, result)}", result
    elif shown:
        st.toast("The old plan cannot keep the pins of the edited shop. Run the search again.")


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
    with st.form("generator", border=False):
        with st.container(horizontal=True):
            jobs = st.number_input("Jobs", 1, 2000, 10, width=150)
            machines = st.number_input("Machines", 1, 1000, 6, width=150)
            operations = st.number_input("Operations a job", 1, 200, 5, width=150)
            flexibility = st.number_input(
                "Flexibility",
                1.0,
                1000.0,
                2.0,
                0.5,
                width=150,
                help="The mean number of machines that can do an operation.",
            )
            seed = st.number_input("Seed", 0, 10**9, 1, width=150)
        is_asked = st.form_submit_button("Generate", type="primary")
    if is_asked:
        make = partial(random_shop, jobs, machines, operations, flexibility, seed)
        with workspace.reporting("generator"):
            workspace.switch_to(Source(Reading(make(), "Made up at random")))
            st.rerun()
    show_error(workspace, "generator")
