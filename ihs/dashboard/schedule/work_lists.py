"""A machine's work list, day by day."""

from datetime import date

import pandas as pd
import streamlit as st

from ihs.dashboard.frame.plan import work_lists_button
from ihs.dashboard.frame.widgets import date_columns, download, paged
from ihs.formats.work_lists import ACTUAL_START, actual_starts, work_by_machine, work_list
from ihs.model.clock import day_text
from ihs.model.instance import Instance
from ihs.model.result import Result
from ihs.plots.result_files import result_bytes

_DAYS_A_PAGE = 5


def show_work_lists(shop: Instance, result: Result) -> None:
    work = work_by_machine(shop, result.schedule)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        machine = st.selectbox(
            "Work list of", list(work), key="listed", persist_state="session", width=240
        )
        work_lists_button(shop, result)
        download(
            "To print",
            lambda: result_bytes(shop, result, "html"),
            f"{shop.name} work lists",
            "html",
        )
    frame = pd.DataFrame(work_list(shop, result.schedule, work[machine]))
    begun = actual_starts(shop, work[machine])
    if any(start is not None for start in begun):
        frame[ACTUAL_START] = pd.Series(begun)
    if frame.empty:
        st.caption("This machine has no work left.")
    elif not shop.dated_clock:
        st.dataframe(frame, hide_index=True, placeholder="")
    else:
        days = list(frame.groupby("Day"))
        for day, rows in days[paged(len(days), _DAYS_A_PAGE, "days")]:
            assert isinstance(day, date)
            st.markdown(f"**{day_text(day, True)}**")
            st.dataframe(
                rows.drop(columns="Day"),
                hide_index=True,
                placeholder="",
                column_config=date_columns(rows, "ddd HH:mm"),
            )
