"""Share links: a project with one run and one scenario, compressed into a query parameter."""

import base64
import binascii
import json
import zlib
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ihs.formats.json_values import parse_json
from ihs.formats.project_file import inflated
from ihs.model.errors import InputError
from ihs.model.result import Result
from ihs.studies.project import Gate, Project, project_document, project_from

PARAMETER = "s"
MAX_LINK_LENGTH = 4_000
_VERSION = "1"
_MAX_UNPACKED = 2**20
_CURVE_POINTS = 30


class Link(NamedTuple):
    url: str
    #: The schedule did not fit, and Run gives it again from the seed.
    needs_run: bool


def make_link(project: Project, address: str) -> Link | None:
    """The link with the most in it that fits, or None. `address` may have a query of its own."""
    for smaller in _ever_smaller(project):
        text = json.dumps(
            project_document(smaller, by_name=True), separators=(",", ":"), ensure_ascii=False
        )
        packed = base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")
        url = f"{address}{'&' if '?' in address else '?'}{PARAMETER}={_VERSION}.{packed}"
        if len(url) < MAX_LINK_LENGTH and len(text.encode()) <= _MAX_UNPACKED:
            return Link(url, needs_run=project.shown is not None and smaller.shown is None)
    return None


def _ever_smaller(project: Project) -> Iterator[Project]:
    run, reading = project.shown, replace(project.source.reading, recipe=None)
    project = project._replace(source=replace(project.source, reading=reading), outdated=())
    for points in (_CURVE_POINTS, 2):
        runs = [run._replace(result=_thinned(run.result, points))] if run else []
        answers = [
            replace(answer, result=_thinned(answer.result, 2)) for answer in project.answers[-1:]
        ]
        yield project._replace(runs=runs, answers=answers)
    if run and run.recipe and not project.answers:
        yield project._replace(runs=[], shown=None, settings=run.recipe)


def _thinned(result: Result, count: int) -> Result:
    curve = [*result.curve[: -1 : 1 + len(result.curve) // count], *result.curve[-1:]]
    return replace(result, curve=[point._replace(mean=round(point.mean, 1)) for point in curve])


def open_link(token: str, gate: Gate) -> Project:
    version, dot, packed = token.partition(".")
    try:
        if dot and version.isdecimal() and version != _VERSION:
            raise InputError("It was made by a newer version of IHS Scheduler.")
        if version != _VERSION or len(token) > MAX_LINK_LENGTH:
            raise InputError("It is damaged.")
        try:
            data = base64.urlsafe_b64decode(packed + "===")
        except (binascii.Error, ValueError):
            raise InputError("It is cut short or damaged.") from None
        text = inflated(data, _MAX_UNPACKED).decode(errors="replace")
        return project_from(parse_json(text), gate)
    except InputError as error:
        raise InputError(
            f"This link cannot be opened. {error} Ask for the whole link again."
        ) from None
