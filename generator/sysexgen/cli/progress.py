"""Progress on standard error: a bar on a terminal, and plain lines anywhere else."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from ..common.text import one_line
from .console import remark

_SECONDS_BETWEEN_LINES = 5


class Progress:
    """Counts the bytes and the messages of a transfer. `total_bytes` can be an estimate."""

    def __init__(self, messages: int, total_bytes: int, draw: Callable[["Progress"], None] | None) -> None:
        self.messages, self.total_bytes = messages, total_bytes
        self.done = self.bytes = 0
        self.text = ""
        self._draw, self._last_line = draw, time.monotonic()

    def add_bytes(self, count: int) -> None:
        self.bytes += count
        self.total_bytes = max(self.total_bytes, self.bytes)
        if self._draw:
            self._draw(self)
        elif time.monotonic() > self._last_line + _SECONDS_BETWEEN_LINES:
            self._line(f"{self.bytes} of about {self.total_bytes} bytes")

    def add_message(self, text: str) -> None:
        self.done, self.text = self.done + 1, one_line(f"{self.done + 1}/{self.messages} {text}")
        if self._draw:
            self._draw(self)
        else:
            self._line(self.text)

    def _line(self, text: str) -> None:
        self._last_line = time.monotonic()
        # A transfer goes on when nobody reads along any more.
        with suppress(OSError):
            remark(text)


@contextmanager
def progress(messages: int, total_bytes: int) -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield Progress(messages, total_bytes, None)
        return
    import rich.console
    import rich.progress
    import rich.table

    columns = (
        rich.progress.SpinnerColumn(),
        rich.progress.BarColumn(bar_width=16),
        rich.progress.DownloadColumn(),
        rich.progress.TimeElapsedColumn(),
        rich.progress.TextColumn(
            "{task.description}", markup=False, table_column=rich.table.Column(no_wrap=True, ratio=1)
        ),
    )
    console = rich.console.Console(stderr=True)
    with rich.progress.Progress(*columns, console=console, transient=True, expand=True) as bar:
        task = bar.add_task("", total=total_bytes)
        yield Progress(
            messages,
            total_bytes,
            lambda now: bar.update(task, completed=now.bytes, total=now.total_bytes, description=now.text),
        )
