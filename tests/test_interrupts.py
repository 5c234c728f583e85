import signal
import subprocess
import sys
import time
from functools import partial

import pytest

from benchmarks.processes import running
from ihs.formats.samples import sample_file
from ihs.interrupts import run_apart, uninterrupted
from tests.shops import ROOT

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="It sends POSIX signals.")

# Tests that run in the background would pass their deafness to Ctrl-C on.
LISTEN = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
_PESTERED = """
import os, signal, threading
import ihs
from ihs.search.run import Request, Search

shop, caught = ihs.read("gearbox-plant"), 0
params = ihs.Params(stop_at_bound=False)
for method in ("hybrid", "ihs"):
    # Such short slices spend most of their time on the way into and out of kernels.
    run = Search(Request(instance=shop, method=method, params=params, time_limit=1e6), 1, 1e-4)
    next(run)
    for attempt in range(150):
        try:
            threading.Timer(0.002, os.kill, (os.getpid(), signal.SIGINT)).start()
            run.result()
        except KeyboardInterrupt:
            caught += 1
    run.stop()
    assert ihs.check(shop, run.result()) == []
print(caught)
"""


def test_ctrl_c_waits_for_short_work():
    previous, steps = signal.signal(signal.SIGINT, signal.default_int_handler), []
    with pytest.raises(KeyboardInterrupt), uninterrupted():
        signal.raise_signal(signal.SIGINT)
        steps.append("done")
    assert signal.signal(signal.SIGINT, previous) is signal.default_int_handler
    assert steps == ["done"]


def test_work_that_runs_apart_passes_its_error_on():
    with pytest.raises(ZeroDivisionError):
        run_apart(lambda: 1 / 0)


@pytest.mark.slow
def test_python_gets_a_keyboard_interrupt_every_time_and_the_run_can_go_on():
    done = subprocess.run([sys.executable, "-c", _PESTERED], capture_output=True, preexec_fn=LISTEN)
    assert (done.returncode, done.stdout.strip()) == (0, b"300"), done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("is_compiled", [True, False])
def test_what_if_ends_cleanly(tmp_path, monkeypatch, is_compiled):
    if not is_compiled:
        monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    (tmp_path / "s.json").write_text('{"format": "ihs-scenario", "changes": []}')
    # The warning about the unused key tells that the command has begun.
    shop = sample_file("gearbox-plant").read_text().replace("{", '{"odd": 1,', 1)
    (tmp_path / "shop.json").write_text(shop)
    command = [sys.executable, "-m", "ihs", "what-if", "shop.json", "s.json", "--time-limit=9999"]
    with running(command, stderr=subprocess.PIPE, preexec_fn=LISTEN, cwd=tmp_path) as process:
        assert b"odd" in process.stderr.readline()
        time.sleep(2)  # any moment must do; this one most likely finds it at work
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read().strip(), process.wait()) == (b"", 130)


_CTRL_C_AT_AN_IMPORT = """
import runpy, signal, sys, tomllib
from pkgutil import resolve_name

entry, module = sys.argv[1:3]
del sys.argv[1:3]

def interrupt(event, details):
    if event == "import" and details[0] == module:
        signal.raise_signal(signal.SIGINT)

sys.addaudithook(interrupt)
if entry == "python -m ihs":
    runpy.run_module("ihs", run_name="__main__")
with open("pyproject.toml", "rb") as file:
    resolve_name(tomllib.load(file)["project"]["scripts"]["ihs"])()
"""
_CTRL_C_IN_A_RULE = """
import signal
from ihs.__main__ import main
from ihs.search.dispatching.floor import Floor

place = Floor.place

def place_and_interrupt_once(floor, option):
    Floor.place = place
    place(floor, option)
    signal.raise_signal(signal.SIGINT)

Floor.place = place_and_interrupt_once
main()
"""


def ending_of(code, *arguments):
    command = [sys.executable, "-c", code, *arguments]
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=LISTEN, cwd=ROOT)
    return done.returncode, done.stdout, done.stderr.strip()


@pytest.mark.parametrize("entry", ["ihs", "python -m ihs"])
@pytest.mark.parametrize("module", ["ihs.interrupts", "numpy"])
def test_ctrl_c_during_the_imports_ends_the_program_quietly(entry, module):
    assert ending_of(_CTRL_C_AT_AN_IMPORT, entry, module, "--version") == (130, "", "")


def test_the_first_ctrl_c_ends_a_rule():
    assert ending_of(_CTRL_C_IN_A_RULE, "solve", "pump-parts", "--method", "spt") == (130, "", "")
