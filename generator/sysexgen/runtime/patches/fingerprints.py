"""A short text that is the same for the same sound, whatever its name, slot, channel or way of travel."""

import copy
from collections.abc import Callable
from functools import cache
from hashlib import sha256
from typing import Any

from ..classes.registry import attribute_name, value_of
from ..model.items import Blob, Field, Text
from ..model.layouts import Layout, Nested, Packed, Repeat, Sequence, layouts_in
from ..model.patch_kinds import PatchKind
from ..wire.cursor import spans_of
from ..wire.packing import packer
from .carriers import replaced_at, steps_of

_DIGITS = 16


class Fingerprints:
    """They are of the record's bytes, with its default name and without what only keeps unedited bytes as they are."""

    def __init__(self, device_name: str, kind: PatchKind) -> None:
        self._kind, self._start = kind, f"{device_name} {kind.name} ".encode()
        self._name = _name_in(kind.layout, kind.name_path.split(".")) if kind.name_path else None
        is_plain = not (kind.layout.all_checksums or kind.layout.shares_bytes or _has_incidentals(kind.layout))
        self.takes_bytes = is_plain and (self._name is None or self._name[1] is not None)
        """Whether the record's bytes alone will do, which saves encoding it."""
        item, offset = self._name or (None, 0)
        self._blank = item.encode(item.default) if item and self.takes_bytes else b""
        self._before, self._after = slice(offset), slice((offset or 0) + len(self._blank), None)

    def of_bytes(self, data: bytes) -> str:
        return sha256(self._start + data[self._before] + self._blank + data[self._after]).hexdigest()[:_DIGITS]

    def of_record(self, record: Any) -> str:
        record = _without_incidentals(record)
        if self._name:
            record = replaced_at(record, steps_of(self._kind.name_path), self._name[0].default)
        return sha256(self._start + record.encode()).hexdigest()[:_DIGITS]


@cache
def bytes_reader(sequence: Sequence, name: str) -> Callable[[bytes], bytes] | None:
    """What gives the unpacked bytes of a field, if it and any entries of it are whole bytes of a fixed number."""
    for index, segment in enumerate(sequence.segments):
        for item in segment.items:
            inner = bytes_reader(item, name) if isinstance(item, Packed) else None
            if inner or (isinstance(item, Field) and item.name == name and _is_whole_bytes(item)):
                return _reader(sequence, index, item, inner)
    return None


def _reader(
    sequence: Sequence, index: int, item: Any, inner: Callable[[bytes], bytes] | None
) -> Callable[[bytes], bytes]:
    def read(data: bytes) -> bytes:
        own = (data[spans_of(sequence, data)[index]] if index else data)[item.span]
        return inner(packer(item.transport).unpack(own)) if inner else own

    return read


def _is_whole_bytes(item: Field) -> bool:
    return not (item.window or (isinstance(item, Repeat) and (item.element_bits or item.element.sizes)))


def _name_in(layout: Layout, names: list[str]) -> tuple[Text, int | None]:
    """The field, and its offset if it has whole bytes of its own at a fixed one."""
    item = layout.fields[names[0]]
    start = item.start if item in layout.segments[0].items and not item.window else None
    if isinstance(item, Nested):
        text, offset = _name_in(item.layout, names[1:])
        return text, None if start is None or offset is None else start + offset
    assert isinstance(item, Text)
    return item, start if item.bits == layout.byte_bits else None


@cache
def _has_incidentals(layout: Layout) -> bool:
    return any(
        (isinstance(item, Blob) and item.is_incidental) or any(map(_has_incidentals, layouts_in(item)))
        for item in layout.fields.values()
    )


def _without_incidentals(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_without_incidentals, value))
    if not _has_incidentals(value._LAYOUT):
        return value
    record = copy.copy(value)
    for item in value._LAYOUT.fields.values():
        if isinstance(item, Blob) and item.is_incidental:
            setattr(record, attribute_name(item.name), b"")
        elif layouts_in(item):
            setattr(record, attribute_name(item.name), _without_incidentals(value_of(value, item)))
    return record
