import errno
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import ihs
from ihs.formats.saving import save_whole
from tests.shops import SMALL, SMALL_PLAN

posix = pytest.mark.skipif(sys.platform == "win32", reason="It needs links, pipes or limits.")
SCENARIO = '{"format": "ihs-scenario", "changes": []}'


@posix
@pytest.mark.parametrize(
    "line",
    [
        "solve shop.json --output shop.json",
        "solve shop.json --output sub/../shop.json",
        "solve soft.json --output shop.json",
        "solve shop.json --output soft.json",
        "solve shop.json --output hard.json",
        "what-if shop.json down.json --output hard.json",
        "what-if shop.json down.json --output down.json",
        "bench shop.json --output soft.json",
    ],
)
def test_what_is_being_read_is_never_the_output(run, tmp_path, line):
    (tmp_path / "sub").mkdir()
    (tmp_path / "down.json").write_text(SCENARIO)
    (tmp_path / "soft.json").symlink_to("shop.json")
    (tmp_path / "hard.json").hardlink_to("shop.json")
    code, _, err = run(line)
    assert code == 2 and "which is being read" in err
    assert (ihs.read("shop.json"), (tmp_path / "down.json").read_text()) == (SMALL, SCENARIO)


def test_a_result_is_improved_in_place(run):
    late = ihs.Schedule([t._replace(start=t.start + 1, end=t.end + 1) for t in SMALL_PLAN])
    ihs.write("plan.json", SMALL, late)
    assert run("solve shop.json --method hybrid --start plan.json --output plan.json").code == 0
    assert ihs.read_result("plan.json").makespan == 6


@pytest.mark.parametrize("full", ["this folder", "every folder"])
def test_a_full_disk_loses_neither_the_old_file_nor_the_run(run, tmp_path, monkeypatch, full):
    spare = tmp_path / "spare"
    spare.mkdir()
    (tmp_path / "plan.csv").write_text("old")
    monkeypatch.setattr("tempfile.gettempdir", lambda: str(spare))
    monkeypatch.setattr(Path, "home", lambda: spare)

    def sync(_):
        if full == "every folder" or not list(spare.iterdir()):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", sync)
    code, out, err = run("solve shop.json --output plan.csv")
    assert code == 2 and "Makespan     6" in out and "No space left" in err
    assert (tmp_path / "plan.csv").read_text() == "old"
    assert {file.name for file in tmp_path.iterdir()} == {"plan.csv", "shop.json", "spare"}
    if full == "this folder":
        assert ihs.read_result(re.search("kept in (.*)", err)[1]).makespan == 6
    else:
        assert ihs.read_result(err.partition("Error")[0].encode()).makespan == 6


@posix
def test_saving_follows_a_link_and_keeps_the_permissions(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(0o640)
    link.symlink_to(real)
    save_whole(link, b"new")
    assert (link.is_symlink(), real.read_bytes(), real.stat().st_mode & 0o777) == (
        True,
        b"new",
        0o640,
    )


@pytest.mark.parametrize("content", [b"ab", b"abcdefgh"])
def test_a_file_is_saved_in_a_folder_that_takes_no_new_one(tmp_path, monkeypatch, content):
    (tmp_path / "plan").write_bytes(b"12345")
    monkeypatch.setattr(os, "access", lambda path, _: not path.is_dir())
    save_whole(tmp_path / "plan", content)
    assert (tmp_path / "plan").read_bytes() == content


@posix
@pytest.mark.slow
@pytest.mark.parametrize("line", ["solve large-factory --iterations 1", "what-if shop.json s.json"])
def test_the_file_is_written_when_nobody_reads_the_pipe(run, tmp_path, line):
    (tmp_path / "s.json").write_text(SCENARIO)
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "ihs", *line.split(), "--json", "--output", "plan.json"]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, text=True)
    os.close(writing)
    assert "Error" not in done.stderr
    assert json.loads((tmp_path / "plan.json").read_text())["schedule"]
