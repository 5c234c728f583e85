"""Beat the algorithm: build a schedule by hand, and see it beside the rules and the search."""

import streamlit as st

from ihs.dashboard.frame.widgets import literal
from ihs.dashboard.learn.browser.parts import play
from ihs.dashboard.learn.lesson import Lesson
from ihs.model.arrays import Flattened
from ihs.model.exact.optimum import optimum
from ihs.model.generate import random_shop
from ihs.model.instance import Instance
from ihs.model.schedule import Schedule, Task
from ihs.plots.frames import frame, timeline
from ihs.search.run import checked
from ihs.studies.rules import all_rules
from ihs.studies.trace import Tracer

_MOST_OPERATIONS = 12
_ITERATIONS = 60


def game(lesson: Lesson) -> None:
    if lesson.seed != 1 or lesson.instance.operation_count > _MOST_OPERATIONS:
        st.caption("This example is played on a small shop that is made up for it.")
        lesson = lesson._replace(instance=random_shop(3, 3, 3, 2, seed=lesson.seed))
    shop, tracer = lesson.instance, lesson.tracer(hms=1)
    choices: list[tuple[int, int]] = st.session_state.setdefault(lesson.key("game"), [])
    tasks = tracer.partly(choices)
    end = max((task.end for task in tasks), default=0)
    with st.container(horizontal=True, vertical_alignment="center"):
        for label, first in (("Undo", -1), ("Start again", 0)):
            st.button(
                label,
                disabled=not choices,
                on_click=choices.__delitem__,
                args=(slice(first, None),),
            )
        st.markdown(f"{len(tasks)} of {shop.operation_count} operations are placed.")
    if len(tasks) == shop.operation_count:
        _compare(lesson, Schedule(tasks))
        return
    until = max(end, tracer.first.makespan)
    play(
        [
            frame(
                "",
                timeline(
                    f"Your schedule so far: {end}", shop, tasks, until, [t.key for t in tasks[-1:]]
                ),
            )
        ]
    )
    _offer(shop, tracer, choices, tasks)


def _offer(
    shop: Instance, tracer: Tracer, choices: list[tuple[int, int]], tasks: list[Task]
) -> None:
    def choose(op: int, note: int, is_first: bool) -> None:
        # A tap may come from a button of before the last move or the last Undo.
        placed = dict(choices)
        if op not in placed and (is_first or op - 1 in placed):
            choices.append((op, note))

    first_option = tracer.shop.first_option
    for place, job in enumerate(shop.jobs):
        done = sum(task.job == job.name for task in tasks)
        if done == len(job.operations):
            continue
        op = int(tracer.shop.first_operation[place]) + done
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(f"**{literal(job.name)} {done + 1}** on", width=100)
            for note, option in enumerate(range(first_option[op], first_option[op + 1])):
                machine = tracer.flat.machine_name(option)
                label = literal(f"{machine} ({job.operations[done][machine]})")
                st.button(
                    label, key=f"place_{op}_{note}", on_click=choose, args=(op, note, not done)
                )
        if later := job.operations[done + 1 :]:
            options = (" or ".join(f"{m} ({time})" for m, time in own.items()) for own in later)
            st.caption(literal(f"Then {'; then '.join(options)}."))


@st.cache_resource(max_entries=32, show_spinner=False)
def _rivals(key: str, _lesson: Lesson) -> tuple[dict[str, Schedule], str]:
    shop, tracer = _lesson.instance, _lesson.tracer(hms=10, nhm=5, hmcr=0.9)
    for _ in range(_ITERATIONS):
        tracer.iterate()
    rules, best, flat = all_rules(shop), tracer.memory()[0], Flattened(shop)
    rivals = {
        f"The best rule ({rules[0].method.upper()})": rules[0].schedule,
        f"The search, after {_ITERATIONS} iterations": tracer.schedule(best.mss, best.oss),
    }
    if found := optimum(flat.shop):
        rivals["The optimum"] = checked(flat, found.plan)
    return rivals, ", ".join(f"{rule.method.upper()} {rule.makespan}" for rule in rules)


def _compare(lesson: Lesson, own: Schedule) -> None:
    rivals, rules = _rivals(lesson.key("rivals"), lesson)
    rule, search, *best = (schedule.makespan for schedule in rivals.values())
    words = [
        f"{('tie with', 'beat', 'lose to')[(own.makespan < end) - (own.makespan > end)]} {name}"
        for name, end in (("the best rule", rule), ("the search", search))
    ]
    verdict = f"You end at {own.makespan}: you {' and '.join(words)}."
    if best == [own.makespan]:
        st.success(f"{verdict} No schedule is shorter.", icon=":material/trophy:")
    else:
        st.info(verdict + "".join(f" The optimum is {end}." for end in best))
    plans = {"Yours": own} | rivals
    until = max(plan.makespan for plan in plans.values())
    panels = (
        timeline(f"{name}: {p.makespan}", lesson.instance, p, until) for name, p in plans.items()
    )
    play([frame("", *panels)])
    st.caption(f"All rules: {rules}.")
