"""Feed the readers mangled files, flags and recipes. Nothing but an InputError may come out.

Usage: python -m benchmarks.fuzz SECONDS
"""

import json
import random
import re
import sys
import warnings
from collections.abc import Iterable
from contextlib import suppress
from itertools import count, takewhile
from time import monotonic
from typing import Any

import ihs
from ihs.formats.choices import TEXT_LAYOUTS, Choices, File
from ihs.formats.inspection import spelled_out
from ihs.formats.reading import Context
from ihs.formats.recipe_file import recipe_of, write_recipe
from ihs.formats.sources import open_bytes
from ihs.formats.tables.recipe import KINDS, LAYOUTS, ROLES

_ROUTINGS = (
    "Part,Op,Name,Work centre,Setup (min),Run (h/pc),Family,Wait\nShaft,10,Turn,Lathe,30,0.1,red,\n"
    "Shaft,20,Paint,Booth,0,2:30,white,4 h\nGear,10,Cut,Saw,5,1,red,\n"
)
_ORDERS = (
    "Order;Part;Qty;Release;Due;Priority\n1;Shaft;1.200;04.01.2027;05/01/2027;2\n"
    "2;Gear;3;;8 Jan 2027 12:00;1\n"
)
_SHOPS = [
    [_ROUTINGS, _ORDERS, "Machine,Group,Count\nL,Lathe,2\nBooth,,1\n", "From,To,Time\nred,*,4\n"],
    [_ROUTINGS, _ORDERS, "Machine,Days,From,To\nSaw,Mon-Fri,8:00,16:00\n", "Holiday\n2027-01-06\n"],
    [_ROUTINGS, "Machine,Start,End\nSaw,4.1.27 10:00,5.1.27\n", ",red,white\nred,,4\nwhite,2,\n"],
    ["Title\nJob,Operation,M1,M2,Due\n,,min,h,\nA,1,3,-,9\n,2,0,2,\nB,1,1000,4,7\nTotal,,3,6,\n"],
    ["Job,Machine 1,Time 1,Machine 2,Time 2\nA,1,30,2,40\nB,2,20,1,50\n"],
    ["Job,Phases\nA,M7[8] -> M4[20]\nB,M1(3)/M2(4) > M3(1)\n"],
    ['Job,Op,Machines,Times,Unit,Capacity\nA,1,"M1,M2","3,4",h,2\nA,2.5,M1,5,min,2\n'],
    ["Job,Cut,Sew,Qty\nA,5,6,2\nB,4,3,7\n"],
    ["Machine,J1,J2\nM1,5,4\nM2,6,3\n"],
    [",M1,M2\nO11,3,-\nO12,-,2\n"],
    ["order,O1,O2\nJ1,1,2\nJ2,2,1\n", "Time,O1,O2\nJ1,30,40\nJ2,20,50\n"],
    ["Aa,Bb,Cc,Dd\nA,1,Saw,4\nA,2,Mill,3\nB,1,Saw,2\n", "Ee,Ff,Gg\nA,5,4.1.27\nB,2,5.1.27\n"],
    ["Setting,Value\nName,X\nPlan start,2027-01-04\nUnit of times,hour\nTime now,1\n", _ROUTINGS],
    ["job id  machine  dur  machine  dur\n------  ---  ---\n0  1  5  0  3\n1  0  2  1  4\n"],
    ["0 5 1 3\n1 2 0 4\n"],
    ["5,3\n2,4\n1,2\n2,1\n"],
    [
        "Shop: Job\nJob: J1\n Release: 5\n Due: 9\n Weight: 2\n Oper: W1;5;A\n Oper: W2;3;B\n",
        "Flexible\nWorkcenter: W1\n Setup: A;B;1 B;A;2\n Machine: X\n Release: 2\nWorkcenter: W2\n",
    ],
    ["2 2\n1 2 1 3 2 4\n1 1 2 5\n0 1\n2 0\n0 3\n4 0\n"],
]
_PIECES = [
    "", "-", "\n", ",", ";", '"', "'", " ", "0", "-1", "1e999", "1e300", "9" * 400, "²", "٣", "nan",
    "inf", "0.00001", "1,250", "2:30", "99 days", "24:00", "31.02.2027", "3999-12-31", "1900-01-01",
    "46392", "#REF!", "Total", "*", "=", "!", "\u200b", "\x7f", "x" * 300, "->", "[", "Mon", "min",
    "é", "20271340", "Job", "Machine", "Time", "Due", "From", "To", "Count", "Date", "Part", "Step",
    "Label: ", '"\\ud800"',
]  # fmt: skip


