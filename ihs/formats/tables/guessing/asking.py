"""Put a doubt about a column or a sheet into a question, with the setting behind each answer."""

from collections.abc import Sequence

from ihs.formats.choices import Setting
from ihs.formats.reading import Answer, Context
from ihs.formats.tables.guessing.draft import Candidate, Draft
from ihs.formats.tables.guessing.told import column_address
from ihs.model.errors import quoted

IN_TURN, ANY_ONE = "it passes through all of them in turn", "any one of them can do it"
#: A role in a planner's words.
ROLE_WORDS = {
    "job": "the job or order",
    "part": "the part",
    "step": "the step's number",
    "name": "the operation's name",
    "machine": "the machine",
    "time": "the time",
    "piece-time": "the time for one piece",
    "setup": "the set-up time",
    "wait": "a wait afterwards",
    "group": "the machine's group",
    "count": "how many such machines there are",
    "quantity": "the quantity",
    "release": "the earliest start",
    "due": "the due date",
    "weight": "a weight: a larger number counts more",
    "rank": "a rank: 1 comes first",
    "family": "the family, for changeovers",
    "label": "just a label",
    "ignore": "nothing to plan with",
}


class Asker:
    def __init__(self, context: Context, drafts: Sequence[Draft]) -> None:
        self.context, self.choices, self.drafts = context, context.choices, drafts
        self._titles = [(d.grid.name, [c.title for c in d.columns]) for d in drafts]

    def of_kind(self, *kinds: str | None) -> list[Draft]:
        return [draft for draft in self.drafts if draft.kind in kinds]

    def setting(self, draft: Draft, column: Candidate, role: str) -> Setting:
        address = column_address(self._titles, self.drafts.index(draft), column.index)
        return "columns", f"{address}={role}"

    def called(self, draft: Draft, column: Candidate) -> str:
        sheet = f" in {quoted(draft.grid.name)}" if len(self.drafts) > 1 else ""
        return (quoted(column.title) if column.is_titled else column.title) + sheet

    def about(
        self,
        draft: Draft,
        column: Candidate,
        *roles: str | tuple[str, str],
        question: str = "What is {}?",
        needs_answer: bool = False,
    ) -> None:
        """The first role is the one that was taken. Each may come with words of its own."""
        pairs = [(role, ROLE_WORDS[role]) if isinstance(role, str) else role for role in roles]
        answers = [Answer(words, [self.setting(draft, column, role)]) for role, words in pairs]
        if not column.is_told:
            text = question.replace("{}", self.called(draft, column))
            self.context.ask(text, *answers, needs_answer=needs_answer)

    def about_unit(
        self, draft: Draft, column: Candidate, question: str, *units: tuple[str, str]
    ) -> None:
        """The column gets the first unit. A role that the user gave says nothing of it yet."""
        column.unit = units[0][0]
        answers = [
            Answer(words, [self.setting(draft, column, f"{column.role}:{unit}")])
            for unit, words in units
        ]
        self.context.ask(question.replace("{}", self.called(draft, column)), *answers)

    def about_sheet(self, draft: Draft, *kinds: str) -> None:
        name = draft.grid.name
        is_a_title = any(name in titles for _, titles in self._titles)
        answers = [
            Answer(ROLE_WORDS.get(kind, kind), [("columns", f"{name}{'!' * is_a_title}={kind}")])
            for kind in kinds
        ]
        if not draft.is_told:
            self.context.ask(f"What does {quoted(name)} list?", *answers)
