"""Make a shop in the app: edit its table, paste one, or generate one."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from ihs.dashboard.frame.time_columns import time_columns
from ihs.dashboard.frame.uploads import take_files
from ihs.dashboard.frame.widgets import date_columns, show_error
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
from ihs.model.generate import random_shop
from ihs.model.instance import Instance

_MOST_CELLS = 400_000


def _adopt(workspace: Workspace, place: str, make: Callable[[], Instance], origin: str) -> None:
    with workspace.reporting(place):
        workspace.switch_to(Source(Reading(make(), origin)))
        st.rerun()


def edit_table(workspace: Workspace) -> None:
    instance, digest = workspace.instance, workspace.instance.digest
    if instance.operation_count * len(instance.machines) > _MOST_CELLS:
        st.info("This shop is too large to edit here. Download it as CSV, edit that and upload it.")
        return
    st.caption(
        "A row is an operation, and a blank time means that the machine cannot do it. Add rows at "
        "the bottom; operations go by their numbers, so 2.5 comes between 2 and 3. To delete rows, "
        "tick them on the left and press Delete."
    )
    if instance.extras:
        unit = f"Times are in {instance.clock.unit}s. " if instance.clock else ""
        st.caption(f"{unit}What this table does not show, such as shifts and set-ups, is kept.")
    shown = to_table(instance)
    columns = time_columns(instance.machines) | date_columns(shown) | {ORIGIN: None}
    columns["Job"] = st.column_config.TextColumn(pinned=True)
    table: pd.DataFrame = st.data_editor(
        shown,
        key=f"editor_{digest}",
        num_rows="dynamic",
        hide_index=True,
        column_config=columns,
        placeholder="",
    )

    def apply(change: Callable[[Instance], Instance]) -> None:
        _adopt(workspace, "editor", lambda: change(from_table(instance, table)), "Edited here")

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
        _adopt(workspace, "generator", make, "Made up at random")
    show_error(workspace, "generator")
