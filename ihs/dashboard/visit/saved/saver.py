"""Keep a visitor's work and their browser in step, by one request and its reply at a time."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ihs.dashboard.server.common import server
from ihs.dashboard.visit.gate import HostGate
from ihs.dashboard.visit.projects import current_project, take_work
from ihs.dashboard.visit.saved.records import MAX_CONTENT, Line, lines_from, packed, unpacked
from ihs.dashboard.visit.shop_work import Keeping, ShopWork, new_name
from ihs.dashboard.visit.upload import Upload
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.choices import Choices
from ihs.model.errors import InputError
from ihs.studies.project import Project

Message = dict[str, Any]
_CAUSES = {"full": "this browser's storage is full", "blocked": "this browser blocks its storage"}


class Saver:
    def __init__(self, workspace: Workspace, link: str | None) -> None:
        self._workspace, self.link = workspace, link
        self.lines: list[Line] = []
        #: Why work is not being saved.
        self.failure: str | None = None
        #: A record that could not be opened, and why.
        self.unreadable: tuple[Line, str] | None = None
        #: The page to go back to, and whether the whole page is out of date.
        self.page: str | None = None
        self.has_loaded = False
        self.request: Message | None = None
        self._on_reply: Callable[[Message], None] = lambda _: None
        self._wanted: Line | None = None
        self._tried: set[str] = set()
        if link is None and not workspace.undo:
            workspace.work.keeping.saved = current_project(workspace)
        self._ask({"do": "list"}, self._greet)

    @property
    def is_saved(self) -> bool:
        return self.request is None and self.failure is None

    def take(self, reply: object) -> None:
        if self.request and isinstance(reply, dict) and reply.get("turn") == self.request["turn"]:
            self.request = None
            if "lines" in reply:
                self.lines = lines_from(reply["lines"])
            if cause := _CAUSES.get(str(reply.get("failure"))):
                self.failure = cause
            else:
                self._on_reply(reply)

    def open(self, line: Line) -> None:
        self._wanted = line

    def forget(self) -> None:
        self._ask({"do": "forget"}, lambda _: None)

    def next_request(self) -> Message | None:
        """It only looks. Packing waits for a pause, so that it costs a page nothing."""
        current = self._workspace.work
        current.keeping.seen = current_project(self._workspace)
        if self.request is None:
            if (own := self._own_record()) is not None:
                self._load(own, is_current=True)
            elif self._unsaved():
                self._ask({"do": "pause"}, self._store)
            elif self._wanted:
                self._load(self._wanted, is_current=False)
        return self.request

    def _ask(self, request: Message, on_reply: Callable[[Message], None]) -> None:
        self.request, self._on_reply = request | {"turn": new_name()}, on_reply

    def _greet(self, reply: Message) -> None:
        """Go back to this tab's work after a reload, and else to the latest."""
        workspace, tab, last = (
            self._workspace,
            _fields(reply.get("tab")),
            _fields(reply.get("last")),
        )
        if self.link is not None:
            self._tried.add(workspace.instance.digest)
            if tab.get("link") != self.link:
                return
        elif workspace.undo or workspace.tasks or workspace.review or not workspace.work.is_blank:
            return
        place = tab if tab.get("id") else last
        same = [line for line in self.lines if line.id == place.get("id")]
        same += [line for line in self.lines if line.digest == place.get("digest")]
        if line := next(iter(same + self.lines * (self.link is None)), None):
            self._load(line, is_current=False)
            self.page = None if tab else str(last.get("page"))

    def _own_record(self) -> Line | None:
        """A shop that is opened again finds its earlier work."""
        work, digest = self._workspace.work, self._workspace.instance.digest
        if work.keeping.saved or work.keeping.record or not work.is_blank or digest in self._tried:
            return None
        return next((line for line in self.lines if line.digest == digest), None)

    def _load(self, line: Line, is_current: bool) -> None:
        self._wanted = None
        self._tried.add(line.digest)
        request = {"do": "load", "id": line.id, "most": MAX_CONTENT}
        self._ask(request, partial(self._loaded, line, is_current, self._workspace.work))

    def _loaded(self, line: Line, is_current: bool, asked_in: ShopWork, reply: Message) -> None:
        workspace = self._workspace
        if workspace.work is not asked_in or (
            is_current and (workspace.tasks or not asked_in.is_blank)
        ):
            return  # the visitor has gone on meanwhile
        try:
            project, files = unpacked(reply.get("content"), HostGate(server().limits))
        except InputError as error:
            self.unreadable, self.page = (line, str(error)), None
            self._ask({"do": "spare", "id": line.id}, lambda _: None)
            return
        if not is_current or project.source.reading.instance.digest != workspace.instance.digest:
            is_first = not workspace.undo
            workspace.switch_to(project.source)
            del workspace.undo[: 1 if is_first else 0]
        work = workspace.work
        take_work(workspace, project)
        if files and not work.upload:
            choices = Choices(recipe=project.source.reading.recipe)
            work.upload = Upload(files, choices, source=workspace.source)
        work.family = line.family or work.family
        work.keeping = Keeping(record=(line.id, line.at), saved=current_project(workspace))
        self.has_loaded = True

    def _unsaved(self) -> tuple[ShopWork, Project] | None:
        """The current shop comes last, so that it is the newest. A search may end on another."""
        for work in self._workspace.all_work:
            if (seen := work.keeping.seen) and (work is self._workspace.work or not work.is_blank):
                now = seen._replace(
                    runs=list(work.runs), shown=work.shown, answers=list(work.answers)
                )
                if now != work.keeping.saved:
                    return work, now
        return None

    def _store(self, _: Message) -> None:
        if (unsaved := self._unsaved()) is None:
            return
        work, project = unsaved
        keeping, shop = work.keeping, project.source.reading.instance
        keeping.saved = project  # what fails is tried again at the next change
        try:
            content = packed(project, work.upload.files if work.upload else [])
        except InputError as error:
            self.failure = str(error)
            return

        def stored(reply: Message) -> None:
            self.failure = None
            keeping.record = next(((n.id, n.at) for n in self.lines if n.id == keeping.slot), None)

        record = {
            "id": keeping.slot,
            "name": shop.name,
            "family": work.family,
            "digest": shop.digest,
        }
        request = {
            "do": "store",
            "record": record | {"content": content},
            "replaces": keeping.record,
        }
        self._ask(request, stored)


def _fields(given: object) -> Message:
    return given if isinstance(given, dict) else {}
