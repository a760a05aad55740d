"""Says which bytes of a message each unpacked byte comes from, and writes such offsets down."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ..errors import hex_text
from ..model.transports import Transport

BYTES_SHOWN = 6
_LISTED_ONE_BY_ONE = 32


class Origins(NamedTuple):
    """For a buffer: `sources` gives the offsets in the message for each of its `indexes`."""

    indexes: range
    sources: Callable[[int], Iterable[int]]

    @staticmethod
    def of_message(size: int) -> "Origins":
        return Origins(range(size), lambda index: (index,))

    @staticmethod
    def nowhere(size: int) -> "Origins":
        return Origins(range(size), lambda index: ())

    def part(self, span: slice) -> "Origins":
        return Origins(self.indexes[span], self.sources)

    def unpacked(self, transport: Transport, size: int) -> "Origins":
        return Origins(range(size), lambda index: self.of(transport.sources(index, size)))

    def shared(self, first: int, last: int, size: int) -> "Origins":
        """For `size` bytes that are each made of bits from the bytes `first` to `last`."""
        return Origins(range(size), lambda _: self.of(range(first, last + 1)))

    def shifted(self, size: int) -> "Origins":
        """For `size` bytes that each start inside one of these, and so reach into the next."""
        return Origins(range(size), lambda index: self.of(range(len(self.indexes))[index : index + 2]))

    def of(self, places: Iterable[int]) -> tuple[int, ...]:
        return tuple(sorted({offset for place in places for offset in self.sources(self.indexes[place])}))

    def all(self) -> tuple[int, ...]:
        count = len(self.indexes)
        if count <= _LISTED_ONE_BY_ONE:
            return self.of(range(count))
        ends = self.of((0, count - 1))
        return tuple(range(ends[0], ends[-1] + 1)) if ends else ()


def offsets_text(offsets: tuple[int, ...]) -> str:
    if len(offsets) == 2 and offsets[1] > offsets[0] + 1:
        return f"{offsets[0]},{offsets[1]}"
    return f"{offsets[0]}-{offsets[-1]}" if len(offsets) > 1 else "".join(map(str, offsets))


def bytes_text(offsets: tuple[int, ...], data: bytes) -> str:
    more = " ..." if len(offsets) > BYTES_SHOWN else ""
    return hex_text(bytes(data[offset] for offset in offsets[:BYTES_SHOWN])) + more
