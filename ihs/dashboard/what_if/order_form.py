"""The fields of a new order: like one that the shop has, or typed in."""

from collections.abc import Callable
from dataclasses import replace

import pandas as pd
import streamlit as st

from ihs.dashboard.frame.time_columns import machine_columns, operations_in, time_columns
from ihs.dashboard.frame.time_fields import optional_moment
from ihs.model.instance import Instance, Job, free_name
from ihs.model.limits import MAX_TIME
from ihs.model.routings import retired_models, routing_of
from ihs.model.times import Time, rounded


def order_form(shop: Instance, now: Time, place: str) -> Callable[[], Job]:
    """Draw the fields, and return what makes the job."""
    suggested = "Rush order" if place == "rush" else "New order"
    if suggested in shop.job_by_name:
        suggested = free_name(suggested, shop.job_by_name)
    name = st.text_input("Name", suggested, key=f"{place}_{suggested}").strip()
    live = [job for job in shop.jobs if not job.is_cancelled]
    models = {job.name: job for job in (*live, *retired_models(shop))}
    like = st.selectbox(
        "A copy of",
        list(models),
        0 if shop.clock and models else None,
        lambda job: " · ".join([job, *models[job].labels.values()][:3]),
        f"{place}_like_{bool(shop.clock)}",
        placeholder="None: a new job",
    )
    model, machines = models.get(like or ""), shop.machines_at_hand
    quantity, table = (
        None,
        pd.DataFrame([[None] * len(machines)], columns=machine_columns(machines), dtype=float),
    )
    if model is None:
        st.caption("A row an operation, with a time for each machine that can do it.")
        table = st.data_editor(
            table,
            key=f"{place}_operations",
            num_rows="dynamic",
            hide_index=True,
            column_config=time_columns(machines),
            placeholder="",
        )
    elif model.quantity:
        first = float(model.quantity)
        quantity = st.number_input(
            "Quantity", 0.0, float(MAX_TIME), first, 1.0, "%g", key=f"{place}_of_{like}"
        )
    key = f"{place}_release_{shop.when(0)}"
    typed = optional_moment(shop, "Can start from", "At once", key=key)
    release = now if typed is None else typed

    def job() -> Job:
        if model is None:
            return Job(name, [times for times in operations_in(table, machines) if times], release)
        own = routing_of(shop, model)
        own = own if quantity is None else own.with_quantity(rounded(quantity))
        operations = [
            op.with_times({m: op[m] for m in op if m in machines}) for op in own.operations
        ]
        return replace(own, name=name, operations=operations, release=release, due=None, weight=1)

    return job
