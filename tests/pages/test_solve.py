import json

import pytest

import ihs
from ihs.dashboard.server.common import server
from ihs.dashboard.server.pool import Visitor
from ihs.formats.instance_json import write_instance_json
from ihs.formats.library import FACTORY
from ihs.search.dispatching.rules import RULES
from tests.pages.visit import PAGES, Visit
from tests.shops import SMALL

PLANT = ihs.read("gearbox-plant")


@pytest.mark.parametrize("page", PAGES)
def test_a_link_to_any_page_works_as_the_first_visit(page):
    app = Visit(page).app
    assert app.title[0].value.endswith("?")
    assert PLANT.size in [text.value for text in app.sidebar.text]


def test_run_gives_what_the_api_gives_and_earlier_runs_stay():
    visit = Visit().solve().set("slider", "Memory size", 20).solve()
    assert (
        visit.result.schedule
        == ihs.solve(PLANT, params=ihs.Params(hms=20), iterations=100).schedule
    )
    assert visit.labelled("metric", "Makespan").value == str(visit.result.makespan)
    assert visit.labelled("metric", "Schedules tried").value == "5,020"
    assert list(visit.app.dataframe[0].value["Run"]) == [2, 1]


def test_the_cache_serves_another_visitor_under_another_file_name(monkeypatch):
    monkeypatch.setattr("ihs.dashboard.solve.view._REPLAY_SECONDS", 10**6)
    first = Visit().solve()
    second = Visit().upload(
        "copy.json", write_instance_json(PLANT).replace(b"Gearbox plant", b"Copy")
    )
    second.set("slider", "Iterations", 100).press("Run")
    assert second.result is first.result and "replay" in second.app.get("progress")[0].proto.text
    assert "came from the cache" in second.press("Skip").text
    assert second.pick("pump-parts").workspace.work.runs == []


def test_a_run_outlives_sliders_and_pages_and_stop_keeps_its_best(monkeypatch):
    monkeypatch.setenv("IHS_LIMITS", "off")
    visit = Visit().pick("large-factory").set("slider", "Iterations", 50_000).press("Run")
    job = visit.workspace.tasks["solve"].job
    visit.set("slider", "Memory size", 5).go("instance").go("solve")
    assert not job.is_stopping and visit.labelled("slider", "Memory size").value == 5
    assert Visit().workspace.tasks == {}
    visit.press("Stop").wait()
    assert (visit.result.status, visit.result.params["hms"]) == ("stopped", 100)
    assert "Stopped early" in visit.text


def test_the_server_ends_a_run_at_its_limit_and_says_so(monkeypatch):
    monkeypatch.setenv("IHS_MAX_SECONDS", "0.1")
    visit = Visit().pick("large-factory").solve(50_000)
    assert visit.result.status == "stopped" and "stops such work after 0.1 s" in visit.text


def test_presets_set_the_sliders():
    visit = Visit().set("button_group", "Preset", "Quick")
    assert visit.labelled("slider", "Memory size").value == 30
    assert visit.set("slider", "Memory size", 31).labelled("button_group", "Preset").value is None


def test_redrawing_overwrites_no_widget_in_the_browser():
    visit = Visit().pick("machine-shop").set("selectbox", "Method", "ihs")
    page = visit.set("slider", "Memory size", 20).redraw().app.main
    widgets = [*page.slider, *page.selectbox, *page.number_input, *page.toggle, *page.button_group]
    assert len(widgets) > 10 and [each.label for each in widgets if each.proto.set_value] == []


def test_each_method_shows_only_its_controls():
    visit = Visit()
    counts = {
        m: len(visit.set("selectbox", "Method", m).app.slider)
        for m in ("hs", "ga", "ihs", "hybrid")
    }
    assert counts == {"hs": 4, "ga": 3, "ihs": 6, "hybrid": 0}
    assert (
        visit.set("number_input", "Time limit", 0.2).press("Run").wait().result.method == "hybrid"
    )


