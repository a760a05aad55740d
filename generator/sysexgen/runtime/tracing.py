"""Follows the bytes of a message through its layout, as far as they go."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from .context import following, picking
from .errors import DecodeError, hex_text, quoted
from .items import Bits, Blob, ByteCount, Checksum, Constant, Field, Item, Number, Selector, Text, fits, sizes_text
from .layout import Choice, Layout, Nested, Packed, Repeat
from .paths import join
from .protocol import MessageLayout
from .raw import Raw
from .values import Values

BYTES_SHOWN = 6
_LISTED_ONE_BY_ONE = 32


class _Origins(NamedTuple):
    """Says which bytes of the message each byte of a buffer comes from."""

    indexes: range
    sources: Callable[[int], Iterable[int]]

    def part(self, span: slice) -> "_Origins":
        return _Origins(self.indexes[span], self.sources)

    def of(self, places: Iterable[int]) -> tuple[int, ...]:
        return tuple(sorted({offset for place in places for offset in self.sources(self.indexes[place])}))

    def repeated(self, first: int, last: int, size: int) -> "_Origins":
        """For `size` bytes that are each made of bits from the bytes `first` to `last`."""
        return _Origins(range(size), lambda _: self.of(range(first, last + 1)))

    def all(self) -> tuple[int, ...]:
        count = len(self.indexes)
        if count <= _LISTED_ONE_BY_ONE:
            return self.of(range(count))
        ends = self.of((0, count - 1))
        return tuple(range(ends[0], ends[-1] + 1))


def _identity(size: int) -> _Origins:
    return _Origins(range(size), lambda index: (index,))


class Step(NamedTuple):
    """One field: the offsets of its bytes in the message, its bits once unpacked, and what they mean."""

    offsets: tuple[int, ...]
    bits: str
    path: str
    meaning: str
    failed: bool = False


def offsets_text(offsets: tuple[int, ...]) -> str:
    if len(offsets) == 2 and offsets[1] > offsets[0] + 1:
        return f"{offsets[0]},{offsets[1]}"
    return f"{offsets[0]}-{offsets[-1]}" if len(offsets) > 1 else "".join(map(str, offsets))


def bytes_text(offsets: tuple[int, ...], data: bytes) -> str:
    return hex_text(bytes(data[offset] for offset in offsets[:BYTES_SHOWN])) + " ..." * (len(offsets) > BYTES_SHOWN)


class _StoppedError(Exception):
    def __init__(self, step: Step) -> None:
        self.step = step


def trace(layout: MessageLayout, data: bytes, limit: int | None = None) -> list[Step]:
    """The steps through a message. If it is damaged, those that say how are marked as failed."""
    whole = fits(len(data), layout.sizes) and (data[0] != 0xF0 or data[-1] == 0xF7)
    body = data if whole else data.removesuffix(b"\xf7")
    steps: list[Step] = []
    try:
        for step in islice(_Record(layout, body, "", whole).steps(layout.items, body, _identity(len(body))), limit):
            steps.append(step)
    except _StoppedError as stop:
        steps.append(stop.step)
    if not whole:
        rest = tuple(range(max((at for step in steps for at in step.offsets), default=-1) + 1, len(data)))
        steps.append(Step(rest, "", "", f"{layout.name} takes {sizes_text(layout.sizes)} bytes, F7 last", True))
    return steps


class _Record:
    def __init__(self, layout: Layout, data: bytes, path: str, whole: bool) -> None:
        self.layout, self.data, self.path, self.whole = layout, data, path, whole

    def steps(self, items: tuple[Item, ...], data: bytes, origins: _Origins) -> Iterator[Step]:
        for item in items:
            part, sources = data[item.span], origins.part(item.span)
            path = join(self.path, item.name) if item.name else ""
            if not self.whole and isinstance(item, Constant) and item.data[-1:] == b"\xf7" and not item.mask:
                return
            short = len(part) < min(sizes[0] for sizes in item.all_sizes)
            if short and not (part and isinstance(item, Packed | Nested | Repeat)):
                raise _StoppedError(Step(sources.all(), "", path, "the bytes end before this is complete", True))
            if isinstance(item, Packed):
                yield from self._packed(item, part, sources)
            elif isinstance(item, Bits):
                yield self._number(item, data, origins, path)
            elif isinstance(item, Checksum):
                good = part[0] == item.expected(data)
                verdict = "correct" if good else f"should be {item.expected(data):02X}"
                yield Step(sources.all(), f"{part[0]:08b}", path or "checksum", f"{item.method}, {verdict}", not good)
            elif isinstance(item, Constant):
                yield _constant(item, part, sources, path)
            else:
                assert isinstance(item, Field)
                yield from self._field(item, part, sources, path)

    def _packed(self, item: Packed, part: bytes, sources: _Origins) -> Iterator[Step]:
        failure = None
        try:
            inner = item.transport.unpack(part)
        except DecodeError as error:
            failure, inner = str(error), _unpacked_start(item, part)
        origins = _Origins(range(len(inner)), lambda index: sources.of(item.transport.sources(index)))
        whole, self.whole = self.whole, self.whole and not failure
        try:
            yield from self.steps(item.items, inner, origins)
        except _StoppedError:
            if not failure:
                raise
        if failure:
            next_bytes = sources.part(slice(item.transport.packed_size(len(inner)), None)).part(slice(2))
            raise _StoppedError(Step(next_bytes.all(), "", item.transport.name, failure, True))
        self.whole = whole

    def _field(self, item: Field, part: bytes, sources: _Origins, path: str) -> Iterator[Step]:
        if isinstance(item, Nested):
            whole = self.whole and fits(len(part), item.layout.sizes)
            yield from _Record(item.layout, part, path, whole).steps(item.layout.items, part, sources)
        elif isinstance(item, Choice):
            layout = self._case(item, part)
            yield from self._field(Nested(layout=layout), part, sources, path)
        elif isinstance(item, Repeat):
            yield from self._repeat(item, part, sources, path)
        elif isinstance(item, Number):
            yield self._number(item, part, sources, path)
        elif isinstance(item, Text):
            shown = item.decode(part)
            meaning = quoted(shown) if isinstance(shown, str) else f"{quoted(shown.value)}, outside the spec"
            yield Step(sources.all(), "", path, meaning)
        elif part:
            kind = "reserved" if isinstance(item, Blob) and item.reserved else "opaque"
            yield Step(sources.all(), "", path, f"{kind}: {hex_text(part[:8])}{' ...' * (len(part) > 8)}")

    def _repeat(self, item: Repeat, part: bytes, sources: _Origins, path: str) -> Iterator[Step]:
        size, bits = item.element.size, item.element_bits
        if bits and len(part) == item.size:
            for index, element in enumerate(item.split(part)):
                first, last = index * bits // item.byte_bits, ((index + 1) * bits - 1) // item.byte_bits
                yield from self._field(item.element, element, sources.repeated(first, last, size), f"{path}[{index}]")
            return
        for index, start in enumerate(range(0, len(part), size)):
            element, places = part[start : start + size], sources.part(slice(start, start + size))
            if bits or (len(element) < size and not isinstance(item.element, Nested)):
                raise _StoppedError(Step(places.all(), "", path, "the bytes end before this is complete", True))
            yield from self._field(item.element, element, places, f"{path}[{index}]")

    def _case(self, item: Choice, part: bytes) -> Layout:
        if item.by_length:
            return next((layout for _, layout in item.cases if _reads_as(layout, part)), item.cases[0].layout)
        pattern = self._read(self.layout.selectors[item.name])
        layout = None if pattern is None else item.layouts.get(pattern) or item.unknown
        if layout is None:
            raise _StoppedError(Step((), "", join(self.path, item.name), f"its {item.key} is missing", True))
        return layout

    def _number(self, item: Bits, data: bytes, origins: _Origins, path: str) -> Step:
        pattern, pieces = item.read(data), sorted(item.all_pieces)
        masks = {piece.byte: sum(other.mask for other in pieces if other.byte == piece.byte) for piece in pieces}
        bits = " ".join(_masked(data[byte], mask) for byte, mask in masks.items())
        offsets = origins.of(masks)
        if isinstance(item, ByteCount):
            good = pattern == item.expected(data)
            meaning = f"byte count {pattern}" + ("" if good else f", but {item.expected(data)} bytes are there")
            return Step(offsets, bits, path, meaning, not good)
        if isinstance(item, Selector):
            path = join(path, self.layout.find(Choice, item.name).key)
        if isinstance(item, Number) and item.hidden:
            return Step(offsets, bits, path, "reserved")
        values = self._values(item)
        shown = values.show(pattern)
        meaning = f"stored {pattern}, outside the spec" if isinstance(shown, Raw) else values.with_unit(shown)
        return Step(offsets, bits, path, meaning)

    def _values(self, item: Bits) -> Values:
        if not (isinstance(item, Number) and item.depends):
            return item.values
        if item.picks:
            return picking(item, tuple(self._targets()))
        earlier = self.layout.find(Number, item.by or item.like)
        return following(item, earlier, self._read(earlier), self._targets())

    def _read(self, wanted: Bits) -> int | None:
        """The pattern of a number of this record, or None if the bytes do not reach it."""
        for item, data in _buffers(self.layout.items, self.data):
            if item is wanted and len(data[wanted.span]) == wanted.size:
                return wanted.read(data)
        return None

    def _targets(self) -> Iterator[Number]:
        for item, data in _buffers(self.layout.items, self.data):
            if isinstance(item, Number) and item.target:
                yield item
            elif isinstance(item, Nested | Choice):
                layout = item.layout if isinstance(item, Nested) else self._case(item, data[item.span])
                yield from _Record(layout, data[item.span], "", self.whole)._targets()


def _buffers(items: tuple[Item, ...], data: bytes) -> Iterator[tuple[Item, bytes]]:
    """Each item with the bytes that its offsets count in."""
    for item in items:
        yield item, data
        if isinstance(item, Packed):
            yield from _buffers(item.items, _unpacked_start(item, data[item.span]))


def _can_fail(item: Item) -> bool:
    if isinstance(item, Nested | Packed):
        return any(map(_can_fail, item.layout.items if isinstance(item, Nested) else item.items))
    return isinstance(item, Constant | ByteCount) or (isinstance(item, Repeat) and _can_fail(item.element))


def _reads_as(layout: Layout, data: bytes) -> bool:
    if not fits(len(data), layout.sizes):
        return False
    # Only constants and byte counts can speak against a layout of the right length.
    items = tuple(item for item in layout.items if _can_fail(item))
    try:
        steps = _Record(layout, data, "", True).steps(items, data, _identity(len(data)))
        return not any(step.failed for step in steps)
    except _StoppedError:
        return False


def _unpacked_start(item: Packed, part: bytes) -> bytes:
    """As much of damaged packed data as can be unpacked."""
    limit = 0x0F if item.transport.packed_size(7) == 14 else 0xFF
    good = next((index for index, byte in enumerate(part) if byte > limit), len(part))
    try:
        return item.transport.unpack(part[:good])
    except DecodeError:
        return item.transport.unpack(part[: good - 1])


def _constant(item: Constant, part: bytes, sources: _Origins, path: str) -> Step:
    bits = " ".join(map(_masked, part, item.mask))
    try:
        item.verify(part)
    except DecodeError as error:
        return Step(sources.all(), bits, path, str(error), True)
    return Step(sources.all(), bits, path, item.doc or "constant")


def _masked(byte: int, mask: int) -> str:
    return "".join(str(byte >> bit & 1) if mask >> bit & 1 else "." for bit in range(7, -1, -1))
