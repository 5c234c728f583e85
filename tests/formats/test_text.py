import pytest

import ihs
from ihs import InputError, Instance, Job

PLAIN = "2 2\n2 2 1 3 2 5 1 2 2\n2 1 2 2.5 1 1 0\n"
SHOP = Instance(
    machines=["M1", "M2"],
    jobs=[Job("J1", [{"M1": 3, "M2": 5}, {"M2": 2}]), Job("J2", [{"M2": 2.5}, {"M1": 0}])],
)
JOB_SHOP = Instance(
    machines=["M1", "M2"],
    jobs=[Job("J1", [{"M1": 13}, {"M2": 12}]), Job("J2", [{"M2": 14}, {"M1": 11}])],
)


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(PLAIN, id="plain"),
        pytest.param(PLAIN.replace("2 2\n", "2 2 1.25\n", 1), id="three header numbers"),
        pytest.param("2 2\n2 2 0 3 1 5 1 1 2\n2 1 1 2.5 1 0 0", id="machines from 0"),
        pytest.param(PLAIN.replace(" ", "\t").replace("\n", "\r\n"), id="tabs and CRLF"),
        pytest.param(f"# 3 jobs\n% 4 4\n\n{PLAIN}// end", id="comments"),
        pytest.param("2 2\n2 2 1 3 2 5\n  1 2 2\n2 1 2 2.5\n  1 1 0\n", id="wrapped"),
        pytest.param(PLAIN.replace(".", ","), id="decimal comma"),
    ],
)
def test_fjsp_text_in_its_dialects(text):
    assert ihs.read(text.encode()) == SHOP


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_text_in_any_unicode_encoding_and_under_any_extension(encoding, tmp_path):
    file = tmp_path / "my shop.xlsx"
    file.write_text(PLAIN, encoding=encoding)
    shop = ihs.read(file)
    assert (shop, shop.name) == (SHOP, "my shop")


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("2 2\n0 13 1 12\n1 14 0 11\n", id="OR-Library"),
        pytest.param("2 2\n13 12\n14 11\n1 2\n2 1\n", id="Taillard"),
        pytest.param(
            "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n"
            "2 2 1 2 30 20\nTimes\n13 12\n14 11\nMachines\n1 2\n2 1\n",
            id="Taillard with labels",
        ),
    ],
)
def test_classic_job_shop_text(text):
    assert ihs.read(text.encode()) == JOB_SHOP


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "empty"),
        ("# only words\n", "empty"),
        ("2 2\n", "Line 1: .*cut short"),
        (PLAIN[:-5], "Line 3: job 2 declares 2 operations but holds 1: the file is cut short"),
        (PLAIN.replace("2 2\n", "3 2\n", 1), "Line 3: .*ends after job 2 of 3"),
        (PLAIN.replace(" 1 0", " 1 0 7"), "Line 3: job 2 has 1 extra number"),
        (PLAIN + "1 1 1 4\n", "Line 4: 4 numbers left over"),
        (PLAIN.replace("2.5", "-2"), "Line 3: job 2, operation 1: .*negative"),
        (PLAIN.replace("2.5", "two"), "Line 3: .*'two' is not a number"),
        (PLAIN.replace("2.5", "1e30"), "Line 3: .*too large"),
        (PLAIN.replace("1 3 2 5", "1 3 1 5"), "Line 2: .*two times, 3 and 5"),
        (PLAIN.replace("1 3 2 5", "1 3 9 5"), "Line 2: .*no machine 9"),
        ("1 2 1\n2 1 1 4 0\n", "Line 2: job 1, operation 2: no machine can do it"),
        (PLAIN + "1 2 3 4\n" * 4, "Line 4: .*Changeovers need 2 x 4 lines"),
        ("1 2 2\n1 2 1 2 1 3 2 4 2 1 1 5\n", "Line 2: .*workers"),
        ("3 2 2\n0 2\n1 2\n1 0 3\n1 1 4\n1 0 5\n", "assembly"),
        ("2 2\n\x00\x01", "binary"),
    ],
)
def test_a_refusal_names_the_line_and_the_cause(text, words):
    with pytest.raises(InputError, match=words):
        ihs.read(text.encode())


def test_a_file_that_is_not_there_is_bad_input(tmp_path):
    with pytest.raises(InputError, match="no file, sample or library instance"):
        ihs.read(tmp_path / "absent.fjs")
    with pytest.raises(InputError, match="cannot be read"):
        ihs.read(tmp_path)
