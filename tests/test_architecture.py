import ast

import pytest

import ihs
from tests.shops import ROOT

#: A part may import itself and the parts on earlier lines.
LAYERS = [
    ["jit", "host"],
    ["model"],
    ["formats", "search"],
    ["studies"],
    ["plots"],
    ["api"],
    ["dashboard"],
    ["commands"],
    ["cli"],
    ["__init__", "__main__"],
]
LEVEL = {part: level for level, parts in enumerate(LAYERS) for part in parts}
FILES = sorted((ROOT / "ihs").rglob("*.py"))


def imports(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{file} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def part_of(file):
    return file.relative_to(ROOT / "ihs").parts[0].removesuffix(".py")


def test_imports_run_one_way():
    for file in FILES:
        for name in imports(file):
            package, _, rest = name.partition(".")
            assert package not in ("pages", "benchmarks", "tests"), (file, name)
            if package == "ihs" and (other := rest.split(".")[0]) != part_of(file):
                assert LEVEL[other] < LEVEL[part_of(file)], (file, name)


@pytest.mark.parametrize(
    ("library", "home"), [("streamlit", "dashboard"), ("plotly", "plots"), ("numba", "jit")]
)
def test_a_large_library_is_used_by_one_part(library, home):
    users = {part_of(f) for f in FILES if any(name.split(".")[0] == library for name in imports(f))}
    assert users == {home}


def test_the_checker_shares_no_code_with_the_decoder():
    def modules(path):
        names = imports(ROOT / "ihs" / path)
        return {name.rpartition(".")[0] for name in names if name.startswith("ihs.")}

    assert modules("model/checker.py").isdisjoint(modules("search/decoding.py"))


def test_the_public_names_stay():
    assert set(ihs.__all__) >= {
        *("Downtime", "InputError", "InputWarning", "Instance", "Job", "Params", "Result"),
        *("Schedule", "Task", "check", "read", "search", "solve", "what_if"),
    }
