"""Numbers whose bits stand in several rows: that of the field, and those that are `part_of` it."""

from dataclasses import replace
from typing import NamedTuple

from ...common.nodes import Node
from ...runtime.model.items import Number, Piece
from ...runtime.model.layouts import AnyItem
from .. import scalars
from ..context import Context, Surroundings
from ..rows import Row, read_row
from ..scalars import SpecMistakeError
from . import plain_fields
from .bit_cursor import MAX_NUMBER_BITS, BitCursor


class _Part(NamedTuple):
    weight: int
    run: int
    pieces: tuple[Piece, ...]
    """They count from the start of that run."""
    node: Node


class ScatteredNumbers:
    def __init__(self, context: Context, byte_bits: int) -> None:
        self._context, self._byte_bits = context, byte_bits
        self._written: dict[str, list[Node]] = {}
        self._parts: dict[str, list[_Part]] = {}

    def look_ahead(self, nodes: list[Node]) -> None:
        """A field needs to know its width before the rows of its later parts are placed."""
        for node in nodes:
            if isinstance(node.value, dict) and isinstance(name := getattr(node.value.get("part_of"), "value", 0), str):
                self._written.setdefault(name, []).append(node)

    def bits_elsewhere(self, name: str) -> int:
        rows = (read_row(self._context, node, "") for node in self._written.get(name, ()))
        return sum(map(self._width, rows))

    def add(self, name: str, row: Row, run: int, pieces: tuple[Piece, ...]) -> None:
        weight = scalars.bounded(row["weight"], 1, 1 << MAX_NUMBER_BITS) if "weight" in row else 1
        self._parts.setdefault(name, []).append(_Part(weight, run, pieces, row.keys.get("weight", row.node)))

    def joined(self, numbers: dict[str, Number]) -> dict[AnyItem, AnyItem]:
        """Each scattered one of the numbers, and the same with all its pieces."""
        found: dict[AnyItem, AnyItem] = {}
        for name, parts in self._parts.items():
            if name not in numbers or len(parts) != 1 + len(self._written[name]):
                node = scalars.mapping(self._written[name][0])["part_of"]
                raise self._context.unknown(node, "plain number in the same bytes named", set(numbers) - {name})
            found[numbers[name]] = replace(numbers[name], **plain_fields.placed(_pieces(name, parts)))
        return found

    def _width(self, row: Row) -> int:
        if "bit" in row and scalars.text(row["bit"]) == "other":
            raise SpecMistakeError(row["bit"], "a part of a number names its bits")
        return 4 if "in" in row else plain_fields.bits_in(BitCursor(Surroundings(self._byte_bits)).take_number(row))


def _pieces(name: str, parts: list[_Part]) -> tuple[Piece, ...]:
    pieces: tuple[Piece, ...] = ()
    for part in sorted(parts, key=lambda part: part.weight):
        if part.run != parts[0].run:
            raise SpecMistakeError(part.node, f"something of varying length stands between the parts of {name}")
        if part.weight != (wanted := 1 << plain_fields.bits_in(pieces)):
            cause = (
                f"the parts of {name} below this one have {wanted.bit_length() - 1} bits, so its 'weight' is {wanted}"
            )
            raise SpecMistakeError(part.node, cause if pieces else f"the lowest part of {name} has the 'weight' 1")
        pieces = part.pieces + pieces
    if plain_fields.bits_in(pieces) > MAX_NUMBER_BITS:
        raise SpecMistakeError(parts[0].node, f"a number can have at most {MAX_NUMBER_BITS} bits")
    return pieces
