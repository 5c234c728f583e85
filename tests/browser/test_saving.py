"""Work that saves itself in the browser."""

import base64
import gzip
import json

import pytest
from playwright.sync_api import expect

from tests.shops import ROOT

pytestmark = pytest.mark.browser

RECIPE = ROOT / "tests" / "frozen" / "recipe-1.json"
NOTE = "No column numbers the operations"

_IN_STORE = """change => new Promise(resolve => {
    indexedDB.open("ihs-scheduler").onsuccess = ({target: {result: database}}) => {
        const transaction = database.transaction("work", "readwrite");
        const store = transaction.objectStore("work"), all = store.getAll();
        all.onsuccess = () => change && all.result.forEach(r => store.put({...r, ...change}, r.id));
        transaction.oncomplete = () => { database.close(); resolve(all.result); };
    };
})"""


def records(tab, change=None):
    return tab.page.evaluate(_IN_STORE, change)


def packed(document):
    return base64.b64encode(gzip.compress(json.dumps(document).encode())).decode()


def solved(tab, sample="Pump parts"):
    tab.choose("Or pick a sample", sample).click("radio", "Quick").settle()
    return tab.click("button", "Run").shows("Run 1.").is_saved()


def test_two_tabs_and_a_link_destroy_nothing_and_another_browser_sees_nothing(address, visit):
    first = solved(visit(address))
    second = visit(address, beside=first).shows("Run 1.")
    first.go("Schedule").click("button", "Improve this").shows("This is Run 2").is_saved()
    second.click("radio", "Paper").is_saved()
    link = solved(stranger := visit(address).shows("Work saves itself"), "Engine parts").share()
    visit(link, beside=first).shows("Engine parts").is_saved()
    assert sorted(record["name"] for record in records(first)) == [
        "Engine parts",
        *["Pump parts"] * 2,
    ]
    assert len(records(stranger)) == 1
    first.page.reload()
    first.shows("This is Run 2").choose("Or a recent shop", "Engine parts").shows("This is Run 1")

    first.press("Forget my work").press("Forget it all").shows("Work saves itself")
    first.page.reload()
    assert records(first.shows("This shop has no schedule yet")) == []


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("%%%", "It is damaged"),
        (packed({"format": "ihs-project", "version": 99}), "Update IHS Scheduler"),
        ("A" * 8_000_000, "larger than 5 MB"),
    ],
    ids=["damaged", "newer", "large"],
)
def test_what_cannot_be_opened_is_offered_and_never_overwritten(address, visit, content, cause):
    tab = visit(address).choose("Or pick a sample", "Pump parts").is_saved()
    records(tab, {"content": content})
    tab.page.reload()
    with tab.shows(cause).page.expect_download() as download:
        tab.click("button", "Download the saved work")
    assert download.value.path().stat().st_size > 0
    tab.choose("Or pick a sample", "Pump parts").is_saved()
    assert [record["content"] == content for record in records(tab)].count(True) == 1
    assert len(records(tab)) == 2


@pytest.mark.parametrize(
    ("method", "error", "cause"),
    [
        ("IDBFactory.prototype.open", "SecurityError", "blocks"),
        ("IDBObjectStore.prototype.put", "QuotaExceededError", "is full"),
    ],
)
def test_storage_that_fails_is_told(address, visit, method, error, cause):
    tab = visit(address, script=f"{method} = () => {{ throw new DOMException('', '{error}') }}")
    tab.choose("Or pick a sample", "Pump parts").shows("Your work is not being saved").shows(cause)
    expect(tab.page.get_by_text("All work is saved")).to_have_count(0)
    assert json.loads(tab.download("Save as a file")[1])["shop"]["name"] == "Pump parts"


_FAILS_ON_DEMAND = """
    const open = IDBFactory.prototype.open;
    IDBFactory.prototype.open = function (...given) {
        if (window.fails) throw new DOMException("", "UnknownError");
        return open.apply(this, given);
    };
    navigator.storage.persist = async () => (window.askedToPersist = true);
"""


def test_saved_is_only_said_while_it_is_true(address, visit):
    tab = (
        visit(address, script=_FAILS_ON_DEMAND).choose("Or pick a sample", "Pump parts").is_saved()
    )
    assert tab.page.evaluate("window.askedToPersist")

    tab.page.evaluate("window.fails = true")
    tab.click("radio", "Quick").shows("storage reports an error")
    tab.page.evaluate("window.fails = false")
    tab.is_saved()

    before = records(tab)
    origin = {"origin": address, "storageTypes": "indexeddb,local_storage"}
    tab.page.context.new_cdp_session(tab.page).send("Storage.clearDataForOrigin", origin)
    tab.page.wait_for_function("localStorage.getItem('ihs-scheduler changed')")
    (again,) = records(tab.is_saved())
    assert again["content"] == before[0]["content"] and again["at"] > before[0]["at"]

    other = visit(address, beside=tab).shows("Pump parts").is_saved()
    other.click("radio", "Thorough").is_saved()
    tab.shows("Another tab has saved newer work").press("Save this tab's too").is_saved()
    assert len(records(tab)) == 2

    other.press("Forget my work").press("Forget it all").shows("Work saves itself")
    tab.shows("forgotten in another tab").click("radio", "Paper").settle()
    assert records(tab) == []
    assert len(records(tab.press("Save my work again").is_saved())) == 1


def test_versions_notes_recipes_and_an_experiment_outlive_a_reload(address, visit):
    table = "Ticket,Where,Takes\nT,Saw,{}\nU,Saw,3\n"
    tab = visit(address, script="Date.prototype.toLocaleString = () => 'one moment'")
    tab.upload_all({"a.csv": table.format(2).encode(), "recipe.json": RECIPE.read_bytes()})
    tab.shows(NOTE).is_saved().upload("a.csv", table.format(4).encode()).is_saved()
    tab.choose("Or pick a sample", "Tiny workshop").go("Experiments").click("tab", "Your own")
    tab.click("button", "Make 15 runs").shows("15 of 15 runs. Bands").is_saved()
    runs = tab.download("Runs as CSV")

    tab.page.reload()
    assert tab.shows("15 of 15 runs. Bands").download("Runs as CSV") == runs
    tab.go("Instance")
    for title, bound in (("a, one moment (2)", "7 h"), ("a, one moment", "5 h")):
        tab.page.get_by_role("combobox", name="Or a recent shop").click()
        tab.page.get_by_role("option", name=title, exact=True).click()
        tab.shows(bound).shows(NOTE).is_saved()

    tab.choose("Or pick a sample", "Tiny workshop").is_saved().page.reload()
    tab.shows("3 jobs").upload("b.csv", table.format(6).encode()).shows("9 h")


def test_a_file_outlives_the_script_runs_before_the_browser_fetches_it(address, visit):
    holds_back = "HTMLAnchorElement.prototype.click = function () { window.file = this.href }"
    tab = visit(address, script=holds_back).press("Save as a file")
    url = tab.page.wait_for_function("window.file").json_value()
    tab.click("radio", "Quick").is_saved()
    assert tab.page.request.get(url).json()["format"] == "ihs-project"
