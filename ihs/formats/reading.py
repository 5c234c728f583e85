"""What readers are told and what they return."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ihs.model.errors import InputError, listed, quoted
from ihs.model.instance import Instance
from ihs.model.times import Time, check_range, needs_rounding, rounded


@dataclass(frozen=True)
class Choices:
    """The user's answers where a reading would be a guess. None leaves it to the reader."""

    #: The sheet of a workbook, or the entry of a collection.
    sheet: str | None = None
    #: The number that means "not eligible" in a table, or "none" if every number is a time.
    not_eligible: str | None = None
    encoding: str | None = None
    #: "point" or "comma".
    decimal: str | None = None
    #: "fjs", "pairs" or "taillard", for text that fits more than one.
    layout: str | None = None

    def __post_init__(self) -> None:
        allowed = {"decimal": ("point", "comma"), "layout": ("fjs", "pairs", "taillard")}
        for name, options in allowed.items():
            if (value := getattr(self, name)) not in (None, *options):
                raise InputError(f"{name} must be one of {listed(options)}, not {quoted(value)}.")


@dataclass(frozen=True)
class Guess:
    """One of the Choices that mattered in this file, and what else it could be."""

    choice: str
    taken: str
    options: tuple[str, ...]


@dataclass
class Context:
    """A reader's name for the shop and the user's choices, and its remarks to the user."""

    name: str = "shop"
    choices: Choices = field(default_factory=Choices)
    notes: list[str] = field(default_factory=list)
    guesses: list[Guess] = field(default_factory=list)

    def note(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)

    def guess(self, guess: Guess, message: str) -> None:
        """Offer the choice, and say what was assumed unless the user chose it."""
        if all(guess.choice != earlier.choice for earlier in self.guesses):
            self.guesses.append(guess)
        if getattr(self.choices, guess.choice) is None:
            self.note(message)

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
        return Context(self.name, self.choices)

    def adopt(self, trial: "Context") -> None:
        self.notes += trial.notes
        self.guesses += trial.guesses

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
