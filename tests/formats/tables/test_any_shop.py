"""Random shops, written in every layout and in every way of saving, and read back."""

import csv
import io
import random
from dataclasses import replace
from datetime import datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ihs
from benchmarks.fuzz import fuzz
from benchmarks.random_shops import real_shop
from ihs import Clock, Instance, Job, Operation
from ihs.formats.shop_workbook import TEMPLATE, write_shop_workbook
from tests.formats.tables.sheets import read, workbook
from tests.formats.test_round_trips import NAMES
from tests.real_shops import WEEK
from tests.shops import HOSTILE_SHOP, shops

START = datetime(2027, 1, 13)
MACHINES = ["Saw", "Lathe", "Fräse", "Booth"]
ORDER_TITLES = ["Order", "Qty", "Release", "Due", "Weight", "Customer"]


def planners_shop(rng, layout):
    """With all that the layout can hold."""
    jobs = []
    for number in range(rng.randint(2, 5)):
        quantity, operations = rng.choice([2, 15, 1200]), []
        is_chain = layout in ("flow", "steps", "route")
        for step in range(len(MACHINES) if layout == "flow" else rng.randint(2, 4)):
            machines = (
                [MACHINES[step]]
                if layout == "flow"
                else rng.sample(MACHINES, 1 if is_chain else rng.randint(1, 3))
            )
            setup = 0 if is_chain else rng.randint(0, 30)
            times = {machine: setup + quantity * rng.randint(1, 40) / 4 for machine in machines}
            name, wait = (
                (None, 0) if is_chain else (rng.choice(["Cut", "Turn"]), rng.choice([0, 90]))
            )
            operations.append(Operation(times, name, setup, wait=wait))
        release, due = 1440 * rng.randint(0, 3) * bool(number), 1440 * rng.randint(4, 40)
        labels = {"Customer": rng.choice(["Müller, Söhne", "Acme"])}
        jobs.append(
            Job(f"A-{number}", operations, release, due, rng.randint(1, 4), quantity, labels)
        )
    used = sorted(
        {machine for job in jobs for operation in job.operations for machine in operation}
    )
    return Instance(machines=used, jobs=jobs, clock=Clock(START, "minute"))


def order_cells(job):
    release, due = (START + timedelta(minutes=time) for time in (job.release, job.due - 1440))
    return [job.name, job.quantity, release.date(), due.date(), job.weight, job.labels["Customer"]]


def work_rows(shop, layout, job):
    """Each row as its titles and cells."""
    pieces = [
        {machine: (time - op.setup.get(machine, 0)) / job.quantity for machine, time in op.items()}
        for op in job.operations
    ]
    chain = [next(iter(own.items())) for own in pieces]
    if layout == "flow":
        return [{f"{machine} (min/pc)": time for machine, time in chain}]
    if layout == "steps":
        slots = [*chain, *[("", "")] * 4][:4]
        pairs = (
            ((f"Machine {n}", m), (f"Time {n} (min/pc)", t)) for n, (m, t) in enumerate(slots, 1)
        )
        return [dict(item for pair in pairs for item in pair)]
    if layout == "route":
        return [{"Route": " -> ".join(f"{m} ({t * job.quantity:g} min)" for m, t in chain)}]
    rows = []
    for step, (op, own) in enumerate(zip(job.operations, pieces, strict=True), 1):
        common = {"Op": 10 * step, "Operation name": op.name, "Wait (min)": op.wait}
        common["Setup (min)"] = max(op.setup.values(), default=0)
        if layout == "wide":
            rows.append(common | {f"{m} (min/pc)": own.get(m, "-") for m in shop.machines})
        else:
            rows += [common | {"Machine": m, "Run (min/pc)": time} for m, time in own.items()]
    return rows


def tables_of(shop, layout, is_split, rng):
    orders = [dict(zip(ORDER_TITLES, order_cells(job), strict=True)) for job in shop.jobs]
    work = [
        ({"Order": job.name} if is_split else order) | row
        for job, order in zip(shop.jobs, orders, strict=True)
        for row in work_rows(shop, layout, job)
    ]
    tables = []
    for rows in [work, orders][: 1 + is_split]:
        titles = rng.sample(list(rows[0]), len(rows[0]))
        stages = iter(title for title in rows[0] if "/pc" in title)  # their order is their meaning
        titles = [next(stages) if layout == "flow" and "/pc" in t else t for t in titles]
        tables.append([titles, *([row[title] for title in titles] for row in rows)])
    return tables


def saved(table, rng):
    """As one of the ways in which people and spreadsheets save a table."""
    separator, spelling = (
        rng.choice(",;\t"),
        rng.choice(["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%d %b %Y"]),
    )

    def text(cell):
        if isinstance(cell, float | int):
            return f"{cell:g}".replace(".", "," if separator == ";" else ".")
        return cell if isinstance(cell, str) else cell.strftime(spelling)

    titles = [
        title
        if "/pc" in title or title == "Customer"
        else rng.choice([str.upper, str.lower, str])(title)
        for title in table[0]
    ]
    rows = [titles, *([text(cell) for cell in row] for row in table[1:])]
    rows.insert(rng.randint(1, len(rows)), [""] * len(titles))
    file = io.StringIO()
    above = rng.choice([[], [["Orders, week 2"], []], [["Printed", "2027-01-01"]]])
    csv.writer(file, delimiter=separator).writerows(above + rows)
    return file.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


@pytest.mark.parametrize("layout", ["long", "wide", "flow", "steps", "route"])
def test_a_planners_shop_in_each_layout_however_it_is_saved(layout):
    for seed in range(60):
        rng = random.Random(seed)
        shop = planners_shop(rng, layout)
        tables = tables_of(shop, layout, seed % 2, rng)
        files = [saved(table, rng) for table in tables]
        if seed < 4:
            files = [workbook(**{f"Sheet{n}": table for n, table in enumerate(tables)})]
        found, warned = read(*files, layout="flow" if layout == "flow" else None)
        assert replace(found, machines=sorted(found.machines)) == shop, seed
        assert "?" not in warned, (seed, warned)


@pytest.mark.parametrize("shop", [TEMPLATE, WEEK, HOSTILE_SHOP, "machine-shop", "pump-parts"])
def test_a_shop_is_saved_as_a_workbook_and_reopens_without_a_word(shop):
    shop = ihs.read(shop)
    found, warned = read(write_shop_workbook(shop))
    assert (found, found.name, warned) == (shop, shop.name, "")


@pytest.mark.slow
def test_any_real_shop_survives_its_workbook():
    for seed in range(40):
        shop = real_shop(seed)
        assert read(write_shop_workbook(shop)) == (shop, ""), seed


@pytest.mark.slow
@settings(max_examples=40)
@given(
    shops(names=NAMES | st.sampled_from([" a ", '"a"', '["a"]', "All", "#REF!", "_x0041_"])),
    st.data(),
)
def test_any_names_survive_the_workbook(shop, data):
    job, text = shop.jobs[0], data.draw(NAMES)
    named = [Operation(op, name=text, family=text) for op in job.operations]
    job = replace(job, operations=named, labels={text: data.draw(st.text(max_size=5))})
    rules = [ihs.Changeover(0, text, None, shop.machines)]
    shop = replace(shop, jobs=[job, *shop.jobs[1:]], changeovers=rules)
    assert read(write_shop_workbook(shop))[0] == shop


def test_mangled_files_and_recipes_give_a_shop_or_an_input_error():
    assert fuzz(range(2500)) > 100  # many still give a shop
