from time import sleep

import pytest

from tests.pages.visit import Visit


def small():
    visit = Visit("experiments").set("select_slider", "Harmonies a run", 1000)
    return visit.set("slider", "Runs of each", 3)


@pytest.mark.parametrize(
    ("kind", "contenders"),
    [
        ("Methods", ["IHS", "HS", "GA"]),
        ("Improvements", ["All three", "No mixed start", "No many harmonies", "No mutation"]),
        ("One parameter", ["HMS 10", "HMS 30", "HMS 100", "HMS 300"]),
    ],
)
def test_an_experiment_fills_its_table_charts_and_test(kind, contenders):
    visit = small().set("radio", "Compare", kind).press(f"Make {3 * len(contenders)} runs").wait()
    table = visit.app.dataframe[0].value
    assert (list(table["Contender"]), set(table["Runs"])) == (contenders, {3})
    assert len(visit.app.get("plotly_chart")) == 2 and "Kruskal-Wallis" in visit.text


def test_a_value_out_of_range_is_refused():
    visit = small().set("radio", "Compare", "One parameter").set("text_input", "Its values", "5, x")
    assert "HMS goes from 1 to 300, not 'x'" in visit.text


def test_a_tap_runs_the_values_that_came_with_it():
    visit = small().set("radio", "Compare", "One parameter").set("text_input", "Its values", "x")
    visit.labelled("text_input", "Its values").set_value("7, 9")
    visit.labelled("slider", "Runs of each").set_value(2)
    table = visit.press("Make").wait().app.dataframe[0].value
    assert (list(table["Contender"]), set(table["Runs"])) == (["HMS 7", "HMS 9"], {2})


def test_without_the_library_the_samples_are_offered_and_stop_works(monkeypatch):
    def never_ending(trials, threads):
        while True:
            sleep(0.01)
            yield []

    monkeypatch.setattr("ihs.dashboard.experiments.setup.run_trials", never_ending)
    visit = Visit("experiments").press("Full size")
    assert "could not be fetched" in visit.text
    visit.press("Run 4.1.1 on the samples").press("Stop").wait()
    study = visit.app.session_state["study"]
    assert len(study.runs) < study.total == 20
    assert "Too few runs to tell" in visit.text
