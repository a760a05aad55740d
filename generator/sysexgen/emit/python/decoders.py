"""The body of a `_decode` method: unpack the bytes into locals, look each up, assign."""

from itertools import groupby

from ...model.heads import closes, in_head
from ...runtime.items import Bits, Blob, ByteCount, Constant, Field, Item, Number, Piece, Selector
from ...runtime.layout import Choice, Layout, Nested, Packed
from ...runtime.protocol import FileLayout, MessageLayout
from ...runtime.values import Span, Values
from . import syntax
from .references import References, slice_text

_LOCALS_PER_LINE = 16
_INLINE_PIECES = 3


class Decoder:
    def __init__(self, layout: Layout, references: References) -> None:
        self._layout, self._references = layout, references
        self._setup: list[syntax.Code] = []
        self._expressions: dict[Item, str] = {}
        self._buffers = 0
        self._read(layout.items, "data", "b", ())

    def body(self, extra: list[str]) -> list[str]:
        lines = [line for code in self._setup for line in syntax.lines(code, 2)]
        if not self._layout.fields and not extra:
            return [*lines, *syntax.lines("return _new(cls)", 2)]
        statements = [
            "self = _new(cls)",
            *extra,
            *map(self._assignment, self._layout.in_building_order),
            "return self",
        ]
        return lines + [line for code in statements for line in syntax.lines(code, 2)]

    def _read(self, items: tuple[Item, ...], buffer: str, prefix: str, around: tuple[Packed, ...]) -> None:
        numbers = [
            item for item in items if isinstance(item, Number | Selector) and len(item.all_pieces) <= _INLINE_PIECES
        ]
        fixed = all(item.start >= 0 and not item.sizes for item in items)
        size = max((item.start + item.size for item in items), default=0) if fixed else None
        names = self._name_bytes(
            sorted({piece.byte for item in numbers for piece in item.all_pieces}), buffer, prefix, size
        )
        for item in items:
            part = slice_text(buffer, item, size)
            if isinstance(item, Packed):
                self._unpack(item, part, around)
            elif isinstance(item, ByteCount):
                self._setup.append(f"{self._reference(item)}.verify({buffer})")
            elif isinstance(item, Constant):
                if not self._already_checked(item, around):
                    self._setup.append(f"{self._reference(item)}.verify({part})")
            elif isinstance(item, Bits):
                byte_bits = (
                    8
                    if around or (item.start == 0 and isinstance(self._layout, MessageLayout))
                    else self._layout.byte_bits
                )
                inline = item in numbers
                self._expressions[item] = (
                    _joined(item.all_pieces, names, byte_bits) if inline else f"{self._reference(item)}.read({buffer})"
                )
            else:
                self._expressions[item] = part

    def _already_checked(self, item: Constant, around: tuple[Packed, ...]) -> bool:
        if not isinstance(self._layout, MessageLayout):
            return False
        return in_head(item, around) or (closes(item) and not around and not isinstance(self._layout, FileLayout))

    def _name_bytes(self, offsets: list[int], buffer: str, prefix: str, size: int | None) -> dict[int, str]:
        names = {offset: f"{buffer}[{offset}]" for offset in offsets}
        from_start = [offset for offset in offsets if offset >= 0]
        for _, pairs in groupby(enumerate(from_start), lambda pair: pair[1] - pair[0]):
            run = [offset for _, offset in pairs]
            per_line = _LOCALS_PER_LINE * 5 // (len(prefix + str(run[-1])) + 2)
            for first in range(0, len(run), per_line):
                part = run[first : first + per_line]
                if len(part) > 2:
                    names |= {offset: f"{prefix}{offset}" for offset in part}
                    source = slice_text(buffer, Item(start=part[0], size=len(part)), size)
                    self._setup.append(f"{', '.join(names[offset] for offset in part)} = {source}")
        return names

    def _unpack(self, item: Packed, part: str, around: tuple[Packed, ...]) -> None:
        self._buffers += 1
        number = "" if self._buffers == 1 else str(self._buffers)
        transport = f"_rt.{item.transport.name.upper()}"
        self._setup.append(f"unpacked{number} = {transport}.unpack({part})")
        position = len(self._setup)
        if item.spare:
            self._expressions[item.spare] = f"{transport}.spare_bits({part})"
        self._read(item.items, f"unpacked{number}", f"u{number}_" if number else "u", (*around, item))
        if len(self._setup) == position and not any(isinstance(inner, Bits | Field) for inner in item.items):
            self._setup[-1] = f"{transport}.unpack({part})"

    def _reference(self, item: Item) -> str:
        return self._references.item(self._layout, item)

    def _assignment(self, item: Field) -> syntax.Code:
        target, source = f"self.{item.attribute} = ", self._expressions[item]
        if isinstance(item, Number):
            if item.depends:
                return syntax.call(f"{target}{self._references.values_now(self._layout, item)}.show", source)
            return target + (
                source if _shows_as_stored(item.values) else f"{self._references.shown(item.values)}[{source}]"
            )
        if isinstance(item, Nested):
            return f"{target}{item.layout.class_name}._decode({source})"
        if isinstance(item, Choice) and item.by_length:
            return f"{target}{self._reference(item)}.decode_fitting({source})"
        if isinstance(item, Choice):
            return syntax.call(
                f"{target}{self._reference(item)}.decode", self._expressions[self._layout.selectors[item.name]], source
            )
        if isinstance(item, Blob) and not item.sizes:
            return target + source
        return syntax.call(f"{target}{self._reference(item)}.decode", source)


def _shows_as_stored(values: Values) -> bool:
    return not (values.labels or values.decimals) and values.spans == (Span(0, (1 << values.bits) - 1, 0, 1),)


def _joined(pieces: tuple[Piece, ...], names: dict[int, str], byte_bits: int) -> str:
    terms, below = [], sum(piece.width for piece in pieces)
    for piece in pieces:
        below -= piece.width
        term = names[piece.byte] + (f" >> {piece.shift}" if piece.shift else "")
        if piece.shift + piece.width < byte_bits:
            term += f" & 0x{(1 << piece.width) - 1:02X}"
        if len(pieces) > 1 and " " in term:
            term = f"({term})"
        terms.append(f"{term} << {below}" if below else term)
    return " | ".join(terms)
