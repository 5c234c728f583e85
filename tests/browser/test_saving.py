"""Work that saves itself in the browser."""

import base64
import gzip
import json

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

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
