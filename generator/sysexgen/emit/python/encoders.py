"""The body of an `_encode` method: look each value up, put the bytes together."""

from collections import Counter
from itertools import groupby
from typing import NamedTuple

from ...model.names import unique
from ...runtime.items import Bits, ByteCount, Checksum, Constant, Field, Item, Number, Selector, Text
from ...runtime.layout import Choice, Layout, Nested, Packed
from . import syntax
from .references import References
from .syntax import Code


class _Byte(NamedTuple):
    """One byte: its constant bits, and the terms that are or-ed into it."""

    constant: int = 0
    terms: tuple[str, ...] = ()

    def code(self) -> str:
        return " | ".join([f"0x{self.constant:02X}"] * (self.constant > 0 or not self.terms) + list(self.terms))


class Encoder:
    def __init__(self, layout: Layout, references: References) -> None:
        self._layout, self._references = layout, references
        self._statements: list[Code] = []
        self._locals: set[str] = set()

    def body(self) -> list[str]:
        for item in self._layout.fields.values():
            if isinstance(item, Choice):
                case = "_" if item.by_length else f"{item.name}_case"
                self._statements.append(
                    f"{case}, {item.name}_data = {self._reference(item)}.encode(self.{item.attribute})"
                )
        result = syntax.prefixed("return ", self._bytes(self._layout.items, "data"))
        return [line for code in (*self._statements, result) for line in syntax.lines(code, 2)]

    def _bytes(self, items: tuple[Item, ...], name: str) -> Code:
        parts = self._parts(items)
        code: Code = (
            parts[0] if len(parts) == 1 else syntax.call('b"".join', syntax.tuple_of(parts)) if parts else 'b""'
        )
        for item in sorted(items, key=lambda item: isinstance(item, Checksum)):
            if isinstance(item, ByteCount | Checksum):
                code = f"{self._reference(item)}.fill_in({self._local(name, code)})"
        return code

    def _parts(self, items: tuple[Item, ...]) -> list[Code]:
        """Runs of single bytes, with the blocks between them."""
        texts = [item for item in items if isinstance(item, Text)]
        top_bits = {
            text: item for item in items if isinstance(item, Number) for text in texts if item.start == text.start
        }
        places: dict[tuple[bool, int, int], _Byte | Code] = {}
        sharing = Counter(
            piece.byte for item in items if isinstance(item, Number | Selector) for piece in item.all_pieces
        )

        def add(offset: int, constant: int = 0, *terms: str) -> None:
            old = places.get((offset < 0, offset, 1), _Byte())
            assert isinstance(old, _Byte)
            places[offset < 0, offset, 1] = _Byte(old.constant | constant, old.terms + terms)

        for item in items:
            if isinstance(item, Constant | ByteCount | Checksum):
                for index, byte in enumerate(item.data if isinstance(item, Constant) else bytes(item.size)):
                    add(item.start + index, byte)
            elif isinstance(item, Bits):
                if item not in top_bits.values():
                    for offset, term in self._terms(
                        item, shared=any(sharing[piece.byte] > 1 for piece in item.all_pieces)
                    ):
                        add(offset, 0, term)
            elif isinstance(item, Choice) and item.lead_bits:
                add(item.start, 0, f"{item.name}_data[0]")
                places[item.start < 0, item.start, 2] = f"{item.name}_data[1:]"
            else:
                places[item.start < 0, item.start, 0] = self._block(
                    item, top_bits.get(item) if isinstance(item, Text) else None
                )
        parts: list[Code] = []
        for single, group in groupby(sorted(places), lambda key: isinstance(places[key], _Byte)):
            entries = [places[key] for key in group]
            parts += (
                _runs([entry for entry in entries if isinstance(entry, _Byte)])
                if single
                else [entry for entry in entries if not isinstance(entry, _Byte)]
            )
        return [self._short(part, "part", 100) for part in parts] if len(parts) > 1 else parts

    def _terms(self, item: Bits, *, shared: bool) -> list[tuple[int, str]]:
        pieces = item.all_pieces
        value = self._stored(item) if isinstance(item, Number) else f"{item.name}_case"
        if isinstance(item, Number) and (shared or len(pieces) > 1):
            value = self._local(f"{item.name}_bits", value)
        terms, below = [], item.values.bits
        for index, piece in enumerate(pieces):
            below -= piece.width
            term = value + (f" >> {below}" if below else "") + (f" & 0x{(1 << piece.width) - 1:02X}" if index else "")
            if piece.shift:
                term = f"({term}) << {piece.shift}" if term != value else f"{term} << {piece.shift}"
            terms.append((piece.byte, f"({term})" if shared and "&" in term and not piece.shift else term))
        return terms

    def _stored(self, item: Number) -> str:
        value = f"self.{item.attribute}"
        if item.depends:
            return f"{self._references.values_now(self._layout, item)}.store({value})"
        return f"{self._references.stored(item.values)}[type({value})][{value}]"

    def _block(self, item: Item, top_bits: Number | None) -> Code:
        if isinstance(item, Packed):
            inner = self._short(self._bytes(item.items, "unpacked"), "unpacked", 30)
            spare = [self._stored(item.spare)] if item.spare else []
            return syntax.call(f"_rt.{item.transport.name.upper()}.pack", inner, *spare)
        assert isinstance(item, Field)
        if isinstance(item, Choice):
            return f"{item.name}_data"
        if isinstance(item, Nested):
            return f"_rt.encode_as({item.layout.class_name}, self.{item.attribute})"
        if top_bits:
            return syntax.call(f"{self._reference(item)}.encode_with", f"self.{item.attribute}", self._stored(top_bits))
        return f"{self._reference(item)}.encode(self.{item.attribute})"

    def _short(self, code: Code, name: str, width: int) -> Code:
        return code if len(syntax.flat(code)) <= width else self._local(name, code)

    def _local(self, wanted: str, code: Code) -> str:
        name = unique(wanted, self._locals)
        self._statements.append(syntax.prefixed(f"{name} = ", code))
        return name

    def _reference(self, item: Item) -> str:
        return self._references.item(self._layout, item)


def _runs(entries: list[_Byte]) -> list[Code]:
    """Constant bytes in a row become one literal."""
    groups = [(constant, list(group)) for constant, group in groupby(entries, lambda entry: not entry.terms)]
    runs: list[Code] = []
    for literal, neighbours in groupby(groups, lambda group: group[0] and (len(group[1]) > 1 or len(groups) == 1)):
        run = [entry for _, group in neighbours for entry in group]
        if literal:
            runs.append(syntax.bytes_literal(bytes(entry.constant for entry in run)))
        else:
            runs.append(syntax.call("bytes", syntax.tuple_of(entry.code() for entry in run)))
    return runs
