"""Steps 5 to 8: improvising, mutating and updating the memory. Each returns a question."""

from collections.abc import Iterable
from itertools import pairwise

import streamlit as st

from ihs.dashboard.frame.widgets import chart
from ihs.dashboard.learn.basics import note_question
from ihs.dashboard.learn.browser.parts import play
from ihs.dashboard.learn.lesson import Lesson, counter
from ihs.dashboard.learn.questions import Question, question
from ihs.model.orders import some
from ihs.plots.curves import series
from ihs.plots.frames import Frame, frame, notes, timeline
from ihs.plots.harmony import Painter, turnover
from ihs.studies.trace import Harmony, Iteration, Newcomer, Tracer

_ITERATIONS = 30


def _rates(hmcr: float, par: float, step: str) -> dict[str, float]:
    left, right = st.columns(2)
    return {
        "hmcr": left.slider(
            "Try it: copy from memory (HMCR)", 0.0, 1.0, hmcr, 0.05, key=f"{step}_hmcr"
        ),
        "par": right.slider("Pitch adjustment (PAR)", 0.0, 1.0, par, 0.05, key=f"{step}_par"),
    }


def machine_selection(lesson: Lesson) -> Question:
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
    copied = (source >= 0).nonzero()[0].tolist()
    if not copied:
        improvised = newcomer.harmony._replace(mss=newcomer.improvised_mss)
        return note_question(lesson, tracer, improvised, "The new harmony has")
    op = copied[lesson.seed % len(copied)]
    parent, symbol = iteration.before[source[op]], Painter(tracer).symbols[op]
    outcomes = "It was copied as it was", "It was copied, and then drawn again", "It is pure chance"
    fate = "A ♯ shows that it was then adjusted." if adjusted[op] else "With no ♯, it stayed so."
    return question(
        f"How did the new harmony get its note for {symbol}? Point at its box in the row From.",
        outcomes,
        [outcomes[adjusted[op]]],
        f"The row From names {parent.name}, which has {parent.mss[op] + 1}. {fate}",
    )


def sequence(lesson: Lesson) -> Question:
    tracer = lesson.tracer(**_rates(0.8, 0.2, "oss"))
    painter, iteration, jobs = Painter(tracer), tracer.iterate(), lesson.instance.jobs
    newcomer, length = iteration.newcomers[0], tracer.shop.operations
    (source, shift), order = newcomer.rows, newcomer.job_order.tolist()

    def picture(caption: str, rows: int, columns: int) -> Frame:
        parents = []
        for place in sorted({int(place) for place in source if place >= 0}):
            parent = iteration.before[place]
            copied = [
                at
                for at, job in enumerate(parent.oss)
                if source[job] == place and job in order[:rows]
            ]
            parents.append(painter.oss(parent.name, parent.oss, focus=copied))
        rows_ = [*parents, *painter.matrix(newcomer, rows, columns)]
        return frame(caption, notes("", rows_, painter.positions))

    frames = [picture("The matrix is empty. Its rows are the jobs, shuffled.", 0, 0)]
    for count, job in enumerate(order, 1):
        origin = "takes random places"
        if source[job] >= 0:
            origin = f"copies its places in {iteration.before[source[job]].name}"
        moved = ("", ", shifted one to the right", ", shifted one to the left")[shift[job]]
        frames.append(picture(f"{jobs[job].name} {origin}{moved}.", count, 0))
    read = [int((newcomer.columns < column).sum()) for column in range(length + 1)]
    given = [newcomer.harmony.oss[a:b].tolist() for a, b in pairwise(read)]
    for column, own in enumerate(given, 1):
        words = f"gives {_numbers(own)}" if own else "is empty, and is passed over"
        frames.append(picture(f"Column {column} {words}.", len(order), column))
    at = max(range(length), key=lambda column: len(set(given[column])))
    play(frames, len(order) + at, 1.2, row=32)

    own = given[at]
    return question(
        f"Which notes does column {at + 1} of the full matrix add to the OSS?",
        sorted({_numbers(notes) for notes in (own, own[::-1], own[:1], own[-1:])} | {"None"}),
        [_numbers(own)],
        "A column is read from top to bottom, and each job in it gets its note. None is lost.",
    )


def _numbers(jobs: Iterable[int]) -> str:
    return ", then ".join(str(job + 1) for job in jobs)


def _moved(newcomer: Newcomer) -> list[int]:
    return [int(op) for op in (newcomer.improvised_mss != newcomer.harmony.mss).nonzero()[0]]


