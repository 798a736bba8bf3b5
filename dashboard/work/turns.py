"""Long work gives way to another visitor's click, since all sessions share one Python interpreter."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

RIGHT_OF_WAY_S = 0.5  # a run that has lasted longer is long work itself


class _Run(NamedTuple):
    """A page's run, and when its right of way ends by `time.monotonic`."""

    thread: threading.Thread
    deadline_s: float
    ended: threading.Event


_under_way: set[_Run] = set()


@contextmanager
def right_of_way() -> Iterator[None]:
    """Have `give_way` wait for the code within, for at most `RIGHT_OF_WAY_S`."""
    run = _Run(threading.current_thread(), time.monotonic() + RIGHT_OF_WAY_S, threading.Event())
    _under_way.add(run)
    try:
        yield
    finally:
        _under_way.discard(run)
        run.ended.set()


def give_way() -> None:
    """Wait for the other threads' runs that have the right of way now."""
    for run in _under_way.copy():
        if run.thread is not threading.current_thread():
            run.ended.wait(run.deadline_s - time.monotonic())
