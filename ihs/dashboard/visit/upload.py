"""Uploaded files, all that the visitor has said about them, and their latest reading."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ihs.dashboard.server.common import server
from ihs.formats.choices import Choices, File, Setting
from ihs.formats.detect import shop_name
from ihs.formats.reading import Answer, Context, Doubt
from ihs.formats.sources import Source, open_bytes
from ihs.formats.tables.guessing.titles import spaced
from ihs.formats.tables.recipe import IGNORE, Recipe
from ihs.model.errors import InputError


@dataclass
class Upload:
    files: list[File]
    choices: Choices = field(default_factory=Choices)
    #: The settings of each answer and correction, by what it was about. The latest come last.
    said: dict[str, Sequence[Setting]] = field(default_factory=dict)
    #: Questions stay on the page once they are answered.
    answered: dict[str, tuple[Doubt, Answer]] = field(default_factory=dict)
    asked: list[str] = field(default_factory=list)
    context: Context = field(default_factory=Context)
    source: Source | None = None
    error: str | None = None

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
    def questions(self) -> list[tuple[Doubt, Answer]]:
        """Each with the answer that holds, in the order in which they came up."""
        all_ = {d.question: (d, d.answers[0]) for d in self.context.doubts} | self.answered
        return [all_[question] for question in self.asked if question in all_]

    def copy(self) -> "Upload":
        return replace(self, said=dict(self.said), answered=dict(self.answered))

    def read(self) -> None:
        first, *others = self.files
        earlier, self.source, self.error = self.context, None, None
        try:
            choices = replace(self.choices, with_files=tuple(others))
            choices = choices.with_settings(
                [s for settings in self.said.values() for s in settings]
            )
            self.context = Context(
                shop_name(first.name), choices, is_reviewed=True, file=first.name
            )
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
        recipe = self.choices.recipe and replace(self.choices.recipe, **fields)
        self.choices = replace(self.choices, recipe=recipe, **fields)
        self.read()

    def fits(self, recipe: Recipe) -> bool:
        """Whether a recipe was made for just these titles."""
        return _titles(recipe) == _titles(self.recipe)

    def drop_tables(self) -> None:
        """They are large, and can be read again."""
        self.context = replace(self.context, tables=None)


def _subject(setting: Setting) -> tuple[str, str]:
    return setting[0], setting[1].rpartition("=")[0]


def _titles(recipe: Recipe) -> list[list[str]]:
    return sorted(sorted(spaced(c.title) for c in sheet.columns) for sheet in recipe.sheets)
