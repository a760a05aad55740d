"""A bar on a terminal while files are read or written. Quick work shows none."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..common.meters import RUNNING
from .console import show_status

_SECONDS_BETWEEN_DRAWINGS = 0.2
_WIDTH = 20


@contextmanager
def file_progress(*, times_every_step: Callable[[], bool]) -> Iterator[None]:
    """Shows progress on a terminal. A thread draws it, so that it moves on while one long message is worked on.

    While `times_every_step` gives true, a step without a meter shows how long the command has run.
    """
    if not sys.stderr.isatty():
        yield
        return
    finished, start = threading.Event(), time.monotonic()

    def draw() -> None:
        used = time.process_time()
        while not finished.wait(_SECONDS_BETWEEN_DRAWINGS):
            # Waiting for what the user types takes no processor time, and must not be drawn over.
            is_busy, used = time.process_time() - used > _SECONDS_BETWEEN_DRAWINGS / 10, time.process_time()
            seconds = time.monotonic() - start
            text = _bar(seconds) or (
                f"working  {seconds:.0f} s" if times_every_step() and is_busy and seconds > 1 else ""
            )
            show_status(text[: (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1])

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
