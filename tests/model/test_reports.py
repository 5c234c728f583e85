from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

import ihs
from ihs.model import scenario as kinds
from ihs.model.changes import apply_scenario, remarks_on
from ihs.model.reports import reports_in
from ihs.studies.what_if import shifted

SHOP = ihs.Instance(
    machines=["A", "B"],
    jobs=[
        ihs.Job(name, [ihs.Operation({"A": 2, "B": 3}, wait=1)] * 3, release=1) for name in "XYZ"
    ],
    downtime=[ihs.Downtime("A", 14, 16)],
)
PLAN = ihs.solve(SHOP, "fifo").schedule


@st.composite
def reports(draw):
    start = draw(st.integers(0, 11))
    end = start + draw(st.integers(0, 6))
    key = draw(st.sampled_from("XYZ")), draw(st.integers(1, 3))
    estimated = draw(st.booleans()), draw(st.booleans())
    if end > 12:  # work that is under way has a start
        estimated = False, True
    return kinds.ReportProgress(*key, draw(st.sampled_from("AB")), start, end, *estimated)


@given(st.lists(reports(), max_size=9, unique_by=lambda change: (change.job, change.operation)))
def test_any_reports_are_taken_and_a_fact_moves_only_with_a_remark(changes):
    scenario = kinds.Scenario(now=12, changes=changes)
    shop = apply_scenario(SHOP, PLAN, scenario).instance
    plan, kept = shifted(shop, PLAN), reports_in(shop)
    remarks = " ".join(remarks_on(SHOP, PLAN, scenario))
    for change in (c for c in changes if not (c.start_is_estimated and c.end_is_estimated)):
        task = plan.by_key[key := (change.job, change.operation)]
        start = None if change.start_is_estimated else change.start
        end = None if change.end_is_estimated else change.end
        assert kept[key].facts == (start, end)
        if start not in (None, task.start) or end not in (None, task.end):
            assert f"clash: {shop.label(*key)}" in remarks
    again = apply_scenario(shop, plan, replace(scenario, changes=())).instance
    assert again == shop
