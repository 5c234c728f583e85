"""Keep Ctrl-C away from work that must not be cut in two.

numba runs Python code to hand a kernel its arguments, and crashes the process if that raises.
"""

import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager


@contextmanager
def uninterrupted() -> Iterator[None]:
    """For short work: a Ctrl-C inside takes effect when it is done."""
    handler = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(handler):
        yield  # only the main thread runs Python's handlers
        return
    caught: list[int] = []
    signal.signal(signal.SIGINT, lambda number, _: caught.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if caught:
            handler(signal.SIGINT, None)


@contextmanager
def quitting_at_once() -> Iterator[None]:
    """For a program's imports: Ctrl-C ends the process without a word.

    Inside an import, a KeyboardInterrupt may be swallowed, or be turned into an ImportError.
    """
    if signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield  # Ctrl-C is ignored, as in a job in the background
        return
    signal.signal(signal.SIGINT, lambda number, _: os._exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def run_apart(work: Callable[[], None]) -> None:
    """For long work: it runs in a thread of its own, and Ctrl-C ends only the wait for it."""
    outcome: Future[None] = Future()

    def run() -> None:
        try:
            work()
            outcome.set_result(None)
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=run, name="ihs-apart", daemon=True).start()
    while not outcome.done():
        wait([outcome], 0.1)  # on Windows an endless wait is deaf to Ctrl-C
    outcome.result()
