"""A visitor to the dashboard, under AppTest."""

from streamlit.testing.v1 import AppTest

from tests.patience import PATIENCE_SECONDS
from tests.shops import ROOT

PAGES = ["solve", "instance", "schedule", "what_if", "learn", "experiments"]


class Visit:
    def __init__(self, page=None, **query):
        self.app = AppTest.from_file(ROOT / "streamlit_app.py", default_timeout=PATIENCE_SECONDS)
        self.app.query_params.update(query)
        if page:
            self.app.switch_page(f"pages/{page}.py")
        self.redraw()

    @property
    def workspace(self):
        return self.app.session_state["workspace"]

    @property
    def result(self):
        return self.workspace.work.shown.result

    @property
    def text(self):
        kinds = ("markdown", "caption", "text", "info", "warning", "error", "subheader", "success")
        return "\n".join(item.value for kind in kinds for item in getattr(self.app, kind))

    def redraw(self):
        self.app.run()
        assert not self.app.exception, self.app.exception[0].stack_trace
        return self

    def go(self, page):
        self.app.switch_page(f"pages/{page}.py")
        return self.redraw()

    def labelled(self, kind, label):
        return next(item for item in getattr(self.app, kind) if item.label.startswith(label))

    def set(self, kind, label, value):
        self.labelled(kind, label).set_value(value)
        return self.redraw()

    def press(self, label):
        self.labelled("button", label).click()
        return self.redraw()

    def pick(self, sample):
        return self.set("selectbox", "Or pick a sample", sample)

    def upload(self, name, data, label="Upload a shop"):
        return self.upload_all({name: data}, label)

    def upload_all(self, files, label="Upload a shop"):
        given = [(name, data, "application/octet-stream") for name, data in files.items()]
        is_multiple = self.labelled("file_uploader", label).accept_multiple_files
        return self.set("file_uploader", label, given if is_multiple else given[0])

    def wait(self):
        for task in list(self.workspace.tasks.values()):
            assert task.job.ended.wait(PATIENCE_SECONDS)
        return self.redraw()

    def solve(self, iterations=100):
        return self.set("slider", "Iterations", iterations).press("Run").wait()
