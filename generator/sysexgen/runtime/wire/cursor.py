"""Finds where each segment of a sequence lies, and computes the byte counts and checksums that span segments."""

from collections.abc import Iterable
from typing import assert_never

from ..errors import ChecksumError, LengthError, Refusal
from ..model.items import ByteCount, Checksum, Item
from ..model.layouts import Counted, Remainder, Run, Sequence, Terminated
from ..model.sizes import fits, sizes_text


def spans_of(sequence: Sequence, data: bytes | bytearray) -> list[slice]:
    """Where each segment is, without any terminator. In data that is cut off, a span can lie past the end."""
    spans: list[slice] = []
    at = 0
    for segment in sequence.segments:
        match segment:
            case Run():
                end = at + segment.size
            case Remainder():
                end = max(at, len(data) - sequence.size_after_remainder)
            case Counted():
                index, count = next((index, item) for index, item in sequence.counts if item.name == segment.counter)
                run = data[spans[index]]
                end = at + (count.read(run) if len(run) >= count.span.stop else 0)
            case Terminated():
                end = data.find(segment.terminator, at)
                end = max(at, len(data)) if end < 0 else end
            case _:
                assert_never(segment)
        spans.append(slice(at, end))
        at = end + isinstance(segment, Terminated)
    return spans


def covered(item: Checksum | ByteCount, spans: list[slice]) -> slice:
    first, last = item.over
    return slice(spans[first.segment].start + first.offset, spans[last.segment].start + last.offset)


def split_segments(sequence: Sequence, data: bytes) -> list[bytes]:
    """The bytes of each segment. Raises `LengthError` if a length or a byte count is wrong."""
    spans = spans_of(sequence, data)
    if spans[-1].stop != len(data):
        raise LengthError(f"the parts of this take {spans[-1].stop} bytes, but {len(data)} are there")
    parts = [data[span] for span in spans]
    for index, count in sequence.counts:
        _verify_count(count, parts[index], data[covered(count, spans)])
    for segment, part in zip(sequence.segments, parts, strict=True):
        if not isinstance(segment, Run):
            _verify_size(segment.item, part)
    return parts


def join_segments(sequence: Sequence, parts: Iterable[bytes]) -> bytes:
    """The reverse of `split_segments`. The parts hold zeros for byte counts and checksums. Raises `Refusal`."""
    data, spans = bytearray(), []
    for segment, part in zip(sequence.segments, parts, strict=True):
        spans.append(slice(len(data), len(data) + len(part)))
        data += part
        if isinstance(segment, Terminated):
            if segment.terminator in part:
                raise Refusal(f"{segment.item.name} cannot hold the byte {segment.terminator:02X}, which ends it")
            data.append(segment.terminator)
    for index, count in sequence.counts:
        run = data[spans[index]]
        count.write(len(data[covered(count, spans)]), run)
        data[spans[index]] = run
    for index, checksum in sequence.checksums:
        data[spans[index].start + checksum.start] = checksum.method.of(data[covered(checksum, spans)])
    return bytes(data)


def _verify_size(item: Item, part: bytes) -> None:
    if not fits(len(part), item.all_sizes):
        name = item.name or "the packed data"
        raise LengthError(f"{name} has {len(part)} bytes; it takes {sizes_text(item.all_sizes, with_steps=True)}")


def _verify_count(count: ByteCount, run: bytes, counted: bytes) -> None:
    if count.read(run) != len(counted):
        raise LengthError(f"the byte count says {count.read(run)}, but {len(counted)} bytes are there")


def verify_checksums(sequence: Sequence, data: bytes) -> None:
    """The data must have a length that the sequence can have. Raises `ChecksumError`."""
    spans = spans_of(sequence, data)
    for index, checksum in sequence.checksums:
        at, expected = spans[index].start + checksum.start, checksum.method.of(data[covered(checksum, spans)])
        if data[at] != expected:
            raise ChecksumError(f"the checksum at offset {at} is {data[at]:02X}, but the bytes give {expected:02X}")
