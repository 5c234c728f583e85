"""What a Gantt chart shows of due dates and lateness."""

from collections.abc import Mapping, Sequence

from ihs.model.analysis import late_jobs
from ihs.model.clock import due_text
from ihs.model.instance import Instance
from ihs.model.schedule import Schedule, Task
from ihs.model.times import Time, rounded
from ihs.plots.shop_hours import Span, Stretch, outside_folds, stretches, thin, unfolded
from ihs.plots.style import RED, Spec, plain
from ihs.plots.time_axis import TimeAxis


def due_marks(
    shop: Instance,
    schedule: Schedule,
    rows: Mapping[Task, int],
    by_job: bool,
    focus: set[str],
    folds: Sequence[Span],
) -> list[Spec]:
    """By job every due date is marked, and by machine those of late jobs and of one in focus."""
    times, late = TimeAxis(shop.clock), late_jobs(shop, schedule)
    due: dict[str, tuple[Time, int]] = {}
    overdue = []
    for task, row in rows.items():
        if (time := (job := shop.job(task.job)).due) is None:
            continue
        is_last = task.operation == len(job.operations)
        if by_job or (is_last and (job.name in late or focus == {job.name})):
            due[job.name] = time, row
        if not by_job and task.end > time:
            overdue.append(Stretch(row - 0.45, max(time, task.start), task.end))
    if by_job:
        overdue = [
            Stretch(row - 0.45, time, rounded(time + late[job]))
            for job, (time, row) in due.items()
            if job in late
        ]
    overdue = outside_folds(overdue, folds)
    ticks = {
        "type": "scatter",
        "mode": "markers",
        "name": "Due",
        "x": times.all_at(unfolded(time, folds) for time, _ in due.values()),
        "y": [row for _, row in due.values()],
        "marker": {"symbol": "line-ns", "size": 15, "line": {"color": RED, "width": 2.5}},
        "text": [
            f"{plain(job)} is due {due_text(shop.clock, time)}" for job, (time, _) in due.items()
        ],
        "hoverinfo": "text",
    }
    return [*thin(stretches("Late", overdue, times, 0.12, color=RED), RED), *[ticks] * bool(due)]
