import pickle
from dataclasses import replace

import pytest

from ihs import Downtime, InputError, Instance, Job
from ihs.model.generate import random_shop
from ihs.model.instance import Pin
from tests.shops import SMALL


@pytest.mark.parametrize(
    ("operation", "words"),
    [
        ({}, "no machine can do it"),
        ({"M": -1}, "is negative"),
        ({"M": "3"}, "is not a number"),
        ({"M": True}, "is not a number"),
        ({"M": float("nan")}, "is not a number"),
        ({"M": 1e10}, "is too large"),
        ({"M": 0.00001}, "more than four decimals"),
        ({"Other": 1}, "no machine 'Other'"),
    ],
)
def test_a_bad_operation_is_refused_with_its_place(operation, words):
    with pytest.raises(InputError, match=f"Job 'a', operation 2: .*{words}"):
        Instance(machines=["M"], jobs=[Job("a", [{"M": 1}, operation])])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"jobs": []}, "no jobs"),
        ({"jobs": SMALL.jobs * 2}, "Two jobs are called 'Shaft'"),
        ({"machines": ["Lathe", "Mill", "Mill"]}, "Two machines"),
        ({"machines": ["Lathe", "Mill", " "]}, "needs a name"),
        ({"downtime": [Downtime("Saw", 1, 2)]}, "no machine 'Saw'"),
        ({"pins": [Pin("Gear", 1, "Lathe")]}, "which cannot do it"),
        ({"pins": [Pin("Gear", 2, "Lathe", 1)]}, "cannot be ready before 2"),
    ],
)
def test_a_shop_that_makes_no_sense_is_refused(change, words):
    with pytest.raises(InputError, match=words):
        replace(SMALL, **change)


def test_the_digest_follows_the_content_and_not_the_name():
    slower = replace(SMALL.jobs[0], operations=[{"Lathe": 3.0001, "Mill": 5}, {"Mill": 2}])
    assert replace(SMALL, name="other").digest == SMALL.digest
    assert replace(SMALL, jobs=[slower, SMALL.jobs[1]]).digest != SMALL.digest
    assert replace(SMALL, downtime=[Downtime("Mill", 1, 2)]).digest != SMALL.digest


def test_a_shop_cannot_be_changed_but_can_be_sent_to_a_worker():
    with pytest.raises(TypeError):
        SMALL.jobs[0].operations[0]["Lathe"] = 1
    assert pickle.loads(pickle.dumps(SMALL)) == SMALL


def test_a_random_shop_has_its_size_and_follows_its_seed():
    shop = random_shop(50, 10, 10, flexibility=3, seed=1)
    assert shop.size == "50 jobs, 10 machines, 500 operations"
    assert shop.flexibility == pytest.approx(3, abs=0.2)
    assert shop == random_shop(50, 10, 10, 3, seed=1) != random_shop(50, 10, 10, 3, seed=2)
    with pytest.raises(InputError, match="20,000 operations"):
        random_shop(2000, 10, 200, 3, seed=1)
