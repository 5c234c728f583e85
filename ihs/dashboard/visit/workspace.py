"""All that one visitor has: a shop, the work done on it, and the jobs under way."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from time import monotonic
from typing import Any, NamedTuple

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from ihs.dashboard.server.common import server
from ihs.dashboard.server.early import EarlySearch
from ihs.dashboard.server.limits import STUDY_FACTOR
from ihs.dashboard.server.pool import Job, Visitor
from ihs.dashboard.visit.settings import (
    IN_A_CROWD,
    apply_settings,
    current_settings,
    is_a_planners,
    suit_settings,
)
from ihs.dashboard.visit.shop_work import ShopWork
from ihs.dashboard.visit.state import State
from ihs.dashboard.visit.upload import Upload
from ihs.formats.samples import DEFAULT_SAMPLE
from ihs.formats.sources import Source, open_named
from ihs.formats.tables.recipe import Recipe
from ihs.jit import COMPILED
from ihs.model.errors import InputError
from ihs.model.goals import MAKESPAN, worth
from ihs.model.instance import Instance
from ihs.model.result import Result
from ihs.model.wording import phrase
from ihs.search.proof.run import search_for
from ihs.search.run import Request
from ihs.search.warmup import compiled, kind_of
from ihs.studies.what_if import WhatIf

_FIRST_SLICE_PATIENCE = 1.0


class Task(NamedTuple):
    job: Job[Any]
    #: Takes the job's last snapshot when it has ended.
    keep: Callable[[Any], None]


class Workspace:
    def __init__(self, visitor: Visitor) -> None:
        self.work = ShopWork(open_named(DEFAULT_SAMPLE))
        #: An upload that is being checked, and the page on which that began.
        self.review: Upload | None = None
        self.review_page: str | None = None
        self.recipes: list[Recipe] = []
        self.request: Request | None = None  # of the last run
        #: A result from the cache whose curve is being played again, and since when.
        self.replay: tuple[Result, float] | None = None
        #: Whether the server was crowded when the visitor came.
        self.came_in_a_crowd = False
        #: At most one job of each kind, and the last error of each place.
        self.tasks: dict[str, Task] = {}
        self.errors: dict[str, str] = {}
        self._visitor = visitor

    @property
    def state(self) -> State:
        return self.work.state

    @property
    def source(self) -> Source:
        return self.state.source

    @property
    def instance(self) -> Instance:
        return self.state.instance

    @property
    def account(self) -> tuple[str, Result | None] | None:
        """What the last step did, and the plan that it left in view."""
        return self.state.account

    @account.setter
    def account(self, account: tuple[str, Result | None]) -> None:
        self.work.history.amend(lambda state: replace(state, account=account))

    @property
    def can_undo(self) -> bool:
        return self.work.history.can_undo

    @property
    def upload(self) -> Upload | None:
        return None if self.source.public_name else self.work.upload

    @property
    def last_upload(self) -> Upload | None:
        """The files behind the shop, also if it has been changed since they were read."""
        return None if self.source.public_name else self.state.upload or self.state.earlier_upload

    def open_review(self, upload: Upload) -> None:
        self.review, self.review_page = upload, None

    def close_review(self) -> None:
        self.review = None

    def is_reviewing(self, page: str) -> bool:
        """A review takes the place of the page on which it began. Other pages leave it waiting."""
        if self.review is not None and self.review_page is None:
            self.review_page = page
        return self.review is not None and self.review_page == page

    @property
    def is_planning(self) -> bool:
        """Whether the pages speak of orders."""
        shown = self.work.shown
        return is_a_planners(self.source) or bool(shown and shown.result.goal != MAKESPAN)

    def switch_to(self, source: Source) -> None:
        """Open another shop, with the method and goal that suit it."""
        before = self.source
        with self.opening(source):
            self.work.open(source)
            suit_settings(before, source)

    def revise(self, shop: Instance, origin: str, result: Result | None, note: str) -> None:
        """Go on with a changed shop or plan."""
        server().limits.admit(shop)
        with self._stepping():
            self.work.revise(shop, origin, result, note)

    def adopt(self, answer: WhatIf) -> None:
        server().limits.admit(answer.instance)
        with self._stepping():
            self.work.adopt(answer)

    def go_back(self) -> None:
        if self.can_undo:
            settings = self.state.settings_before
            with self._stepping():
                self.work.history.undo()
            apply_settings(settings or {})

    @contextmanager
    def opening(self, source: Source) -> Iterator[None]:
        """Around a step that opens a shop and sets the controls, so that Undo sets them back."""
        server().limits.admit(source.reading.instance)
        settings = {"goal": None, **current_settings(self.instance)}
        with self._stepping():
            yield
        self.review = None
        self.work.history.amend(lambda state: replace(state, settings_before=settings))

    @contextmanager
    def _stepping(self) -> Iterator[None]:
        version = self.state.version
        yield
        if self.state.version != version:
            for kind, task in self.tasks.items():
                if kind != "experiment":
                    task.job.stop()
        self.errors.clear()

    @contextmanager
    def reporting(self, place: str) -> Iterator[None]:
        """Keep the message of bad input, for the page to show at this place."""
        self.errors.pop(place, None)
        try:
            yield
        except InputError as error:
            self.errors[place] = str(error)

    def start(
        self,
        kind: str,
        steps: Iterator[Any],
        keep: Callable[[Any], None],
        method: str,
        is_wide: bool = True,
        wind_up: Callable[[], None] | None = None,
        goal: str = MAKESPAN,
    ) -> None:
        """Hand a job to the server's pool, unless one of its kind is under way."""
        if kind not in self.tasks:
            seconds = server().limits.max_seconds * (1 if kind == "solve" else STUDY_FACTOR)
            shop_kind = kind_of(self.instance, goal, method)

            def is_compiled() -> bool:
                return bool(compiled(method, shop_kind))

            job = Job(self._visitor, steps, seconds + 1, is_wide, wind_up, is_compiled)
            self.tasks[kind] = Task(server().pool.submit(job), keep)
            job.begun.wait(_FIRST_SLICE_PATIENCE)  # so that the page has a picture before it polls

    def solve(self, request: Request, recipe: dict[str, Any] | None = None) -> None:
        asked, pool, cache = self.state, server().pool, server().cache

        def keep(result: Result, is_cached: bool = False) -> None:
            cache.put(request, result)
            repeats = (
                result.status != "stopped"
                and not request.prove
                and request.params.iterations is not None
                and (result.status == "optimal" or result.iterations == request.params.iterations)
            )
            note = _gain_note(request, result)
            run = self.work.add_run(result, recipe if repeats else None, is_cached, note, asked)
            if self.state.version == asked.version and self.state.shown is not run:
                self.errors["solve"] = (
                    "The plan was changed while the search ran, and stays in view. "
                    f"The search's schedule is kept as Run {run.number}."
                )

        self.request = request
        if cached := cache.get(request):
            keep(cached, is_cached=True)
            self.replay = (cached, monotonic()) if recipe and len(cached.curve) > 2 else None
            return
        kind = EarlySearch if EarlySearch.suits(request) else search_for
        search = kind(request, pool.cores, slice_seconds=0.05)
        is_wide = request.method == "hybrid"
        self.start(
            "solve",
            search.slices(),
            lambda last: keep(last.result),
            request.method,
            is_wide,
            search.stop,
            request.goal,
        )

    def start_answer(
        self, kind: str, steps: Iterator[float | WhatIf], goal: str, replaces: str | None = None
    ) -> None:
        """Start a job that answers a scenario for the plan in view."""
        asked = self.state

        def keep(last: float | WhatIf) -> None:
            if isinstance(last, WhatIf):  # one that was stopped ends with its share done
                self.work.add_answer(last, asked, replaces)

        self.start(kind, steps, keep, "hybrid", goal=goal)

    def collect(self) -> None:
        """Take in the jobs that have ended."""
        for kind, (job, keep) in list(self.tasks.items()):
            if job.ended.is_set():
                del self.tasks[kind]
                if job.error:
                    self.errors[kind] = job.error
                elif job.latest is not None:
                    keep(job.latest)
                if job.is_over_time:
                    limit = f"{job.max_seconds - 1:g} s"
                    self.errors[kind] = (
                        f"This server stops such work after {limit}. What it had found is kept."
                    )


def _gain_note(request: Request, result: Result) -> str:
    """What a run made of the schedule that it started from."""
    if request.start is None:
        return ""
    before = worth(request.instance, request.start, result.goal).value
    if result.value < before:
        return f"improved from {phrase(request.instance, result.goal, before)}"
    return "no better than before"


def current_workspace() -> Workspace:
    if "workspace" not in st.session_state:
        context = get_script_run_ctx()
        session = context.session_id if context else ""
        visitor = Visitor(
            lambda: not runtime.exists() or runtime.get_instance().is_active_session(session)
        )
        st.session_state["workspace"] = new = Workspace(visitor)
        new.came_in_a_crowd = server().crowd.join(session, visitor) and COMPILED
        if new.came_in_a_crowd:
            apply_settings(IN_A_CROWD)
    workspace: Workspace = st.session_state["workspace"]
    return workspace
