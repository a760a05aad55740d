"""Text that is more than Latin-1 in a fixed number of bytes: tables, terminators, and characters of other widths."""

from contextlib import suppress
from dataclasses import field
from functools import cached_property
from typing import Any, NamedTuple

from ..errors import Refusal, quoted
from .bit_strings import from_bits, to_bits
from .items import Text
from .parts import model_part
from .raw import RawText
from .scales import Values
from .sizes import Sizes, fits, sizes_text


class Cell(NamedTuple):
    """The place of one character. Its code is in the low `code_bits`; the bits above count up from `numbered_from`."""

    bits: int
    code_bits: int
    low_first: bool = False
    numbered_from: int | None = None


@model_part
class CodedText(Text):
    """Several runs of bytes can read as one text. `as_read` keeps those that a new text would not have."""

    lengths: Sizes
    """How many characters it has room for. With several, a terminator comes on top."""
    cell: Cell
    table: dict[int, str] = field(default_factory=dict)
    """What each code reads as. Of codes that read alike, new text gets the first."""
    terminator: int | None = None
    is_padded: bool = True

    @cached_property
    def length(self) -> int:
        return max(option[-1] for option in self.lengths)

    @property
    def can_be_raw(self) -> bool:
        return True

    @cached_property
    def data_sizes(self) -> Sizes:
        """Those of its own bytes, which are fewer than it touches if it starts inside one."""
        size = -(-self.length * self.cell.bits // self.bits)
        return self.sizes or (range(size, size + 1),)

    @cached_property
    def alphabet(self) -> list[str]:
        return list(self._codes_by_glyph) or [chr(code) for codes in self.characters for code in codes[:256]]

    @cached_property
    def character(self) -> Values:
        labels = dict(reversed(self.table.items())) or {ord(glyph): glyph for glyph in self.alphabet}
        return Values(bits=self.cell.code_bits, labels={self.pad: chr(self.pad)} | labels)

    def allowed(self) -> str:
        count = sizes_text(self.lengths) if self.sizes else f"up to {self.length}"
        if self.table:
            return f"{count} characters of {''.join(self.alphabet)!r}"
        return f"{count} characters with the codes {self._codes_text} hex"

    def length_in(self, data: bytes) -> int:
        """How many bytes it takes with its terminator. Without one, it is more than there are."""
        codes = self._codes(data)
        found = codes.index(self.terminator) if self.terminator in codes else len(codes)
        return (found + 1) * self.cell.bits // self.bits

    def decode(self, data: bytes) -> Any:
        data = self._own_bits(data)
        codes = self._name_in(self._codes(data))
        glyph_of = {code: self._glyph(code) for code in set(codes)}
        glyphs = [glyph_of[code] for code in codes]
        with suppress(Refusal):
            # An entry of a list has no field to keep its bytes in.
            if all(glyphs) and (self.encode("".join(glyphs)) == data or self.as_read):
                return "".join(glyphs)
        return RawText(data.decode("latin-1"))

    def bytes_to_keep(self, data: bytes) -> bytes:
        """What `as_read` holds for these bytes."""
        data = self._own_bits(data)
        return b"" if self.encode(self.decode(data)) == data else data

    def encode(self, value: object, as_read: bytes = b"") -> bytes:
        if isinstance(value, RawText):
            return self._raw_bytes(value.value)
        if not isinstance(value, str):
            raise Refusal(f"{quoted(value)} is not text; use {self.allowed()}")
        if as_read and self.decode(as_read) == value:
            return self._bytes(self._cells(as_read))
        codes = self._spelled(value)
        if self.terminator is not None and (self.sizes or len(codes) < self.length):
            codes.append(self.terminator)
        used = len(codes)
        codes += [] if self.sizes else [self.pad] * (self.length - used)
        first, shift = self.cell.numbered_from, self.cell.code_bits
        cells = codes if first is None else [(first + index) << shift | code for index, code in enumerate(codes)]
        return self._bytes(self._over_earlier(cells, used, self._cells(as_read)) if as_read else cells)

    def codes_of(self, value: object) -> list[int]:
        return self._codes(self.encode(value))

    def with_code(self, value: object, index: int, code: int) -> Any:
        cells = self._cells(self.encode(value))
        cells[index] += code - self._code(cells[index])
        return self.decode(self._bytes(cells))

    def _over_earlier(self, cells: list[int], used: int, earlier: list[int]) -> list[int]:
        """A new text leaves alone what it can: the bits above each code, an equal letter, and what follows its end."""
        codes = [self._code(cell) for cell in earlier]
        ended = codes.index(self.terminator) if self.terminator in codes else len(codes)
        for index, (new, old) in enumerate(zip(map(self._code, cells), codes, strict=False)):
            alike = self._glyph(new) and self._glyph(new) == self._glyph(old)
            stays = alike or (index >= used and index > ended)
            cells[index] = earlier[index] + (0 if stays else new - old)
        return cells

    def _name_in(self, codes: list[int]) -> list[int]:
        if self.terminator in codes:
            return codes[: codes.index(self.terminator)]
        end, padding = len(codes), self._glyph(self.pad)
        while end and self.is_padded and (codes[end - 1] == self.pad or self._glyph(codes[end - 1]) == padding != ""):
            end -= 1
        return codes[:end]

    def _spelled(self, text: str) -> list[int]:
        # The loop below is slow on a long text, so it is left to texts with a table or a fault.
        if not self.table and all(self._glyph(ord(one)) for one in set(text)) and self._has_room_for(len(text)):
            return list(map(ord, text))
        codes, at = [], 0
        while at < len(text):
            glyphs = (text[at : at + size] for size in range(self._longest_glyph, 1, -1))
            glyph = next((glyph for glyph in glyphs if glyph in self._codes_by_glyph), text[at])
            code = self._codes_by_glyph.get(glyph, -1) if self.table else ord(glyph)
            if not self._glyph(code):
                raise Refusal(f"{quoted(text)} has the character {glyph!r}; use {self.allowed()}")
            codes.append(code)
            at += len(glyph)
            if len(codes) > self.length:
                raise Refusal(f"{quoted(text)} has {len(text)} characters; there is room for {self.length}")
        if not self._has_room_for(len(codes)):
            raise Refusal(f"{quoted(text)} has {len(codes)} characters; use {sizes_text(self.lengths)}")
        return codes

    def _has_room_for(self, count: int) -> bool:
        return fits(count, self.lengths) if self.sizes else count <= self.length

    def _raw_bytes(self, text: object) -> bytes:
        if isinstance(text, str) and fits(len(text), self.data_sizes):
            data = text.encode("latin-1", "ignore")
            if len(data) == len(text) and self._bytes(self._cells(data)) == data:
                return data
        size = sizes_text(self.data_sizes, with_steps=True)
        raise Refusal(f"{quoted(text)} is not allowed; raw text has a character for each of its {size} stored bytes")

    def _glyph(self, code: int) -> str:
        """Nothing for a code that is no character."""
        if self.table:
            return self.table.get(code, "")
        return chr(code) if fits(code, self.characters) else ""

    def _code(self, cell: int) -> int:
        return cell & (1 << self.cell.code_bits) - 1

    def _codes(self, data: bytes) -> list[int]:
        cells = self._cells(data)
        return cells if self.cell.code_bits == self.cell.bits else list(map(self._code, cells))

    def _cells(self, data: bytes) -> list[int]:
        width = self.cell.bits
        if width == self.bits:
            return list(self._own_bits(data))
        stream = to_bits(data[::-1] if self.cell.low_first else data, self.bits)
        if self.cell.low_first:
            return [int(stream[end - width : end], 2) for end in range(len(stream), width - 1, -width)]
        cells = [int(stream[at : at + width], 2) for at in range(0, len(stream) - width + 1, width)]
        return cells if self.sizes else cells[: self.length]

    def _bytes(self, cells: list[int]) -> bytes:
        if self.cell.bits == self.bits:
            return bytes(cells)
        order = -1 if self.cell.low_first else 1
        return from_bits("".join(f"{cell:0{self.cell.bits}b}" for cell in cells[::order]), self.bits)[::order]

    @cached_property
    def _codes_by_glyph(self) -> dict[str, int]:
        codes: dict[str, int] = {}
        for code, glyph in self.table.items():
            codes.setdefault(glyph, code)
        return codes

    @cached_property
    def _longest_glyph(self) -> int:
        return max(map(len, self._codes_by_glyph), default=1)
