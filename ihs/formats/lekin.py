"""LEKIN's .job and .mch files: lines of "Key: value", under each job, work centre or machine."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ihs.formats.numerals import Numerals
from ihs.formats.reading import Context
from ihs.model.errors import InputError, at, listed, quoted
from ihs.model.instance import Downtime, Instance, Job, Operation
from ihs.model.limits import MAX_CHANGEOVERS, check_count, check_size
from ihs.model.rules import Changeover
from ihs.model.times import Time

_JOBS = re.compile(r"\s*(Shop:.*\n\s*)?Job:.*\n(.*\n){0,9}?\s*Oper:", re.IGNORECASE)
_MACHINES = re.compile(r"\s*((Ordinary|Flexible|Single):?\s*)?Workcenter:", re.IGNORECASE)


@dataclass
class _Centre:
    #: When each of its machines is free, if that is said.
    machines: dict[str, Time | None] = field(default_factory=dict)
    release: Time = 0
    setups: list[tuple[str, str, Time]] = field(default_factory=list)


def is_jobs(text: str) -> bool:
    return bool(_JOBS.match(text[:2000].strip()))


def is_machines(text: str) -> bool:
    return bool(_MACHINES.match(text[:2000].strip()))


def read_lekin(context: Context, jobs_text: str, machines_text: str | None) -> Instance:
    """An operation's status is its family, and a work centre's set-ups are its changeovers."""
    with at("The file of machines"):
        centres = _centres(context, machines_text) if machines_text else {}
    if not centres:
        context.leave_out(
            "Without the .mch file, each work centre is one machine and has no set-ups."
        )
    jobs = _jobs(context, jobs_text, centres, is_open=not centres)
    has_setups = any(centre.setups for centre in centres.values())
    if has_setups:
        context.leave_out("LEKIN's set-up before a machine's first operation was left out.")
    members = {name: centre.machines or {name: None} for name, centre in centres.items()}
    rules = sum(len(centre.setups) * len(members[name]) for name, centre in centres.items())
    check_count(rules, MAX_CHANGEOVERS, "changeover rules")
    check_size(options=sum(len(members[step[0]]) for _, steps, _ in jobs for step in steps))
    releases = {
        machine: centres[name].release if own is None else own
        for name in centres
        for machine, own in members[name].items()
    }
    return Instance(
        name=context.name,
        machines=[machine for own in members.values() for machine in own],
        jobs=[
            Job(
                name,
                [
                    Operation(
                        dict.fromkeys(members[c], time), family=status if has_setups else None
                    )
                    for c, time, status in steps
                ],
                **figures,  # type: ignore[arg-type]
            )
            for name, steps, figures in jobs
        ],
        downtime=[
            Downtime(machine, 0, release) for machine, release in releases.items() if release
        ],
        changeovers=[
            Changeover(time, before, after, list(members[name]))
            for name, centre in centres.items()
            for before, after, time in centre.setups
        ],
    )


def _entries(text: str) -> Iterator[tuple[str, str, str]]:
    """Each line's place, key and value. A line without a key goes on with the one above."""
    key = ""
    for number, line in enumerate(text.split("\n"), 1):
        own, colon, value = line.partition(":")
        key = own.strip().casefold() if colon else key
        if (value := (value if colon else own).strip()) and key:
            yield f"Line {number}", key, value


def _time(context: Context, text: str) -> Time:
    return context.time(Numerals(context, list).read(text.strip()))


def _centres(context: Context, text: str) -> dict[str, _Centre]:
    centres: dict[str, _Centre] = {}
    unused: dict[str, None] = {}
    centre, machine = _Centre(), None
    for place, key, value in _entries(text):
        with at(place):
            if key == "workcenter":
                centre, machine = centres.setdefault(value, _Centre()), None
            elif key == "machine":
                centre.machines[machine := value] = None
            elif key == "release" and machine:
                centre.machines[machine] = _time(context, value)
            elif key == "release":
                centre.release = _time(context, value)
            elif key == "setup":
                for item in value.split():
                    if len(parts := item.split(";")) != 3:
                        raise InputError(f"{quoted(item)} is no set-up like A;B;5.")
                    centre.setups.append((parts[0], parts[1], _time(context, parts[2])))
            elif key not in ("rgb", "status", "comment") and value not in ("1", "1.0"):
                unused[key] = None
            check_size(machines=max(len(centres), len(centre.machines)))
    if unused:
        context.leave_out(f"These entries of the machines were not used: {listed(unused)}.")
    return centres


def _jobs(
    context: Context, text: str, centres: dict[str, _Centre], is_open: bool
) -> list[tuple[str, list[tuple[str, Time, str]], dict[str, Time]]]:
    """Each job's name, steps and figures. With `is_open`, new work centres are added."""
    jobs: list[tuple[str, list[tuple[str, Time, str]], dict[str, Time]]] = []
    unused: dict[str, None] = {}
    count = 0
    for place, key, value in _entries(text):
        with at(place):
            if key == "job":
                jobs.append((value, [], {}))
            elif key in ("release", "due", "weight") and jobs:
                jobs[-1][2][key] = _time(context, value)
            elif key == "oper" and jobs:
                if len(parts := [part.strip() for part in value.split(";")]) not in (2, 3):
                    raise InputError(f"{quoted(value)} is no operation like W01;5;A.")
                if parts[0] not in centres and not is_open:
                    raise InputError(f"the file of machines has no work centre {quoted(parts[0])}.")
                centres.setdefault(parts[0], _Centre())
                jobs[-1][1].append((parts[0], _time(context, parts[1]), [*parts, "A"][2] or "A"))
                check_size(operations=(count := count + 1), machines=len(centres))
            elif key not in ("shop", "rgb", "comment"):
                unused[key] = None
    if unused:
        context.leave_out(f"These entries of the jobs were not used: {listed(unused)}.")
    return jobs
