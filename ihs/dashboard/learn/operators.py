"""Steps 5 to 8: improvising, mutating and updating the memory."""

import streamlit as st

from ihs.dashboard.frame.widgets import chart, literal
from ihs.dashboard.learn.basics import Lesson, counter
from ihs.plots.curves import series
from ihs.plots.harmony import Painter, strips, turnover

_ITERATIONS = 30


def _rates(hmcr: float, par: float, step: str) -> dict[str, float]:
    left, right = st.columns(2)
    return {
        "hmcr": left.slider(
            "Try it: copy from memory (HMCR)", 0.0, 1.0, hmcr, 0.05, key=f"{step}_hmcr"
        ),
        "par": right.slider("Pitch adjustment (PAR)", 0.0, 1.0, par, 0.05, key=f"{step}_par"),
    }


def machine_selection(lesson: Lesson) -> None:
    tracer = lesson.tracer(mixed_start=False, **_rates(0.8, 0.2, "mss"))
    iteration = tracer.iterate()
    newcomer = iteration.newcomers[0]
    chart(Painter(tracer).mss_origins(iteration.before, newcomer), "origins")
    source, adjusted = newcomer.notes
    drawn, changed = int((source < 0).sum()), int(adjusted.sum())
    st.markdown(
        f"Copied as they were: **{len(source) - drawn - changed}**. Copied and then adjusted (♯): "
        f"**{changed}**. Drawn by chance (?): **{drawn}**."
    )


def sequence(lesson: Lesson) -> None:
    tracer = lesson.tracer(**_rates(0.8, 0.2, "oss"))
    painter, jobs, length = Painter(tracer), tracer.shop.jobs, tracer.shop.operations
    iteration = tracer.iterate()
    newcomer = iteration.newcomers[0]
    label = f"Fill the {jobs} rows, then read the {length} columns"
    done = counter(label, 0, jobs + length, jobs + length, lesson.key("matrix"))
    source, shift = newcomer.rows
    filled = newcomer.job_order[:done]
    used = sorted({int(source[job]) for job in filled if source[job] >= 0})
    parents = []
    for place in used:
        parent = iteration.before[place]
        copied = [at for at, job in enumerate(parent.oss) if source[job] == place and job in filled]
        parents.append(painter.oss(parent.name, parent.oss, focus=copied))
    chart(
        strips([*parents, *painter.matrix(newcomer, done, done - jobs)], painter.positions),
        "matrix",
    )
    sentences = []
    for job in filled:
        origin = (
            "takes random places"
            if source[job] < 0
            else f"copies its places in {iteration.before[source[job]].name}"
        )
        moved = {0: "", 1: ", shifted one to the right", -1: ", shifted one to the left"}[
            int(shift[job])
        ]
        sentences.append(f"{lesson.instance.jobs[job].name} {origin}{moved}.")
    st.markdown(literal(" ".join(sentences) or "The matrix is empty."))


def mutation(lesson: Lesson) -> None:
    tracer = lesson.tracer(mixed_start=False, nhm=8, pim=1.0)
    painter, newcomers = Painter(tracer), tracer.iterate().newcomers
    changes = [(n.improvised_mss != n.harmony.mss).nonzero()[0].tolist() for n in newcomers]
    first = next((number for number, moved in enumerate(changes, 1) if moved), 1)
    number = counter(
        "Try it: mutate new harmony number", 1, len(newcomers), first, lesson.key("mutant")
    )
    newcomer, moved = newcomers[number - 1], changes[number - 1]
    sections = {"Before": newcomer.improvised_mss, "After": newcomer.harmony.mss}
    chart(
        strips([painter.mss(name, mss, moved) for name, mss in sections.items()], painter.symbols),
        "mss",
    )
    peaks = {name: max(tracer.loads(mss).values()) for name, mss in sections.items()}
    for column, (name, mss) in zip(st.columns(2), sections.items(), strict=True):
        with column:
            st.markdown(f"{name}: the greatest load is **{peaks[name]}**")
            order = sorted(range(len(mss)), key=lambda op: op in moved)
            chart(painter.loads(mss, order, max(peaks.values()), moved), name)
    if not moved:
        st.markdown(
            "Here no operation of the busiest machine has a better place, so nothing moves."
        )


def updating(lesson: Lesson) -> None:
    tracer = lesson.tracer(mixed_start=False, hmcr=0.95)
    diversity, first = [100 * tracer.diversity()], tracer.memory()
    iterations = [
        tracer.iterate() for _ in range(counter("Try it: iteration", 1, _ITERATIONS, 6, "turn"))
    ]
    last = iterations[-1]
    chart(
        turnover(last.before, [newcomer.harmony for newcomer in last.newcomers], last.after),
        "turnover",
    )
    before, after = ([harmony.name for harmony in memory] for memory in (last.before, last.after))
    enter, leave = (
        [name for name in one if name not in other]
        for one, other in ((after, before), (before, after))
    )
    st.markdown(f"In: **{', '.join(enter) or 'none'}**. Out: **{', '.join(leave) or 'none'}**.")
    memories = [first, *(iteration.after for iteration in iterations)]
    makespans = {
        name: [memory[place].makespan for memory in memories]
        for name, place in (("Best", 0), ("Worst", -1))
    }
    diversity += [100 * iteration.diversity for iteration in iterations]
    left, right = st.columns(2)
    with left:
        chart(series(makespans, "Iteration", "Makespan"), "makespans")
    with right:
        chart(series({"Diversity": diversity}, "Iteration", "Diversity (%)"), "diversity")
