"""Find a table's header row, and tell from its words what each column holds."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from ihs.formats.richer import richer_kind
from ihs.formats.tables.grid import Grid, Row, text_of

#: How many rows of titles and remarks may stand above the header.
HEADER_DEPTH = 30

_UNIT = r"min(ute)?s?|h|hrs?|hours?|s|secs?|seconds?|ms|d|days?|units?|分钟?|小?时|秒|天|单位时间"
UNIT_SUFFIX = re.compile(rf"\s*(?:[(\[（【]\s*|/\s*|[ _]in[ _])({_UNIT})\.?\s*[)\]）】]?$", re.I)
_ID = r"(ids?|no|nr|num|number|names?|code|index|idx|type|label|编号|序号|名称|代码|号|名|类型)?"
# Where two columns have one role, the word that stands earlier here wins.
_ROLES = {
    "operation": [r"routeno", r"(operation|oper|op)s?", "工序", r"step|seq(uence)?|stage|position",
                  r"process|task|activity|arbeitsgang|操作|步骤|工步|加工工序|工序顺序"],
    "job": [r"jobs?", "工件", r"(work|production)?orders?|订单|作业|工单|auftrag",
            r"part|workpiece|product|item|lot|batch|route|零件|产品|任务"],
    "machine": [r"(eligible|available|alternative|candidate|possible|optional)?"
                r"machines?(set|list)?",
                r"(可选|可用|候选|加工|可选加工)?(机器|设备|机床)(集|集合|列表)?",
                r"resources?|work(cent(er|re)|station)s?|station|equ(ipment)?|mach|mc|maschine",
                r"options|alternatives|machines?(and)?times?",
                r"(可选)?(机器|设备)[及和与]?(加工)?时间"],
    "time": [r"(process(ing)?|proc|execution|operation|op|machining|run|cycle|work)"
             r"(times?|duration)",
             r"加工(时间|时长|工时)(集|集合)?|处理时间|工序时间|工时",
             r"durations?|times?|processing|pt|时间|时长|耗时",
             r"dauer|zeit|bearbeitungszeit|minutes|hours"],
    "release": [r"(release|arrival|ready|earlieststart)(time|date)?",
                r"(到达|释放|投放|就绪|最早开始)(时间|日期)?"],
    "due": [r"due(time|date)?|deadline|交货(期|时间|日期)|交期|截止(时间|日期)"],
    "remark": [r"(numberof|nbof|noof|n|num)(jobs|operations|ops|machines)|.*count|.*数量?",
               r"notes?|remarks?|comments?|description|customer|material|status|units?|colou?r|",
               r"quantity|qty|priority|weight|cost|price|(lot|batch)size",
               r"total|sum|min|max|mean|average|row",
               r"(start|end|finish)(time)?|备注|说明|描述|客户|优先级|权重|成本|单位|批量|合计"],
}  # fmt: skip
_PATTERNS = [
    (role, re.compile(f"({words}){_ID}({_UNIT})?" if role != "remark" else f"({words}){_ID}"))
    for role, choices in _ROLES.items()
    for words in choices
]
OPERATION_LABEL = re.compile(r"(o|op|operation|step|task|工序)[ _.-]?[0-9]+", re.IGNORECASE)
#: A job and an operation in one, such as O12, O1,2, J1-O2 or j0102.
OPERATION_CODE = re.compile(r"(?:job|op?|j)[ _({]*([0-9]{1,9})(?:\D{1,12}([0-9]{1,9}))?[)}]?", re.I)


@dataclass(frozen=True)
class Header:
    index: int  # among the grid's rows
    layout: Literal["long", "wide"]
    titles: list[str]  # by column
    roles: dict[str, list[int]]  # the columns with each role, the likeliest first
    others: list[int]  # columns with a title but no role: the machines of a wide table

    def column(self, role: str) -> int | None:
        return self.roles[role][0] if role in self.roles else None


@lru_cache(maxsize=4096)
def role_of(title: str) -> tuple[int, str] | None:
    """A title's role, after how good a match it is."""
    text = unicodedata.normalize("NFKC", title[:80]).casefold()
    text = re.sub(r"\(.*?\)|\[.*?\]|【.*?】", "", UNIT_SUFFIX.sub("", text))
    word = re.sub(r"[\W_]", "", text)
    for rank, (role, pattern) in enumerate(_PATTERNS):
        if pattern.fullmatch(word):
            return rank, role
    # A bilingual title, such as "工件 Job".
    halves = [role_of(half) for half in re.findall(r"[a-z]+|[^a-z]+", word) if half != word]
    if len(halves) == 2 and halves[0] and halves[1] and halves[0][1] == halves[1][1]:
        return halves[0]
    return (len(_PATTERNS), "richer") if richer_kind(title) else None


def find_header(grid: Grid) -> Header | None:
    above = Row(0, [])
    for index, row in enumerate(grid.rows[:HEADER_DEPTH]):
        below = grid.rows[index + 1] if index + 1 < len(grid.rows) else Row(0, [])
        # In a header of two rows, a blank continues the title above it.
        width = max(len(row.cells), len(above.cells))
        titles = [text_of(row.at(column)) for column in range(width)]
        for column in range(width):
            upper = text_of(above.at(column))
            if not titles[column] and upper and (role := role_of(upper)) and role[1] != "time":
                titles[column] = upper
        if header := _as_header(index, titles, below):
            return header
        above = row
    return None


def _as_header(index: int, titles: list[str], below: Row) -> Header | None:
    found = [(role_of(title), column) for column, title in enumerate(titles) if title]
    roles: dict[str, list[int]] = {}
    for (_, role), column in sorted((match, column) for match, column in found if match):
        roles.setdefault(role, []).append(column)
    others = [column for match, column in found if match is None]

    if "job" not in roles and "operation" not in roles:
        first = next((c for c, cell in enumerate(below.cells) if cell != ""), 0)
        has_codes = OPERATION_CODE.fullmatch(text_of(below.at(first)))
        if not has_codes or OPERATION_CODE.fullmatch("".join(titles[first : first + 1])):
            return None
        roles["operation"], others = [first], [column for column in others if column != first]
        if len({titles[column] for column in others}) < 2 and "machine" not in roles:
            return None
    keys = [roles[role][0] for role in ("job", "operation") if role in roles]
    if (
        below.cells
        and "time" not in roles
        and all(text_of(below.at(k)) in ("", titles[k]) for k in keys)
    ):
        return None  # the upper row of a header of two rows
    if "machine" in roles:
        if "time" in roles or re.search(
            r"[:=(：（].*[0-9]", text_of(below.at(roles["machine"][0]))
        ):
            return Header(index, "long", titles, roles, others)
        return None
    if (
        others
        and "time" not in roles
        and not all(OPERATION_LABEL.fullmatch(titles[c]) for c in others)
    ):
        return Header(index, "wide", titles, roles, others)
    return None
