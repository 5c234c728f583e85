"""How soon the Schedule page answers a click and a drag in Chromium, and what saving costs it."""

from collections.abc import Callable
from functools import partial
from statistics import median
from time import perf_counter

from playwright.sync_api import Page, sync_playwright

import ihs
from benchmarks.common import ROOT, show
from benchmarks.processes import chromium_path, free_port, running, streamlit_command
from benchmarks.real_shops import factory
from ihs.formats.instance_json import write_instance_json
from ihs.search.warmup import warm_up, warm_up_replanning

ROUNDS = 5
_BARS = ".st-key-gantt .trace.bars:has(.bartext) .point path"
_IS_IDLE = "document.querySelector('[data-testid=stApp]').dataset.testScriptState === 'notRunning'"
#: With this, the page saves nothing: the browser never answers the first request.
_NO_STORAGE = "IDBFactory.prototype.open = () => ({})"
_WIDEST = """bars => bars.map(bar => bar.getBoundingClientRect())
    .filter(box => box.left > 600 && box.right < 1100)
    .sort((a, b) => b.width - a.width)[0].toJSON()"""


def _timed(page: Page, act: Callable[[], None], words: str) -> float:
    """Until the words are there, the script has ended and the chart is drawn."""
    began = perf_counter()
    act()
    page.get_by_text(words).first.wait_for()
    page.wait_for_function(f"{_IS_IDLE} && document.querySelector('{_BARS}')")
    seconds = perf_counter() - began
    page.wait_for_timeout(2000)
    return seconds


def measure(page: Page, address: str, shop: ihs.Instance) -> tuple[float, float]:
    page.goto(f"{address}/schedule")
    file = {"name": "shop.json", "mimeType": "text/plain", "buffer": write_instance_json(shop)}
    page.locator("input[type=file]").set_input_files(file)  # type: ignore[arg-type]
    page.get_by_text(shop.size).wait_for()
    _timed(page, page.get_by_role("button", name="Find a schedule").click, "Checked: all")
    clicks, drags, mouse = [], [], page.mouse
    for _ in range(ROUNDS):
        box = page.locator(_BARS).evaluate_all(_WIDEST)
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        clicks.append(_timed(page, partial(mouse.click, x, y), "runs from"))
        mouse.move(x, y)
        mouse.down()
        mouse.move(x + 90, y, steps=3)
        drags.append(_timed(page, mouse.up, "now starts on"))
        _timed(page, page.get_by_role("button", name="Undo").click, "This is Run 1.")
    return median(clicks), median(drags)


def main() -> None:
    warm_up("ihs")  # or the server would compile during the first rounds
    warm_up_replanning()
    port, rows = free_port(), []
    with running(streamlit_command(port), port, cwd=ROOT), sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path())
        for shop in (ihs.read("machine-shop"), factory(5_000)):
            times = []
            for script in ("", _NO_STORAGE):
                page = browser.new_page(viewport={"width": 1366, "height": 1600})
                page.set_default_timeout(120_000)
                page.add_init_script(script)
                times.append(measure(page, f"http://127.0.0.1:{port}", shop))
                page.context.close()
            (click, drag), (_, unsaved) = times
            rows.append(
                [shop.operation_count, round(click, 2), round(drag, 2), round(drag / unsaved, 2)]
            )
    show(["Operations", "A click (s)", "A drag (s)", "The drag, against one with no saving"], rows)


if __name__ == "__main__":
    main()
