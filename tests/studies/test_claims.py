import pytest

import ihs
from ihs.model.result import Point
from ihs.studies.claims import FAILS, HOLDS, OPEN, findings
from ihs.studies.experiments import Experiment, Run, run_trial, with_budget
from ihs.studies.paper import SECTIONS
from tests.shops import SMALL


def verdict(ours, theirs):
    """Of section 4.1.2, from the harmonies that each run took to its best."""
    contenders = SECTIONS["4.1.2"].contenders
    trials = Experiment(instances=[SMALL], contenders=contenders, runs=len(ours)).trials()
    counts = [count for pair in zip(ours, theirs, strict=True) for count in pair]
    runs = [
        Run(
            SMALL.name,
            t.contender,
            "ihs",
            t.request.seed,
            6,
            0,
            9,
            7,
            n,
            t.settings,
            [Point(n, 6, 6)],
        )
        for t, n in zip(trials, counts, strict=True)
    ]
    [finding] = findings("4.1.2", trials, runs)
    return finding.verdict


def test_a_verdict_needs_the_papers_runs_or_a_clear_difference():
    assert verdict([1, 2, 3], [7, 8, 9]) == HOLDS
    assert verdict([7, 8, 9], [1, 2, 3]) == FAILS
    assert verdict([1, 2], [8, 9]) == verdict([1, 5, 9], [2, 6, 8]) == OPEN
    assert verdict([1, 5, 9] * 4, [2, 6, 8] * 4) == HOLDS


@pytest.mark.parametrize(("number", "claims"), list(zip(SECTIONS, (3, 1, 2, 1, 1), strict=True)))
def test_each_section_is_judged(number, claims):
    contenders = [with_budget(each, 100) for each in SECTIONS[number].contenders]
    trials = Experiment(instances=[ihs.read("pump-parts")], contenders=contenders, runs=3).trials()
    found = findings(number, trials, list(map(run_trial, trials)))
    assert len(found) == claims
    if number == "4.1.1":
        assert [finding.verdict for finding in found[:2]] == [HOLDS, FAILS]
