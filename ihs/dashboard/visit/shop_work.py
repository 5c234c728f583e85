"""What a visitor has done on one shop."""

from dataclasses import dataclass, field
from functools import partial
from secrets import token_hex
from typing import Any

from ihs.dashboard.visit.upload import Upload
from ihs.formats.choices import File
from ihs.model.result import Result
from ihs.model.scenario import Change
from ihs.studies.bottleneck import Ranking
from ihs.studies.planning.remedies import Remedies
from ihs.studies.project import MOST_ANSWERS, MOST_RUNS, Project, SolvedRun
from ihs.studies.what_if import WhatIf

new_name = partial(token_hex, 8)


@dataclass
class Keeping:
    """How far the browser has kept a shop's work."""

    #: No other visit writes to this record, so two tabs never overwrite each other.
    slot: str = field(default_factory=new_name)
    #: The record that holds it, and when that was written.
    record: tuple[str, float] | None = None
    #: The work as it was last seen, and as it was last saved.
    seen: Project | None = None
    saved: Project | None = None


@dataclass
class ShopWork:
    runs: list[SolvedRun] = field(default_factory=list)
    #: The run on the Schedule page, which is also the baseline of what-ifs.
    shown: SolvedRun | None = None
    changes: list[Change] = field(default_factory=list)  # of the scenario that is being built
    answers: list[WhatIf] = field(default_factory=list)  # the one in view comes last
    rankings: dict[str, Ranking] = field(default_factory=dict)  # by goal
    remedies: dict[str, Remedies] = field(default_factory=dict)  # by job
    #: The files that it was read from.
    upload: Upload | None = None
    #: Work lists or an export that wait to be taken in.
    news: list[File] = field(default_factory=list)
    #: The editor's tables with the changes that are not yet applied.
    edits: dict[str, Any] = field(default_factory=dict)
    #: A shop has this in common with those that were made from it.
    family: str = field(default_factory=new_name)
    keeping: Keeping = field(default_factory=Keeping)

    @property
    def is_blank(self) -> bool:
        return not (self.runs or self.answers or self.changes)

    def add_run(
        self,
        result: Result,
        recipe: dict[str, Any] | None = None,
        is_cached: bool = False,
        note: str = "",
    ) -> None:
        same = next((run for run in self.runs if run.result is result), None)
        number = same.number if same else 1 + max((run.number for run in self.runs), default=0)
        self.show(SolvedRun(number, result, recipe, is_cached, note))

    def show(self, run: SolvedRun) -> None:
        """It takes the place of a run with its number."""
        self.shown = run
        self.runs = [*(old for old in self.runs if old.number != run.number), run][-MOST_RUNS:]

    def add_answer(self, answer: WhatIf) -> None:
        others = (old for old in self.answers if old.scenario.name != answer.scenario.name)
        self.answers = [*others, answer][-MOST_ANSWERS:]

    def keep_answer(self, last: float | WhatIf) -> None:
        """A replan that was stopped ends with its share done, and no answer."""
        if isinstance(last, WhatIf):
            self.add_answer(last)
