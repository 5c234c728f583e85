"""A shop as a workbook that a planner can edit, and that opens as the same shop."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from ihs.formats.excel import Book
from ihs.formats.tables import own_workbook
from ihs.formats.tables.own_workbook import BARE_LABELS, LABEL, TITLES, protected, protected_list
from ihs.model.clock import DAYS, Clock, iso
from ihs.model.instance import Downtime, Instance, Job, Operation
from ihs.model.limits import MAX_NAME_LENGTH
from ihs.model.rules import Changeover, Shift
from ihs.model.times import Time, rounded

_Rows = Sequence[Sequence[object]]
#: Spreadsheets miscount the days of 1900.
_FIRST_DAY = datetime(1901, 1, 2)
#: Columns that stay even when they are empty, so that they can be filled in.
_ALWAYS = ("Order", "Release", "Due", "Machine", "Machines", "Group", "Days", "From", "To")

#: Made up, to be typed over.
TEMPLATE = Instance(
    name="Made-up example",
    machines=["Saw", "Lathe 1", "Lathe 2", "Booth"],
    clock=Clock("2027-01-04", "minute"),
    shifts=[Shift("08:00", "16:00", DAYS[:5])],
    holidays=[date(2027, 1, 6)],
    downtime=[Downtime("Saw", 1920, 2040)],
    changeovers=[Changeover(20, machines=["Booth"]), Changeover(45, "black", "white", ["Booth"])],
    jobs=[
        Job(
            "4711",
            [
                Operation({"Saw": 60}, "Cut", 10),
                Operation({"Lathe 1": 430, "Lathe 2": 520}, "Turn", {"Lathe 1": 30, "Lathe 2": 20}),
                Operation({"Booth": 90}, "Paint", family="white", wait=240),
            ],
            due=2880,
            weight=2,
            quantity=100,
            labels={"Part": "Shaft"},
        ),
        Job(
            "4712",
            [
                Operation({"Lathe 2": 140}, "Turn", 20),
                Operation({"Booth": 60}, "Paint", family="black", wait=240),
            ],
            due=5760,
            quantity=40,
            labels={"Part": "Flange"},
        ),
    ],
)


def write_shop_workbook(shop: Instance) -> bytes:
    labels = label_titles(shop)
    sheets: dict[str, _Rows] = {
        "orders": [_order(shop, job, labels) for job in shop.jobs],
        "operations": list(_operations(shop)),
        "machines": [
            [protected(m), None, 1, "yes" if m in shop.removed else None] for m in shop.machines
        ],
        "shifts": [[_machines(s.machines), _days(s.days), s.start, s.end] for s in shop.shifts],
        "holidays": [
            [day if day > _FIRST_DAY.date() else day.isoformat()] for day in shop.holidays
        ],
        **{
            kind: [
                [protected(p.machine), _moment(shop, p.start), _moment(shop, p.end, True)]
                for p in periods
            ]
            for kind, periods in (("downtime", shop.downtime), ("overtime", shop.overtime))
        },
        "changeovers": [
            [_machines(c.machines), _text(c.before), _text(c.after), c.time]
            for c in shop.changeovers
        ],
        "pins": [
            [
                protected(p.job),
                p.operation,
                protected(p.machine),
                _moment(shop, p.start),
                _moment(shop, p.end, True),
                p.redo_time,
                "yes" if p.start_is_estimated else None,
                "yes" if p.end_is_estimated else None,
                _moment(shop, p.untrimmed_start),
                _moment(shop, p.untrimmed_end, True),
            ]
            for p in shop.pins
        ],
        "plan": _settings(shop),
    }
    book = Book()
    for kind, rows in sheets.items():
        titles = list(TITLES[kind])
        if kind == "orders":
            titles += [_label_title(shop, title) for title in labels]
        kept = [
            n
            for n, title in enumerate(titles)
            if title in _ALWAYS or kind == "plan" or any(row[n] is not None for row in rows)
        ]
        if rows:
            book.add_sheet(
                kind.capitalize(),
                [titles[n] for n in kept],
                ([row[n] for n in kept] for row in rows),
            )
    return book.content()


def _text(text: str | None) -> str | None:
    return None if text is None else protected(text)


def _machines(names: Sequence[str] | None) -> str:
    return "All" if names is None else protected_list(tuple(names))


def _days(days: Sequence[str] | None) -> str | None:
    return "Mon-Fri" if days == DAYS[:5] else ", ".join(days) if days else None


def label_titles(shop: Instance) -> list[str]:
    """In an order that keeps each job's own, where there is one, since a digest goes by that."""
    titles = list(dict.fromkeys(title for job in shop.jobs for title in job.labels))
    sorter = TopologicalSorter[str](dict.fromkeys(titles, ()))
    for own in dict.fromkeys(tuple(job.labels) for job in shop.jobs):
        for before, after in pairwise(own):
            sorter.add(after, before)
    try:
        return list(sorter.static_order())
    except CycleError:
        return titles


def _label_title(shop: Instance, title: str) -> str:
    """A part is read as a name, which may not be as long as a label."""
    texts = (protected(job.labels[title]) for job in shop.jobs if title in job.labels)
    is_bare = title in BARE_LABELS and all(len(text) <= MAX_NAME_LENGTH for text in texts)
    return title if is_bare else LABEL + protected(title)


def _moment(shop: Instance, time: Time | None, is_end: bool = False) -> object:
    """A date where that is exact, and else the number. An end at midnight is the day before."""
    if time is None or (clock := shop.dated_clock) is None or time > clock.latest:
        return time
    moment = clock.date_of(time)
    if clock.time_of(moment) != time or moment < _FIRST_DAY:
        return time
    is_midnight = moment.time() == datetime.min.time()
    return moment.date() - timedelta(days=is_end) if is_midnight else moment


def _order(shop: Instance, job: Job, labels: list[str]) -> list[object]:
    return [
        protected(job.name),
        job.quantity,
        _moment(shop, job.release or None),
        _moment(shop, job.due, is_end=True),
        None if job.weight == 1 else job.weight,
        *(_text(job.labels.get(title)) for title in labels),
    ]


def _operations(shop: Instance) -> Iterator[list[object]]:
    for job, number, operation in shop.operations():
        for machine, time in operation.items():
            run = rounded(time - operation.setup.get(machine, 0))
            piece = run / job.quantity if job.quantity else None
            yield [
                protected(job.name),
                number,
                _text(operation.name),
                protected(machine),
                operation.setup.get(machine),
                piece,
                run if piece is None else None,
                _text(operation.family),
                operation.wait or None,
            ]


def _settings(shop: Instance) -> _Rows:
    start = shop.clock and shop.clock.start
    rows: list[list[object]] = [
        [own_workbook.NAME, protected(shop.name)],
        [own_workbook.START, start and (start if start > _FIRST_DAY else iso(start))],
        [own_workbook.UNIT, shop.clock and shop.clock.unit],
    ]
    if shop.now:
        rows.append([own_workbook.NOW, _moment(shop, shop.now)])
    return rows + [[own_workbook.LEFT_OUT, protected(text)] for text in shop.left_out]
