import ast

import pytest

import ihs
from tests.shops import ROOT

#: A part may import itself and the parts on earlier lines.
LAYERS = [
    ["jit", "host", "interrupts", "version"],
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


def dashboard_folders(file):
    return {name.split(".")[2] for name in imports(file) if name.startswith("ihs.dashboard.")}


def test_a_page_uses_its_own_folder_and_the_common_ones_alone():
    common, dashboard = ["server", "visit", "frame"], ROOT / "ihs" / "dashboard"
    pages = {file.stem: file for file in (ROOT / "pages").glob("*.py")}
    pages["review"] = ROOT / "streamlit_app.py"  # it stands in for any page
    assert {file.parent.name for file in dashboard.glob("*/*.py")} == {*common, *pages}
    assert [file.name for file in dashboard.glob("*.py")] == ["__init__.py"]
    for place, folder in enumerate(common):
        for file in (dashboard / folder).rglob("*.py"):
            assert dashboard_folders(file) <= set(common[: place + 1]), file
    for page, script in pages.items():
        for file in (script, *(dashboard / page).rglob("*.py")):
            assert dashboard_folders(file) <= {*common, page}, file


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
        *("convergence", "gantt", "read_result", "write"),
    }


@pytest.mark.parametrize(("own", "other"), [("guessing", "building"), ("building", "guessing")])
def test_only_the_recipe_passes_between_guessing_and_building(own, other):
    files = list((ROOT / "ihs" / "formats" / "tables" / own).glob("*.py"))
    assert files and not [name for file in files for name in imports(file) if f".{other}." in name]


def test_no_widget_acts_after_it_has_left_the_page():
    callbacks = [
        ast.unparse(node.value)
        for file in [*FILES, *(ROOT / "pages").glob("*.py")]
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.keyword) and node.arg in ("on_change", "on_select")
    ]
    assert callbacks and all(text.startswith(("while_shown(", "'")) for text in callbacks)
