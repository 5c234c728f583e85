"""The project format, "ihs-project": a shop with its settings, runs and scenarios.

Project files and share links both hold it, and both are untrusted: every schedule is checked, and
every lower bound worked out afresh.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import dropwhile
from typing import Any, NamedTuple, Protocol

from ihs.formats.instance_json import instance_document
from ihs.formats.json_values import (
    Fields,
    as_object,
    as_text,
    as_whole,
    list_field,
    required,
    text_field,
    whole_field,
)
from ihs.formats.project_file import FORMAT, check_project, project_bytes, project_fields
from ihs.formats.result_json import goal_value, result_document, result_from
from ihs.formats.scenario_json import scenario_document, scenario_from
from ihs.formats.sources import Source, project_source
from ihs.formats.tables.recipe import recipe_document
from ihs.model.changes import apply_scenario, machines_with_lost_work
from ihs.model.checker import check
from ihs.model.clock import Clock, iso
from ihs.model.errors import InputError, at, quoted
from ihs.model.goals import worth
from ihs.model.instance import Instance
from ihs.model.judging import judged
from ihs.model.limits import MAX_HORIZON
from ihs.model.result import Result
from ihs.model.scenario import NotStarted, RemoveMachine, ReportProgress, ScaleMachine, Scenario
from ihs.model.schedule import Schedule, Task
from ihs.model.times import exact_time
from ihs.studies.planning.outdated import Outdated
from ihs.studies.shifting import shifted
from ihs.studies.what_if import WhatIf

MOST_RUNS = 12
MOST_ANSWERS = 12
MOST_OUTDATED = 60


class Gate(Protocol):
    """Whoever opens a project decides what may come in."""

    def admit(self, instance: Instance) -> None: ...

    def held(self, settings: Mapping[str, Any]) -> dict[str, Any]: ...


class SolvedRun(NamedTuple):
    number: int
    result: Result
    #: The Solve page's settings that repeat it exactly, if there are any.
    recipe: dict[str, Any] | None = None
    is_cached: bool = False
    #: How it came about, if not by a search.
    note: str = ""


class Project(NamedTuple):
    source: Source
    settings: Mapping[str, Any]
    runs: list[SolvedRun]
    shown: SolvedRun | None
    draft: Scenario
    answers: list[WhatIf]
    outdated: tuple[Outdated, ...] = ()


def project_document(project: Project, by_name: bool = False) -> Fields:
    """With `by_name`, a sample or library instance is named and not written out."""
    source, instance = project.source, project.source.reading.instance
    document: Fields = {
        "format": FORMAT,
        "version": 1,
        "shop": (by_name and source.public_name) or instance_document(instance),
        "library": source.entry and source.entry.name,
        "settings": dict(project.settings),
        "runs": [
            {
                "number": run.number,
                "recipe": run.recipe,
                **({"note": run.note} if run.note else {}),
                **_packed_result(instance, run.result),
            }
            for run in project.runs
        ],
        "shown": project.shown and project.shown.number,
        "draft": _scenario_document(project.draft),
        "answers": [
            {
                "scenario": _scenario_document(answer.scenario),
                "baseline": _packed(instance, answer.baseline),
                "result": _packed_result(
                    answer.instance,
                    answer.result,
                    _places(instance, answer.baseline, answer.scenario),
                ),
                "do_nothing": answer.do_nothing,
                "unchanged": answer.unchanged,
                **(
                    {}
                    if answer.late_if_nothing is None
                    else {"late_if_nothing": answer.late_if_nothing}
                ),
            }
            for answer in project.answers
        ],
    }
    if source.reading.recipe:
        document["recipe"] = recipe_document(source.reading.recipe)
    if project.outdated:
        document["outdated"] = [
            {
                "scenario": _scenario_document(each.scenario),
                "finding": each.finding,
                "clock": clock_document(each.clock),
            }
            for each in project.outdated
        ]
    return document | {"version": _lowest_version(document)}


def _lowest_version(document: Fields) -> int:
    parts = [document["shop"], document["draft"], *document["runs"]]
    parts += [answer[key] for answer in document["answers"] for key in ("scenario", "result")]
    parts += [each["scenario"] for each in document.get("outdated", ())]
    own = 3 if "outdated" in document else 2 if "goal" in document["settings"] else 1
    return max([own, *(part["version"] for part in parts if isinstance(part, dict))])


def _scenario_document(scenario: Scenario) -> Fields:
    """A draft may hold anything, so it is read back before it is written."""
    document = scenario_document(scenario)
    with at(f"The scenario {quoted(scenario.name)}" if scenario.name else "The draft scenario"):
        scenario_from(document)
    return document


def clock_document(clock: Clock | None) -> Fields | None:
    if clock is None:
        return None
    return {"start": clock.start and iso(clock.start), "unit": clock.unit}


def clock_from(given: Any) -> Clock | None:
    if given is None:
        return None
    fields = as_object(given, "'clock'")
    return Clock(fields.get("start"), required(fields, "unit"))


def project_from(document: Any, gate: Gate) -> Project:
    fields = check_project(document)
    source = project_source(fields)
    instance = source.reading.instance
    gate.admit(instance)
    stored_runs, stored_answers, outdated = (
        list_field(fields, key, optional=True) for key in ("runs", "answers", "outdated")
    )
    if len(stored_runs) > MOST_RUNS or len(stored_answers) > MOST_ANSWERS:
        raise InputError(f"A project holds at most {MOST_RUNS} runs and {MOST_ANSWERS} scenarios.")
    if len(outdated) > MOST_OUTDATED:
        raise InputError(f"A project holds at most {MOST_OUTDATED} scenarios that are out of date.")

    def settings(given: Any) -> dict[str, Any]:
        return gate.held(as_object(given, "The settings"))

    runs = {}
    for place, item in enumerate(stored_runs, 1):
        with at(f"Run {place}"):
            run = as_object(item, "it")
            recipe = settings(run["recipe"]) if run.get("recipe") else None
            number, note = whole_field(run, "number"), as_text(run.get("note", ""), "'note'")
            runs[number] = SolvedRun(number, _unpacked_result(instance, run), recipe, note=note)
    shown = [run for run in runs.values() if run.number == fields.get("shown")] or [*runs.values()]
    return Project(
        source=source,
        settings=settings(fields.get("settings", {})),
        runs=list(runs.values()),
        shown=shown[-1] if shown else None,
        draft=scenario_from(fields["draft"]) if "draft" in fields else Scenario(),
        answers=[_answer(instance, item, n, gate) for n, item in enumerate(stored_answers, 1)],
        outdated=tuple(_outdated(item, n) for n, item in enumerate(outdated, 1)),
    )


def write_project(project: Project) -> bytes:
    return project_bytes(project_document(project))


def read_project(data: bytes, gate: Gate) -> Project:
    return project_from(project_fields(data), gate)


def _places(instance: Instance, baseline: Schedule, scenario: Scenario) -> Sequence[str] | None:
    """The machines by whose places an answer is packed, where they may not be its shop's."""
    if any(isinstance(change, RemoveMachine) for change in scenario.changes):
        return machines_with_lost_work(instance, baseline, scenario)
    return None


