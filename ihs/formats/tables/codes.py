"""Labels that only count, such as M1, and codes for a job and an operation, such as O12."""

import re
from collections.abc import Iterator, Sequence

OPERATION_CODE = re.compile(r"(?:job|op?|j)[ _({]*([0-9]{1,9})(?:\D{1,12}([0-9]{1,9}))?[)}]?", re.I)
#: An operation that is only numbered.
OPERATION_LABEL = re.compile(
    r"(o|op|oper|operation|step|stage|task|phase|工序)[ _.#-]{0,2}[0-9]+", re.IGNORECASE
)
JOB_LABEL = re.compile(r"(j|job|order|工件)[ _#-]{0,2}[0-9]{1,3}", re.IGNORECASE)
NAMED_MACHINE = re.compile(r"(m|mc|stage|机器|设备) ?[0-9]+|machine ?([0-9]+|[a-z])", re.IGNORECASE)
NUMBERED_MACHINE = re.compile(r"(m|mc|machine|机器|设备|机床)?[ _-]?[0-9]+", re.IGNORECASE)


def split_codes(texts: Sequence[str]) -> Iterator[tuple[str, str] | None]:
    """Each code's job and operation, or None for what is no code."""
    codes = [OPERATION_CODE.fullmatch(text) for text in texts]
    lengths = {len(code[1]) for code in codes if code}
    even = lengths.pop() if len(lengths) == 1 and min(lengths) % 2 == 0 else 0
    job, step = "", 0
    for code in codes:
        if code is None or len(code[1] + (code[2] or "")) < 2:
            yield None
            continue
        digits = code[1]
        if code[2]:
            job, step = digits, int(code[2])
        elif even:
            job, step = digits[: even // 2], int(digits[even // 2 :])
        elif job and digits.startswith(job) and digits[len(job) :].lstrip("0") == str(step + 1):
            step += 1
        elif digits != f"{job}{step}":
            cut = -2 if digits.startswith("0") else -1
            job, step = digits[:cut] or "0", int(digits[cut:])
        yield str(int(job)), str(step)
