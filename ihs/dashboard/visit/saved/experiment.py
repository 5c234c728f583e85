"""The stored form of a finished experiment: all that its page shows, without its shops."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from ihs.dashboard.visit.saved.records import content_of, document_in
from ihs.formats.json_values import (
    as_list,
    as_object,
    as_text,
    as_whole,
    check_format,
    list_field,
    required,
    text_field,
    whole_field,
)
from ihs.formats.result_json import goal_value
from ihs.model.errors import InputError, at
from ihs.model.goals import goal_named
from ihs.model.result import Point
from ihs.model.times import Time
from ihs.plots.curves import Measure
from ihs.plots.time_axis import TimeAxis
from ihs.studies.claims import Finding
from ihs.studies.experiments import Run
from ihs.studies.project import clock_document, clock_from

#: The key in the session state under which the Experiments page looks for it.
STUDY = "study"
_FORMAT = "ihs-experiment"
#: Titles and findings are shown as Markdown, in which these could make a link or an image.
_NO_MARKUP = str.maketrans("[]<>", "()()")


class Study(Protocol):
    """An experiment as its page shows it, whether it was run in this visit or an earlier one."""

    @property
    def title(self) -> str: ...
    @property
    def total(self) -> int: ...
    @property
    def best_known(self) -> Mapping[str, Time]: ...
    @property
    def measures(self) -> Mapping[str, Measure]: ...
    @property
    def runs(self) -> Sequence[Run]: ...
    @property
    def findings(self) -> Sequence[Finding]: ...


@dataclass(frozen=True)
class SavedStudy:
    title: str
    total: int
    best_known: Mapping[str, Time]
    measures: Mapping[str, Measure]
    runs: Sequence[Run]
    findings: Sequence[Finding]


def packed_study(study: Study) -> str:
    shops = [
        {
            "name": name,
            "best_known": study.best_known.get(name),
            "measure": measure.title,
            "clock": clock_document(measure.times.clock),
        }
        for name, measure in study.measures.items()
    ]
    return content_of(
        {
            "format": _FORMAT,
            "version": 1,
            "title": study.title,
            "total": study.total,
            "shops": shops,
            "runs": [run._asdict() for run in study.runs],
            "findings": [finding._asdict() for finding in study.findings],
        }
    )


def unpacked_study(content: Any) -> SavedStudy:
    fields = check_format(document_in(content), _FORMAT)
    best_known, measures = {}, {}
    for item in list_field(fields, "shops"):
        shop = as_object(item, "A shop")
        name = text_field(shop, "name")
        measures[name] = Measure(
            text_field(shop, "measure"), TimeAxis(clock_from(shop.get("clock")))
        )
        if shop.get("best_known") is not None:
            best_known[name] = goal_value(shop["best_known"], "'best_known'")
    runs = [_run(item, number) for number, item in enumerate(list_field(fields, "runs"), 1)]
    if any(run.instance not in measures for run in runs):
        raise InputError("It has runs of a shop that it does not name.")
    return SavedStudy(
        text_field(fields, "title").translate(_NO_MARKUP),
        whole_field(fields, "total"),
        best_known,
        measures,
        runs,
        [_finding(item) for item in list_field(fields, "findings")],
    )


def _run(item: Any, number: int) -> Run:
    with at(f"Run {number}"):
        run = as_object(item, "it")

        def amount(key: str) -> float:
            return goal_value(required(run, key), f"'{key}'")

        if not (curve := tuple(map(_point, list_field(run, "curve")))):
            raise InputError("its curve is empty.")
        return Run(
            instance=text_field(run, "instance"),
            contender=text_field(run, "contender"),
            method=text_field(run, "method"),
            seed=whole_field(run, "seed"),
            makespan=amount("makespan"),
            seconds=amount("seconds"),
            evaluations=whole_field(run, "evaluations"),
            first_best=amount("first_best"),
            evaluations_to_best=whole_field(run, "evaluations_to_best"),
            settings=text_field(run, "settings"),
            curve=curve,
            goal=goal_named(required(run, "goal")),
            value=None if run.get("value") is None else amount("value"),
        )


def _point(item: Any) -> Point:
    what = "A point of 'curve'"
    if len(values := as_list(item, what)) != len(Point._fields):
        raise InputError(f"{what} must be three numbers.")
    return Point(as_whole(values[0], what), *(goal_value(value, what) for value in values[1:]))


def _finding(item: Any) -> Finding:
    fields = as_object(item, "A finding")
    texts = (as_text(required(fields, key), f"'{key}'") for key in Finding._fields)
    return Finding(*(text.translate(_NO_MARKUP) for text in texts))
