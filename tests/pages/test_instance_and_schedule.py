import ihs
from tests.pages.visit import Visit
from tests.shops import SMALL


def on_tab(visit, name):
    visit.app.session_state["view"] = name
    return visit.redraw()


def test_the_instance_page_gives_the_shops_figures():
    visit = Visit("instance").pick("tiny-workshop")
    figures = {metric.label: metric.value for metric in visit.app.metric}
    assert figures == {
        "Jobs": "3", "Machines": "5", "Operations": "9", "Flexibility": "3.22", "Lower bound": "10",
    }  # fmt: skip


def test_a_shop_is_generated_or_pasted_and_undo_brings_back_the_runs():
    visit = Visit().solve()
    result = visit.result
    on_tab(visit.go("instance"), "Generate").press("Generate")
    assert visit.workspace.instance.size == "10 jobs, 6 machines, 50 operations"
    table = "Job\tOperation\tLathe\tMill\nShaft\t1\t3\t5\n\t2\t\t2\nGear\t1\t\t2\n\t2\t3\t4"
    on_tab(visit, "Paste").labelled("text_area", "Copy a table").set_value(table)
    on_tab(visit, "Paste").labelled("button", "Use this table").click()
    assert on_tab(visit, "Paste").workspace.instance == SMALL
    assert visit.press("Undo").press("Undo").result is result


def test_the_schedule_page_lists_every_operation_with_its_slack():
    visit = Visit().solve().go("schedule")
    table = visit.app.dataframe[0].value
    assert len(table) == visit.workspace.instance.operation_count
    assert set(table["Slack"][table["On the critical path"]]) == {0}
    job = visit.workspace.instance.jobs[2].name
    assert f"{job} runs from" in visit.set("selectbox", "Follow a job", job).text


def test_a_schedule_is_found_and_improved_without_leaving_the_page():
    visit = Visit("schedule").pick("tiny-workshop").press("Find a schedule").wait()
    assert ihs.check(visit.workspace.instance, visit.result.schedule) == []
    first = visit.pick("gearbox-plant").go("solve").solve().result
    visit.go("schedule").press("Improve this schedule").wait()
    assert visit.result.method == "hybrid" and visit.result.makespan < first.makespan