def _has_pace_before_report(scenario: Scenario) -> bool:
    """Releases up to 776c2b6 left such a change of pace off the work that a report then reopened.

    Their plans for these scenarios may need shifting to fit the right times.
    """
    later = dropwhile(lambda change: not isinstance(change, ScaleMachine), scenario.changes)
    return any(isinstance(change, ReportProgress | NotStarted) for change in later)


def _answer(instance: Instance, item: Any, place: int, gate: Gate) -> WhatIf:
    with at(f"Scenario {place}"):
        fields = as_object(item, "it")
        scenario = scenario_from(required(fields, "scenario"))
        baseline = _unpacked(instance, required(fields, "baseline"))
        changed, lost = apply_scenario(instance, baseline, scenario)
        gate.admit(changed)
        nothing, late = fields.get("do_nothing"), fields.get("late_if_nothing")
        result = _unpacked_result(
            changed,
            as_object(required(fields, "result"), "'result'"),
            _places(instance, baseline, scenario),
            may_shift=_has_pace_before_report(scenario),
        )
        return WhatIf(
            scenario=scenario,
            baseline=baseline,
            instance=changed,
            result=result,
            do_nothing=None if nothing is None else goal_value(nothing, "'do_nothing'"),
            unchanged=goal_value(required(fields, "unchanged"), "'unchanged'"),
            lost=lost,
            before=worth(instance, baseline, result.goal).value,
            late_if_nothing=None if late is None else as_whole(late, "'late_if_nothing'"),
        )


def _outdated(item: Any, place: int) -> Outdated:
    with at(f"Out-of-date scenario {place}"):
        fields = as_object(item, "it")
        scenario = scenario_from(required(fields, "scenario"))
        return Outdated(scenario, text_field(fields, "finding"), clock_from(fields.get("clock")))


def _packed_result(
    instance: Instance, result: Result, places: Sequence[str] | None = None
) -> Fields:
    return result_document(result, with_curve=True) | {
        "schedule": _packed(instance, result.schedule, places)
    }


def _unpacked_result(
    instance: Instance, fields: Fields, places: Sequence[str] | None = None, may_shift: bool = False
) -> Result:
    schedule = _unpacked(instance, required(fields, "schedule"), places, may_shift)
    return judged(instance, replace(result_from(fields | {"schedule": []}), schedule=schedule))


def _packed(instance: Instance, schedule: Schedule, places: Sequence[str] | None = None) -> Fields:
    """For each operation in job order: its machine's place in the shop, and its start."""
    place = {machine: index for index, machine in enumerate(places or instance.machines)}
    tasks = [schedule.by_key[job.name, number] for job, number, _ in instance.operations()]
    return {"machines": [place[task.machine] for task in tasks], "starts": [t.start for t in tasks]}


def _unpacked(
    instance: Instance, packed: Any, places: Sequence[str] | None = None, may_shift: bool = False
) -> Schedule:
    places = places or instance.machines
    machines, starts = (
        list_field(as_object(packed, "a schedule"), key) for key in ("machines", "starts")
    )
    if not len(machines) == len(starts) == instance.operation_count:
        raise InputError("the schedule belongs to another shop.")
    tasks, reported = [], {(pin.job, pin.operation): pin.end for pin in instance.pins}
    for (job, number, times), place, given in zip(
        instance.operations(), machines, starts, strict=True
    ):
        if as_whole(place, "a machine's place") >= len(places):
            raise InputError("the schedule belongs to another shop.")
        machine, start = places[int(place)], exact_time(given, "the start", MAX_HORIZON)
        end = reported.get((job.name, number))
        if end is None:
            end = instance.end_of(machine, start, times[machine]) if machine in times else start
        tasks.append(Task(job.name, number, machine, start, end))
    if violations := check(instance, Schedule(tasks)):
        if may_shift and (fitted := shifted(instance, Schedule(tasks))):
            return fitted
        raise InputError(f"the schedule is not feasible. {violations[0]}")
    return Schedule(tasks).of(instance)
