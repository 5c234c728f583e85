import pytest

from ihs import Instance, Job
from ihs.dashboard.learn.steps import STEPS
from ihs.formats.instance_json import write_instance_json
from tests.pages.visit import Visit
from tests.shops import HOSTILE_SHOP

ONE_OPERATION = Instance(machines=["M"], jobs=[Job("a", [{"M": 0}])])


@pytest.mark.parametrize(
    "shop", [None, ONE_OPERATION, HOSTILE_SHOP], ids=["sample", "least", "odd"]
)
def test_every_step_has_a_picture_and_its_sources_at_every_setting(shop):
    visit = Visit().go("learn")
    if shop:
        visit.upload("shop.json", write_instance_json(shop))
    for number, step in enumerate(STEPS, 1):
        assert visit.app.subheader[0].value == f"{number}. {step.title}"
        assert "From the paper" in visit.text and "Our reading" in visit.text
        for label, ends in [
            (slider.label, (slider.min, slider.max)) for slider in visit.app.slider
        ]:
            for end in ends:
                kind = type(visit.labelled("slider", label).value)
                assert visit.set("slider", label, kind(end)).app.get("plotly_chart")
        if number < len(STEPS):
            visit.press("Next")
    assert visit.press("Back").app.subheader[0].value.startswith("7.")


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
