"""Where the bytes of a record lie in memory. They follow each other, unless a row has an address or a list a stride."""

from functools import cache
from typing import NamedTuple

from ..model.layouts import AnyItem, Layout, Nested, Repeat


class Extent(NamedTuple):
    """`size` bytes from `offset` in a record's bytes lie at `address`, which counts from the record's own."""

    offset: int
    address: int
    size: int


@cache
def extents_of(layout: Layout) -> tuple[Extent, ...]:
    """For a record of fixed size."""
    jumps, size = dict(layout.jumps), layout.sizes[0][0]
    with_gaps = {item.start: item for item in layout.items if has_gaps(item)}
    extents: list[Extent] = []
    offset = address = 0
    for border in sorted({*jumps, *with_gaps, size}):
        _append(extents, Extent(offset, address, border - offset))
        offset, address = border, jumps.get(border, address + border - offset)
        if item := with_gaps.get(border):
            inner = _extents_of_item(item)
            for one in inner:
                _append(extents, Extent(offset + one.offset, address + one.address, one.size))
            offset, address = offset + item.size, address + end_of(inner)
    return tuple(extents)


def end_of(extents: tuple[Extent, ...]) -> int:
    return max(one.address + one.size for one in extents)


def has_gaps(item: AnyItem) -> bool:
    if isinstance(item, Repeat):
        return bool(item.stride) or has_gaps(item.element)
    return isinstance(item, Nested) and (bool(item.layout.jumps) or any(map(has_gaps, item.layout.items)))


def _extents_of_item(item: AnyItem) -> tuple[Extent, ...]:
    if isinstance(item, Nested):
        return extents_of(item.layout)
    if not isinstance(item, Repeat):
        return (Extent(0, 0, item.size),)
    inner = _extents_of_item(item.element)
    stride = item.stride or end_of(inner)
    return tuple(
        Extent(index * item.element.size + one.offset, index * stride + one.address, one.size)
        for index in range(item.counts[0][0])
        for one in inner
    )


def _append(extents: list[Extent], new: Extent) -> None:
    if extents and extents[-1].address + extents[-1].size == new.address:
        extents[-1] = extents[-1]._replace(size=extents[-1].size + new.size)
    elif new.size:
        extents.append(new)
