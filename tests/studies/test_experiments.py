import re
from dataclasses import replace
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import rankdata

import ihs
from ihs import InputError, Params
from ihs.studies.experiments import Contender, Experiment, Run, in_order, run_trials, with_budget
from ihs.studies.paper import SECTIONS
from ihs.studies.permutations import p_value
from ihs.studies.run_log import RunLog
from ihs.studies.statistics import rank_test, summarise

SHOP = ihs.read("engine-parts")
CONTENDERS = [Contender(name, name, Params(iterations=5)) for name in ("ihs", "ga")]
EXPERIMENT = Experiment(instances=[SHOP], contenders=CONTENDERS, runs=3)


def runs_of(trials):
    return in_order([run for ended in run_trials(trials, threads=2) for run in ended], trials)


def made_up(*makespans):
    return [Run("shop", "a", "ihs", 1, makespan, 2.0, 9, 30, 7, "") for makespan in makespans]


def test_each_run_equals_a_solve_with_its_seed():
    assert [(run.method, run.seed, run.makespan) for run in runs_of(EXPERIMENT.trials())] == [
        (method, seed, ihs.solve(SHOP, method, iterations=5, seed=seed).makespan)
        for seed in (1, 2, 3)
        for method in ("ihs", "ga")
    ]


def test_a_budget_gives_each_method_as_many_harmonies():
    counts = [with_budget(Contender(name, name), 5000).params.iterations for name in ("ihs", "hs")]
    assert counts == [100, 5000]


@pytest.mark.parametrize("number", SECTIONS)
def test_the_papers_experiments_have_its_budget_or_a_smaller_one(number):
    for classroom in (False, True):
        experiment = SECTIONS[number].experiment([SHOP], classroom)
        [budget] = {c.params.iterations * c.params.per_iteration for c in experiment.contenders}
        assert ((experiment.runs, budget) == (10, 500_000)) != classroom


def test_the_summary():
    [row] = summarise(made_up(10, 11, 15), {"shop": 10})
    assert row == ("shop", "a", 3, 10, 12.0, 15, 20.0, 30.0, 7, 2.0)


@pytest.mark.parametrize(
    ("samples", "words"),
    [
        ({"a": (1, 2, 3, 4, 5), "b": (6, 7, 8, 9, 10)}, "U test, p = 0.008: .* a ranks best"),
        ({"a": (40,) * 3, "b": (41,) * 3}, "p = 0.100: chance alone"),
        ({"a": (40,) * 3, "b": (41,) * 3, "c": (41,) * 3}, "p = 0.036"),
        ({"a": (1, 4, 5), "b": (2, 3, 6)}, "chance alone could well"),
        ({"a": (7,) * 5, "b": (1,) * 5, "c": (4,) * 5}, "Kruskal-Wallis .* b ranks best"),
        ({"a": (1, 1, 1), "b": (1, 1, 1)}, "no difference to test"),
        ({"a": (1, 2), "b": (3, 4)}, "at least 3 runs"),
    ],
)
def test_the_rank_test_says_what_it_means(samples, words):
    assert re.search(words, rank_test({name: made_up(*own) for name, own in samples.items()}))


@given(*[st.lists(st.integers(1, 4), min_size=3, max_size=5)] * 2)
def test_the_p_value_is_that_of_every_deal(one, other):
    ranks = rankdata(one + other).tolist()
    centre = len(one) * (len(ranks) + 1) / 2
    deals = [abs(sum(deal) - centre) for deal in combinations(ranks, len(one))]
    p = p_value((tuple(ranks[: len(one)]), tuple(ranks[len(one) :])))
    assert p == pytest.approx(sum(deal >= deals[0] for deal in deals) / len(deals))


def test_a_log_that_a_crash_tore_goes_on_with_what_is_missing(tmp_path):
    file, trials = tmp_path / "runs.csv", EXPERIMENT.trials()
    log, runs = RunLog(file, trials), runs_of(trials)
    for run in runs[:3]:
        log.add(run)
    file.write_bytes(file.read_bytes()[:-9])
    log = RunLog(file, trials)
    assert (log.done, log.missing) == ([run._replace(curve=()) for run in runs[:2]], trials[2:])
    log.add(runs[2])
    assert RunLog(file, trials).missing == trials[3:]


def test_a_log_never_mixes_settings_or_overwrites_another_file(tmp_path):
    file, trials = tmp_path / "runs.csv", EXPERIMENT.trials()
    RunLog(file, trials).add(runs_of(trials[:1])[0])
    with pytest.raises(InputError, match="other shops or settings"):
        RunLog(file, replace(EXPERIMENT, time_limit=9).trials())
    file.write_text("my notes")
    with pytest.raises(InputError, match="no file of runs"):
        RunLog(file, trials)
    assert file.read_text() == "my notes"
