"""Progress on standard error: a bar on a terminal, and plain lines anywhere else."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..common.text import one_line
from .console import remark


@contextmanager
def progress(total: int) -> Iterator[Callable[[int, str], None]]:
    """Gives a function that takes the number done and what was done last. Being terminated counts as Ctrl-C."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = (
        SpinnerColumn(),
        BarColumn(),
        MofNCompleteColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.description}", markup=False),
    )
    with _terminating_interrupts():
        if not sys.stderr.isatty():
            yield lambda done, text: remark(one_line(f"{done}/{total} {text}"))
            return
        with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task("", total=total)
            yield lambda done, text: bar.update(task, completed=done, description=one_line(text))


@contextmanager
def _terminating_interrupts() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)
