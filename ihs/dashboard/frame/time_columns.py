"""Columns of times in an editor. They are m0, m1, ..., whatever the machines' names."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from ihs.model.errors import at
from ihs.model.times import Time, exact_time


def machine_columns(machines: Sequence[str]) -> list[str]:
    return [f"m{index}" for index in range(len(machines))]


def operations_in(table: pd.DataFrame, machines: Sequence[str]) -> list[dict[str, Time]]:
    """Each row's times. Blanks are left out."""
    operations = []
    for number, row in enumerate(
        table[machine_columns(machines)].to_numpy(float, na_value=np.nan), 1
    ):
        with at(f"Row {number}"):
            filled = np.flatnonzero(~np.isnan(row)).tolist()
            operations.append(
                {machines[column]: exact_time(float(row[column])) for column in filled}
            )
    return operations


def time_columns(machines: Sequence[str]) -> dict[str, Any]:
    """How an editor shows the columns of times."""
    columns = zip(machine_columns(machines), machines, strict=True)
    return {column: st.column_config.NumberColumn(name, min_value=0) for column, name in columns}
