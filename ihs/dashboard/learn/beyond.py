"""Steps 9 and 10: the whole loop, and what `hybrid` adds. Each returns a question."""

from statistics import fmean

import streamlit as st

from ihs.dashboard.learn.browser.parts import play
from ihs.dashboard.learn.lesson import Lesson
from ihs.dashboard.learn.questions import Question, question
from ihs.model.analysis import slack
from ihs.model.orders import some
from ihs.model.schedule import Schedule, Task
from ihs.plots.frames import curves, frame, notes, timeline
from ihs.plots.harmony import Note, Strip
from ihs.plots.style import NEW_COLOUR, OLD_COLOUR

_ITERATIONS = 40
_MOST_CHOICES = 5


def whole_loop(lesson: Lesson) -> Question:
    shop, tracer = lesson.instance, lesson.tracer(mixed_start=False, hmcr=0.9, par=0.05)
    memories, iterations = [tracer.memory()], [tracer.iterate() for _ in range(_ITERATIONS)]
    memories += [iteration.after for iteration in iterations]
    lines = {
        "Best": [memory[0].makespan for memory in memories],
        "Mean": [fmean(harmony.makespan for harmony in memory) for memory in memories],
    }
    until, frames = memories[0][-1].makespan or 1, []
    for number, memory in enumerate(memories):
        new = {n.harmony.name: n.harmony for n in iterations[number - 1].newcomers if number}
        rows = [
            Strip(h.name, [Note(0, str(h.makespan), NEW_COLOUR if h.name in new else OLD_COLOUR)])
            for h in memory
        ]
        kept = notes("Memory", rows, [""]) | {"width": "narrow"}
        best = tracer.schedule(memory[0].mss, memory[0].oss)
        entered = [harmony.name for harmony in memory if harmony.name in new]
        lengths = some([str(harmony.makespan) for harmony in new.values()])
        caption = (
            f"Iteration {number} makes harmonies of {lengths}. "
            f"Into the memory, in orange: {some(entered) or 'none'}."
        )
        frames.append(
            frame(
                caption if number else "The memory is filled with five random harmonies.",
                kept,
                curves("", lines, number + 1) | {"width": "medium"},
                timeline(
                    f"The best schedule: {best.makespan}", shop, best, lines["Best"][0] or until
                ),
            )
        )
    play(frames, seconds=0.45, row=40)

    first = iterations[0]
    made = [newcomer.harmony.makespan for newcomer in first.newcomers]
    return question(
        f"The first iteration makes harmonies of {some(list(map(str, made)))}. "
        "What is the memory's best makespan after it?",
        sorted({*made, first.before[0].makespan, first.before[-1].makespan}),
        [first.after[0].makespan],
        f"It is the least of the old best, {first.before[0].makespan}, and the new ones.",
    )


def tabu_move(lesson: Lesson) -> Question:
    shop, tracer = lesson.instance, lesson.tracer(mixed_start=False)
    tried = [(tracer.schedule(h.mss, h.oss), *tracer.tabu_move(h)) for h in tracer.memory()]
    before, path, after = max(tried, key=lambda own: own[0].makespan - own[2].makespan)
    tasks, until = [before.tasks[op] for op in path], before.makespan
    keys, moved = [task.key for task in tasks], _moved(before, after, tasks)
    outcome = "No move on this path shortens the schedule. The search then makes the least bad one."
    if moved:
        where = (
            f"to {moved.machine}"
            if moved.machine != before.by_key[moved.key].machine
            else "to another place in its queue"
        )
        outcome = (
            f"Of all moves on the path, the best rated takes {_name(moved)} (blue) {where}. "
            f"The makespan goes from {before.makespan} to {after.makespan}."
        )
    critical = timeline("The critical path", shop, before, until, keys)
    plain = timeline(f"A harmony's schedule: {until}", shop, before, until)
    frames = [
        frame("What holds this schedule up? Press Step.", plain),
        frame(
            f"The critical path, in red, leaves no room: {', '.join(map(_name, tasks))}.", critical
        ),
        frame(
            outcome,
            critical | {"width": "wide"},
            timeline(
                f"After one move: {after.makespan}", shop, after, until, chosen=moved and moved.key
            ),
        ),
    ]
    play(frames, seconds=3, row=32)
    st.caption(
        "A move's reverse is then tabu for a while, so that the search does not go in circles."
    )

    spare = slack(shop, before)
    loose = [task for task in before if spare[task.key]][: _MOST_CHOICES - 1]
    choices = {_name(task): spare[task.key] for task in sorted({*loose, tasks[len(tasks) // 2]})}
    return question(
        "Which of these, if it took a little longer, would delay the end of the first schedule?",
        choices,
        [name for name, room in choices.items() if room == 0],
        "It has no slack: a chain with no idle time leads from it to the end.",
        lambda name: f"{name} could slip by {choices[name]} before the end would move.",
    )


def _name(task: Task) -> str:
    return f"{task.job} {task.operation}"


def _moved(before: Schedule, after: Schedule, path: list[Task]) -> Task | None:
    """The operation of the path that changed its machine, or passed most others on it."""

    def distance(old: Task) -> tuple[bool, int]:
        new = after.by_key[old.key]
        was, now = (
            sum(other.machine == own.machine and other.start < own.start for other in plan)
            for own, plan in ((old, before), (new, after))
        )
        return new.machine != old.machine, abs(now - was)

    task = max(path, key=distance)
    return after.by_key[task.key] if any(distance(task)) else None
