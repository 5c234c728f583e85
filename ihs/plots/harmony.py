"""Pictures of harmonies and operators, after the paper's figures 1 to 4."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ihs.model.arrays import Ids
from ihs.plots.style import (
    GREY,
    INK,
    NEW_COLOUR,
    OLD_COLOUR,
    RED,
    Figure,
    JobStyles,
    figure,
    plain,
    row_axis,
    translucent,
)
from ihs.studies.trace import Harmony, Newcomer, Tracer


class Note(NamedTuple):
    """One box of a strip."""

    column: int
    text: str
    colour: str
    hint: str = ""
    is_marked: bool = False
    is_faint: bool = False


class Strip(NamedTuple):
    label: str
    notes: Sequence[Note]


def strips(rows: Sequence[Strip], columns: Sequence[str]) -> Figure:
    placed = [(row, note) for row, strip in enumerate(rows) for note in strip.notes]
    notes = [note for _, note in placed]
    boxes = {
        "type": "bar",
        "orientation": "h",
        "y": [row for row, _ in placed],
        "base": [note.column - 0.46 for note in notes],
        "x": [0.92] * len(notes),
        "width": 0.82,
        "text": [plain(note.text) for note in notes],
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "textfont": {"color": [GREY if note.is_faint else INK for note in notes], "size": 14},
        "marker": {
            "color": [translucent(n.colour, 0.2) if n.is_faint else n.colour for n in notes],
            "line": {"color": RED, "width": [3 * note.is_marked for note in notes]},
        },
        "customdata": [plain(note.hint) for note in notes],
        "hovertemplate": "%{customdata}<extra></extra>",
    }
    top = row_axis(columns, side="top", range=[-0.55, len(columns) - 0.45])
    side, margin = row_axis([row.label for row in rows]), {"l": 8, "r": 8, "t": 32, "b": 2}
    return figure([boxes], 38 * len(rows) + 36, xaxis=top, yaxis=side, margin=margin)


class Painter:
    """Draws the harmonies of one shop."""

    def __init__(self, tracer: Tracer) -> None:
        self._tracer = tracer
        self._instance = tracer.flat.instance
        self._jobs = [job.name for job in self._instance.jobs]
        self._styles = JobStyles(self._jobs)
        self._keys = [(job.name, number) for job, number, _ in self._instance.operations()]
        #: Each operation in words, and as the paper's symbol.
        self.names = [f"{job} {number}" for job, number in self._keys]
        self.symbols = [f"O{self._styles.place[job] + 1},{number}" for job, number in self._keys]
        self.positions = [str(position + 1) for position in range(len(self._keys))]

    def mss(
        self,
        label: str,
        mss: Ids,
        marked: Collection[int] = (),
        focus: Collection[int] | None = None,
    ) -> Strip:
        machines = map(self._tracer.flat.machine_name, self._tracer.options(mss))
        notes = [
            Note(
                column=op,
                text=str(mss[op] + 1),
                colour=self._styles.colour(self._keys[op][0]),
                hint=f"{self.names[op]} on {machine}",
                is_marked=op in marked,
                is_faint=focus is not None and op not in focus,
            )
            for op, machine in enumerate(machines)
        ]
        return Strip(label, notes)

    def oss(
        self,
        label: str,
        oss: Ids,
        marked: Collection[int] = (),
        focus: Collection[int] | None = None,
    ) -> Strip:
        notes = [
            Note(
                column=position,
                text=str(job + 1),
                colour=self._styles.colour(self._jobs[job]),
                hint=self.names[op],
                is_marked=position in marked,
                is_faint=focus is not None and position not in focus,
            )
            for position, (job, op) in enumerate(
                zip(oss, self._tracer.operations_in(oss), strict=True)
            )
        ]
        return Strip(label, notes)

    def mss_origins(self, memory: Sequence[Harmony], newcomer: Newcomer) -> Figure:
        """The memory with the copied notes lit, above the new MSS with the drawn ones outlined."""
        source, adjusted = newcomer.notes
        rows = [
            self.mss(harmony.name, harmony.mss, focus=(source == place).nonzero()[0].tolist())
            for place, harmony in enumerate(memory)
        ]
        drawn = ((source < 0) | (adjusted != 0)).nonzero()[0].tolist()
        words = [
            "?" if p < 0 else memory[p].name + "♯" * a
            for p, a in zip(source, adjusted, strict=True)
        ]
        origins = [Note(op, word, GREY, word, is_faint=True) for op, word in enumerate(words)]
        rows += [self.mss("New", newcomer.improvised_mss, drawn), Strip("From", origins)]
        return strips(rows, self.symbols)

    def matrix(self, newcomer: Newcomer, rows_filled: int, columns_read: int) -> list[Strip]:
        """The transformation matrix, and below it as much of the OSS as has been read."""
        first = self._tracer.shop.first_operation
        rows = []
        for place, job in enumerate(newcomer.job_order):
            name, columns = self._jobs[job], newcomer.columns[first[job] : first[job + 1]].tolist()
            notes = [
                Note(
                    column=column,
                    text=str(job + 1)
                    + (f" ×{columns.count(column)}" if columns.count(column) > 1 else ""),
                    colour=self._styles.colour(name),
                    hint=name,
                    is_marked=column == columns_read - 1,
                )
                for column in sorted(set(columns))
            ]
            rows.append(Strip(f"Row: {name}", notes if place < rows_filled else []))
        count = int((newcomer.columns < columns_read).sum())
        return [*rows, Strip("New OSS", self.oss("", newcomer.harmony.oss).notes[:count])]

    def jobs(self) -> Strip:
        """The key to the colours."""
        notes = [
            Note(place, f"{place + 1}: {job}", self._styles.colour(job), job)
            for place, job in enumerate(self._jobs)
        ]
        return Strip("Jobs", notes)


def turnover(
    before: Sequence[Harmony], new: Sequence[Harmony], after: Sequence[Harmony]
) -> list[Strip]:
    """The makespans in the memory, among the newcomers, and in the memory afterwards."""
    kept, fresh = {harmony.name for harmony in after}, {harmony.name for harmony in new}

    def strip(label: str, harmonies: Sequence[Harmony]) -> Strip:
        notes = [
            Note(
                column=place,
                text=f"{h.name}: {h.makespan}" + ("" if h.name in kept else " ✕"),
                colour=NEW_COLOUR if h.name in fresh else OLD_COLOUR,
                hint="Kept" if h.name in kept else "Dropped",
                is_faint=h.name not in kept,
            )
            for place, h in enumerate(harmonies)
        ]
        return Strip(label, notes)

    return [strip("Before", before), strip("New", new), strip("After", after)]
