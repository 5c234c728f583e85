import io
import sys
import zipfile

import pytest
import xlsxwriter

import ihs
from ihs.formats.capped import run_capped


def archive_of_60_megabytes():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(60 * 2**20))
    return file.getvalue()


def workbook_with_far_corners():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, "Job")
        sheet.write(1_000_000, 16_000, 1)
    return file.getvalue()


def many_options():
    options = " ".join(f"{machine} 5" for machine in range(1, 100))
    return b"5100 99 99\n" + f"1 99 {options}\n".encode() * 5100


def wide_table(filler):
    header = "Job,Operation," + ",".join(f"M{machine}" for machine in range(100))
    return (header + "".join(f"\n{job},1,3" + f",{filler}" * 99 for job in range(5300))).encode()


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: b" " * (5 * 2**20 + 1), "5 MB"),
        (archive_of_60_megabytes, "50 MB"),
        (workbook_with_far_corners, "3,000,000 cells"),
        (lambda: b"1000000000 5\n1 1 1 1\n", "20,000 operations"),
        (lambda: b"1 1 1\n20001" + b" 1 1 1" * 20_001, "20,000 operations"),
        (lambda: b"1 1001\n1 1 1 1\n", "1,000 machines"),
        (lambda: b"Job,Op,M1" + b"".join(b"\n%d,1,5" % j for j in range(10**5)), "20,000 op"),
        (lambda: wide_table(5), "500,000 machine options"),
        (many_options, "500,000 machine options"),
        (lambda: b"[" * 100_000, "32"),
    ],
)
def test_past_a_limit_the_refusal_names_it(make, words):
    with pytest.raises(ihs.InputError, match=words):
        ihs.read(make())


def test_memory_is_capped_where_the_system_sets_no_limit():
    greedy = "import time; hoard = b'x' * 300 * 2**20; time.sleep(60)"
    with pytest.raises(MemoryError):
        run_capped([sys.executable, "-c", greedy], b"", 100 * 2**20, 50)
    with pytest.raises(TimeoutError):
        run_capped([sys.executable, "-c", greedy], b"", 2**40, 0.1)


@pytest.mark.slow
def test_marks_for_not_eligible_do_not_count_as_options():
    with pytest.warns(ihs.InputWarning, match="1000 was read as not eligible"):
        assert ihs.read(wide_table(1000)).option_count == 5300
    assert ihs.read(wide_table(5), not_eligible=5).option_count == 5300


def test_the_largest_shop_is_read():
    assert ihs.read(b"1 1000 1\n20000" + b" 1 1000 1" * 20_000).operation_count == 20_000


def test_no_file_is_written_that_could_not_be_opened(tmp_path):
    machines = [f"{number} {'Säge ' * 38}".strip() for number in range(3)]
    jobs = [ihs.Job(f"{n} {'長' * 190}", [dict.fromkeys(machines, n + 1)] * 100) for n in range(80)]
    shop = ihs.Instance(machines=machines, jobs=jobs)
    plan = [
        ihs.Task(job.name, step, machines[0], start, start + n + 1)
        for n, job in enumerate(jobs)
        for step in range(1, 101)
        for start in [100 * (100 * n + step)]
    ]
    ihs.write(tmp_path / "shop.json", shop)
    ihs.write(tmp_path / "plan.json", shop, plan)
    assert (tmp_path / "plan.json").stat().st_size > 5 * 2**20
    assert ihs.read(tmp_path / "shop.json") == shop
    assert list(ihs.read_result(tmp_path / "plan.json").schedule) == plan
    with pytest.raises(ihs.InputError, match="could not be opened again"):
        ihs.write(tmp_path / "shop.csv", shop)
    assert not (tmp_path / "shop.csv").exists()
