"""The differences between two runs of messages, field by field."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Hashable, Iterator
from itertools import zip_longest
from typing import TYPE_CHECKING, Any, NamedTuple, assert_never

from ...runtime.errors import hex_text
from ...runtime.values.paths import join_path
from ..entries import Entry
from ..packages.interfaces import case_tag, fields_of, interface_of
from .summaries import header_of, summary

if TYPE_CHECKING:
    from ...runtime.interface.facts import FieldFacts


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
    lines = list(_record_differences(old.message, new.message, ""))
    yield from lines if lines or _kind(old) != _kind(new) else _byte_differences("bytes", old.data, new.data)


class _Side(NamedTuple):
    """A field of one of the two messages, and the record that it is in."""

    item: FieldFacts
    value: Any
    record: Any


def _record_differences(old: Any, new: Any, path: str) -> Iterator[str]:
    """Either record can be None. Both are walked together, so the lines of one program stay together."""
    sides: list[dict[str, FieldFacts]] = [{} if record is None else fields_of(record) for record in (old, new)]
    for name in dict.fromkeys([*sides[0], *sides[1]]):
        one, other = (
            _Side(fields[name], getattr(record, fields[name].attribute), record) if name in fields else None
            for fields, record in zip(sides, (old, new), strict=True)
        )
        yield from _field_differences(one, other, join_path(path, name))


def _field_differences(old: _Side | None, new: _Side | None, path: str) -> Iterator[str]:
    if old and new and isinstance(old.value, bytes) and isinstance(new.value, bytes):
        yield from _byte_differences(path, old.value, new.value)
        return
    sides = (old, new)
    texts = [_text(side) for side in sides]
    if texts[0] != texts[1]:
        key = next((f".{side.item.key}" for side in sides if side and side.item.key), "")
        yield f"{path}{key}: {texts[0] or '(none)'} -> {texts[1] or '(none)'}"
    one, other = (side.value if side and side.item.classes else None for side in sides)
    if one is not None or other is not None:
        yield from _record_differences(one, other, path)
    for index, entries in enumerate(zip_longest(*map(_entries, sides))):
        yield from _field_differences(entries[0], entries[1], f"{path}[{index}]")


def _entries(side: _Side | None) -> list[_Side]:
    values = side.value if side and isinstance(side.value, list) else []
    return [_Side(side.item.element._replace(name=side.item.name), value, side.record) for value in values if side]


def _text(side: _Side | None) -> str:
    """A value with its unit, or the case of a variant. Records and lists have no text of their own."""
    if side is None:
        return ""
    item, value, record = side
    match item.kind:
        case "number":
            return str(interface_of(record).value_text(record, item.name, value))
        case "text":
            return repr(value)
        case "bytes":
            return hex_text(value[:12]) + " ..." * (len(value) > 12)
        case "variant":
            return str(interface_of(record).value_text(record, item.name, case_tag(item, value)))
        case "record" | "list":
            return ""
        case _:
            assert_never(item.kind)


def _byte_differences(path: str, old: bytes, new: bytes) -> Iterator[str]:
    offsets = [offset for offset, (one, other) in enumerate(zip(old, new, strict=False)) if one != other]
    for offset in offsets[:8]:
        yield f"{path}[{offset}]: {old[offset]:02X} -> {new[offset]:02X}"
    if len(offsets) > 8:
        yield f"{path}: {len(offsets) - 8} more bytes differ"
    if len(old) != len(new):
        yield f"{path}: {len(old)} bytes -> {len(new)} bytes"
