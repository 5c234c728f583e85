import base64
import gzip
import json
import zlib
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ihs
from ihs import InputError
from ihs.dashboard.server.limits import HostLimits
from ihs.dashboard.visit.gate import HostGate
from ihs.dashboard.visit.links import make_link, open_link
from ihs.dashboard.visit.settings import DEFAULTS
from ihs.formats.reading import Choices, Reading
from ihs.formats.sources import Source, open_named, open_path
from ihs.model.generate import random_shop
from ihs.model.scenario import MachineDown, Scenario
from ihs.studies.project import Project, SolvedRun, project_from, read_project, write_project
from ihs.studies.what_if import answer
from tests.shops import HOSTILE, HOSTILE_SHOP

LIMITS = HostGate(HostLimits())
ADDRESS = "https://a-class-of-thirty.example/what_if"


def project_of(source, scenario=None, recipe=None):
    shop = source.reading.instance
    run = SolvedRun(1, ihs.solve(shop, iterations=20), recipe)
    answers = list(answer(shop, run.result.schedule, scenario, 0.05))[-1:] if scenario else []
    return Project(source, DEFAULTS | {"seed": 9}, [run], run, scenario or Scenario(), answers)


def opened(link):
    return open_link(link.url.removeprefix(f"{ADDRESS}?s="), LIMITS)


def token(data):
    return "1." + base64.urlsafe_b64encode(zlib.compress(data)).decode()


@pytest.fixture(scope="module")
def project():
    scenario = Scenario(name="</script>", now=1, changes=[MachineDown(HOSTILE[0], 1, 5)])
    return project_of(Source(Reading(HOSTILE_SHOP, "Upload")), scenario)


def test_a_link_and_a_project_file_bring_everything_back(project):
    for copy in (opened(make_link(project, ADDRESS)), read_project(write_project(project), LIMITS)):
        assert copy.source.reading.instance == HOSTILE_SHOP
        assert copy[1:] == project[1:]


def test_a_sample_goes_by_name_and_its_schedule_fits():
    project = project_of(open_named("large-factory"))
    copy = opened(make_link(project, ADDRESS))
    assert (copy.source.public_name, copy.shown) == ("large-factory", project.shown)


def test_mk06_uploaded_fits_with_its_schedule(shared):
    project = project_of(open_path(shared / "benchmarks/brandimarte/mk06.txt", Choices()))
    link = make_link(project, ADDRESS)
    assert len(link.url) < 4000 and opened(link).shown == project.shown


def test_what_does_not_fit_goes_by_its_seed_or_not_at_all():
    def link(jobs, recipe=None):
        source = Source(Reading(random_shop(jobs, 10, 10, 2, seed=1), "Upload"))
        return make_link(project_of(source, recipe=recipe), ADDRESS)

    assert link(36, recipe=DEFAULTS).needs_run
    assert link(36) is None
    assert link(100, recipe=DEFAULTS) is None


def test_a_link_that_is_cut_damaged_or_too_large_gets_a_clear_message(project):
    whole = make_link(project, ADDRESS).url.partition("?s=")[2]
    for text, words in [
        (whole[:-30], "cut short"),
        (whole[:40] + "AAAA" + whole[44:], "damaged"),
        ("", "damaged"),
        ("2" + whole[1:], "newer version"),
        (token(b" " * 2_000_000), "unpacks to more than 1 MB"),
        (token(b'{"format": "ihs-project", "version": 1, "shop": "../README.md"}'), "no file"),
    ]:
        with pytest.raises(InputError, match=f"This link cannot be opened.*{words}"):
            open_link(text, LIMITS)


def test_a_project_file_is_unpacked_within_bounds():
    with pytest.raises(InputError, match="unpacks to more than"):
        read_project(gzip.compress(bytes(60 * 2**20), 1), LIMITS)


def test_carried_schedules_and_claims_are_checked(project):
    document = json.loads(write_project(project))
    run = document["runs"][0]
    run["schedule"]["starts"] = [start + 100 for start in run["schedule"]["starts"]]
    run |= {"status": "optimal", "lower_bound": 999}
    result = project_from(document, LIMITS).shown.result
    assert (result.status, result.lower_bound) == ("finished", project.shown.result.lower_bound)
    run["schedule"]["starts"][1] = 0
    with pytest.raises(InputError, match="Run 1: the schedule is not feasible"):
        project_from(document, LIMITS)


def test_settings_and_shops_are_held_to_the_servers_limits(project):
    document = json.loads(write_project(project))
    document["settings"] |= {"hms": 10**9, "seconds": 10**9, "par": -1}
    held = project_from(document, LIMITS).settings
    assert (held["hms"], held["seconds"], held["par"]) == (300, 60, 0)
    with pytest.raises(InputError, match="up to 5 operations"):
        project_from(document, HostGate(HostLimits(max_operations=5)))


@settings(max_examples=600)
@given(data=st.data())
def test_a_project_with_any_value_replaced_opens_or_is_refused(project, data):
    node = document = json.loads(write_project(project))
    while True:
        key = data.draw(st.sampled_from(list(node if isinstance(node, dict) else range(len(node)))))
        if not (node[key] and isinstance(node[key], dict | list) and data.draw(st.integers(0, 4))):
            break
        node = node[key]
    node[key] = data.draw(st.sampled_from([None, True, -1, 0, 1.5, 10**400, "x", "", [], [[]], {}]))
    with suppress(InputError):
        assert project_from(document, LIMITS).source.reading.instance.operation_count > 0
