import csv
import json
import re

import pytest

import ihs
from ihs.formats.library import entries
from ihs.formats.reading import Choices
from ihs.formats.samples import SAMPLES
from ihs.formats.sources import open_path
from tests.shops import ROOT, SHARED, library_at_hand

EXPECTED = SHARED / "files" / "expected.json"
CASES = json.loads(EXPECTED.read_bytes()) if EXPECTED.exists() else [{"file": "absent"}]
MESSAGES = {
    "orb7_stray_token.fjs": "Line 11: job 10 has 1 extra number",
    "wide_1000_second_sheet.xlsx": "The sheet .* was read.*1000 was read as not eligible",
    "decimal_machine_types.xlsx": "no known layout.*long.*wide.*template",
    "refuse_assembly_DAFJS01": "assembly precedences",
    "refuse_wrong_op_counts.txt": "Line 2: job 1 declares 5 operations but holds 3",
    "refuse_gbk_routing.csv": "Line 3, column E: '480-660min' is a range",
}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_files_as_people_saved_them(case, shared):
    file, message = shared / "files" / case["file"], MESSAGES.get(case["file"], "")
    if case["file"] == "refuse_setup_times.fjs":  # its entry is for a product without changeovers
        assert ihs.read(file).changeovers
        return
    if case["expect"] == "refuse":
        with pytest.raises(ihs.InputError, match=message or None):
            ihs.read(file)
        return
    reading = open_path(file, Choices()).reading
    operations = [times for _, _, times in reading.instance.operations()]
    found = {
        "jobs": len(reading.instance.jobs),
        "machines_used": len(set().union(*operations)),
        "operations": len(operations),
        "options": sum(map(len, operations)),
        "sum_min_time": sum(min(times.values()) for times in operations),
    }
    assert found == {key: case[key] for key in found}
    assert re.search(message, " ".join(reading.notes))


def test_the_library_lists_every_public_instance_rightly(shared, monkeypatch):
    rows = {}
    for name in ("benchmarks/bounds.csv", "benchmarks/newer-bounds.csv", "job-shops/bounds.csv"):
        for row in csv.DictReader((shared / name).read_text().splitlines()):
            rows[row["path"]] = rows.get(row["path"], {}) | row
    listed = {(r["path"], int(r["lower"]), int(r["upper"]), r["sha256"]) for r in rows.values()}
    assert {(e.path, e.lower, e.upper, e.sha256) for e in entries().values()} == listed
    assert all(entry.authors for entry in entries().values())
    for entry, shop in library_at_hand(monkeypatch):
        assert (len(shop.jobs), shop.operation_count) == (entry.jobs, entry.operations)
        assert entry.is_flexible or shop.flexibility == 1


def test_the_samples_have_their_shapes_and_say_that_they_are_made_up():
    shops = [ihs.read(name) for name in SAMPLES]
    shapes = [(len(shop.jobs), len(shop.machines), shop.operation_count) for shop in shops]
    assert shapes[:3] == [(3, 5, 9), (6, 8, 26), (6, 10, 36)]
    assert shapes[-1][2] == 500
    for file in (ROOT / "sample_instances").iterdir():
        assert json.loads(file.read_bytes())["note"].startswith("Made up")
