import pytest
from hypothesis import given

from ihs import Downtime, Instance, Job
from ihs.model.bounds import lower_bound
from tests.shops import library_at_hand, optimum, shops


def shop_of(*chains, **more):
    jobs = [Job(f"J{number}", chain) for number, chain in enumerate(chains)]
    return Instance(machines=["A", "B", "C"], jobs=jobs, **more)


@pytest.mark.parametrize(
    ("shop", "bound"),
    [
        pytest.param(shop_of([{"A": 3, "B": 4}, {"C": 2.5}]), 5.5, id="longest job"),
        pytest.param(shop_of(*[[{"A": 2, "B": 2, "C": 2}]] * 6), 4, id="total load"),
        pytest.param(shop_of([{"A": 3}], [{"A": 4}], [{"B": 1}]), 7, id="one machine"),
        pytest.param(shop_of(*[[{"A": 3, "B": 3}]] * 4), 6, id="a set of machines"),
        pytest.param(shop_of(*[[{"C": 1}, {"A": 5, "B": 5}]] * 4), 11, id="with heads"),
        pytest.param(shop_of([{"A": 3}], downtime=[Downtime("A", 2, 6)]), 9, id="downtime"),
    ],
)
def test_each_argument_gives_its_bound(shop, bound):
    assert lower_bound(shop) == bound


@given(shops(jobs=3, operations=3))
def test_the_bound_never_exceeds_the_optimum(shop):
    assert lower_bound(shop) <= optimum(shop)


def test_the_bound_never_exceeds_a_best_known_makespan(shared, monkeypatch):
    for entry, shop in library_at_hand(monkeypatch):
        assert 0 < lower_bound(shop) <= entry.upper, entry.name
