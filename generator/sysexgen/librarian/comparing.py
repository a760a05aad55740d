"""The differences between two runs of messages, field by field."""

from collections import deque
from collections.abc import Callable, Hashable, Iterator
from typing import Any

from ..runtime.errors import hex_text
from .entries import Entry
from .summaries import header_of, summary

_ABSENT = object()


def differences(old: list[Entry], new: list[Entry], names: tuple[str, str]) -> Iterator[str]:
    partners = _partners(old, new)
    for index, entry in enumerate(old):
        if index not in partners:
            yield f"only in {names[0]}: message {index + 1}, {summary(entry)}"
        elif entry.data != (other := new[partners[index]]).data:
            numbers = f"{index + 1}" if partners[index] == index else f"{index + 1} and {partners[index] + 1}"
            yield f"message {numbers}, {summary(entry)}"
            yield from (f"  {line}" for line in _entry_differences(entry, other))
    for index in sorted(set(range(len(new))) - set(partners.values())):
        yield f"only in {names[1]}: message {index + 1}, {summary(new[index])}"
    order = [partners[index] for index in sorted(partners)]
    if order != sorted(order):
        yield "the messages are in another order"


def _kind(entry: Entry) -> Hashable:
    return entry.data[:2] if entry.message is None else (entry.message.DEVICE, entry.message.NAME)


def _slot(entry: Entry) -> Hashable:
    return (
        (entry.data[:8], len(entry.data))
        if entry.message is None
        else (_kind(entry), *header_of(entry.message).values())
    )


def _partners(old: list[Entry], new: list[Entry]) -> dict[int, int]:
    """Pairs equal messages first, then those for the same slot, then those of the same kind."""
    if len(old) == len(new) == 1:
        return {0: 0}
    partners: dict[int, int] = {}
    keys: tuple[Callable[[Entry], Hashable], ...] = (lambda entry: entry.data, _slot, _kind)
    for key in keys:
        free: dict[Hashable, deque[int]] = {}
        for index in sorted(set(range(len(new))) - set(partners.values())):
            free.setdefault(key(new[index]), deque()).append(index)
        for index, entry in enumerate(old):
            if index not in partners and (waiting := free.get(key(entry))):
                partners[index] = waiting.popleft()
    return partners


def _entry_differences(old: Entry, new: Entry) -> Iterator[str]:
    if old.message is None or new.message is None:
        yield from _byte_differences("bytes", old.data, new.data)
        return
    if _kind(old) != _kind(new):
        yield f"message: {old.message.DEVICE} {old.message.NAME} -> {new.message.DEVICE} {new.message.NAME}"
    before, after = dict(_leaves(old.message, "")), dict(_leaves(new.message, ""))
    for path in dict.fromkeys([*before, *after]):
        (one, one_text), (other, other_text) = (side.get(path, (_ABSENT, "(none)")) for side in (before, after))
        if isinstance(one, bytes) and isinstance(other, bytes):
            yield from _byte_differences(path, one, other)
        elif one != other or one_text != other_text:
            yield f"{path}: {one_text} -> {other_text}"


def _leaves(record: Any, path: str) -> Iterator[tuple[str, tuple[object, str]]]:
    for name, item in record._LAYOUT.fields.items():
        yield from _leaves_of(item, getattr(record, item.attribute), f"{path}.{name}".lstrip("."))


def _leaves_of(item: Any, value: Any, path: str) -> Iterator[tuple[str, tuple[object, str]]]:
    if hasattr(item, "tags"):
        tag = item.tags.show(item.case_of(value).pattern)
        yield f"{path}.{item.key}", (tag, str(tag))
    if hasattr(value, "_LAYOUT"):
        yield from _leaves(value, path)
    elif isinstance(value, list):
        for index, entry in enumerate(value):
            yield from _leaves_of(item.element, entry, f"{path}[{index}]")
    elif isinstance(value, bytes):
        yield path, (value, hex_text(value[:12]) + " ..." * (len(value) > 12))
    else:
        yield path, (value, repr(value) if hasattr(item, "characters") else item.values.with_unit(value))


def _byte_differences(path: str, old: bytes, new: bytes) -> Iterator[str]:
    offsets = [offset for offset, (one, other) in enumerate(zip(old, new, strict=False)) if one != other]
    for offset in offsets[:8]:
        yield f"{path}[{offset}]: {old[offset]:02X} -> {new[offset]:02X}"
    if len(offsets) > 8:
        yield f"{path}: {len(offsets) - 8} more bytes differ"
    if len(old) != len(new):
        yield f"{path}: {len(old)} bytes -> {len(new)} bytes"
