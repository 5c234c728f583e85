"""Run what the docs show, a page at a time and in order."""

import re
import shlex
import sys
from collections import defaultdict
from importlib import import_module
from threading import Lock
from types import ModuleType

import pytest

import ihs
from ihs.cli import main
from ihs.formats.library import entries
from ihs.search.proof.prover import is_installed
from tests.shops import ROOT, SMALL

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
#: A code block, and the name of the file that it is, if the text before it gives one.
BLOCK = re.compile(r"(?:`([\w./]+)`:\n\n)?^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)
#: These install things or start servers. The browser, cluster and wheel tests cover them.
COVERED_ELSEWHERE = re.compile(r"pip |dask |streamlit |ihs app|.*--scheduler")

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


def run_command(line, monkeypatch):
    words = shlex.split(line, comments=True)
    if words[0].startswith("scripts/"):
        assert (ROOT / words[0]).stat().st_mode & 0o100
    elif words[:2] == ["python", "-m"]:
        assert (ROOT / f"{words[2].replace('.', '/')}.py").is_file()
    elif not COVERED_ELSEWHERE.match(line) and (is_installed() or "--prove" not in words):
        assert words[0] == "ihs"
        monkeypatch.setattr(sys, "argv", words)
        with pytest.raises(SystemExit) as end:
            main()
        assert end.value.code == 0, line


@each_page
def test_commands_and_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for file, language, text in blocks(page):
        if file and "/" not in file:
            (tmp_path / file).write_text(text, encoding="utf-8")
        if language == "sh":
            for line in text.splitlines():
                run_command(line, monkeypatch)
        elif language == "python" and not file:
            exec(text, names)
        elif language in ("csv", "fjs"):
            assert list(ihs.read(text.encode()).jobs[0].operations[0].values()) == [3, 5]


def test_a_method_is_added_as_the_docs_say(monkeypatch):
    (_, _, code), (_, _, line) = blocks(ROOT / "docs" / "algorithm.md")
    module, methods = ModuleType("ihs.search.rivals.climb"), import_module("ihs.search.methods")
    exec(code, vars(module))
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setitem(methods.METHODS, "climb", eval(f"{{{line}}}", vars(methods))["climb"])
    monkeypatch.setattr(import_module("ihs.search.warmup"), "_locks", defaultdict(Lock))
    assert ihs.solve(SMALL, "climb", iterations=5).makespan == 6


@each_page
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]


def test_the_size_of_the_library_is_given_rightly():
    assert f"has {len(entries())} standard" in (ROOT / "docs" / "using.md").read_text("utf-8")
