"""Steps 1 to 4: the problem, encoding, decoding and the first harmonies."""

from typing import Any, NamedTuple

import streamlit as st

from ihs.dashboard.frame.widgets import chart, literal
from ihs.model.instance import Instance
from ihs.plots.gantt import Look, gantt
from ihs.plots.harmony import Painter, strips
from ihs.plots.shop import time_table
from ihs.search.params import Params
from ihs.studies.trace import Harmony, Tracer


class Lesson(NamedTuple):
    instance: Instance
    seed: int

    def tracer(self, **settings: Any) -> Tracer:
        """A run that is small enough to draw."""
        return Tracer(self.instance, Params(**{"hms": 5, "nhm": 3, **settings}), self.seed)

    def key(self, name: str) -> str:
        return f"{name}_{self.instance.digest}_{self.seed}"


def counter(label: str, least: int, most: int, value: int, key: str) -> int:
    """A slider that also copes with a shop so small that there is nothing to choose."""
    return (
        st.slider(label, least, most, min(max(value, least), most), key=key)
        if least < most
        else most
    )


def problem(lesson: Lesson) -> None:
    tracer = lesson.tracer(mixed_start=False)
    poor = tracer.memory()[-1]
    chart(time_table(lesson.instance), "times")
    for _ in range(counter("Try it: search for this many iterations", 0, 60, 40, "effort")):
        tracer.iterate()
    harmonies = {"At random": poor, "After searching": tracer.memory()[0]}
    look = Look(compact=True, until=poor.makespan)
    for column, (name, harmony) in zip(st.columns(2), harmonies.items(), strict=True):
        with column:
            st.markdown(f"{name}: makespan **{harmony.makespan}**")
            chart(gantt(lesson.instance, tracer.schedule(harmony.mss, harmony.oss), look), name)


def encoding(lesson: Lesson) -> None:
    tracer = lesson.tracer(mixed_start=False)
    painter, shop = Painter(tracer), tracer.shop
    mss, oss = st.session_state.setdefault(lesson.key("harmony"), tracer.first[:2])
    flat, positions = tracer.flat, range(1, shop.operations + 1)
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
        here = st.selectbox("Or swap", positions, width=80) - 1
        there = st.selectbox("with", positions, shop.operations - 1, width=80) - 1
        if st.button("Swap", icon=":material/swap_horiz:", help="Swap these notes of the OSS."):
            oss[here], oss[there] = oss[there], oss[here]
    chart(strips([painter.mss("MSS", mss, [op])], painter.symbols), "mss")
    chart(strips([painter.oss("OSS", oss, [here, there])], painter.positions), "oss")
    schedule = tracer.schedule(mss, oss)
    look = Look(compact=True, outlined=[schedule.tasks[op].key])
    chart(gantt(lesson.instance, schedule, look), "decoded")
    st.markdown(f"This harmony's makespan is **{schedule.makespan}**.")


def decoding(lesson: Lesson) -> None:
    tracer = lesson.tracer(mixed_start=False)
    painter, length = Painter(tracer), tracer.shop.operations

    def insertions(harmony: Harmony) -> list[int]:
        tried = (tracer.placement(harmony.mss, harmony.oss, at).gaps for at in range(length))
        return [at + 1 for at, gaps in enumerate(tried) if gaps and gaps[-1].end is not None]

    harmony = max(tracer.memory(), key=lambda harmony: len(insertions(harmony)))
    first = [*insertions(harmony), 1][0]
    count = counter("Try it: decode up to note", 1, length, first, lesson.key("decoded_notes"))
    placement = tracer.placement(harmony.mss, harmony.oss, count - 1)
    chart(
        strips(
            [painter.oss("OSS", harmony.oss, [count - 1], focus=range(count))], painter.positions
        ),
        "oss",
    )
    chart(painter.decoding(harmony, count, placement), "decoding")
    task = tracer.schedule(harmony.mss, harmony.oss).tasks[placement.operation]
    sentences = [
        f"{task.job} {task.operation} is ready at {placement.ready} and needs {task.machine}."
    ]
    for gap in placement.gaps:
        span = f"The gap from {gap.start} to {gap.end}"
        if gap.end is None:
            sentences.append("So it goes after the machine's last operation.")
        elif gap.is_taken:
            sentences.append(f"{span} fits, and is taken.")
        else:
            sentences.append(
                f"{span} {'is over by then' if gap.end <= placement.ready else 'is too short'}."
            )
    st.markdown(literal(" ".join([*sentences, f"It runs from {task.start} to {task.end}."])))


def filling(lesson: Lesson) -> None:
    tracers = {
        "Global selection": lesson.tracer(),
        "Random start": lesson.tracer(mixed_start=False),
    }
    length = lesson.instance.operation_count
    count = counter(
        "Try it: operations that have a machine", 1, length, length, lesson.key("assigned")
    )
    until = max(max(tracer.loads(tracer.first.mss).values()) for tracer in tracers.values())
    for column, (name, tracer) in zip(st.columns(2), tracers.items(), strict=True):
        visits = tracer.first_visits[:count].tolist()
        with column:
            st.markdown(f"**{name}**")
            chart(Painter(tracer).loads(tracer.first.mss, visits, until, visits[-1:]), name)
            makespans = ", ".join(str(harmony.makespan) for harmony in tracer.memory())
            st.caption(
                f"Five such harmonies end at {makespans}. Diversity: {tracer.diversity():.0%}."
            )
