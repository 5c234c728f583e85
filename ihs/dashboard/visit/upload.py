"""Uploaded files, all that the visitor has said about them, and their latest reading."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ihs.dashboard.server.common import server
from ihs.dashboard.visit.wall_clock import visitor_now
from ihs.formats.choices import Choices, File, Setting
from ihs.formats.detect import distinctly_named, shop_name
from ihs.formats.reading import Answer, Context, Doubt
from ihs.formats.sources import Source, open_bytes
from ihs.formats.tables.guessing.titles import spaced
from ihs.formats.tables.recipe import IGNORE, Recipe
from ihs.formats.tables.replacing import Readdressing, Table, merged, tables_of
from ihs.model.errors import InputError

_Said = dict[str, Sequence[Setting]]
#: The choices that name a table or a column.
_ADDRESSED = ("sheet", "header_row", "columns")


@dataclass
class Upload:
    files: list[File]
    choices: Choices = field(default_factory=Choices)
    #: The settings of each answer and correction, by what it was about. The latest come last.
    said: _Said = field(default_factory=dict)
    #: Questions stay on the page once they are answered.
    answered: dict[str, tuple[Doubt, Answer]] = field(default_factory=dict)
    asked: list[str] = field(default_factory=list)
    context: Context = field(default_factory=Context)
    source: Source | None = None
    error: str | None = None
    #: The start that was set for earlier data. Until the visitor has named one, no shop is used.
    old_start: str | None = None
    #: Whether the start was set since the files were last used, and so needs no asking.
    has_new_start: bool = False
    #: Hours that were typed and cannot be read. Until they are mended, no shop is used.
    bad_hours: str | None = None
    #: Whether the visitor has asked to use it. That waits until all fields have been heard.
    is_accepted: bool = False
    #: Whether the shop was edited or replanned after some of these files were first used.
    lacks_later_changes: bool = False
    #: The name of the table that the review shows.
    in_view: str | None = None

    @property
    def name(self) -> str:
        return ", ".join(file.name for file in self.files)

    @property
    def recipe(self) -> Recipe:
        if self.context.tables:
            return self.context.tables.recipe
        return (self.source and self.source.reading.recipe) or Recipe()

    @property
    def kinds(self) -> set[str]:
        return {sheet.kind for sheet in self.recipe.sheets} - {IGNORE}

    @property
    def tables(self) -> list[Table]:
        return tables_of(self.files, self.context.tables)

    @property
    def needs_start(self) -> bool:
        return self.old_start is not None and self.choices.plan_start is None

    @property
    def needs_review(self) -> bool:
        return bool(self.context.doubts) or self.context.needs_review or self.needs_start

    @property
    def questions(self) -> list[tuple[Doubt, Answer]]:
        """Each with the answer that holds, in the order in which they came up."""
        all_ = {d.question: (d, d.answers[0]) for d in self.context.doubts} | self.answered
        return [all_[question] for question in self.asked if question in all_]

    def copy(self) -> "Upload":
        return replace(self, said=dict(self.said), answered=dict(self.answered))

    def read(self) -> None:
        earlier, self.source, self.error = self.context, None, None
        self.context = Context()
        try:
            first, *others = self.files = distinctly_named(self.files)
            choices = replace(self.choices, with_files=tuple(others))
            choices = choices.with_settings(
                [s for settings in self.said.values() for s in settings]
            )
            name, today = shop_name(first.name), visitor_now().date()
            self.context = Context(name, choices, is_reviewed=True, file=first.name, today=today)
            assert isinstance(first.data, bytes)
            source = open_bytes(first.data, self.context)
            server().limits.admit(source.reading.instance)
            self.source = source
        except InputError as error:
            self.error = str(error)
            # A choice that fails must leave the way back on the page.
            self.context.guesses = self.context.guesses or earlier.guesses
        self.asked = list(dict.fromkeys([*self.asked, *(d.question for d in self.context.doubts)]))

    def say(self, about: str, settings: Sequence[Setting]) -> None:
        """A correction overrules the answers that spoke of the same thing."""
        subjects = set(map(_subject, settings))
        for question, (_, answer) in list(self.answered.items()):
            if question != about and subjects & set(map(_subject, answer.settings)):
                del self.answered[question]
        self.said.pop(about, None)
        self.said[about] = settings
        self.read()

    def choose(self, choice: str, value: str) -> None:
        self.say(choice, [(choice, value)])

    def answer(self, doubt: Doubt, answer: Answer) -> None:
        self.answered[doubt.question] = doubt, answer
        self.say(doubt.question, answer.settings)

    def set_calendar(self, **fields: Any) -> None:
        """The plan's start or the shifts. Bad ones are refused, and the old ones stay."""
        self._choose_calendar(**fields)
        self.has_new_start |= "plan_start" in fields
        self.read()

    def _choose_calendar(self, **fields: Any) -> None:
        recipe = self.choices.recipe and replace(self.choices.recipe, **fields)
        self.choices = replace(self.choices, recipe=recipe, recipe_start=None, **fields)

    def ask_for_start(self) -> None:
        """New data never gets an old start unasked. Call this before reading it."""
        if self.choices.plan_start and not self.has_new_start:
            self.old_start = self.choices.plan_start
            self._choose_calendar(plan_start=None)

    def settled(self) -> "Upload":
        """A copy that takes all of this reading as said, also the answers that were assumed."""
        return Upload(self.files, Choices(recipe=self.recipe), context=self.context)

    def with_upload(self, new: "Upload") -> "Upload":
        """A copy with more files. Each new table takes the place of the one with its titles."""
        if self.tables and new.tables:
            files = merged(self.tables, new.tables)
        else:
            files = list({file.name: file for file in [*self.files, *new.files]}.values())
        joined = self.copy()
        if not set(self.files) <= set(files):
            joined.ask_for_start()
        joined._read_as(files)
        return joined

    def remove(self, file: File) -> None:
        if others := [other for other in self.files if other != file]:
            self._read_as(others)

    def _read_as(self, files: list[File]) -> None:
        """Go on with other files, and with all that was said of the tables that remain."""
        old, said = self.tables, self.said
        self.files, self.in_view = files, None
        self.said = {
            about: settings
            for about, settings in said.items()
            if not any(choice in _ADDRESSED for choice, _ in settings)
        }
        self.read()
        if not (old and self.tables):  # nothing says what the addresses meant, or mean now
            self.said = said
            self.read()
            return
        # Columns can be found only once their rows of titles are.
        for choices in (_ADDRESSED[:2], _ADDRESSED):
            if (carried := _carried(said, Readdressing(old, self.tables), choices)) != self.said:
                self.said = carried
                self.read()
        self.answered = {
            question: (doubt, answer)
            for question, (doubt, answer) in self.answered.items()
            if list(self.said.get(question, ())) == list(answer.settings)
        }

    def fits(self, recipe: Recipe) -> bool:
        """Whether a recipe was made for just these titles."""
        return _titles(recipe) == _titles(self.recipe)

    def drop_tables(self) -> None:
        """They are large, and can be read again."""
        self.context = replace(self.context, tables=None)


def _carried(said: _Said, readdressing: Readdressing, choices: Sequence[str]) -> _Said:
    """What was said, for the new files. Of settings with an address, only those of `choices`."""
    carried: _Said = {}
    for about, settings in said.items():
        wanted = (s for s in settings if s[0] in choices or s[0] not in _ADDRESSED)
        if kept := [setting for setting in map(readdressing.setting, wanted) if setting]:
            table, mark, rest = about.rpartition("!")
            carried[f"{readdressing.names.get(table, table)}{mark}{rest}"] = kept
    return carried


def _subject(setting: Setting) -> tuple[str, str]:
    return setting[0], setting[1].rpartition("=")[0]


def _titles(recipe: Recipe) -> list[list[str]]:
    return sorted(sorted(spaced(c.title) for c in sheet.columns) for sheet in recipe.sheets)
