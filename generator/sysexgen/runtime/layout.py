"""Layouts, and the items that hold other items: records, repeats, variants and transports."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from .errors import DecodeError, LengthError, Refusal, either, quoted
from .items import Checksum, Field, Item, Number, Selector, Sizes, Text, fits, sizes_text
from .transports import Transport
from .values import Values

_SomeItem = TypeVar("_SomeItem", bound=Item)

CLASSES: dict[Layout, Any] = {}
"""The generated class of each layout."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Layout:
    """The bytes of one generated class."""

    name: str
    class_name: str
    sizes: Sizes
    byte_bits: int = 8
    """7 for bytes that go on the wire as they are."""
    doc: str = ""
    evidence: str = "manual"
    items: tuple[Item, ...]
    unstored: tuple[Number, ...] = ()
    """Parameters that belong here but have no known field."""

    @cached_property
    def flat(self) -> tuple[Item, ...]:
        """All items, with those inside transports."""
        return tuple(_flatten(self.items))

    @cached_property
    def fields(self) -> dict[str, Field]:
        return {item.name: item for item in self.flat if isinstance(item, Field)}

    @cached_property
    def selectors(self) -> dict[str, Selector]:
        return {item.name: item for item in self.flat if isinstance(item, Selector)}

    @cached_property
    def dependents(self) -> tuple[Number, ...]:
        """The fields whose values depend on other fields."""
        return tuple(item for item in self.fields.values() if isinstance(item, Number) and item.depends)

    @cached_property
    def in_building_order(self) -> tuple[Field, ...]:
        return (*(item for item in self.fields.values() if item not in self.dependents), *self.dependents)

    @cached_property
    def checksums(self) -> tuple[Checksum, ...]:
        return tuple(item for item in self.items if isinstance(item, Checksum))

    def find(self, kind: type[_SomeItem], key: str | int) -> _SomeItem:
        """The item of this kind with the name `key`, or the `key`th of its kind."""
        of_kind = [item for item in self.flat if isinstance(item, kind)]
        return of_kind[key] if isinstance(key, int) else next(item for item in of_kind if item.name == key)

    def verify_length(self, data: bytes) -> None:
        if not fits(len(data), self.sizes):
            raise LengthError(f"wrong length: {self.name} takes {sizes_text(self.sizes)} bytes, not {len(data)}")


def _flatten(items: tuple[Item, ...]) -> Iterator[Item]:
    for item in items:
        yield item
        if isinstance(item, Packed):
            yield from _flatten(item.items)
            if item.spare:
                yield item.spare


