"""The project format, "ihs-project": a shop with its settings, runs and scenarios.

Project files and share links both hold it, and both are untrusted: every schedule is checked, and
every lower bound worked out afresh.
"""

import gzip
import zlib
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from ihs.dashboard.server.limits import HostLimits
from ihs.dashboard.visit.settings import held_to_limits
from ihs.dashboard.visit.workspace import MOST_ANSWERS, MOST_RUNS, ShopWork, SolvedRun
from ihs.formats.detect import check_length
from ihs.formats.instance_json import instance_document, instance_from
from ihs.formats.json_values import (
    Fields,
    as_object,
    as_text,
    as_whole,
    check_format,
    dump_json,
    list_field,
    parse_json,
    required,
    whole_field,
)
from ihs.formats.library import find_entry
from ihs.formats.reading import Context, Reading
from ihs.formats.result_json import result_document, result_from
from ihs.formats.scenario_json import scenario_document, scenario_from
from ihs.formats.sources import Source, open_named
from ihs.model.bounds import lower_bound
from ihs.model.changes import apply_scenario
from ihs.model.checker import check
from ihs.model.errors import InputError, at
from ihs.model.instance import Instance
from ihs.model.limits import MAX_FILE_BYTES, MAX_HORIZON, MAX_UNPACKED_BYTES
from ihs.model.result import Result
from ihs.model.scenario import Scenario
from ihs.model.schedule import Schedule, Task
from ihs.model.times import exact_time, rounded
from ihs.studies.what_if import WhatIf

FORMAT = "ihs-project"
_GZIP_MARK = b"\x1f\x8b"


class Project(NamedTuple):
    source: Source
    settings: Mapping[str, Any]
    runs: list[SolvedRun]
    shown: SolvedRun | None
    draft: Scenario
    answers: list[WhatIf]

    def restore_into(self, work: ShopWork) -> None:
        work.runs, work.shown, work.answers = list(self.runs), self.shown, list(self.answers)
        work.changes = list(self.draft.changes)


def project_document(project: Project, by_name: bool = False) -> Fields:
    """With `by_name`, a sample or library instance is named and not written out."""
    source, instance = project.source, project.source.reading.instance
    return {
        "format": FORMAT,
        "version": 1,
        "shop": (by_name and source.public_name) or instance_document(instance),
        "library": source.entry and source.entry.name,
        "settings": dict(project.settings),
        "runs": [
            {"number": run.number, "recipe": run.recipe, **_packed_result(instance, run.result)}
            for run in project.runs
        ],
        "shown": project.shown and project.shown.number,
        "draft": scenario_document(project.draft),
        "answers": [
            {
                "scenario": scenario_document(answer.scenario),
                "baseline": _packed(instance, answer.baseline),
                "result": _packed_result(answer.instance, answer.result),
                "do_nothing": answer.do_nothing,
                "unchanged": answer.unchanged,
            }
            for answer in project.answers
        ],
    }


def project_from(document: Any, limits: HostLimits) -> Project:
    fields = check_format(document, FORMAT)
    source = _source(fields)
    instance = source.reading.instance
    limits.admit(instance)
    stored_runs, stored_answers = (
        list_field(fields, key, optional=True) for key in ("runs", "answers")
    )
    if len(stored_runs) > MOST_RUNS or len(stored_answers) > MOST_ANSWERS:
        raise InputError(f"A project holds at most {MOST_RUNS} runs and {MOST_ANSWERS} scenarios.")

    def settings(given: Any) -> dict[str, Any]:
        return held_to_limits(as_object(given, "The settings"), limits.max_seconds)

    runs = {}
    for place, item in enumerate(stored_runs, 1):
        with at(f"Run {place}"):
            run = as_object(item, "it")
            recipe = settings(run["recipe"]) if run.get("recipe") else None
            number = whole_field(run, "number")
            runs[number] = SolvedRun(number, _unpacked_result(instance, run), recipe)
    shown = [run for run in runs.values() if run.number == fields.get("shown")] or [*runs.values()]
    return Project(
        source=source,
        settings=settings(fields.get("settings", {})),
        runs=list(runs.values()),
        shown=shown[-1] if shown else None,
        draft=scenario_from(fields["draft"]) if "draft" in fields else Scenario(),
        answers=[_answer(instance, item, n, limits) for n, item in enumerate(stored_answers, 1)],
    )


