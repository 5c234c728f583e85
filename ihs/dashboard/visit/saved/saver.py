"""Keep a visitor's work and their browser in step, by one request and its reply at a time."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from ihs.dashboard.visit.saved.experiment import STUDY, unpacked_study
from ihs.dashboard.visit.saved.ledger import Item, Ledger
from ihs.dashboard.visit.saved.loading import drop_adopted, is_at_work, load_recipes, load_shop
from ihs.dashboard.visit.saved.records import (
    EXPERIMENT,
    MAX_CONTENT,
    RECIPES,
    SHOP,
    Line,
    lines_from,
)
from ihs.dashboard.visit.state import new_id
from ihs.dashboard.visit.workspace import Workspace
from ihs.model.errors import InputError

Message = dict[str, Any]
_CAUSES = {
    "full": "this browser's storage is full",
    "blocked": "this browser blocks its storage",
    "failed": "this browser's storage reports an error",
}
_PAUSE_MS = 150
#: The waits before further tries, of which the last is repeated.
_RETRY_MS = (1_000, 2_000, 5_000, 15_000)
#: While a job runs the browser reports this often, so that its result is saved on any page.
_JOB_WATCH_MS = 5_000


class Saver:
    def __init__(self, workspace: Workspace, link: str | None) -> None:
        self._workspace, self.link = workspace, link
        self.ledger = Ledger(workspace, is_untouched=link is None and not workspace.can_undo)
        self.lines: list[Line] = []
        #: Why the browser could not do what it was asked, and what that was.
        self.failure: tuple[str, str] | None = None
        #: Another tab has forgotten all work, so nothing is saved until the visitor asks for it.
        self.is_forgotten = False
        #: A record that could not be opened, and why.
        self.unreadable: tuple[Line, str] | None = None
        #: The page to go back to, and whether the whole page is out of date.
        self.page: str | None = None
        self.needs_redraw = False
        self.request: Message | None = None
        self._on_reply: Callable[[Message], None] = _ignore
        self._failures = 0
        #: The browser's marks for the state of its storage, and for the last time it forgot all.
        self._stamp: str | None = None
        self._forgetting: str | None = None
        self._wanted: Line | None = None
        self._last_experiment: Line | None = None
        self._tried: set[str] = set()
        self._ask({"do": "greet", "most": MAX_CONTENT}, self._greet)

    @property
    def is_idle(self) -> bool:
        """Whether all that can be saved is, by the browser's latest word."""
        return self.request is not None and self.request["do"] == "watch"

    def take(self, reply: object) -> None:
        request, on_reply = self.request, self._on_reply
        if not (request and isinstance(reply, dict) and reply.get("turn") == request["turn"]):
            return
        self.request = None
        if cause := _CAUSES.get(str(reply.get("failure"))):
            self._try_again(request, on_reply, cause)
            return
        if request["do"] != "pause":
            self.failure, self._failures = None, 0
        if "lines" in reply:
            self._take_list(reply, is_own_doing=request["do"] == "store")
        on_reply(reply)

    def open(self, line: Line) -> None:
        self._wanted = line

    def forget(self) -> None:
        self._ask({"do": "forget"})

    def save_again(self) -> None:
        self.is_forgotten = False
        self.ledger.save_again()

    def next_request(self, shows_experiment: bool = False) -> Message | None:
        """It only looks. Packing waits for a pause, so that it costs a page nothing."""
        self.ledger.look()
        if self.request and not self.is_idle:
            return self.request
        if own := self._own_record():
            self._load_shop(own, is_step=False, is_reopened=True)
        elif self._due():
            self._ask({"do": "pause", "ms": _PAUSE_MS}, self._store)
        elif self._wanted:
            self._load_shop(self._wanted, is_step=True)
        elif shows_experiment and self._last_experiment:
            self._load_experiment(self._last_experiment)
        else:
            most_ms = _JOB_WATCH_MS if self._workspace.tasks else None
            if self.request is None or self.request["ms"] != most_ms:
                self._ask({"do": "watch", "stamp": self._stamp, "ms": most_ms}, self._watched)
        return self.request

    def _ask(self, request: Message, on_reply: Callable[[Message], None] | None = None) -> None:
        self.request, self._on_reply = request | {"turn": new_id()}, on_reply or _ignore

    def _try_again(self, request: Message, on_reply: Callable[[Message], None], cause: str) -> None:
        def again(_: Message) -> None:
            if request["do"] not in ("store", "watch"):  # those follow anew from what is due
                self._ask(request, on_reply)

        self.failure, self._stamp = (cause, request["do"]), None
        self._ask({"do": "pause", "ms": _RETRY_MS[min(self._failures, len(_RETRY_MS) - 1)]}, again)
        self._failures += 1

    def _take_list(self, reply: Message, is_own_doing: bool) -> None:
        self.lines, self._stamp = lines_from(reply["lines"]), str(reply.get("stamp"))
        forgetting = str(reply.get("forgetting") or "")
        if forgetting and self._forgetting not in (None, forgetting):
            self.is_forgotten = bool(self.ledger.items())
            self.unreadable = self._last_experiment = None
        self._forgetting = forgetting
        self.ledger.compare(self.lines, is_own_doing)

    def _watched(self, _: Message) -> None:
        self.needs_redraw |= any(job.ended.is_set() for job, _ in self._workspace.tasks.values())

    def _of_kind(self, kind: str) -> list[Line]:
        return [line for line in self.lines if line.kind == kind]

    def _greet(self, reply: Message) -> None:
        """Go back to this tab's work after a reload, and else to the latest."""
        workspace, shops = self._workspace, self._of_kind(SHOP)
        tab, last = _fields(reply.get("tab")), _fields(reply.get("last"))
        self._take_recipes(_fields(reply.get("recipes")))
        experiments = self._of_kind(EXPERIMENT)
        own = [line for line in experiments if line.id == reply.get("experiment")]
        self._last_experiment = next(iter(own + experiments), None)
        if self.link is not None:
            self._tried.add(workspace.instance.digest)
            if tab.get("link") != self.link:
                return
        elif workspace.can_undo or is_at_work(workspace):
            return
        place = tab if tab.get("id") else last
        same = [line for line in shops if line.id == place.get("id")]
        same += [line for line in shops if line.digest == place.get("digest")]
        if line := next(iter(same + (shops if self.link is None else [])), None):
            self._load_shop(line, is_step=self.link is not None)
            self.page = None if tab else str(last.get("page"))

    def _take_recipes(self, contents: Message) -> None:
        """Each tab has a record of its own, so all are read."""
        for place, line in enumerate(self._of_kind(RECIPES)):
            try:
                if load_recipes(self._workspace, contents.get(line.id)) and place == 0:
                    self.ledger.mark_loaded(line)
            except InputError as error:
                if place == 0:
                    self.unreadable = line, str(error)

    def _own_record(self) -> Line | None:
        """A shop that is opened again finds its earlier work."""
        digest, entry = self._workspace.instance.digest, self.ledger.current
        is_new = entry.is_new and digest not in self._tried
        if not is_new or self.ledger.is_untouched or is_at_work(self._workspace):
            return None
        return next((line for line in self._of_kind(SHOP) if line.digest == digest), None)

    def _load(self, line: Line, take: Callable[[Any], bool]) -> None:
        """`take` gets the record's content, and says whether it was still wanted."""

        def loaded(reply: Message) -> None:
            try:
                if take(reply.get("content")):
                    self.ledger.mark_loaded(line)
                    self.needs_redraw = True
                    return
            except InputError as error:
                self.unreadable = line, str(error)
                self._ask({"do": "spare", "id": line.id})
            self.page = None

        self._ask({"do": "load", "id": line.id, "most": MAX_CONTENT}, loaded)

    def _load_shop(self, line: Line, is_step: bool, is_reopened: bool = False) -> None:
        workspace, step = self._workspace, self._workspace.state.step

        def take(content: Any) -> bool:
            if workspace.state.step != step or (not is_step and is_at_work(workspace)):
                return False
            load_shop(workspace, line, content, is_step)
            if is_reopened:  # a reload keeps them, since the adoption may have been undone
                drop_adopted(workspace, line, self.lines)
            return True

        self._wanted = None
        self._tried.add(line.digest)
        self._load(line, take)

    def _load_experiment(self, line: Line) -> None:
        def take(content: Any) -> bool:
            if st.session_state.get(STUDY):
                return False
            st.session_state[STUDY] = unpacked_study(content)
            return True

        self._last_experiment = None
        self._load(line, take)

    def _due(self) -> Item | None:
        due = (item for item in self.ledger.items() if item.is_due)
        return None if self.is_forgotten else next(due, None)

    def _store(self, _: Message) -> None:
        if (item := self._due()) is None:
            return
        entry = item.entry
        try:
            record = item.line | {"id": entry.slot, "content": item.pack()}
        except InputError as error:
            entry.settled, entry.refusal = item.value, str(error)
            return
        replaced = entry.record if item.line["kind"] == SHOP else None
        request = {
            "do": "store",
            "record": record,
            "replaces": replaced and (replaced.id, replaced.at),
            "forgetting": self._forgetting,
        }
        self._ask(request, partial(self._stored, item))

    def _stored(self, item: Item, reply: Message) -> None:
        """The browser stores nothing if another tab has forgotten all work meanwhile."""
        if reply.get("stored"):
            own = (line for line in self.lines if line.id == item.entry.slot)
            item.entry.settle(next(own, None), item.value)


def _ignore(_: Message) -> None:
    """For a reply that needs nothing further."""


def _fields(given: object) -> Message:
    return given if isinstance(given, dict) else {}
