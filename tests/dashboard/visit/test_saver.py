"""The saver against a stand-in for the browser, for what depends on the order of events."""

from dataclasses import replace

import pytest
import streamlit as st

import ihs
from ihs.dashboard.server.pool import Visitor
from ihs.dashboard.visit.saved.saver import Saver
from ihs.dashboard.visit.upload import Upload
from ihs.dashboard.visit.workspace import Workspace
from ihs.formats.choices import File
from ihs.formats.reading import Reading
from ihs.formats.recipe_file import read_recipe
from ihs.formats.sources import Source, open_named
from ihs.formats.tables.recipe import Recipe
from tests.dashboard.visit.storage import Storage
from tests.shops import ROOT


def new_tab():
    st.session_state.clear()
    workspace = Workspace(Visitor())
    return workspace, Saver(workspace, None)


def solved(workspace, sample):
    workspace.switch_to(open_named(sample))
    workspace.work.add_run(ihs.solve(workspace.instance, "spt"))


def reply(saver, **fields):
    request = saver.next_request()
    saver.take(fields | {"turn": request["turn"]})
    return request


@pytest.fixture
def storage():
    storage, (workspace, saver) = Storage(), new_tab()
    solved(workspace, "tiny-workshop")
    storage.serve(saver)
    yield storage
    st.session_state.clear()


def test_saved_work_that_arrives_late_leaves_an_upload_alone(storage):
    workspace, saver = new_tab()
    reply(saver, **storage.greet(None))
    assert saver.next_request()["do"] == "load"
    workspace.open_review(upload := Upload([]))
    storage.serve(saver)
    assert workspace.review is upload and workspace.work.runs == []


def test_every_shop_of_a_visit_is_saved_again_when_the_storage_is_cleared(storage):
    workspace, saver = new_tab()
    storage.serve(saver)
    solved(workspace, "pump-parts")
    storage.serve(saver)
    storage.records.clear()
    storage.serve(saver)
    names = [record["name"] for record in storage.records.values()]
    assert names == [ihs.read("tiny-workshop").name, "Pump parts"]


def test_a_failure_is_tried_again_until_it_passes(storage):
    workspace, saver = new_tab()
    assert reply(saver, failure="failed")["do"] == "greet" and saver.failure
    storage.serve(saver)
    assert workspace.work.runs and saver.failure is None
    solved(workspace, "pump-parts")
    for _ in range(3):
        assert reply(saver)["do"] == "pause"
        while saver.next_request()["do"] == "pause":
            reply(saver)
        assert reply(saver, failure="full")["do"] == "store" and not saver.is_idle
    storage.serve(saver)
    assert saver.failure is None and len(storage.records) == 2


def test_the_recipes_of_two_tabs_all_come_back_and_are_saved_once(storage):
    recipes = [read_recipe((ROOT / "tests/frozen/recipe-1.json").read_bytes()), Recipe(unit="day")]
    tabs = [new_tab(), new_tab()]
    for _, saver in tabs:
        storage.serve(saver)
    for (workspace, saver), recipe in zip(tabs, recipes, strict=True):
        workspace.recipes = [recipe]
        storage.serve(saver)
    for _ in range(2):
        workspace, saver = new_tab()
        storage.serve(saver)
        assert workspace.recipes == recipes
        assert [record["kind"] for record in storage.records.values()].count("recipes") == 3


def test_the_files_behind_an_edited_shop_come_back_but_not_as_its_own(storage):
    workspace, saver = new_tab()
    shop, files = ihs.read("pump-parts"), [File("routings.csv", b"Part,Machine")]
    workspace.switch_to(Source(Reading(shop, "Table")))
    workspace.work.upload = Upload(files)
    workspace.revise(replace(shop, jobs=shop.jobs[:2]), "Edited here", None, "")
    storage.serve(saver)
    workspace, saver = new_tab()
    storage.serve(saver)
    assert (workspace.upload, workspace.last_upload.files) == (None, files)


def test_a_job_that_ends_on_another_page_is_taken_in(storage):
    workspace, saver = new_tab()
    storage.serve(saver)
    saver.needs_redraw = False
    workspace.start("experiment", iter([1]), lambda _: None, "spt")
    assert workspace.tasks["experiment"].job.ended.wait(300)
    assert reply(saver)["ms"] and saver.needs_redraw