def _mangled(rng: random.Random, text: str) -> bytes:
    for _ in range(rng.choice([0, 1, 1, 2, 4])):
        parts = re.split(r"([,;\n ])", text)
        place, way = rng.randrange(len(parts)), rng.random()
        if way < 0.6:
            parts[place - place % 2] = rng.choice(_PIECES if way < 0.45 else parts)
        elif way < 0.8:
            parts.insert(place, rng.choice(_PIECES))
        else:
            del parts[place : place + rng.choice([1, 2, 8, 999])]
        text = "".join(parts)
    data = text.encode(rng.choice(["utf-8"] * 8 + ["utf-16", "cp1251"]), "replace")
    place = rng.randrange(len(data) + 1)
    return data[:place] + rng.randbytes(rng.random() < 0.05) + data[place:]


def _keywords(rng: random.Random, texts: list[str]) -> dict[str, Any]:
    titles = [*re.split(r"[,;\n]", rng.choice(texts))[:8], "table", "table (2)", "*", "column B"]
    roles = [*ROLES, *KINDS, "time:/h", "time:m:ss", "due:date", "piece-time:min/100"]
    options = {
        "columns": [f"{rng.choice(titles)}={rng.choice(roles)}" for _ in range(rng.randint(1, 3))],
        "layout": rng.choice([*LAYOUTS, *TEXT_LAYOUTS]),
        "header_row": rng.randint(0, 4),
        "unit": rng.choice(["second", "day"]),
        "dates": rng.choice(["mdy", "ymd"]),
        "plan_start": rng.choice(["2027-01-05", "1900-01-01", *_PIECES[:9]]),
        "shift": rng.choice(["Mon-Fri 8-16", "22:00-06:00", "Sun 0:00-0:01"]),
        "not_eligible": rng.choice(_PIECES),
    }
    return dict(rng.sample(list(options.items()), rng.choice([0, 0, 1, 2])))


def _mangled_recipe(rng: random.Random, texts: list[str]) -> bytes:
    others = tuple(File("table", text.encode()) for text in texts[1:])
    context = Context(choices=Choices(with_files=others))
    with suppress(ihs.InputError):
        open_bytes(texts[0].encode(), context)
    document = json.loads(write_recipe(recipe_of(context)))
    sheets = document.get("sheets", [])
    places = [document, *sheets, *(column for sheet in sheets for column in sheet["columns"])]
    values: list[Any] = [*_PIECES, *ROLES, *KINDS, *LAYOUTS, None, 3, -1, 1e99, [], {}, [[]], True]
    for place in rng.choices(places, k=rng.randint(0, 2)):
        place[rng.choice([*place, "unit", "layout"])] = rng.choice(values)
    return json.dumps(document).encode()


def fuzz(seeds: Iterable[int]) -> int:
    """How many still gave a shop."""
    shops = 0
    for seed in seeds:
        rng = random.Random(seed)
        texts = rng.choice(_SHOPS)
        first, *others = (_mangled(rng, text) for text in rng.sample(texts, len(texts)))
        keywords = _keywords(rng, texts)
        if rng.random() < 0.2:
            keywords["recipe"] = _mangled_recipe(rng, texts)
        try:
            with warnings.catch_warnings(action="ignore", category=ihs.InputWarning):
                shop = ihs.read(first, with_files=others, **keywords)
            shops += bool(spelled_out(shop, shop.jobs[0]))
        except ihs.InputError:
            continue
        except Exception as error:
            error.add_note(f"Seed {seed}: {first!r}, {others}, {keywords}")
            raise
    return shops


if __name__ == "__main__":
    end, numbers = monotonic() + float(sys.argv[1]), count()
    opened = fuzz(takewhile(lambda _: monotonic() < end, numbers))
    print(f"Of {next(numbers) - 1:,} tries, {opened:,} gave a shop and all others an InputError.")
