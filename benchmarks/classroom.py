"""A class on a server with one core. Each client speaks to it as a browser does.

Usage: python -m benchmarks.classroom [ROUNDS [CLIENTS [SECONDS IN WHICH THEY ARRIVE]]]
"""

import asyncio
import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from time import monotonic
from typing import Any

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

import ihs
from benchmarks.common import ROOT, confirmed, show
from benchmarks.processes import free_port, running, streamlit_command
from ihs.formats.samples import DEFAULT_SAMPLE
from ihs.search.warmup import warm_up, warm_up_replanning

PATIENCE_SECONDS = 400


@dataclass
class Visit:
    socket: Any
    seed: int
    widgets: dict[str, str] = field(default_factory=dict)  # ids by label
    curves: dict[str, float] = field(default_factory=dict)  # when each picture first came
    bars: list[list[Any]] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    is_finished: bool = False
    timer: "asyncio.Task[None] | None" = None

    async def rerun(self, press: str | None = None, fragment: str = "") -> None:
        message = BackMsg()
        state = message.rerun_script
        state.fragment_id, state.is_auto_rerun = fragment, bool(fragment)
        if "Seed" in self.widgets:
            state.widget_states.widgets.add(id=self.widgets["Seed"], double_value=self.seed)
        if press:
            state.widget_states.widgets.add(id=self.widgets[press], trigger_value=True)
        await self.socket.send(message.SerializeToString())

    async def read_page(self) -> None:
        """Take messages until a script run has ended."""
        while True:
            message = ForwardMsg.FromString(await self.socket.recv())
            kind = message.WhichOneof("type")
            is_new_page = kind == "new_session" and not message.metadata.run.fragment_ids
            if self.timer and (is_new_page or kind == "auto_rerun"):
                self.timer.cancel()
            if kind == "auto_rerun":
                self.timer = asyncio.create_task(self._poll(message.auto_rerun))
            elif kind == "delta":
                self._see(message.delta.new_element)
            elif (
                kind == "script_finished"
                and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
            ):
                return

    async def _poll(self, order: Any) -> None:
        while True:
            await asyncio.sleep(order.interval)
            await self.rerun(fragment=order.fragment_id)

    def _see(self, element: Any) -> None:
        kind = element.WhichOneof("type")
        if kind in ("button", "number_input"):
            self.widgets[getattr(element, kind).label] = getattr(element, kind).id
        elif kind == "exception" or (
            kind == "alert" and element.alert.format == element.alert.ERROR
        ):
            self.errors.append(str(element))
        elif kind == "markdown" and element.markdown.body.startswith("**Run 1.**"):
            self.is_finished = "Stopped" not in element.markdown.body
        elif kind == "plotly_chart" and element.plotly_chart.id.endswith("curve"):
            self.curves.setdefault(element.plotly_chart.id, monotonic())
        elif kind == "plotly_chart":
            self.bars = json.loads(element.plotly_chart.spec)["data"][0]["customdata"]


async def visit(
    port: int, seed: int, delay: float, stay: asyncio.Barrier | None = None
) -> tuple[float, float, int]:
    """The seconds from Run until the curve has changed and until the end, and the errors seen."""
    await asyncio.sleep(delay)
    async with connect(
        f"ws://127.0.0.1:{port}/_stcore/stream", max_size=None, ping_interval=None, proxy=None
    ) as socket:
        client = Visit(socket, seed)
        await client.rerun()
        await client.read_page()
        pressed = monotonic()
        await client.rerun(press="Run")
        while not client.is_finished and not client.errors:
            await client.read_page()
        seconds = monotonic() - pressed
        if stay:  # nobody leaves before the lesson ends
            await stay.wait()
    confirmed(ihs.read(DEFAULT_SAMPLE), ihs.Schedule([ihs.Task(*bar[1:6]) for bar in client.bars]))
    return list(client.curves.values())[:2][-1] - pressed, seconds, len(client.errors)


async def lesson(port: int, number: int, server: Any, clients: int, spread: float) -> list[float]:
    stay = asyncio.Barrier(clients)
    visits = asyncio.gather(
        *(visit(port, number * clients + n, n * spread / clients, stay) for n in range(clients))
    )
    began, peak = monotonic(), 0
    while not visits.done():
        if monotonic() - began > PATIENCE_SECONDS:
            raise TimeoutError("The class did not get its schedules.")
        peak = max(peak, server.memory_info().rss)
        await asyncio.sleep(0.25)
    waits, _, errors = zip(*visits.result(), strict=True)
    return [
        number,
        sum(errors),
        sum(wait <= 5 for wait in waits),
        round(max(waits), 1),
        round(monotonic() - began),
        peak >> 20,
        server.memory_info().rss >> 20,
    ]


@contextmanager
def one_core_server() -> Iterator[tuple[int, Any]]:
    """The clients keep to the other cores."""
    port, cores = free_port(), os.sched_getaffinity(0)
    command = ["taskset", "-c", str(min(cores)), *streamlit_command(port)]
    with running(command, port, cwd=ROOT) as process:
        os.sched_setaffinity(0, cores - {min(cores)} or cores)
        yield port, process
    os.sched_setaffinity(0, cores)


def main(rounds: int = 3, clients: int = 30, spread: int = 10) -> None:
    warm_up("ihs")  # as on a server that has been visited before
    warm_up_replanning()
    with one_core_server() as (port, process):
        asyncio.run(visit(port, seed=0, delay=0))  # the teacher
        rows = []
        for number in range(1, rounds + 1):
            rows.append(
                asyncio.run(lesson(port, number, psutil.Process(process.pid), clients, spread))
            )
            print(rows[-1], flush=True)
    show(
        ["Round", "Errors", "Moving in 5 s", "Longest wait", "Seconds", "Peak MB", "MB after"], rows
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
