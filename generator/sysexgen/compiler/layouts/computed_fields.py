"""Gives checksums and byte counts the spans that they cover, and checks that they can be computed."""

from dataclasses import replace

from ...common.nodes import Node
from ...runtime.model.items import ByteCount, Checksum, Position
from ...runtime.model.layouts import AnyItem, Run, Segment
from ..scalars import SpecMistakeError
from . import size_sets

Covered = tuple[Position, Position]


def with_spans(
    segments: list[Segment], spans: dict[AnyItem, Covered], nodes: dict[AnyItem, Node]
) -> dict[AnyItem, AnyItem]:
    """The finished form of each checksum and byte count."""
    finished: dict[AnyItem, AnyItem] = {}
    waiting: dict[Checksum, Position] = {}
    for index, segment in enumerate(segments):
        for item in segment.items:
            if isinstance(item, Checksum):
                waiting[item] = Position(index, item.start)
            elif isinstance(item, ByteCount):
                if (longest := _longest(segments, spans[item])) >> item.values.bits:
                    cause = f"up to {longest} bytes cannot be counted in {item.values.bits} bits"
                    raise SpecMistakeError(nodes[item], cause)
                finished[item] = replace(item, over=spans[item])
    stage = 0
    while waiting:
        ready = [item for item in waiting if not any(spans[item][0] <= at < spans[item][1] for at in waiting.values())]
        if not ready:
            raise SpecMistakeError(nodes[next(iter(waiting))], "a checksum cannot cover itself, nor one that covers it")
        for checksum in ready:
            finished[checksum] = replace(checksum, over=spans[checksum], stage=stage)
            del waiting[checksum]
        stage += 1
    return finished


def _longest(segments: list[Segment], span: Covered) -> int:
    first, last = span
    between = segments[first.segment : last.segment]
    sizes = (part.size if isinstance(part, Run) else size_sets.largest(part.item.sizes) for part in between)
    return sum(sizes) - first.offset + last.offset
