"""What readers are told and what they return."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from typing import NamedTuple

from ihs.formats.choices import Choices, Setting, flags
from ihs.formats.tables.faults import Faults
from ihs.formats.tables.grid import Grid
from ihs.formats.tables.recipe import Recipe
from ihs.model.errors import InputError, listed, quoted
from ihs.model.instance import Instance
from ihs.model.times import Time, check_range, needs_rounding, rounded

__all__ = ["Answer", "Choices", "Context", "Doubt", "Guess", "Reading", "Tables"]


@dataclass(frozen=True)
class Guess:
    """One of the Choices that mattered in this file, and what else it could be."""

    choice: str
    taken: str
    options: tuple[str, ...]
    message: str = ""


class Answer(NamedTuple):
    words: str
    settings: Sequence[Setting]


class Doubt(NamedTuple):
    """An open question about a table. The first answer is the one that was assumed."""

    question: str
    answers: Sequence[Answer]
    #: Too little speaks for the first answer to go on without a person's word.
    needs_answer: bool = False

    @property
    def warning(self) -> str:
        first, *others = (f"{answer.words} ({flags(answer.settings)})" for answer in self.answers)
        verb = "Perhaps" if self.needs_answer else "Assumed"
        return f"{self.question} {verb}: {first}." + f" Or: {'; '.join(others)}." * bool(others)


@dataclass
class Tables:
    """The tables of a shop, how they are read, and what is wrong in them."""

    grids: Sequence[Grid]
    recipe: Recipe = field(default_factory=Recipe)
    faults: Faults = field(default_factory=Faults)
    #: The first and the last day among the orders' release and due dates, if they have any.
    order_days: tuple[date, ...] = ()
    #: The plan's start by the tables alone: the one that they name, or the earliest release day.
    own_start: datetime | None = None


@dataclass
class Context:
    """A reader's name for the shop and the user's choices, and its remarks to the user."""

    name: str = "shop"
    choices: Choices = field(default_factory=Choices)
    notes: list[str] = field(default_factory=list)
    guesses: list[Guess] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    #: They stay here even if the reading fails.
    tables: Tables | None = None
    #: Whether a person will see the doubts before the shop is used.
    is_reviewed: bool = False
    #: The name of the file that is opened.
    file: str = "table"
    #: The user's, who may be in another time zone than this computer.
    today: date = field(default_factory=date.today)
    #: The work and the rules that the file has and the shop lacks, each in a whole sentence.
    left_out: list[str] = field(default_factory=list)
    #: Whether work may have been lost, so that a person should look before the shop is used.
    needs_review: bool = False

    def note(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)

    def leave_out(self, sentence: str, warns: bool = True) -> None:
        """Say what the plan will lack. The shop keeps the sentence, and shows it with each plan."""
        self.needs_review = True
        if sentence not in self.left_out:
            self.left_out.append(sentence)
        if warns:
            self.note(sentence)

    def guess(self, guess: Guess, message: str) -> None:
        """Offer the choice, and say what was assumed unless the user chose it."""
        if all(guess.choice != earlier.choice for earlier in self.guesses):
            self.guesses.append(replace(guess, message=message))
        if getattr(self.choices, guess.choice) is None:
            self.note(message)

    def ask(self, question: str, *answers: Answer, needs_answer: bool = False) -> None:
        self.doubts.append(Doubt(question, answers, needs_answer))

    def pick(self, kind: str, names: Sequence[str], likely: str) -> str:
        """The sheet or entry that the user chose, or else the likely one."""
        taken = likely if self.choices.sheet is None else self.choices.sheet
        if len(names) > 1:
            others = listed(name for name in names if name != taken)
            self.guess(
                Guess("sheet", taken, tuple(names)),
                f"The {kind} {quoted(taken)} was read. The file also holds {others}.",
            )
        if taken not in names:
            raise InputError(f"There is no {kind} {quoted(taken)}, only {listed(names)}.")
        return taken

    def fork(self) -> "Context":
        """A context for a trial reading, whose remarks count only once it is adopted."""
        return Context(self.name, self.choices, today=self.today)

    def adopt(self, trial: "Context") -> None:
        self.notes += trial.notes
        self.guesses += trial.guesses
        for sentence in trial.left_out:
            self.leave_out(sentence, warns=False)

    def time(self, value: object, what: str = "the time") -> Time:
        """Check a time from a file. Spreadsheets compute thirds, so extra decimals are rounded."""
        number = check_range(value, what)
        if number.is_integer():
            return int(number)
        if needs_rounding(number):
            if rounded(number) == 0:
                raise InputError(f"{what} {quoted(value)} is too small: times have four decimals.")
            self.note("Times with more than four decimals were rounded to four.")
        return rounded(number)


@dataclass(frozen=True)
class Reading:
    """A shop, and how it was understood."""

    instance: Instance
    format: str
    notes: tuple[str, ...] = ()
    guesses: tuple[Guess, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    #: If it was read from tables.
    recipe: Recipe | None = None

    @property
    def warnings(self) -> list[str]:
        return warnings_of(self.notes, self.guesses, self.doubts)


def warnings_of(
    notes: Sequence[str], guesses: Sequence[Guess], doubts: Sequence[Doubt]
) -> list[str]:
    """All that was assumed or left out, each guess with the flag that overrules it."""
    hints = {
        guess.message: f" To read it otherwise, use --{guess.choice.replace('_', '-')}."
        for guess in guesses
    }
    return [note + hints.get(note, "") for note in notes] + [doubt.warning for doubt in doubts]
