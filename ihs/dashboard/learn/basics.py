"""Steps 1 to 4: the problem, encoding, decoding and the first harmonies."""

from dataclasses import replace

import streamlit as st

from ihs.dashboard.frame.widgets import chart
from ihs.dashboard.learn.browser.parts import play
from ihs.dashboard.learn.lesson import Lesson, counter
from ihs.dashboard.learn.questions import Question, question
from ihs.model.schedule import Task
from ihs.model.times import Time, rounded
from ihs.plots.frames import Frame, box, frame, notes, timeline
from ihs.plots.gantt import Look, gantt
from ihs.plots.harmony import Painter, strips
from ihs.plots.shop import time_table
from ihs.search.run import Request, Search
from ihs.studies.trace import Gap, Harmony, Placement, Tracer


def problem(lesson: Lesson) -> Question:
    shop, tracer = lesson.instance, lesson.tracer(mixed_start=False)
    poor = tracer.memory()[-1]
    height = 19 * shop.operation_count + 45
    chart(time_table(shop).update_layout(height=height).update_traces(showscale=False), "times")
    for _ in range(counter("Try it: search for this many iterations", 0, 60, 40, "effort")):
        tracer.iterate()
    panels = (
        timeline(
            f"{name}: makespan {h.makespan}", shop, tracer.schedule(h.mss, h.oss), poor.makespan
        )
        for name, h in {"At random": poor, "After searching": tracer.memory()[0]}.items()
    )
    play([frame("", *panels)])

    job = shop.jobs[(lesson.seed - 1) % len(shop.jobs)]
    alone = replace(shop, jobs=[replace(job, release=0)], downtime=(), now=0)
    plan = Search(Request(instance=alone, method="spt")).result().schedule
    times = [rounded(task.end - task.start) for task in plan]
    first, slowest = (
        rounded(sum(pick(operation.values()) for operation in job.operations))
        for pick in (lambda own: next(iter(own)), max)
    )
    return question(
        f"With all machines to itself, how long would {job.name} take at the least?",
        sorted({max(times), plan.makespan, first, slowest}),
        [plan.makespan],
        f"Each operation takes its fastest machine: {' + '.join(map(str, times))}.",
        lambda time: (
            "Its operations cannot overlap, so their times add up."
            if time < plan.makespan
            else "At least one of its operations has a faster machine than that."
        ),
    )


def encoding(lesson: Lesson) -> Question:
    tracer = lesson.tracer(mixed_start=False)
    painter, shop = Painter(tracer), tracer.shop
    mss, oss = st.session_state.setdefault(lesson.key("harmony"), tracer.first[:2])
    flat, positions = tracer.flat, range(1, shop.operations + 1)
    places = lesson.key("swap_here"), lesson.key("swap_there")

    def swap() -> None:
        here, there = (st.session_state[key] - 1 for key in places)
        oss[here], oss[there] = oss[there], oss[here]

    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        name = painter.names.__getitem__
        op = st.selectbox("Try it: put", range(shop.operations), format_func=name, width=140)
        options = range(shop.first_option[op], shop.first_option[op + 1])
        titles = [
            f"{note}: {flat.machine_name(option)} ({flat.time(shop.time[option])})"
            for note, option in enumerate(options, 1)
        ]
        chosen = st.selectbox("on", titles, int(mss[op]), key=lesson.key(f"note_{op}"), width=170)
        mss[op] = titles.index(chosen)
        here = st.selectbox("Or swap", positions, key=places[0], width=80) - 1
        there = st.selectbox("with", positions, shop.operations - 1, key=places[1], width=80) - 1
        st.button(
            "Swap", icon=":material/swap_horiz:", help="Swap these notes of the OSS.", on_click=swap
        )
    play([frame("", notes("", [painter.jobs()], [""] * max(3, shop.jobs)))], key="key")
    st.caption("O2,3 is job 2's third operation. A red outline marks what you chose above.")
    chart(strips([painter.mss("MSS", mss, [op])], painter.symbols), "mss")
    chart(strips([painter.oss("OSS", oss, [here, there])], painter.positions), "oss")
    schedule = tracer.schedule(mss, oss)
    look = Look(compact=True, outlined=[schedule.tasks[op].key])
    chart(gantt(lesson.instance, schedule, look), "decoded")
    st.markdown(f"This harmony's makespan is **{schedule.makespan}**.")
    return note_question(lesson, tracer, tracer.memory()[0], "Another harmony has")


def note_question(lesson: Lesson, tracer: Tracer, harmony: Harmony, opening: str) -> Question:
    """Of the notes, one that is not simply its machine's number teaches most."""
    flat, machines, first = tracer.flat, lesson.instance.machines, tracer.shop.first_option
    options = tracer.options(harmony.mss)
    op = max(
        range(len(options)),
        key=lambda op: (tracer.shop.machine[options[op]] != harmony.mss[op], harmony.mss[op]),
    )
    name, note = Painter(tracer).names[op], harmony.mss[op] + 1
    eligible = [flat.machine_name(option) for option in range(first[op], first[op + 1])]
    return question(
        f"{name} can run on {', '.join(eligible)}. {opening} the note {note} for it. "
        "Which machine does this note choose?",
        machines,
        [flat.machine_name(options[op])],
        f"It is number {note} among the machines that can do it.",
        lambda machine: (
            f"{machine} would be the note {eligible.index(machine) + 1}."
            if machine in eligible
            else f"{machine} cannot do {name}. A note counts only the machines that can."
        ),
    )