def encode_as(cls: Any, record: object) -> bytes:
    if not isinstance(record, cls):
        raise Refusal(f"{quoted(record)} is not allowed; use {cls.__name__}")
    data: bytes = cls._encode(record)
    return data


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Packed(Item):
    """Items that travel through a transport. Their offsets count unpacked bytes."""

    transport: Transport
    items: tuple[Item, ...]
    spare: Number | None = None
    """The hidden field that keeps the unused bits of a short last group."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Nested(Field):
    """A field that holds a record."""

    layout: Layout

    def decode(self, data: bytes) -> Any:
        return CLASSES[self.layout]._decode(data)

    def encode(self, value: object) -> bytes:
        return encode_as(CLASSES[self.layout], value)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Repeat(Field):
    """A field that holds a list."""

    element: Number | Text | Nested
    counts: Sizes
    element_bits: int = 0
    """Set where elements follow each other bit by bit, in bytes of `byte_bits` bits."""
    byte_bits: int = 8
    address_step: tuple[int, ...] = ()

    def split(self, data: bytes) -> list[bytes]:
        """The bytes of each element. One that ends inside a byte is filled up with zero bits."""
        size = self.element.size
        if self.element_bits:
            stream, step = _to_bits(data, self.byte_bits), self.element_bits
            padding = "0" * (-step % self.byte_bits)
            elements = [stream[at : at + step] for at in range(0, len(stream), step)]
            data = _from_bits(padding.join(elements) + padding, self.byte_bits)
        if len(data) % size or not fits(len(data) // size, self.counts):
            raise LengthError(f"{self.name} takes {sizes_text(self.counts)} times {size} bytes, not {len(data)} bytes")
        return [data[start : start + size] for start in range(0, len(data), size)]

    def elements(self, value: object) -> list[Any] | tuple[Any, ...]:
        if not isinstance(value, list | tuple):
            raise Refusal(f"{quoted(value)} is not a list; use a list of {sizes_text(self.counts)}")
        if not fits(len(value), self.counts):
            raise Refusal(f"the list has {len(value)} entries; use {sizes_text(self.counts)}")
        return value

    def decode(self, data: bytes) -> list[Any]:
        decode = CLASSES[self.element.layout]._decode if isinstance(self.element, Nested) else self.element.decode
        return list(map(decode, self.split(data)))

    def encode(self, value: object) -> bytes:
        parts = map(self.element.encode, self.elements(value))
        if not self.element_bits:
            return b"".join(parts)
        stream, step = _to_bits(b"".join(parts), self.byte_bits), self.element.size * self.byte_bits
        elements = [stream[at : at + self.element_bits] for at in range(0, len(stream), step)]
        return _from_bits("".join(elements), self.byte_bits)


def _to_bits(data: bytes, byte_bits: int) -> str:
    if byte_bits == 8:
        return f"{int.from_bytes(data):0{8 * len(data)}b}"
    return "".join(f"{byte:07b}" for byte in data)


def _from_bits(stream: str, byte_bits: int) -> bytes:
    if byte_bits == 8:
        return int(stream, 2).to_bytes(len(stream) // 8)
    return bytes(int(stream[start : start + 7], 2) for start in range(0, len(stream), 7))


class Case(NamedTuple):
    pattern: int
    layout: Layout


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Choice(Field):
    """A field that holds one of several classes, picked by a selector or, without one, by what fits."""

    variant: str
    key: str
    """The name under which dicts and paths give the choice."""
    tags: Values
    """What `key` reads, by the pattern of each case."""
    cases: tuple[Case, ...]
    by_length: bool = False
    unknown: Layout | None = None
    """The class that keeps the bytes when no case has the selector's value."""
    lead_bits: int = 0
    """How many high bits of the first byte belong to earlier fields."""
    address_parts: dict[int, int] | None = None

    @cached_property
    def layouts(self) -> dict[int, Layout]:
        return dict(self.cases)

    @cached_property
    def key_attribute(self) -> str:
        return Field(name=self.key).attribute

    @cached_property
    def _cases_by_class(self) -> dict[type, Case]:
        return {CLASSES[case.layout]: case for case in self.cases}

    def case_of(self, value: object) -> Case:
        for cls in type(value).__mro__:
            if cls in self._cases_by_class:
                return self._cases_by_class[cls]
        if self.unknown and isinstance(value, CLASSES[self.unknown]):
            return Case(self.tags.store(getattr(value, self.key_attribute)), self.unknown)
        raise Refusal(f"{quoted(value)} is not allowed; use {either(case.layout.class_name for case in self.cases)}")

    def decode(self, pattern: int, data: bytes) -> Any:
        layout = self.layouts.get(pattern) or self.unknown
        if layout is None:
            raise DecodeError(f"{self.name} has no variant {pattern}")
        if self.sizes:
            layout.verify_length(data)
        record = CLASSES[layout]._decode(data)
        if layout is self.unknown:
            setattr(record, self.key_attribute, self.tags.show(pattern))
        return record

    def decode_fitting(self, data: bytes) -> Any:
        failure: DecodeError = LengthError(f"{self.name} takes {sizes_text(self.all_sizes)} bytes, not {len(data)}")
        for _, layout in self.cases:
            if fits(len(data), layout.sizes):
                try:
                    return CLASSES[layout]._decode(data)
                except DecodeError as error:
                    failure = error
        raise failure

    def encode(self, value: Any) -> tuple[int, bytes]:
        """The selector's pattern and the bytes."""
        case = self._cases_by_class.get(type(value)) or self.case_of(value)
        return case.pattern, value._encode()
