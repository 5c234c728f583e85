import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ihs import Instance, Job, Params
from ihs.model.arrays import Flattened
from ihs.model.generate import random_shop
from ihs.search.decoding import assign, evaluate
from ihs.search.memory import new_state
from ihs.search.mutation import mutate
from ihs.search.run import Request, Search
from ihs.studies.trace import Tracer
from tests.shops import SEARCHES, SEEDS, shops

pytestmark = pytest.mark.kernels

RATES = st.sampled_from([0.0, 0.3, 0.97, 1.0])
SIZES = st.integers(1, 5)
PARAMS = st.builds(
    Params, hms=SIZES, nhm=SIZES, hmcr=RATES, par=RATES, pim=RATES, mixed_start=st.booleans()
)


def assert_legal(shop, mss, oss):
    assert (mss < np.diff(shop.first_option)).all()
    assert sorted(oss) == sorted(shop.job)


@given(shops(), PARAMS, SEEDS)
def test_every_operator_gives_a_legal_harmony(instance, params, seed):
    tracer = Tracer(instance, params, seed)
    iteration = tracer.iterate()
    for harmony in iteration.before:
        assert_legal(tracer.shop, harmony.mss, harmony.oss)
    for newcomer in iteration.newcomers:
        assert_legal(tracer.shop, newcomer.improvised_mss, newcomer.harmony.oss)
        assert_legal(tracer.shop, newcomer.harmony.mss, newcomer.harmony.oss)


@pytest.mark.parametrize("method", [name for name in SEARCHES if name != "hybrid"])
@given(instance=shops(), size=SIZES, seed=SEEDS)
def test_every_method_keeps_legal_and_rightly_rated_harmonies(method, instance, size, seed):
    params = Params(hms=size, nhm=3, iterations=4, stop_at_bound=False)
    flat, engine = Search(
        Request(instance=instance, method=method, params=params, seed=seed)
    )._begin()
    while not engine.done:
        engine.advance(1, 0)
    _, memory, board, _ = engine._state
    for row in memory.ranking[:size]:
        assert_legal(flat.shop, memory.mss[row], memory.oss[row])
        assert memory.cost[row] == evaluate(flat.shop, memory.mss[row], memory.oss[row], board)


@given(shops(constrained=False), SEEDS)
def test_global_selection_equals_its_naive_twin(instance, seed):
    tracer = Tracer(instance, Params(hms=1), seed)
    operations = [times for _, _, times in instance.operations()]
    counts = [len(operations[op]) for op in tracer.first_visits]
    assert counts == sorted(counts)
    load = dict.fromkeys(instance.machines, 0)
    for op in tracer.first_visits:
        times = operations[op]
        after = [times[m] and load[m] + times[m] for m in instance.machines if m in times]
        assert tracer.first.mss[op] == after.index(min(after))
        machine = tracer.flat.machine_name(tracer.options(tracer.first.mss)[op])
        load[machine] += times[machine]


@given(shops(), PARAMS, SEEDS)
def test_notes_and_rows_come_from_where_the_trace_says(instance, params, seed):
    tracer = Tracer(instance, params, seed)
    shop, (before, newcomers, _, _) = tracer.shop, tracer.iterate()
    for new in newcomers:
        for op, (source, adjusted) in enumerate(zip(*new.notes, strict=True)):
            if source >= 0 and not adjusted:
                assert new.improvised_mss[op] == before[source].mss[op]
        for job, (source, shift) in enumerate(zip(*new.rows, strict=True)):
            if source >= 0:
                places = np.flatnonzero(before[source].oss == job) + shift
                assert list(new.columns[shop.job == job]) == list(places.clip(0, len(shop.job) - 1))


@given(shops(), PARAMS, SEEDS)
def test_the_counting_sort_equals_reading_a_real_matrix(instance, params, seed):
    tracer = Tracer(instance, params, seed)
    shop, new = tracer.shop, tracer.iterate().newcomers[0]
    matrix = np.zeros((shop.jobs, shop.operations), dtype=int)
    np.add.at(matrix, (shop.job, new.columns), 1)
    read = [job for column in matrix.T for job in new.job_order for _ in range(column[job])]
    assert list(new.harmony.oss) == read


def test_notes_are_copied_and_adjusted_at_the_given_rates():
    params = Params(hms=4, nhm=40, hmcr=0.8, par=0.25)
    newcomers = Tracer(random_shop(10, 5, 10, 3, seed=1), params, seed=1).iterate().newcomers
    source, adjusted = np.hstack([new.notes for new in newcomers])
    assert np.bincount(source + 1) / len(source) == pytest.approx([0.2] * 5, abs=0.03)
    assert adjusted[source >= 0].mean() == pytest.approx(0.25, abs=0.03)


@pytest.mark.parametrize(("elsewhere", "note"), [({"B": 2, "C": 4}, 2), ({"B": 4, "C": 9}, 0)])
def test_mutation_moves_work_to_the_least_load_if_that_lowers_the_peak(elsewhere, note):
    chains = [{"A": 3, **elsewhere}, {"A": 4}, {"B": 3}]
    instance = Instance(machines=list("ABC"), jobs=[Job("x", chains)])
    shop, mss = Flattened(instance).shop, np.uint16([0, 0, 0])
    state = new_state(shop, Params())
    assign(shop, mss, state.board)
    mutate(shop, state, np.random.default_rng(1), mss)
    assert list(mss) == [note, 0, 0]


@given(shops(), PARAMS, SEEDS)
def test_the_memory_keeps_the_best_and_newer_harmonies_win_ties(instance, params, seed):
    before, newcomers, after, _ = Tracer(instance, params, seed).iterate()
    newest_first = [new.harmony for new in reversed(newcomers)] + before
    best = sorted(newest_first, key=lambda harmony: harmony.makespan)[: params.hms]
    assert [harmony.name for harmony in after] == [harmony.name for harmony in best]
