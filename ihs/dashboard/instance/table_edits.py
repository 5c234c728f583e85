"""Apply what a data editor reports to the table that it was given.

The editor does this itself when it is drawn. But a cell that is left for another tab or table is
reported in a run that no longer draws it.
"""

from collections.abc import Mapping
from typing import Any

import pandas as pd


def with_edits(table: pd.DataFrame, edits: Mapping[str, Any]) -> pd.DataFrame:
    """`edits` is the editor's entry in the session state. Its row numbers are those of `table`."""
    added = dict(enumerate(edits["added_rows"], len(table)))
    edited = table.reindex(range(len(table) + len(added)))
    for row, cells in {**edits["edited_rows"], **added}.items():
        for title in cells.keys() & set(table.columns):
            edited.loc[row, title] = _value(cells[title], table[title])
    return edited.drop(index=list(edits["deleted_rows"])).reset_index(drop=True)


def _value(cell: Any, column: "pd.Series[Any]") -> Any:
    """Dates come as ISO text, and mean the time on the wall."""
    if cell is not None and pd.api.types.is_datetime64_dtype(column):
        return pd.Timestamp(cell).tz_localize(None)
    return cell
