"""What a real shop adds to the Instance page: its orders, its calendar and its changeovers."""

import streamlit as st

from ihs.dashboard.frame.widgets import table
from ihs.formats.work_lists import moments, order_columns, with_unit
from ihs.model.clock import day_text
from ihs.model.instance import Instance

_WHERE_TO_CHANGE = "Change these under Edit."


def show_orders(shop: Instance) -> None:
    st.caption(_WHERE_TO_CHANGE)
    table(order_columns(shop))


def show_rules(shop: Instance) -> None:
    st.caption(_WHERE_TO_CHANGE)
    if clock := shop.dated_clock:
        st.markdown(
            f"The plan starts on {day_text(clock.date_of(0), True)} at {clock.date_of(0):%H:%M}."
        )
    if shop.shifts:
        st.caption("Shifts. A machine in none works round the clock.")
        table(
            [
                {
                    "Days": ", ".join(shift.days or ["Every day"]),
                    "From": shift.start,
                    "To": shift.end,
                    "Machines": ", ".join(shift.machines or ["All"]),
                }
                for shift in shop.shifts
            ]
        )
    if shop.holidays:
        st.markdown(f"Holidays: {', '.join(day_text(day, True) for day in shop.holidays)}.")
    for title, periods in (("Overtime", shop.overtime), ("Downtime", shop.downtime)):
        if periods:
            st.caption(title)
            table(
                {"Machine": [period.machine for period in periods]}
                | moments(shop, "From", (period.start for period in periods))
                | moments(shop, "To", (period.end for period in periods))
            )
    if shop.changeovers:
        st.caption("Changeovers. The last rule that matches counts.")
        table(
            [
                {
                    "From": rule.before or "Any other",
                    "To": rule.after or "Any other",
                    with_unit(shop, "Time"): rule.time,
                    "Machines": ", ".join(rule.machines or ["All"]),
                }
                for rule in shop.changeovers
            ]
        )
