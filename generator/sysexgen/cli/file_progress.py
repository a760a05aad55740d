"""A bar on a terminal while files are read or written. Quick work shows none."""

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from ..common.meters import RUNNING
from .console import show_status

_SECONDS_BETWEEN_DRAWINGS = 0.2
_WIDTH = 20


@contextmanager
def file_progress() -> Iterator[None]:
    """A thread draws it, so that it moves on while one long message is worked on."""
    if not sys.stderr.isatty():
        yield
        return
    finished, start = threading.Event(), time.monotonic()

    def draw() -> None:
        while not finished.wait(_SECONDS_BETWEEN_DRAWINGS):
            show_status(_bar(time.monotonic() - start)[: (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1])

    thread = threading.Thread(target=draw, daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()
        show_status("")


def _bar(seconds: float) -> str:
    meters = RUNNING[:]
    if not meters:
        return ""
    share, weight = 0.0, 1.0
    for meter in meters:
        weight /= max(meter.total, 1)
        share += weight * meter.done
    share, shown = min(share, 1), max(meters, key=lambda meter: meter.total > 1)
    count = f"  {shown.done} of {shown.total} {shown.things}" if shown.total > 1 else f"  {shown.things}"
    return f"[{'#' * int(share * _WIDTH):-<{_WIDTH}}] {share:4.0%}{count}  {seconds:.0f} s"
