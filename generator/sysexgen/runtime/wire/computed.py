"""The values of counts and checksums, worked out from the bytes that they cover."""

import zlib
from collections.abc import Iterator

from ..model.items import Checksum, Computed, Count, Number
from ..model.layouts import AnyItem, Nested, Packed, Repeat, Sequence
from .cursor import entry_spans, spans_of
from .packing import packer

_Bytes = bytes | bytearray


def count_of(item: Count, sequence: Sequence, data: _Bytes, spans: list[slice]) -> int:
    """Raises `DecodeError` if it covers a transport that is damaged. So does `checksum_of`."""
    terms = _terms(item, sequence, data, spans)
    if item.step:
        return len(terms) // item.step + item.plus
    holder = sequence.holder(item.within)
    [entries] = holder.segments[item.over[0].segment + 1].items
    assert isinstance(entries, Repeat)
    return len(entry_spans(entries, bytes(terms))) + item.plus


def checksum_of(item: Checksum, sequence: Sequence, data: _Bytes, spans: list[slice]) -> int:
    terms = _terms(item, sequence, data, spans)
    if item.words in ("high_first", "low_first"):
        high = int(item.words == "low_first")
        terms = [term << item.word_shift if index % 2 == high else term for index, term in enumerate(terms)]
    return item.method.of(terms, item.plus, item.keep)


def fingerprint(item: Checksum, sequence: Sequence, data: _Bytes, spans: list[slice]) -> bytes:
    """It changes with the covered bytes, even where the checksum stays the same."""
    terms = _terms(item, sequence, data, spans)
    return zlib.crc32(",".join(map(str, terms)).encode()).to_bytes(4)


def checksum_as_read(item: Checksum, sequence: Sequence, data: bytes) -> bytes:
    """What the item's `as_read` holds: a value that passes but is not the computed one, and a fingerprint."""
    spans = spans_of(sequence, data)
    stored = item.read(data[spans[next(index for index, one in sequence.checksums if one is item)]])
    if stored == checksum_of(item, sequence, data, spans) or not item.lets_pass(stored):
        return b""
    return stored.to_bytes(item.size) + fingerprint(item, sequence, data, spans)


def checksum_to_write(item: Checksum, sequence: Sequence, data: _Bytes, spans: list[slice], as_read: bytes) -> int:
    if as_read and as_read[item.size :] == fingerprint(item, sequence, data, spans):
        stored = int.from_bytes(as_read[: item.size])
        if item.lets_pass(stored) and not stored >> item.values.bits:
            return stored
    return checksum_of(item, sequence, data, spans)


def _terms(item: Computed, sequence: Sequence, data: _Bytes, spans: list[slice]) -> _Bytes | list[int]:
    """The bytes that the item covers, or the numbers that it takes in their place."""
    if item.within is not None:
        sequence = packed = sequence.transports[item.within]
        data = packer(packed.transport).unpack(bytes(data[spans[item.within.segment]][packed.span]))
        spans = spans_of(sequence, data)
    (first, start), (last, stop) = item.over
    span = slice(spans[first].start + start, spans[last].start + stop)
    if item.unpacked or item.adds_numbers:
        return list(_opened(item, sequence, bytes(data), spans, span))
    return data[span]


def _opened(item: Computed, sequence: Sequence, data: bytes, spans: list[slice], span: slice) -> Iterator[int]:
    at = span.start
    for segment, place in zip(sequence.segments, spans, strict=True):
        for inner in segment.items:
            own = place if inner.sizes else slice(place.start + inner.start, place.start + inner.start + inner.size)
            if at <= own.start and own.stop <= min(span.stop, len(data)):
                terms = _terms_of(item, inner, data[place])
                if terms is not None:
                    yield from data[at : own.start]
                    yield from terms
                    at = own.stop
    yield from data[at : span.stop]


def _terms_of(item: Computed, inner: AnyItem, segment: bytes) -> list[int] | None:
    """None for an item that counts as its bytes."""
    data = segment[inner.span]
    if isinstance(inner, Number) and item.adds_numbers and inner.fills_several_bytes:
        return [inner.read(segment)]
    if isinstance(inner, Packed) and item.unpacked:
        return _all_terms(item, inner, packer(inner.transport).unpack(data))
    if isinstance(inner, Nested) and not inner.window:
        return _all_terms(item, inner.layout, data)
    if isinstance(inner, Repeat) and not (inner.window or inner.element_bits):
        entries = (data[span] for span in entry_spans(inner, data))
        found = (
            (entry, _terms_of(item, inner.element, entry)) for entry in entries if len(entry) >= inner.element.size
        )
        return [term for entry, terms in found for term in (entry if terms is None else terms)]
    return None


def _all_terms(item: Computed, sequence: Sequence, data: bytes) -> list[int]:
    return list(_opened(item, sequence, data, spans_of(sequence, data), slice(0, len(data))))