def write_project(project: Project) -> bytes:
    """JSON, compressed only if it would otherwise be too large to upload."""
    content = dump_json(project_document(project))
    return content if len(content) <= MAX_FILE_BYTES else gzip.compress(content)


def is_project(data: bytes) -> bool:
    return data.startswith(_GZIP_MARK) or f'"{FORMAT}"'.encode() in data[:200]


def read_project(data: bytes, limits: HostLimits) -> Project:
    check_length(data)
    if data.startswith(_GZIP_MARK):
        data = inflated(data, MAX_UNPACKED_BYTES)
    return project_from(parse_json(data.decode("utf-8-sig", errors="replace")), limits)


def inflated(data: bytes, most_bytes: int) -> bytes:
    """Unpack zlib or gzip data, but never more than so many bytes of it."""
    unpacker = zlib.decompressobj(32 + zlib.MAX_WBITS)
    try:
        content = unpacker.decompress(data, most_bytes + 1)
    except zlib.error:
        raise InputError("It is damaged.") from None
    if len(content) > most_bytes:
        raise InputError(f"It unpacks to more than {most_bytes >> 20} MB, the limit.")
    if not unpacker.eof:
        raise InputError("It is cut short.")
    return content


def _source(fields: Fields) -> Source:
    shop = required(fields, "shop")
    if isinstance(shop, str):
        return open_named(as_text(shop, "'shop'"))
    instance = instance_from(shop, Context())
    entry = find_entry(str(fields.get("library")))
    if entry and (entry.jobs, entry.operations) != (len(instance.jobs), instance.operation_count):
        entry = None
    return Source(Reading(instance, "Saved work"), entry=entry)


def _answer(instance: Instance, item: Any, place: int, limits: HostLimits) -> WhatIf:
    with at(f"Scenario {place}"):
        fields = as_object(item, "it")
        scenario = scenario_from(required(fields, "scenario"))
        baseline = _unpacked(instance, required(fields, "baseline"))
        changed, lost = apply_scenario(instance, baseline, scenario)
        limits.admit(changed)
        nothing = fields.get("do_nothing")
        return WhatIf(
            scenario=scenario,
            baseline=baseline,
            instance=changed,
            result=_unpacked_result(changed, as_object(required(fields, "result"), "'result'")),
            do_nothing=None if nothing is None else exact_time(nothing, most=MAX_HORIZON),
            unchanged=exact_time(required(fields, "unchanged"), most=MAX_HORIZON),
            lost=lost,
        )


def _packed_result(instance: Instance, result: Result) -> Fields:
    return result_document(result, with_curve=True) | {
        "schedule": _packed(instance, result.schedule)
    }


def _unpacked_result(instance: Instance, fields: Fields) -> Result:
    schedule, bound = _unpacked(instance, required(fields, "schedule")), lower_bound(instance)
    result = replace(result_from(fields | {"schedule": []}), schedule=schedule, lower_bound=bound)
    if result.status == "optimal" and schedule.makespan > bound:
        return replace(result, status="finished")
    return result


def _packed(instance: Instance, schedule: Schedule) -> Fields:
    """For each operation in job order: its machine's place in the shop, and its start."""
    place = {machine: index for index, machine in enumerate(instance.machines)}
    tasks = [schedule.by_key[job.name, number] for job, number, _ in instance.operations()]
    return {"machines": [place[task.machine] for task in tasks], "starts": [t.start for t in tasks]}


def _unpacked(instance: Instance, packed: Any) -> Schedule:
    machines, starts = (
        list_field(as_object(packed, "a schedule"), key) for key in ("machines", "starts")
    )
    if not len(machines) == len(starts) == instance.operation_count:
        raise InputError("the schedule belongs to another shop.")
    tasks = []
    for (job, number, times), place, given in zip(
        instance.operations(), machines, starts, strict=True
    ):
        if as_whole(place, "a machine's place") >= len(instance.machines):
            raise InputError("the schedule belongs to another shop.")
        machine, start = instance.machines[int(place)], exact_time(given, "the start", MAX_HORIZON)
        tasks.append(Task(job.name, number, machine, start, rounded(start + times.get(machine, 0))))
    if violations := check(instance, Schedule(tasks)):
        raise InputError(f"the schedule is not feasible. {violations[0]}")
    return Schedule(tasks)
