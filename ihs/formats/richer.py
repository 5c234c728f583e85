"""Recognise the names of things that belong to a richer problem than the flexible job shop."""

import re

_KINDS = {
    "setup times": r"set.?up|change.?over|rüst|准备时间|准备工时|换模|换型|调整时间|设置时间|切换",
    "workers": r"worker|operator|employee|staff|labou?r|工人|操作工|操作员|人员|员工",
    "assembly precedences": (
        r"predecess|success|preceden|depend|parent|^bom$|紧前|紧后|前置|前驱|父件"
    ),
    "transport times": r"transport|travel|transfer.?time|运输|搬运|转移时间",
    "time lags": r"(^|[\W_]|time|m(in|ax))lags?($|[\W_])|no.?wait",
    "downtime or calendars": r"down.?time|calendar|unavailab|停机|日历",
}


def richer_kind(name: str) -> str | None:
    """What a column, sheet or key of this name holds, if the solver would have to ignore it."""
    return next((kind for kind, words in _KINDS.items() if re.search(words, name.casefold())), None)


def refusal(kind: str) -> str:
    return f"holds {kind}, which this solver cannot plan with. Remove it to solve the shop without."
