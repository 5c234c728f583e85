"""The steps, in words."""

from collections.abc import Callable
from typing import NamedTuple

import streamlit as st

from ihs.dashboard.learn import basics, beyond, operators
from ihs.dashboard.learn.browser.parts import step_map
from ihs.dashboard.learn.game import game
from ihs.dashboard.learn.lesson import Lesson
from ihs.dashboard.learn.questions import Question


class Step(NamedTuple):
    title: str
    show: Callable[[Lesson], Question | None]
    text: str
    paper: str = ""
    ours: str = ""


def go_to(step: int) -> None:
    st.session_state["step"] = min(max(step, 0), len(STEPS) - 1)


def go_by(steps: int) -> None:
    go_to(st.session_state["step"] + steps)


STEPS = (
    Step(
        "The idea",
        lambda _: step_map(go_to),
        "A band looks for a good harmony, and remembers the best ones that it has played.\n\n"
        "For the next try each musician repeats a note from that memory, bends one a little, or "
        "plays something new.\n\n"
        "If the result sounds better than the worst that they remember, it takes its place.\n\n"
        "Here a harmony is a schedule, and the sooner it ends, the better it sounds. "
        "Choose a part of the picture, or press **Next**.",
    ),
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
        "The **memory** holds a fixed number of harmonies (HMS). Each starts with a "
        "shuffled OSS, for variety.\n\n"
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
        "The sliders start at 0.8 and 0.2, so that a small example shows all three sources. A real "
        "run copies nearly everything (0.97 and 0.01).",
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
        "With chance HMCR a row copies its job's places from a random harmony, and with chance PAR "
        "they shift by one. Otherwise they are random. A column is read from top to bottom.",
    ),
    Step(
        "Intelligent mutation",
        operators.mutation,
        "No schedule can end before its busiest machine has done all its work.\n\n"
        "So with chance **PIM** a new harmony moves one operation off that machine, to the "
        "other machine whose load would then be least. The move is made only if that load "
        "stays below the old peak.",
        "Mutating new harmonies to balance the machines' loads, as in its figure 4.",
        "Our copy of the text breaks off here. We try the busiest machine's operations in random "
        "order, and move the first that has a place below the old peak.",
    ),
    Step(
        "Updating the memory",
        operators.updating,
        "Each iteration makes several new harmonies (**NHM**). Old and new are then ranked by "
        "makespan, and the memory keeps its size (HMS) by dropping the worst.\n\n"
        "The best never gets worse, but the memory grows more alike. **Diversity** is the "
        "chance that two of its harmonies differ in a note. When it is gone, only chance "
        "brings anything new.",
        "Many harmonies an iteration, and keeping the best of old and new together.",
        "On equal makespan the new harmony wins. The measure of diversity is ours.",
    ),
    Step(
        "The whole loop",
        beyond.whole_loop,
        "Improvise, mutate, decode, update, and again. Press **Play**.\n\n"
        "The best falls in jumps, and the memory's mean follows it. When the two meet, the "
        "harmonies are much alike, and gains grow rare.",
        "The loop, with a memory of 100, 50 new harmonies and 10,000 iterations.",
        "Here it is 5, 3 and 40, from a random start, so that all of it can be seen.",
    ),
    Step(
        "What hybrid adds",
        beyond.tabu_move,
        "The paper's method changes notes blindly. But only the operations of a **critical path** "
        "decide the makespan: each starts just as the one before it ends.\n\n"
        "So `hybrid` improves each new harmony by a **tabu search**: it moves one such operation, "
        "finds the new path, and does that thousands of times.",
        "It names weak local search as a weakness of its method.",
        "This step is not in the paper. The move is the one that our tabu search makes.",
    ),
    Step(
        "Beat the algorithm",
        game,
        "Build a schedule yourself. Choose a job's next operation and a machine for it. Its time "
        "is in brackets.\n\n"
        "As in decoding, it takes the earliest gap that it fits. End as early as you can, and then "
        "see how the simple rules, the search and the optimum do.",
    ),
)
