"""A visitor's tab in Chromium."""

import re
from pathlib import Path
from time import monotonic

from playwright.sync_api import TimeoutError as BrowserTimeout
from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from tests.patience import PATIENCE_SECONDS

_IS_STILL = """() => {
    const app = document.querySelector('[data-testid=stApp]');
    const busy = app && (app.dataset.testScriptState !== 'notRunning' || !app.querySelector('h1')
        || app.querySelector('[data-stale=true], [data-testid=stSkeleton]'));
    window.stillSince = busy ? 0 : window.stillSince || Date.now();
    return !busy && Date.now() - window.stillSince > 400;
}"""


class Tab:
    def __init__(self, page, url):
        self.page, self.faults = page, []
        self._awaited = None  # the kind of message that the server still owes
        page.on("request", self._note_outside_request)
        page.on("websocket", self._listen)
        page.goto(url)
        self.settle()

    def _note_outside_request(self, request):
        if not request.url.startswith(("http://127.0.0.1:", "data:", "blob:", "file:")):
            self.faults.append(f"asked for {request.url}")

    def _listen(self, socket):
        socket.on("framesent", self._note_question)
        socket.on("framereceived", self._note_answer)

    def _note_question(self, frame):
        message = BackMsg.FromString(frame)
        # A fragment that has left the page never answers.
        if message.HasField("rerun_script") and not message.rerun_script.fragment_id:
            self._awaited = "new_session"

    def _note_answer(self, frame):
        if self._awaited and ForwardMsg.FromString(frame).WhichOneof("type") == self._awaited:
            self._awaited = "script_finished" if self._awaited == "new_session" else None

    def wait_until_heard(self):
        """Wait until the server has begun on the last message, and not for its answer."""
        deadline = monotonic() + PATIENCE_SECONDS
        self.page.wait_for_timeout(20)
        while self._awaited == "new_session":
            assert monotonic() < deadline, "The server did not answer."
            self.page.wait_for_timeout(20)
        return self

    def settle(self):
        """Wait until the server has answered all that was asked, and the page is drawn."""
        deadline = monotonic() + PATIENCE_SECONDS
        while True:
            self.page.evaluate("window.stillSince = 0")
            self.page.wait_for_function(_IS_STILL, polling=50)
            if not self._awaited:
                break
            assert monotonic() < deadline, "The server did not answer."
        self.faults += self.page.get_by_test_id("stException").all_inner_texts()
        return self

    def shows(self, text):
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()
        return self.settle()

    def click(self, role, name):
        self.page.get_by_role(role, name=name).filter(visible=True).first.click()
        return self

    def press(self, name):
        return self.click("button", name).settle()

    def go(self, title):
        link = self.page.get_by_test_id("stTopNavLink").filter(has_text=title, visible=True).first
        link.click()
        expect(link).to_have_attribute("aria-current", "page")
        return self.settle()

    def choose(self, label, option):
        """A list closes again if the scrolling that brought it into view ends after the click."""
        box, deadline = (
            self.page.get_by_role("combobox", name=label),
            monotonic() + PATIENCE_SECONDS,
        )
        wanted = self.page.get_by_role("option", name=option).filter(visible=True).first
        while True:
            if box.get_attribute("aria-expanded") != "true":
                box.click()
            try:
                wanted.click(timeout=3000)
                return self.settle()
            except BrowserTimeout:
                assert monotonic() < deadline, f"{label} does not offer {option}."

    def field(self, label):
        return self.page.get_by_label(label, exact=True).and_(self.page.locator("input"))

    def type(self, label, text):
        self.field(label).fill(str(text))
        self.field(label).press("Enter")
        return self.settle()

    def fill(self, label, text):
        """Type with no Enter, and wait for nothing. The browser sends it when the field is left."""
        self.field(label).fill(str(text))
        return self

    def tap(self, name, role="button"):
        """Tap at once, as a finger does: wait neither for the server nor for a still page."""
        target = self.page.get_by_role(role, name=name).filter(visible=True).first
        target.click(force=True)
        return self

    def type_and_tap(self, texts, name):
        """Type into fields by their labels, tap a button with no Enter, and wait for the answer."""
        for label, text in texts.items():
            self.fill(label, text)
        return self.tap(name).settle()

    def upload(self, name, data):
        return self.upload_all({name: data})

    def upload_all(self, files, place="stSidebar"):
        field = self.page.get_by_test_id(place).locator("input[type=file]")
        field.set_input_files(
            [
                {"name": name, "mimeType": "text/plain", "buffer": data}
                for name, data in files.items()
            ]
        )
        return self.settle()

    def download(self, name):
        with self.page.expect_download() as waiting:
            buttons = self.page.get_by_test_id("stDownloadButton").get_by_role("button", name=name)
            buttons.filter(visible=True).first.click()
        return waiting.value.suggested_filename, Path(waiting.value.path()).read_bytes()

    def figure(self, label):
        metric = self.page.get_by_test_id("stMetric").filter(has_text=re.compile(f"^{label}"))
        return metric.get_by_test_id("stMetricValue").inner_text()

    def chart(self, key):
        return self.page.locator(f".st-key-{key} .js-plotly-plot")

    def bars(self, key):
        """The rows of the schedule that a Gantt chart shows."""
        return [bar[1:6] for bar in self.chart(key).evaluate("plot => plot.data[0].customdata")]

    def bar(self, job, operation):
        """Where on the screen an operation's first bar is."""
        index = [bar[:2] for bar in self.bars("gantt")].index([job, operation])
        shape = self.chart("gantt").locator(".trace.bars:has(.bartext) .point path").nth(index)
        shape.scroll_into_view_if_needed()
        box = shape.bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=5)
        self.page.mouse.up()
        return self

    def is_saved(self):
        return self.settle().shows("All work is saved in this browser")

    def share(self):
        return self.press("Share").page.locator("code").filter(has_text="s=1.").inner_text()