def mutation(lesson: Lesson) -> Question:
    tracer = lesson.tracer(mixed_start=False, nhm=8, pim=1.0)
    painter, newcomers = Painter(tracer), tracer.iterate().newcomers
    first = next((number for number, own in enumerate(newcomers, 1) if _moved(own)), 1)
    number = counter(
        "Try it: mutate new harmony number", 1, len(newcomers), first, lesson.key("mutant")
    )
    newcomer = newcomers[number - 1]
    moved, sections = (
        _moved(newcomer),
        {"Before": newcomer.improvised_mss, "After": newcomer.harmony.mss},
    )
    rows = [painter.mss(name, mss, moved) for name, mss in sections.items()]
    peaks = {name: max(tracer.loads(mss).values()) for name, mss in sections.items()}
    panels = [notes("", rows, painter.symbols)]
    for name, mss in sections.items():
        tasks = tracer.stacked(mss, sorted(range(len(mss)), key=lambda op: op in moved))
        title, marked = f"{name}: the greatest load is {peaks[name]}", [tasks[-1].key] * len(moved)
        panels.append(timeline(title, lesson.instance, tasks, peaks["Before"], marked))
    idle = "Here no operation of the busiest machine has a better place, so nothing moves."
    play([frame("" if moved else idle, *panels)])
    others = [own for own in newcomers if own is not newcomer]
    return _mutation_question(tracer, max(others, key=lambda own: len(_moved(own))))


def _mutation_question(tracer: Tracer, newcomer: Newcomer) -> Question:
    loads, moved = tracer.loads(newcomer.improvised_mss), _moved(newcomer)
    opening = (
        f"Another harmony has the loads {', '.join(f'{m} ({load})' for m, load in loads.items())}."
    )
    if not moved:
        return question(
            f"{opening} Which machine does mutation try to relieve?",
            loads,
            [machine for machine, load in loads.items() if load == max(loads.values())],
            "It is always the one with the greatest load.",
        )
    (old,), (new,) = (
        tracer.stacked(mss, moved) for mss in (newcomer.improvised_mss, newcomer.harmony.mss)
    )
    times = tracer.flat.instance.operation(*old.key)
    sums = {m: f"{loads[m]} + {times[m]}" for m in loads if m in times and m != old.machine}
    return question(
        f"{opening} {old.job} {old.operation} leaves {old.machine}. It would take "
        f"{some([f'{times[m]} on {m}' for m in sums], len(sums))}. Where does it go?",
        [*sums, "Nowhere"],
        [new.machine],
        f"Its load then is the least, {sums[new.machine]}, and below the old peak.",
        lambda machine: (
            f"{machine} would have {sums[machine]}, and an earlier or less loaded one wins."
            if machine in sums
            else f"One machine would stay below the old peak of {loads[old.machine]}, so it moves."
        ),
    )


def updating(lesson: Lesson) -> Question:
    tracer = lesson.tracer(mixed_start=False, hmcr=0.95)
    diversity, first = [100 * tracer.diversity()], tracer.memory()
    iterations = [
        tracer.iterate() for _ in range(counter("Try it: iteration", 1, _ITERATIONS, 6, "turn"))
    ]
    last = iterations[-1]
    rows = turnover(last.before, [newcomer.harmony for newcomer in last.newcomers], last.after)
    play([frame("", notes("", rows, [""] * len(last.before)))])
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
    return _leaving_question(tracer.iterate())


def _leaving_question(iteration: Iteration) -> Question:
    new, old = [newcomer.harmony for newcomer in iteration.newcomers], iteration.before
    kept, everyone = {harmony.name for harmony in iteration.after}, [*old, *new]

    def names(harmonies: Iterable[Harmony]) -> str:
        return ", ".join(sorted((harmony.name for harmony in harmonies), key=lambda n: int(n[1:])))

    ranked = sorted(everyone, key=lambda harmony: harmony.makespan)
    right = names(harmony for harmony in everyone if harmony.name not in kept)
    groups = new, old[-len(new) :], old[: len(new)], ranked[-len(new) :]
    return question(
        f"The next iteration makes {some([f'{h.name} with {h.makespan}' for h in new])}. "
        "They meet the row After. Which harmonies leave?",
        sorted({right, *map(names, groups)}),
        [right],
        f"Old and new are ranked together, and the {len(new)} longest leave. Of two equals the "
        f"older one goes. {', '.join(f'{h.name} ({h.makespan})' for h in iteration.after)} stay.",
    )
