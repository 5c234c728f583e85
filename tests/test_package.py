"""What `import ihs` gives, though it imports its names only at their first use."""

import ast
import subprocess
import sys

import pytest

import ihs
from tests.shops import ROOT


def test_type_checkers_see_the_names_that_python_gives():
    tree = ast.parse((ROOT / "ihs" / "__init__.py").read_text())
    (block,) = (node.body for node in tree.body if isinstance(node, ast.If))
    typed = {alias.name: node.module for node in block for alias in node.names}
    assert sorted(typed) == sorted(ihs.__all__)
    for name, module in typed.items():
        assert getattr(ihs, name) is getattr(sys.modules[module], name)
    with pytest.raises(AttributeError, match="solv"):
        _ = ihs.solv


@pytest.mark.parametrize(
    "code",
    [
        "import ihs, sys; assert 'solve' in dir(ihs) and 'numpy' not in sys.modules;"
        "assert ihs.model.instance.Job is ihs.Job",
        "import ihs.search.run; from ihs import *; assert search is ihs.search is ihs.api.search",
    ],
    ids=["the package first", "a part first"],
)
def test_the_order_of_imports_does_not_matter(code):
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)
