"""Change the shop, replan, and compare."""

import streamlit as st

from ihs.dashboard.frame.baseline import require_run, run_picker
from ihs.dashboard.frame.navigation import open_page
from ihs.dashboard.frame.plan import show_account, show_replanning
from ihs.dashboard.frame.widgets import follow, show_error
from ihs.dashboard.what_if.bottleneck import bottleneck
from ihs.dashboard.what_if.builder import builder
from ihs.dashboard.what_if.comparison import show_answer, show_baseline, show_details
from ihs.dashboard.what_if.delivery import bears_on_delivery, delivery
from ihs.dashboard.what_if.morning import morning, show_leftovers, show_news
from ihs.dashboard.what_if.outdated import show_outdated
from ihs.dashboard.what_if.present import suggest_now

CHANGE, DELIVERY, MORNING = QUESTIONS = (
    "What if…",
    "When could we deliver?",
    "Bring the plan up to date",
)

workspace = open_page("What would a change cost?")
run, work = require_run(workspace), workspace.work
question, news = CHANGE, None
suggest_now(workspace)
if work.news and st.session_state.get("news_seen") is not work.news:
    st.session_state.update(news_seen=work.news, question=MORNING)
if workspace.is_planning or work.news:
    question = (
        st.segmented_control(
            "Question",
            QUESTIONS,
            default=None if "question" in st.session_state else CHANGE,
            required=True,
            key="question",
            persist_state="session",
            label_visibility="collapsed",
        )
        or CHANGE
    )

picture, side = st.columns([7, 3], gap="medium")
with side, st.container(border=True, gap="xsmall"):
    run_picker(workspace, run, "Baseline")
    if question == DELIVERY:
        delivery(workspace, run.result)
    elif question == MORNING:
        news = morning(workspace, run.result)
        if news and work.answers and work.answers[-1].scenario == news.scenario:
            show_leftovers(news)
    else:
        builder(workspace, run.result)
    if "what_if" in workspace.tasks:
        follow(workspace, "what_if", show_replanning)
    show_error(workspace, "what_if")
answer = work.answers[-1] if work.answers else None
if answer and question == DELIVERY and not bears_on_delivery(workspace, answer):
    answer = None
with picture:
    if not (answer or news):  # those come first, and this Undo would seem to be theirs
        show_account(workspace)
        show_outdated(workspace)
    if news and (answer is None or answer.scenario != news.scenario):
        show_news(workspace, news)
    elif answer:
        show_answer(workspace, answer, with_remarks=news is None)  # the news has its own
    else:
        show_baseline(workspace, run, can_replan=question == CHANGE)
if answer:
    show_details(workspace, answer)
if answer or news:
    show_outdated(workspace)
bottleneck(workspace, run.result)
