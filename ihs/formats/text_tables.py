"""A table as Markdown or LaTeX, with users' text kept as text."""

import re
from collections.abc import Callable, Sequence

_LATEX = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    **{mark: f"{{{mark}}}" for mark in "[]*"},
    **{mark: f"\\{mark}" for mark in "&%$#_{}"},
}

Rows = Sequence[Sequence[object]]


def markdown_table(titles: Sequence[str], rows: Rows) -> str:
    rule = [["---:" if is_number else "---" for is_number in _numeric(titles, rows)]]
    cells = _cells([titles, *rows], lambda text: re.sub(r"([\\`*_\[\]<>|!&$~])", r"\\\1", text))
    return "".join(f"| {' | '.join(row)} |\n" for row in [cells[0], *rule, *cells[1:]])


def latex_table(titles: Sequence[str], rows: Rows) -> str:
    columns = "".join("r" if is_number else "l" for is_number in _numeric(titles, rows))
    cells = _cells([titles, *rows], lambda text: text.translate(str.maketrans(_LATEX)))
    head, *body = (" & ".join(row) + r" \\" for row in cells)
    lines = [rf"\begin{{tabular}}{{{columns}}}", r"\hline", head, r"\hline", *body, r"\hline"]
    return "\n".join([*lines, r"\end{tabular}", ""])


def _numeric(titles: Sequence[str], rows: Rows) -> list[bool]:
    return [not any(isinstance(row[c], str) for row in rows) for c in range(len(titles))]


def _cells(rows: Rows, escape: Callable[[str], str]) -> list[list[str]]:
    return [["" if cell is None else escape(str(cell)) for cell in row] for row in rows]
