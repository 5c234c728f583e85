"""See the shop, change it, or make a new one."""

from functools import partial

import streamlit as st

from ihs.dashboard.frame.navigation import open_page
from ihs.dashboard.frame.plan import show_account
from ihs.dashboard.instance.editor import edit_table, generate, paste_table
from ihs.dashboard.instance.rules import show_orders, show_rules
from ihs.dashboard.instance.view import show_downloads, show_figures, show_table

workspace = open_page("What is in this shop?")
with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
    show_figures(workspace)
    st.button(
        "Undo",
        icon=":material/undo:",
        disabled=not workspace.can_undo,
        on_click=workspace.go_back,
        help="Take back the last edit, move, adoption or opening. Runs and scenarios are kept.",
    )

with st.container():
    show_account(workspace, with_undo=False)

shop = workspace.instance
VIEWS = {"Times": partial(show_table, shop)}
if shop.clock or any(job.extras.keys() - {"details"} for job in shop.jobs):
    VIEWS["Orders"] = partial(show_orders, shop)
if shop.dated_clock or shop.changeovers:
    VIEWS["Rules"] = partial(show_rules, shop)
VIEWS |= {
    "Edit": partial(edit_table, workspace),
    "Paste": partial(paste_table, workspace),
    "Generate": partial(generate, workspace),
    "Download": partial(show_downloads, shop),
}
for tab, show in zip(
    st.tabs(list(VIEWS), key="view", on_change="rerun"), VIEWS.values(), strict=True
):
    if tab.open:
        with tab:
            show()