def test_a_bad_upload_shows_its_cause_and_loses_nothing():
    visit = Visit().solve()
    result = visit.result
    visit.upload("cut.fjs", b"2 2\n2 1 1 3 1 2")
    assert "Line 2" in visit.app.sidebar.error[0].value
    assert (visit.workspace.instance, visit.result) == (PLANT, result)


def test_an_upload_shows_what_was_understood_and_a_guess_can_be_changed():
    table = b"Job,Operation,Lathe,Mill\nShaft,1,3,5\nShaft,2,0,2\nGear,1,0,2\nGear,2,3,4\n"
    visit = Visit().upload("week.csv", table)
    assert visit.workspace.instance == SMALL
    for words in ("wide table", SMALL.size, "0 was read as not eligible"):
        assert words in visit.text
    visit.set("selectbox", "The number that means not eligible", "none")
    assert visit.workspace.instance.option_count == 8


def test_without_the_library_the_samples_still_work():
    visit = Visit().set("selectbox", "Or a standard benchmark", "mk01")
    assert "could not be fetched" in visit.text
    assert visit.pick("tiny-workshop").solve().result.status != "stopped"


def test_a_library_instance_shows_its_author_and_best_known_makespan(shared):
    visit = Visit().set("selectbox", "Or a standard benchmark", "mk01").solve()
    assert visit.labelled("metric", "Best known").value == "40" and "Brandimarte" in visit.text


def test_the_library_narrows_to_one_kind_of_shop():
    visit = Visit()
    assert len(visit.labelled("selectbox", "Or a standard benchmark").options) == 243
    visit.set("pills", "Kind of shop", FACTORY)
    rows = visit.labelled("selectbox", "Or a standard benchmark").options
    assert len(rows) == 20 and all(row.startswith("mt") and "Boveroux" in row for row in rows)


def curves(visit):
    return {
        trace["name"] for trace in json.loads(visit.app.get("plotly_chart")[0].proto.spec)["data"]
    }


def test_earlier_curves_are_named_by_what_differs():
    visit = Visit().set("slider", "Memory size", 20).solve().set("slider", "Memory size", 30)
    visit.set("toggle", "Intelligent mutation", False).solve()
    assert "HMS 20, with mutation" in curves(visit)
    assert {"HMS 20", "No mutation"} <= curves(visit.set("toggle", "Intelligent", True).solve())
    visit.set("selectbox", "Method", "spt").press("Run").wait()
    assert {"IHS (run 1)", "IHS (run 3)"} <= curves(visit)


def test_a_search_is_judged_against_the_best_rule_and_hybrid_is_offered_where_it_loses(monkeypatch):
    monkeypatch.setenv("IHS_LIMITS", "off")
    rule = min((ihs.solve(PLANT, name) for name in RULES), key=lambda result: result.makespan)
    name = rule.method.upper()
    visit = Visit().set("selectbox", "Method", "lpt").press("Run").wait()
    loss = round(100 * (visit.result.makespan / rule.makespan - 1))
    assert f"{loss}% longer than the best simple rule ({name})" in visit.text
    assert f"Best rule ({name})" in curves(visit)
    visit.app.session_state["seconds"] = 10.0**6  # so that there is something to stop
    visit.press("Run “The best").press("Stop").wait()
    assert visit.result.method == visit.labelled("selectbox", "Method").value == "hybrid"


def test_a_large_shops_rules_follow_its_run():
    visit = Visit().pick("large-factory").solve().wait()
    assert "than the best simple rule" in visit.text


def test_a_newcomer_to_a_crowded_server_starts_with_a_shorter_search():
    assert Visit().labelled("slider", "Iterations").value == 10_000
    for session in range(100):
        server().crowd.join(str(session), Visitor())
    visit = Visit()
    assert visit.labelled("slider", "Iterations").value == 1_500 and "crowded" in visit.text
    assert visit.set("button_group", "Preset", "Paper").labelled("slider", "Iter").value == 10_000
