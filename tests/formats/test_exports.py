import csv
import io
import zipfile
from xml.etree import ElementTree

import pytest
from python_calamine import CalamineWorkbook

import ihs
from ihs.formats.csv_files import write_schedule_csv
from ihs.formats.excel import write_schedule_workbook
from ihs.formats.shop_files import file_name
from ihs.formats.text_tables import latex_table, markdown_table
from tests.shops import HOSTILE, HOSTILE_SHOP

RESULT = ihs.solve(HOSTILE_SHOP, iterations=1)


def test_the_csv_opens_in_excel_and_runs_no_formula():
    data = write_schedule_csv(RESULT.schedule)
    assert data.startswith(b"\xef\xbb\xbfjob,operation,machine,start,end\r\n")
    jobs = {row["job"] for row in csv.DictReader(io.StringIO(data.decode("utf-8-sig")))}
    assert jobs == set(HOSTILE) - {"=1+1"} | {"'=1+1"}


def test_the_workbook_has_a_summary_and_a_work_list_for_each_machine_and_no_formula():
    data = write_schedule_workbook(HOSTILE_SHOP, RESULT)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    summary, _, _, *lists = (book.get_sheet_by_name(name).to_python() for name in book.sheet_names)
    assert ["Makespan", RESULT.makespan] in summary
    for machine, (_, *rows) in zip(HOSTILE, lists, strict=True):
        own = sorted((t.start, t.end, *t.key) for t in RESULT.schedule if t.machine == machine)
        assert [tuple(row[1:5]) for row in rows] == own
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


@pytest.mark.parametrize(
    ("name", "safe"), [("../x", "x"), ("<b>x</b>", "b-x-b"), ("车床 1", "车床-1"), ("..", "shop")]
)
def test_file_names_are_safe(name, safe):
    assert file_name(name, "csv") == f"{safe}.csv"


def test_tables_keep_text_as_text():
    titles, rows = ["Shop", "Best"], [["![a](b)|<i>_%", 4]]
    assert markdown_table(titles, rows).splitlines()[2] == r"| \!\[a\](b)\|\<i\>\_% | 4 |"
    assert r"\textless{}i\textgreater{}\_\% & 4 \\" in latex_table(titles, rows)


def test_any_name_gives_a_sound_workbook():
    names = ["😀" * 20, "😀" * 21, "a" + "😀" * 15, "a\ufffe", "\uffff", "<r>&</r>", "_x0041_", "A"]
    shop = ihs.Instance(machines=names, jobs=[ihs.Job(name, [{name: 1}]) for name in names])
    data = write_schedule_workbook(shop, ihs.solve(shop, iterations=0))
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in archive.namelist():
            ElementTree.fromstring(archive.read(name))
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    assert all(len(name.encode("utf-16-le")) <= 62 for name in book.sheet_names)
    read_back = [book.get_sheet_by_name(name).to_python()[1][0] for name in book.sheet_names[3:]]
    assert read_back[:3] + read_back[5:] == names[:3] + names[5:]
