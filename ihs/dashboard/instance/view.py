"""The Instance page's view of a shop: its figures, its table of times and its files."""

from functools import partial

import streamlit as st

from ihs.dashboard.frame.widgets import chart, download, figures, paged
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.csv_files import csv_bytes, wide_rows
from ihs.formats.samples import TEACHING_SAMPLE, sample
from ihs.formats.shop_files import SHOP_FORMATS, dropped
from ihs.formats.shop_workbook import TEMPLATE, write_shop_workbook
from ihs.model.errors import counted
from ihs.model.instance import Instance
from ihs.model.judging import least_makespan
from ihs.model.orders import some
from ihs.model.times import Time
from ihs.plots.shop import time_table

_ROWS_A_PAGE = 60


@st.cache_data(max_entries=32, show_spinner=False)
def _bound(digest: str, _instance: Instance) -> Time:
    return least_makespan(_instance)


def show_figures(workspace: Workspace) -> None:
    instance, entry = workspace.instance, workspace.source.entry
    figures(
        {
            "Jobs": len(instance.jobs),
            "Machines": len(instance.machines),
            "Operations": f"{instance.operation_count:,}",
            "Flexibility": f"{instance.flexibility:.2f}",
            "Lower bound": instance.when(_bound(instance.digest, instance)),
            **({"Best known": entry.upper} if entry else {}),
        },
        {
            "Flexibility": "The mean number of machines that can do an operation.",
            "Lower bound": "No schedule can end before this.",
        },
    )


def show_table(instance: Instance) -> None:
    caption = "The time of each operation on each machine. A gap means that it cannot run there."
    if instance.downtime or instance.pins:
        begun = sum(pin.start is not None and pin.start < instance.now for pin in instance.pins)
        counts = {
            "stoppage": len(instance.downtime),
            "pin": len(instance.pins) - begun,
            "started operation": begun,
        }
        parts = [counted(count, noun) for noun, count in counts.items() if count]
        caption += f" The shop also has {some(parts)}."
    st.caption(caption)
    rows = paged(instance.operation_count, _ROWS_A_PAGE, f"rows_{instance.digest}")
    chart(time_table(instance, rows), "times")


def show_downloads(instance: Instance) -> None:
    st.subheader("This shop", anchor=False)
    with st.container(horizontal=True):
        for extension, (title, write, _) in SHOP_FORMATS.items():
            download(title, partial(write, instance), instance.name, extension)
    for extension in SHOP_FORMATS:
        if loss := dropped(instance, extension):
            st.caption(loss)
    st.subheader("Templates", anchor=False)
    st.caption(
        "Made-up shops to type over. The workbook has sheets for orders, operations, machines, "
        "shifts, holidays, downtime and changeovers: delete those that you do not need. The CSV "
        "file is a plain table of times."
    )
    example = sample(TEACHING_SAMPLE)
    with st.container(horizontal=True):
        download("Excel template", partial(write_shop_workbook, TEMPLATE), "template", "xlsx")
        download("CSV template", lambda: csv_bytes(wide_rows(example)), "template", "csv")
