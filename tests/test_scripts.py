"""The shell scripts, in a copy whose installer only takes notes."""

import shutil
import subprocess
import sys
from importlib.metadata import version

import pytest
from packaging.requirements import Requirement

from tests.shops import ROOT

LINES = (ROOT / "requirements.txt").read_text().splitlines()
REQUIRED = {each.name: each for each in map(Requirement, LINES)}
needs_a_shell = pytest.mark.skipif(sys.platform == "win32", reason="The scripts need bash.")


@pytest.fixture
def run(tmp_path):
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    for name in ("requirements.txt", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)

    def stub(path, body):
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_text(f"#!/usr/bin/env bash\n{body}\n")
        (tmp_path / path).chmod(0o755)

    def run(script, *arguments, refused="nothing", has_chromium=True):
        """Its exit code, and the calls that it made."""
        stub("scripts/install", f'echo "install $3"; [[ $3 != *{refused}* ]]')
        stub("scripts/get-chromium", "true" if has_chromium else "false")
        for program in ("ihs", "pytest"):
            stub(f".venv/bin/{program}", f'echo {program} "$@"')
        command = [tmp_path / "scripts" / script, *arguments]
        done = subprocess.run(command, capture_output=True, text=True)
        return done.returncode, done.stdout.splitlines()

    return run


@needs_a_shell
def test_start_installs_once(run):
    assert run("start", "--port", "9") == (0, ["install .[exact]", "ihs app --port 9"])
    assert run("start") == (0, ["ihs app"])


@needs_a_shell
def test_start_goes_on_without_or_tools_and_does_not_try_every_time(run):
    assert run("start", refused="exact") == (0, ["install .[exact]", "install .", "ihs app"])
    assert run("start", refused="exact") == (0, ["ihs app"])


@needs_a_shell
def test_a_failed_installation_starts_nothing_and_is_tried_again(run):
    assert run("start", refused=".") == (1, ["install .[exact]", "install ."])
    assert run("start") == (0, ["install .[exact]", "ihs app"])


@needs_a_shell
def test_the_tests_run_without_or_tools_and_chromium(run):
    code, calls = run("test", refused="exact", has_chromium=False)
    assert (code, calls[1]) == (0, "install .[test,cluster]")
    assert "--ignore tests/browser" in calls[2]
    assert "--ignore" not in run("test")[1][0]


@pytest.mark.parametrize(
    ("system", "machine", "has_wheel"),
    [
        ("linux", "x86_64", True),
        ("linux", "aarch64", True),
        ("darwin", "arm64", True),
        ("darwin", "x86_64", False),
        ("win32", "AMD64", True),
        ("win32", "ARM64", False),
    ],
)
def test_numba_is_asked_for_where_it_has_a_wheel(system, machine, has_wheel):
    platform = {"sys_platform": system, "platform_machine": machine}
    assert REQUIRED["numba"].marker.evaluate(platform) == has_wheel


def test_streamlit_is_held_to_the_minor_version_under_test():
    major, minor = map(int, version("streamlit").split(".")[:2])
    allowed = REQUIRED["streamlit"].specifier
    assert [f"{major}.{minor + step}.9" in allowed for step in (-1, 0, 1)] == [False, True, False]
