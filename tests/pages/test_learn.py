import pytest

import ihs
from ihs import Instance, Job
from ihs.dashboard.learn.lesson import Lesson
from ihs.dashboard.learn.steps import STEPS
from ihs.formats.instance_json import write_instance_json
from ihs.formats.samples import TEACHING_SAMPLE, sample
from tests.pages.visit import Visit
from tests.shops import HOSTILE_SHOP

ONE_OPERATION = Instance(machines=["M"], jobs=[Job("a", [{"M": 0}])])


def answers(visit):
    """For each answer on offer, whether it is right, and the reason."""
    found = {}
    for place in range(len(visit.app.radio[0].options)):
        label = visit.app.radio[0].options[place]
        visit.app.radio[0].set_value(label.replace("` ", "").replace(" `", ""))
        (alert,) = [*visit.redraw().app.main.success, *visit.app.main.warning]
        found[label] = alert.value
    return found


@pytest.mark.parametrize(
    "shop", [None, ONE_OPERATION, HOSTILE_SHOP], ids=["sample", "least", "odd"]
)
def test_every_step_has_its_sources_and_a_question_at_every_setting(shop):
    visit = Visit().go("learn")
    if shop:
        visit.upload("shop.json", write_instance_json(shop))
    assert visit.app.subheader[0].value == "The idea"
    for number, step in enumerate(STEPS[1:-1], 1):
        assert visit.press("Next").app.subheader[0].value == f"{number}. {step.title}"
        assert "From the paper" in visit.text and "Our reading" in visit.text
        for label, ends in [(own.label, (own.min, own.max)) for own in visit.app.slider]:
            for end in ends:
                kind = type(visit.labelled("slider", label).value)
                assert "Your turn" in visit.set("slider", label, kind(end)).text
    assert "0 of " in visit.press("Next").text
    assert visit.press("Back").app.subheader[0].value.startswith("10.")


@pytest.mark.parametrize("seed", range(1, 7))
def test_every_question_has_a_right_and_a_wrong_answer(seed):
    for step in STEPS[1:-1]:
        asked = step.show(Lesson(sample(TEACHING_SAMPLE), seed))
        assert set() < set(asked.right) < set(asked.reasons), step.title


def test_a_wrong_answer_gets_its_reason():
    given = answers(Visit("learn", step="2"))
    assert given["CNC centre"].startswith("Right. It is number 4")
    assert given["Grinder"] == "Not quite. Grinder would be the note 3."
    assert given["Lathe"].startswith("Not quite. Lathe cannot do Flange 2.")


def test_a_link_gives_everyone_the_same_example_whatever_their_shop():
    teacher = Visit("learn", step="3").press("Another example")
    student = Visit("learn").pick("pump-parts")
    student.app.query_params.update(teacher.app.query_params)
    assert student.redraw().app.main.markdown.values == teacher.app.main.markdown.values
    assert Visit("learn", step="3").app.main.markdown.values != teacher.app.main.markdown.values


def test_use_my_shop_heeds_its_first_click():
    visit = Visit("learn", step="1").pick("pump-parts")
    assert "Shaft take" not in visit.text
    assert "Shaft take" in visit.set("toggle", "Use my shop", False).text
    assert not visit.press("Next").labelled("toggle", "Use my shop").value


def test_the_game_can_be_undone_and_ends_beside_the_optimum():
    visit = Visit("learn", step="11").press("Drill (6)")
    assert "so far: 6" in visit.text and "so far: 0" in visit.press("Undo").text
    while offers := [b for b in visit.app.button if (b.key or "").startswith("place_")]:
        visit.press(offers[0].label)
    best = ihs.solve(TEACHING_SAMPLE, "hybrid", iterations=20).makespan
    assert "lose to the search" in visit.text and f"The optimum is {best}." in visit.text


def test_a_step_has_its_own_link():
    assert Visit("learn", step="6").app.subheader[0].value == "6. Improvising the OSS"


def test_changing_a_note_changes_the_schedule():
    visit = Visit("learn", step="2")
    choices = visit.labelled("selectbox", "on").options
    charts = {
        visit.set("selectbox", "on", c).app.get("plotly_chart")[2].proto.spec for c in choices
    }
    assert len(charts) == len(choices) > 1


def test_the_rates_decide_where_notes_come_from():
    visit = Visit("learn", step="5").set("slider", "Try it: copy from memory", 0.0)
    assert "Drawn by chance (?): **9**" in visit.text
    visit.set("slider", "Try it: copy from memory", 1.0).set("slider", "Pitch adjustment", 0.0)
    assert "Copied as they were: **9**" in visit.text