def _told(gap: Gap, placement: Placement) -> str:
    span = f"The gap from {gap.start} to {gap.end}"
    if gap.end is None:
        return f"The machine is free for good from {gap.start}."
    if gap.is_taken:
        return f"{span} fits, so it goes there."
    return f"{span} {'is over by then' if gap.end <= placement.ready else 'is too short'}."


def decoding(lesson: Lesson) -> Question:
    shop, tracer = lesson.instance, lesson.tracer(mixed_start=False)
    painter, positions = Painter(tracer), range(shop.operation_count)

    def placements(harmony: Harmony) -> list[Placement]:
        return [tracer.placement(harmony.mss, harmony.oss, at) for at in positions]

    def interest(placement: Placement) -> tuple[bool, int]:
        return bool(placement.gaps) and placement.gaps[-1].end is not None, len(placement.gaps)

    harmony = max(tracer.memory(), key=lambda harmony: max(map(interest, placements(harmony))))
    whole, steps = tracer.schedule(harmony.mss, harmony.oss), placements(harmony)
    tasks, until = [whole.tasks[step.operation] for step in steps], whole.makespan
    frames = []
    for at, (step, task) in enumerate(zip(steps, tasks, strict=True)):
        strip = painter.oss("OSS", harmony.oss, [at], focus=range(at + 1))
        strips_ = notes("", [strip], painter.positions)
        gaps = [
            box(
                shop.machines.index(task.machine),
                gap.start,
                until if gap.end is None else gap.end,
                *(("", "taken") if gap.is_taken else ("✕", "refused")),
            )
            for gap in step.gaps
        ]
        before = timeline("", shop, tasks[:at], until) | {"line": step.ready}
        after = timeline("", shop, tasks[: at + 1], until, [task.key], gaps) | {"line": step.ready}
        words = [
            *(_told(gap, step) for gap in step.gaps),
            f"It runs from {task.start} to {task.end}.",
        ]
        frames += [
            frame(_needs(task, step), strips_, before),
            frame(" ".join(words), strips_, after),
        ]
    at = max(positions, key=lambda at: interest(steps[at]))
    play(frames, 2 * at, row=36)
    st.caption(
        "Green is the gap that it goes into. Red with ✕ is one that is too short or over too soon. "
        "At the dashed line the operation is ready."
    )
    return _placing_question(at, tasks, steps[at])


def _needs(task: Task, step: Placement) -> str:
    return (
        f"{task.job} {task.operation} is ready at {step.ready}, and needs {task.machine} "
        f"for {rounded(task.end - task.start)}."
    )


def _placing_question(at: int, tasks: list[Task], step: Placement) -> Question:
    task = tasks[at]
    ends = [other.end for other in tasks[:at] if other.machine == task.machine]

    def why_not(start: Time) -> str:
        if start < step.ready:
            return f"It is not ready before {step.ready}."
        if start > task.start:
            return "It fits earlier than that, and the earliest place wins."
        return f"{task.machine} is not free for long enough from {start}."

    return question(
        f"Note {at + 1}: {_needs(task, step)} Where does this operation go? Choose its start.",
        sorted({0, step.ready, task.start, task.end, *ends}),
        [task.start],
        " ".join(_told(gap, step) for gap in step.gaps) or "It takes no time, so it need not wait.",
        why_not,
    )


def filling(lesson: Lesson) -> Question:
    shop, tracer = lesson.instance, lesson.tracer()
    tracers = {"Global selection": tracer, "Random start": lesson.tracer(mixed_start=False)}
    stacks = {name: own.stacked(own.first.mss, own.first_visits) for name, own in tracers.items()}
    until, tasks = max(t.end for own in stacks.values() for t in own), stacks["Global selection"]

    def sums(count: int) -> dict[str, str]:
        """What each machine's load would be with the next operation."""
        loads = {task.machine: task.end for task in tasks[:count]}
        return {
            machine: f"{machine} ({loads.get(machine, 0)} + {time})"
            for machine, time in shop.operation(*tasks[count].key).items()
        }

    def picture(caption: str, count: int) -> Frame:
        panels = (
            timeline(f"{name}: loads", shop, own[:count], until, [t.key for t in own[:count][-1:]])
            for name, own in stacks.items()
        )
        return frame(caption, *panels)

    frames = [picture("No operation has a machine yet.", 0)]
    for count, task in enumerate(tasks):
        words = f"{task.job} {task.operation} compares {', '.join(sums(count).values())}."
        frames.append(picture(f"{words} It takes {task.machine}.", count + 1))
    for name, own in tracers.items():
        ends = ", ".join(str(harmony.makespan) for harmony in own.memory())
        words = (
            f"{name}: five such harmonies end at {ends}, with a diversity of {own.diversity():.0%}."
        )
        frames.append(picture(words, len(tasks)))

    def clarity(count: int) -> tuple[bool, int]:
        loads, times = {t.machine: t.end for t in tasks[:count]}, shop.operation(*tasks[count].key)
        ends = [rounded(loads.get(machine, 0) + time) for machine, time in times.items()]
        return ends.count(tasks[count].end) == 1 < len(ends), -abs(count - 2 * len(tasks) // 3)

    at = max(range(len(tasks)), key=clarity)
    play(frames, at, row=36)

    task, operation = tasks[at], shop.operation(*tasks[at].key)
    times = ", ".join(f"{time} on {machine}" for machine, time in operation.items())
    return question(
        f"After frame {at + 1} comes {task.job} {task.operation}, which takes {times}. "
        "Which machine does global selection give it?",
        [machine for machine in shop.machines if machine in operation],
        [task.machine],
        f"Its load then is the least: {sums(at)[task.machine]}.",
        lambda machine: (
            f"Add the time to the load so far: {sums(at)[machine]} does not beat "
            f"{sums(at)[task.machine]}."
        ),
    )
