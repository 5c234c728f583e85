"""Share gives a link that opens, wherever the app stands."""

import pytest
from playwright.sync_api import expect

from benchmarks.processes import free_port, running, streamlit_command
from ihs.dashboard.frame.address import public_address
from tests.shops import ROOT


@pytest.fixture(scope="module")
def below_a_path():
    port = free_port()
    with running([*streamlit_command(port), "--server.baseUrlPath=plant/schedule"], port, cwd=ROOT):
        yield f"http://127.0.0.1:{port}/plant/schedule"


@pytest.mark.browser
def test_a_base_path_that_ends_in_a_pages_name(below_a_path, visit):
    tab = visit(below_a_path).choose("Or pick a sample", "Pump parts")
    visit(tab.share()).shows("How soon can").shows("6 jobs")
    tab.page.keyboard.press("Escape")
    link = tab.go("Instance").share()
    assert link.startswith(f"{below_a_path}/instance?s=")
    visit(link).shows("What is in this shop?").shows("6 jobs")


@pytest.mark.browser
def test_an_app_in_an_iframe(below_a_path, visit):
    page = visit(below_a_path).page
    around = below_a_path.replace("plant/schedule", "course/week-3.html")
    html = f'<iframe src="{below_a_path}/learn?step=3" width="1300" height="740"></iframe>'
    page.route(around, lambda route: route.fulfill(body=html, content_type="text/html"))
    page.goto(around)
    frame = page.frame_locator("iframe")
    expect(frame.get_by_text("Our reading")).to_be_visible()
    frame.get_by_role("button", name="Share").click()
    link = frame.locator("code").filter(has_text="s=1.").inner_text()
    assert link.startswith(f"{below_a_path}/learn?step=3&example=1&shop=sample&s=")
    visit(link).shows("How does harmony search work?")


def test_on_community_cloud_the_link_leads_to_the_page_around_the_app():
    assert public_address("https://a.streamlit.app/~/+/learn") == "https://a.streamlit.app/learn"
    assert public_address("https://a.example/~/+/learn") == "https://a.example/~/+/learn"
