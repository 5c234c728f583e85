import csv
import re
from html import unescape

import pytest

import ihs
from benchmarks.processes import free_port, running, streamlit_command
from ihs.formats.instance_json import write_instance_json
from ihs.formats.shop_files import SHOP_FORMATS
from tests.browser.tab import Tab
from tests.pages.visit import PAGES
from tests.shops import HOSTILE, HOSTILE_SHOP, ROOT, SHARED, SMALL

pytestmark = pytest.mark.browser

MK10 = SHARED / "benchmarks" / "brandimarte" / "mk10.txt"
_WATCH_CURVE = """() => {
    window.bests = [];
    setInterval(() => {
        const plot = document.querySelector('.st-key-curve .js-plotly-plot');
        const best = plot?.data?.find(trace => trace.name === 'Best');
        if (best && best.x.at(-1) !== window.bests.at(-1)?.[0])
            window.bests.push([best.x.at(-1), best.y.at(-1)]);
    }, 20);
}"""


def schedule_in(rows):
    return ihs.Schedule(
        [ihs.Task(unescape(j), int(o), unescape(m), float(s), float(e)) for j, o, m, s, e in rows]
    )


def test_upload_a_shop_watch_the_curve_fall_and_open_the_schedule(address, visit):
    made_up = SHOP_FORMATS["fjs"].write(ihs.read("gearbox-plant"))
    data = MK10.read_bytes() if MK10.exists() else made_up
    shop = ihs.read(data)
    tab = visit(address).upload("shop.txt", data).shows(shop.size)
    tab.page.evaluate(_WATCH_CURVE)
    for label in ("New harmonies", "Iterations"):  # so that the run outlasts the test
        tab.page.get_by_role("slider", name=label).press("End")
    tab.settle().click("button", "Run")
    tab.page.wait_for_function("window.bests.length > 1")
    tab.click("button", "Stop").shows("Run 1.")
    bests = [best for _, best in tab.page.evaluate("window.bests")]
    assert bests == sorted(bests, reverse=True)

    tab.go("Schedule").shows(f"Checked: all {shop.operation_count} operations")
    shown = schedule_in(tab.bars("gantt"))
    assert ihs.check(shop, shown) == [] and shown.makespan == bests[-1]
    tab.chart("gantt").locator(".bars .point path").nth(0).click(force=True)
    tab.shows("J1 runs from")
    _, data = tab.press("Download").download("CSV")
    assert schedule_in(list(csv.reader(data.decode("utf-8-sig").splitlines()))[1:]) == shown


def test_from_a_solved_sample_through_a_breakdown_to_a_link_on_a_new_server(address, visit):
    tab = visit(address).choose("Or pick a sample", "Pump parts")
    tab.click("button", "Run").shows("Run 1.").go("What if")
    tab.type("From", 10).type("To", 25).press("Add this change").type("The time is now", 10)
    tab.click("button", "Replan").shows(re.compile(r"Do nothing: \d+\. Replan: \d+\."))
    assert int(tab.figure("Replan")) <= int(tab.figure("Do nothing"))
    before, after = tab.bars("baseline"), tab.bars("replanned")
    assert [bar for bar in after if bar[4] <= 10] == [bar for bar in before if bar[4] <= 10]
    down = ihs.read("pump-parts").machines[0]
    assert not [bar for bar in after if bar[2] == down and bar[3] < 25 and bar[4] > 10]

    link, port = tab.share(), free_port()
    with running(streamlit_command(port), port, cwd=ROOT):
        other = visit(link.replace(address, f"http://127.0.0.1:{port}")).shows("Do nothing: ")
        assert (other.bars("baseline"), other.bars("replanned")) == (before, after)
    _, project = tab.download("Save the project")
    restored = visit(f"{address}/what_if").upload("project.json", project).shows("Do nothing: ")
    assert restored.bars("replanned") == after


def test_the_editor_changes_a_time_and_adds_a_machine(address, visit):
    tab = visit(f"{address}/instance").upload("small.json", write_instance_json(SMALL))
    tab.click("tab", "Edit").settle()
    tab.page.locator(".dvn-scroller").click(position={"x": 70, "y": 50})
    for key in ("ArrowRight", "ArrowRight", "9"):
        tab.settle().page.keyboard.press(key)
    tab.settle().page.keyboard.press("Enter")
    tab.settle().press("Add a machine").type("Its name", "Saw")
    tab.page.get_by_role("button", name="Add", exact=True).click()
    tab.shows("2 jobs, 3 machines").click("tab", "Download").settle()
    assert ihs.read(tab.download("JSON")[1]).operation("Shaft", 1) == {"Lathe": 9, "Mill": 5}


def assert_text_stays_text(tab: Tab):
    markup = tab.page.locator("img[alt=a], .katex, b:text-is('x'), tspan[style*=bold]:text-is('x')")
    assert markup.count() == 0


def test_users_text_stays_text_on_every_page_and_in_the_report(address, visit, tmp_path):
    tab = visit(address).upload("odd.json", write_instance_json(HOSTILE_SHOP))
    assert HOSTILE_SHOP.name in tab.page.get_by_test_id("stSidebar").inner_text()
    tab.click("button", "Run").shows("Run 1.")
    for title in ("Solve", "Instance", "Learn", "Experiments", "What if", "Schedule"):
        tab.go(title)
        if title == "What if":
            tab.press("Add this change").click("button", "Replan").shows(" late: ")
        assert_text_stays_text(tab)
    assert tab.chart("gantt").locator(".ytick").all_text_contents() == HOSTILE
    name, report = tab.press("Download").download("Report")
    assert name == "b-x-b-a-b-script-schedule.html"
    (tmp_path / name).write_bytes(report)
    offline = visit((tmp_path / name).as_uri())
    assert offline.page.locator(".ytick").all_text_contents()[: len(HOSTILE)] == HOSTILE
    assert_text_stays_text(offline)

    tab.page.keyboard.press("Escape")
    tab.upload("![a](b).csv", b"Job,Op,Machine,Time\n![a](b),1,M,<b>x</b>\n").shows(
        "is not a number"
    )
    assert "'<b>x</b>'" in tab.page.get_by_test_id("stAlert").inner_text()
    assert_text_stays_text(tab)


@pytest.mark.parametrize("page", PAGES)
def test_each_page_fits_a_phone(address, visit, page):
    tab = visit(f"{address}/{page}", 390, 844, color_scheme="dark")
    assert tab.page.get_by_role("dialog").count() == 0  # "Page not found"
    assert tab.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth") <= 390
