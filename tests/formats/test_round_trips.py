import json
from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ihs
from ihs.formats.result_json import result_from, write_result_json
from ihs.formats.shop_files import SHOP_FORMATS, dropped
from ihs.formats.shop_workbook import write_shop_workbook
from tests.shops import HOSTILE, SMALL, shops

pytestmark = pytest.mark.filterwarnings("ignore::ihs.InputWarning")

TRICKY = ["NA", "001", "1", "0", "2.5", "-", "x", "a,b", 'say "hi"', "'a", "Total", "Job", "M 1"]
NAMES = st.sampled_from(HOSTILE + TRICKY) | st.text(
    st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=6
)


@given(shops(names=NAMES))
def test_any_shop_survives_json(shop):
    assert ihs.read(SHOP_FORMATS["json"].write(shop)) == shop


@settings(max_examples=400)
@given(shops(names=NAMES))
def test_any_shop_survives_csv_but_for_what_it_says_it_drops(shop):
    kept = replace(shop, downtime=(), pins=(), now=0)
    assert ihs.read(SHOP_FORMATS["csv"].write(shop)) == kept
    assert (dropped(shop, "csv") is None) == (kept == shop)


@settings(max_examples=400)
@given(shops(constrained=False))
def test_any_numbered_shop_survives_fjsp_text(shop):
    assert ihs.read(SHOP_FORMATS["fjs"].write(shop)) == shop
    assert dropped(shop, "fjs") is None


def test_fjsp_text_says_what_it_drops():
    shop = replace(SMALL, downtime=[ihs.Downtime("Mill", 1, 2)])
    assert dropped(shop, "fjs") == "FJSP text drops this shop's names, downtime."


@given(shops(names=NAMES))
def test_any_result_survives_json(shop):
    result = ihs.solve(shop, iterations=1)
    assert result_from(json.loads(write_result_json(result))) == result


@st.composite
def mangled(draw, data):
    pieces = st.binary(max_size=3) | st.sampled_from(
        [b"-", b"\n", b",", b'"', b"9" * 5000, b"1e999", b"null", b"[]", b"{}", b"0", "²".encode()]
    )
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(data)))
        data = data[:at] + draw(pieces) + data[at + draw(st.sampled_from([0, 1, 3, 9, 9999])) :]
    return data


ORIGINALS = [
    *(entry.write(SMALL) for name, entry in SHOP_FORMATS.items() if name != "xlsx"),
    b"Job;Operation;M1;M2\nA;1;3,5;-\nA;2;0;2\n",
    b",M1,M2\nO11,3,-\nO12,-,2\n",
    b'Job,Op,Machines,Times\nA,1,"M1,M2","3,4"\n',
    b"2 2\nTimes\n13 12\n14 11\nMachines\n1 2\n2 1\n",
    b'{"duration_matrix": [[3, 2]], "machines_matrix": [[[0, 1], 1]]}',
]


@settings(max_examples=2000)
@given(st.sampled_from(ORIGINALS).flatmap(mangled))
def test_mangled_text_gives_a_shop_or_an_input_error(data):
    with suppress(ihs.InputError):
        assert ihs.read(data).operation_count > 0


@settings(max_examples=60)
@given(mangled(write_shop_workbook(SMALL)))
def test_a_mangled_workbook_gives_a_shop_or_an_input_error(data):
    with suppress(ihs.InputError):
        assert ihs.read(data).operation_count > 0
