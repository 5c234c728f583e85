"""The eight steps, in words."""

from collections.abc import Callable
from typing import NamedTuple

import streamlit as st

from ihs.dashboard.learn import basics, operators
from ihs.dashboard.learn.basics import Lesson
from ihs.formats.samples import TEACHING_SAMPLE, sample
from ihs.model.instance import Instance

_MOST_OPERATIONS = 40


class Step(NamedTuple):
    title: str
    show: Callable[[Lesson], None]
    text: str
    paper: str
    ours: str


def choose_lesson(instance: Instance) -> Lesson:
    def another() -> None:
        st.session_state["example"] = st.session_state.get("example", 1) + 1

    st.button("Another example", icon=":material/casino:", on_click=another)
    is_small = instance.operation_count <= _MOST_OPERATIONS and not (
        instance.pins or instance.clock or instance.is_timed
    )
    uses_own = st.toggle(
        "Use my shop",
        is_small,
        disabled=not is_small,
        help=f"For plain shops of up to {_MOST_OPERATIONS} operations. Otherwise a sample is used.",
    )
    shop = instance if uses_own and is_small else sample(TEACHING_SAMPLE)
    return Lesson(shop, st.session_state.get("example", 1))


STEPS = (
    Step(
        "The problem",
        basics.problem,
        "Each job is a chain of operations that must run in order. The table gives an "
        "operation's time on each machine that can do it.\n\n"
        "A machine does one thing at a time. We choose a machine and a start for every "
        "operation, so that the last one ends as early as possible. That end is the "
        "**makespan**.",
        "The problem, and an example of 3 jobs on 5 machines (its table 1).",
        "The times in the sample are made up.",
    ),
    Step(
        "Encoding",
        basics.encoding,
        "The search works on **harmonies**: two strips of numbers, called notes.\n\n"
        "The **machine selection (MSS)** has a note for each operation. A 2 means the second "
        "of the machines that can do it.\n\n"
        "The **operation sequence (OSS)** lists job numbers. A job's first note stands for its "
        "first operation, and so on, so every order of the notes is legal.",
        "Both sections, as in its figure 1.",
        "Nothing is added here.",
    ),
    Step(
        "Decoding",
        basics.decoding,
        "To get a schedule, read the OSS from the left. An operation is ready when its job's "
        "previous one ends (the dashed line).\n\n"
        "It takes the earliest idle gap on its machine that is long enough, and moves nothing "
        "that is already placed. So a late note can still run early.",
        "Decoding by insertion into idle time, which gives an active schedule.",
        "The gap is the earliest that fits. An operation of length 0 needs none.",
    ),
    Step(
        "Filling the memory",
        basics.filling,
        "The **memory** holds HMS harmonies. Each starts with a shuffled OSS, for variety.\n\n"
        "Its MSS comes from **global selection**: operations with the fewest machines choose "
        "first, and each takes the machine whose load would then be least. The loads stay "
        "even, which a random choice seldom manages.",
        "A random OSS, and global selection with key operations first.",
        "Key operations are those with the fewest machines, with ties broken at random.",
    ),
    Step(
        "Improvising the MSS",
        operators.machine_selection,
        "A new MSS is made note by note. With chance **HMCR** a note is copied from a harmony "
        "in the memory, and with chance **PAR** that copy is then drawn again. Otherwise the "
        "note is left to chance.\n\n"
        "The paper's 0.97 and 0.01 copy nearly everything: what is new comes from mixing good "
        "harmonies.",
        "The three sources of a note, as in its figure 2.",
        "Our copy of the text breaks off here. We draw a harmony afresh for every note.",
    ),
    Step(
        "Improvising the OSS",
        operators.sequence,
        "Copying single notes would give some jobs too many and others too few. So the OSS is "
        "made job by job, in a **transformation matrix** with a row for each job.\n\n"
        "A row copies that job's places from one harmony. Reading the matrix column by column "
        "then gives a legal sequence, even where two jobs want the same place.",
        "Shuffling the jobs and filling a matrix job by job, as in its figure 3.",
        "What a row holds, the shift by one place, and the order of reading.",
    ),
    Step(
        "Intelligent mutation",
        operators.mutation,
        "No schedule can end before its busiest machine has done all its work.\n\n"
        "So with chance **PIM** a new harmony moves one operation off that machine, to the "
        "other machine whose load would then be least. The move is made only if that load "
        "stays below the old peak.",
        "Mutating new harmonies to balance the machines' loads, as in its figure 4.",
        "Our copy of the text breaks off here. Which operation moves, and where, is our choice.",
    ),
    Step(
        "Updating the memory",
        operators.updating,
        "Each iteration makes **NHM** new harmonies. Old and new are then ranked by makespan, "
        "and the best HMS stay.\n\n"
        "The best never gets worse, but the memory grows more alike. **Diversity** is the "
        "chance that two of its harmonies differ in a note. When it is gone, only chance "
        "brings anything new.",
        "Many harmonies an iteration, and keeping the best HMS of HMS + NHM.",
        "On equal makespan the new harmony wins. The measure of diversity is ours.",
    ),
)
