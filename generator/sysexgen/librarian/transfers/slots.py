"""Which stored data a message overwrites, as far as its spec tells, and which request reads that back."""

from collections.abc import Iterator
from typing import Any

from ..codecs import device_of, layout_of, sibling, sibling_class
from ..entries import Entry
from ..summaries import header_of
from .planning import channel_fields


def overwritten_again(steps: list[Entry]) -> dict[int, int]:
    """The index of each message whose data a later one overwrites, wholly or in part, and that of the first such."""
    pairs: dict[int, int] = {}
    standing: dict[int, tuple[Any, dict[str, Any]]] = {}
    for index, step in enumerate(steps):
        if step.message is not None and layout_of(step.message).overwrites:
            slot = _slot(step.message)
            for earlier, (other, other_slot) in list(standing.items()):
                if _agree(slot, other_slot, step.message) and _same_store(other, step.message):
                    pairs.setdefault(earlier, index)
                    if type(other) is type(step.message):
                        del standing[earlier]
            standing[index] = (step.message, slot)
    return pairs


def request_for(message: Any) -> Any:
    """The request that makes the device send this message, or None."""
    cls = _request_class(message)
    if cls is None:
        return None
    header = header_of(message)
    return sibling(message, cls.NAME, {name: header[name] for name in layout_of(cls).fields if name in header})


def _request_class(message: Any) -> Any:
    own, device = layout_of(message), device_of(message)
    known = {getattr(item, "key", name) for name, item in own.fields.items()}
    requests = [
        layout
        for layout in device.messages
        if own.name in layout.replies and not layout.overwrites and layout.direction != "from_device"
        if all(name in known for name, item in layout.fields.items() if item.required)
    ]
    shortest = min(requests, key=lambda layout: len(layout.replies), default=None)
    return None if shortest is None else sibling_class(message, shortest.name)


def _slot(message: Any) -> dict[str, Any]:
    """The fields that say where it goes: those of its request, or else all its single values."""
    request, header = _request_class(message), header_of(message)
    named = header if request is None else {*layout_of(request).fields, *channel_fields(message)}
    return {name: value for name, value in header.items() if name in named}


def _agree(one: dict[str, Any], other: dict[str, Any], message: Any) -> bool:
    channel = device_of(message).channel
    return all(
        one[name] == other[name]
        or (channel and name == channel.field and channel.broadcast in (one[name], other[name]))
        for name in one.keys() & other.keys()
    )


def _same_store(one: Any, other: Any) -> bool:
    if one.DEVICE != other.DEVICE:
        return False
    same_words = layout_of(one).overwrites == layout_of(other).overwrites != "stored data"
    return (
        one.NAME == other.NAME
        or same_words
        or not set(_records_in(layout_of(one))).isdisjoint(_records_in(layout_of(other)))
    )


def _records_in(layout: Any) -> Iterator[Any]:
    """The records that a message stores: its own, those of its lists, and those inside a form of it."""
    for field in layout.fields.values():
        yield from _record_of(field)
        for _, form in field.cases if getattr(field, "by_length", False) else ():
            yield form
            yield from (record for inner in form.fields.values() for record in _record_of(inner))


def _record_of(field: Any) -> list[Any]:
    item = getattr(field, "element", field)
    return [item.layout] if hasattr(item, "layout") else []
