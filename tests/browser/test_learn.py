import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

# From within the page, since a slow test would come too late.
_PAUSE_AT_THE_THIRD_ITERATION = """player => new MutationObserver((_, observer) => {
    if (!player.innerText.includes("Iteration 3 makes")) return;
    observer.disconnect();
    player.querySelector("button.primary").click();
}).observe(player, { childList: true, subtree: true })"""


def test_a_film_plays_pauses_and_steps_without_the_server(address, visit):
    tab = visit(f"{address}/learn")
    tab.click("link", "The whole loop").shows("9. The whole loop")
    tab.page.evaluate(
        "() => { window.sent = 0; const send = WebSocket.prototype.send;"
        "WebSocket.prototype.send = function (data) { window.sent++; send.call(this, data) } }"
    )
    tab.page.locator(".player").evaluate(_PAUSE_AT_THE_THIRD_ITERATION)
    tab.click("button", "Play").shows("Iteration 3 makes")
    tab.page.wait_for_timeout(1000)  # in which a film that had not paused would go on
    tab.press("Step").shows("Iteration 4 makes")
    assert tab.page.get_by_label("Frame").input_value() == "4"
    assert tab.page.evaluate("window.sent") == 0


def test_a_wrong_answer_a_right_one_and_a_link_for_the_class(address, visit):
    tab = visit(f"{address}/learn?step=3").press("Step")
    choices = tab.page.get_by_role("radiogroup")
    choices.get_by_text("0", exact=True).click()
    tab.shows("Not quite. It is not ready before 5.")
    choices.get_by_text("5", exact=True).click()
    tab.shows("Right.").shows("16 of 18")
    asked = tab.press("Another example").page.get_by_text("Where does this operation").inner_text()
    visit(tab.page.url).shows(asked)
    visit(tab.share()).shows(asked)


def test_a_whole_game(address, visit):
    tab = visit(f"{address}/learn?step=11", 390, 844)
    tab.press("Drill (6)").shows("so far: 6").press("Undo").shows("so far: 0")
    moves = [(2, 0), (1, 2), (0, 0), (1, 1), (2, 3), (0, 1), (1, 1), (2, 1), (0, 1)]
    for count, (job, note) in enumerate(moves, 1):
        operation = 3 * job + sum(earlier == job for earlier, _ in moves[: count - 1])
        tab.page.locator(f".st-key-place_{operation}_{note} button").click()
        tab.shows(f"{count} of 9 operations")
    tab.shows("You end at 10").shows("No schedule is shorter").shows("The optimum: 10")
    expect(tab.page.locator(".panel")).to_have_count(4)


def test_step_1_fits_a_projector(address, visit):
    box = visit(f"{address}/learn?step=1").page.locator(".stage").bounding_box()
    assert box["y"] + box["height"] <= 768
