"""How far long work has come, for whoever wants to show it."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

_Item = TypeVar("_Item")


@dataclass(slots=True, eq=False)
class Meter:
    things: str
    total: int
    done: int = 0


RUNNING: list[Meter] = []
"""From the outermost work to the innermost."""


@contextmanager
def metered(things: str, total: int) -> Iterator[Meter]:
    RUNNING.append(meter := Meter(things, total))
    try:
        yield meter
    finally:
        RUNNING.remove(meter)


def counting(items: Collection[_Item], things: str) -> Iterator[_Item]:
    return _counted(items, things) if len(items) > 1 else iter(items)


def _counted(items: Collection[_Item], things: str) -> Iterator[_Item]:
    with metered(things, len(items)) as meter:
        for item in items:
            yield item
            meter.done += 1
