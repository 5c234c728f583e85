import csv
import json
import signal
import subprocess
import sys
from dataclasses import fields
from functools import partial

import pytest
from typer.main import get_command

import ihs
from ihs.cli import app
from ihs.formats.instance_json import write_instance_json
from ihs.formats.reading import Choices
from tests.shops import HOSTILE_SHOP, ROOT


def runs_in(file):
    return list(csv.DictReader(file.read_text().splitlines())) if file.exists() else []


def test_solve_prints_what_the_api_gives(run):
    code, out, err = run("solve gearbox-plant --seed 5 --iterations 9 --hms 20 --par 0.1 --json")
    printed = json.loads(out)
    params = ihs.Params(hms=20, par=0.1)
    result = ihs.solve(ihs.read("gearbox-plant"), params=params, seed=5, iterations=9)
    assert (code, err, printed["format"], printed["status"]) == (0, "", "ihs-result", "finished")
    assert [ihs.Task(**row) for row in printed["schedule"]] == list(result.schedule)


def test_check_passes_a_result_and_catches_an_edited_one(run, tmp_path):
    run("solve shop.json --method hybrid --output plan.json")
    assert run("check shop.json plan.json") == (0, "Feasible, with makespan 6.\n", "")
    result = json.loads((tmp_path / "plan.json").read_text())
    result["schedule"][0]["end"] += 1
    (tmp_path / "plan.json").write_text(json.dumps(result | {"makespan": 1}))
    code, out, _ = run("check shop.json plan.json")
    assert code == 1 and "but takes 3" in out and "the file says 1" in out


@pytest.mark.parametrize(
    ("name", "start"), [("a.csv", b"\xef\xbb\xbfjob"), ("a.XLSX", b"PK"), ("a.html", b"<!doctype")]
)
def test_the_output_goes_by_its_extension(run, tmp_path, name, start):
    (tmp_path / "odd.json").write_bytes(write_instance_json(HOSTILE_SHOP))
    assert HOSTILE_SHOP.name in run(f"solve odd.json --iterations 1 --output {name}").out
    assert (tmp_path / name).read_bytes().startswith(start)


def test_convert_prints_the_shop_and_warns_of_losses(run):
    assert run("convert shop.json --to fjs") == (
        0,
        "2 2 1.5\n2  2 1 3 2 5  1 2 2\n2  1 2 2  2 1 3 2 4\n",
        "Warning: FJSP text drops this shop's names.\n",
    )


def test_a_guess_is_reported_with_the_flag_that_overrules_it(run, tmp_path):
    (tmp_path / "wide.csv").write_text("Job,Op,A,B\nx,1,0,2\nx,2,3,0\n")
    assert "--not-eligible" in run("convert wide.csv --to json").err
    assert "Makespan     0" in run("solve wide.csv --not-eligible none").out


def test_what_if_prints_both_numbers_or_a_result(run, tmp_path):
    change = {"kind": "downtime", "machine": "Lathe", "start": 0, "end": 20}
    scenario = {"format": "ihs-scenario", "version": 1, "changes": [change]}
    (tmp_path / "down.json").write_text(json.dumps(scenario))
    run("solve shop.json --output plan.json")
    line = "what-if shop.json down.json --baseline plan.json --time-limit 0.3"
    assert run(line).out.startswith("Baseline: 6. Do nothing: 26. Replan: 13.")
    assert json.loads(run(f"{line} --json").out)["makespan"] == 13


def test_a_library_instance_shows_its_best_known_makespan(run, shared):
    assert "Best known   40" in run("solve mk01 --iterations 5").out


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve absent.fjs", "no file, sample or library instance 'absent.fjs'"),
        ("solve mk01", "could not be fetched"),
        ("solve shop.json --hmcr 2", "hmcr must be"),
        ("solve shop.json --method magic", "no method 'magic'"),
        ("solve shop.json --output plan.pdf", "must end in"),
        ("solve shop.json --output absent/plan.csv", "existing folder"),
        ("check shop.json shop.json", "shop.json: "),
        ("check shop.json absent.json", "cannot be read"),
        ("convert shop.json --to xml", "--to must be"),
        ("what-if shop.json shop.json", "shop.json: "),
        ("bench shop.json --runs 0", "number of runs"),
        ("bench shop.json --output shop.json", "which is being read"),
    ],
)
def test_bad_input_exits_with_2_and_a_message(run, line, words):
    code, out, err = run(line)
    assert (code, out) == (2, "")
    assert words in err


_ENDED_AFTER_TWO_RUNS = """
import signal, sys
from ihs.__main__ import main
from ihs.studies.run_log import RunLog

add, added, ending = RunLog.add, [], getattr(signal, sys.argv.pop(1))

def add_and_end(log, run):
    add(log, run)
    added.append(run)
    if len(added) == 2:
        signal.raise_signal(ending)

RunLog.add = add_and_end
main()
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="It sends POSIX signals.")
@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
def test_bench_does_only_what_is_missing_after_an_interruption(run, tmp_path, ending):
    line = "bench gearbox-plant --method ihs --method ga --runs 8 --iterations 20 --threads 1"
    file = tmp_path / "runs.csv"
    # Tests that run in the background would pass their deafness to Ctrl-C on.
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    command = [sys.executable, "-c", _ENDED_AFTER_TWO_RUNS, ending, *line.split()]
    assert (
        b"Traceback" not in subprocess.run(command, capture_output=True, preexec_fn=listen).stderr
    )
    before = runs_in(file)
    code, out, err = run(line)
    after = runs_in(file)
    assert (code, after[: len(before)]) == (0, before)
    assert f"{len(before)} of 16 runs are already" in err and len(before) == 2
    assert len({(row["method"], row["seed"]) for row in after}) == len(after) == 16
    assert "Mann-Whitney" in out


def test_only_a_flag_that_was_given_is_warned_of(run):
    assert run("solve shop.json --method spt").err == ""
    assert (
        "--stop-at-bound does not apply" in run("solve shop.json --method spt --stop-at-bound").err
    )
    full = json.loads(run("solve shop.json --iterations 9 --no-stop-at-bound --json").out)
    assert full["iterations"] == 9


def test_the_version_is_printed(run):
    assert run("--version") == (0, f"ihs {ihs.__version__}\n", "")


def test_a_project_opens_wherever_a_shop_does(run, tmp_path):
    for name in ("project-1.json", "result-1.json", "scenario-1.json"):
        (tmp_path / name).write_bytes((ROOT / "tests" / "frozen" / name).read_bytes())
    for line, words in {
        "solve project-1.json --iterations 1": "3 jobs, 3 machines",
        "check project-1.json result-1.json": "Feasible",
        "convert project-1.json --to json": "齿轮",
        "what-if project-1.json scenario-1.json --baseline result-1.json": "Replan: 7",
        "bench project-1.json --runs 1 --iterations 1": "| ihs |",
    }.items():
        assert words in run(line).out, line


@pytest.mark.parametrize("command", ["solve", "check", "convert", "what-if", "bench"])
def test_each_command_offers_every_reading_flag(command):
    offered = {param.name for param in get_command(app).commands[command].params}
    assert offered >= {field.name for field in fields(Choices)} - {"recipe_path", "recipe_start"}
