"""Rows of text: their characters, the place of each, and how they end."""

from dataclasses import replace

from ...common.nodes import Node
from ...runtime.errors import Refusal, quoted
from ...runtime.model.items import Blob, Number, Piece, Text
from ...runtime.model.sizes import Sizes, fits
from ...runtime.model.texts import Cell, CodedText
from .. import scalars
from ..context import Context
from ..rows import Row
from ..scalars import SpecMistakeError
from . import plain_fields, size_sets
from .bit_cursor import MAX_NUMBER_BITS, BitCursor

MAX_TEXT = 4096
MAX_VARYING_TEXT = 1 << 20
_SURROGATES = range(0xD800, 0xE000)


def text(row: Row, cursor: BitCursor, *, in_a_list: bool = False) -> Text:
    lengths = scalars.sizes(row["size"], MAX_NUMBER_BITS if "top_bits" in row else MAX_VARYING_TEXT)
    length = size_sets.fixed(lengths)
    if length is not None and not 0 < length <= MAX_TEXT:
        raise SpecMistakeError(row["size"], f"{length} is outside the limits of 1 to {MAX_TEXT}")
    if "top_bits" in row and cursor.width == 7:
        raise SpecMistakeError(row["top_bits"], "a byte on the wire has no top bit, since it cannot be above 7F")
    if "top_bits" in row and ("character" in row or length is None):
        raise SpecMistakeError(row["top_bits"], "'top_bits' is for a text of one size, with a byte for each character")
    if "parameter" not in row:
        row.refuse(("parameter_step",), "needs a 'parameter' beside it")
    bits = 7 if "top_bits" in row else cursor.width
    cell = _cell(row["character"], bits) if "character" in row else Cell(bits, bits)
    table = _table(row["characters"]) if "characters" in row and isinstance(row["characters"].value, dict) else {}
    terminator = scalars.bounded(row["terminator"], 0, (1 << cell.code_bits) - 1) if "terminator" in row else None
    item = Text(
        name=row.name,
        bits=bits,
        characters=_codes(row, table, cell, terminator),
        pad=_pad(row, table, cell, terminator),
        address=plain_fields.address_of(row),
        address_step=plain_fields.address_step(row) or (1,),
        doc=row.doc,
        evidence=row.evidence,
    )
    if length and not (table or "character" in row or "terminator" in row):
        item = replace(item, start=cursor.take_bytes(length, row.node), size=length)
    else:
        is_padded = terminator is None and (bool(length) or "pad" in row)
        coded = CodedText(
            **vars(item), lengths=lengths, cell=cell, table=table, terminator=terminator, is_padded=is_padded
        )
        item = _placed(row, coded, cursor)
        item = item if in_a_list else _with_bytes_as_read(item)
    return _with_default(row, item)


def top_bits(context: Context, row: Row, of: Text) -> Number:
    pieces = tuple(Piece(byte, 7, 1) for byte in reversed(range(of.start, of.start + of.size)))
    doc = f"Bit n is the top bit of character n of {of.name}."
    values = plain_fields.any_number(context, of.size)
    return Number(name=scalars.name(row["top_bits"]), **plain_fields.placed(pieces), values=values, doc=doc)


def _cell(node: Node, byte_bits: int) -> Cell:
    keys = scalars.mapping(node)
    if "bits" in keys and ("size" in keys or "order" in keys):
        raise SpecMistakeError(node, "give a character 'bits', or a 'size' and an 'order', not both")
    size = scalars.bounded(keys["size"], 1, 4) if "size" in keys else 1
    if size > 1 and "order" not in keys:
        raise SpecMistakeError(keys["size"], "a character of several bytes needs 'order: high_first' or 'low_first'")
    bits = scalars.bounded(keys["bits"], 1, 32) if "bits" in keys else size * byte_bits
    cell = Cell(bits, scalars.bounded(keys["keep"], 1, bits) if "keep" in keys else bits)
    if "numbered_from" in keys and cell.code_bits == bits:
        raise SpecMistakeError(
            keys["numbered_from"], "the numbers go in the bits that 'keep' leaves, and it leaves none"
        )
    first = scalars.bounded(keys["numbered_from"], 0, 1 << 24) if "numbered_from" in keys else None
    return cell._replace(low_first=size > 1 and scalars.text(keys["order"]) == "low_first", numbered_from=first)


def _table(node: Node) -> dict[int, str]:
    table: dict[int, str] = {}
    for entry in scalars.mapping(node).values():
        codes, glyphs = scalars.integers(scalars.key_of(entry)), _glyphs(entry)
        if codes[0] < 0 or len(codes) not in (1, len(glyphs)):
            raise SpecMistakeError(entry, f"there are {len(glyphs)} characters for the codes {codes[0]} to {codes[-1]}")
        for code, glyph in enumerate(glyphs, codes[0]):
            if code in table:
                raise SpecMistakeError(entry, f"the code {code} already reads as {quoted(table[code])}")
            table[code] = glyph
        if len(table) > MAX_TEXT:
            raise SpecMistakeError(entry, f"a table can have at most {MAX_TEXT} characters")
    if not table:
        raise SpecMistakeError(node, "give at least one code and its character")
    return table


def _glyphs(node: Node) -> list[str]:
    """`A..Z` is a run of characters. In a list, one entry can have several, such as a digit with a point."""
    if isinstance(node.value, list):
        glyphs = list(map(scalars.text, node.value))
    elif len(written := scalars.text(node)) == 4 and written[1:3] == ".." and written[0] < written[3]:
        glyphs = list(map(chr, range(ord(written[0]), ord(written[3]) + 1)[: MAX_TEXT + 1]))
    else:
        glyphs = list(written)
    if not glyphs or not all(0 < len(glyph) <= 8 and glyph.isprintable() for glyph in glyphs):
        raise SpecMistakeError(node, 'give printable characters, as in A..Z or "0123"; a space needs quotes')
    return glyphs


def _codes(row: Row, table: dict[int, str], cell: Cell, terminator: int | None) -> Sizes:
    codes: Sizes = (range(0x20, 0x7F),)
    if table:
        codes = (range(min(table), max(table) + 1),)
    elif "characters" in row:
        codes = scalars.sizes(row["characters"], 0xFFFF if cell.code_bits > 8 else 0xFF)
    place = row.keys.get("characters") or row.keys.get("character") or row.node
    if size_sets.largest(codes) >> cell.code_bits:
        highest = (1 << cell.code_bits) - 1
        hint = "" if "characters" in row else "; say with 'characters' what each code reads as"
        raise SpecMistakeError(
            place, f"the characters here have {cell.code_bits} bits, so none can be above {highest:X}{hint}"
        )
    if not table and size_sets.meet(codes, (_SURROGATES,)):
        raise SpecMistakeError(place, "the codes D800 to DFFF are no characters")
    if terminator is not None and (terminator in table if table else fits(terminator, codes)):
        raise SpecMistakeError(row["terminator"], "this is the code of a character; leave it out of 'characters'")
    return codes


def _pad(row: Row, table: dict[int, str], cell: Cell, terminator: int | None) -> int:
    if "pad" in row:
        return scalars.bounded(row["pad"], 0, (1 << cell.code_bits) - 1)
    if terminator is not None:
        return terminator
    space = next((code for code, glyph in table.items() if glyph == " "), None) if table else 0x20
    if space is None or space >> cell.code_bits:
        raise SpecMistakeError(row["characters"], "there is no space here to fill a short text with; give a 'pad'")
    return space


def _placed(row: Row, item: CodedText, cursor: BitCursor) -> CodedText:
    cell, length = item.cell, size_sets.fixed(item.lengths)
    by_bits = "character" in row and "bits" in scalars.mapping(row["character"])
    if cell.numbered_from is not None and (cell.numbered_from + item.length) >> (cell.bits - cell.code_bits):
        raise SpecMistakeError(row["character"], "the numbers do not fit the bits that 'keep' leaves")
    if item.address and (length is None or any(len(glyph) > 1 for glyph in item.table.values())):
        raise SpecMistakeError(row["parameter"], "only a text of one size, with a code for each letter, has addresses")
    if length and by_bits:
        return replace(item, **cursor.take_window(length * cell.bits, row.node))
    if by_bits:
        raise SpecMistakeError(row["size"], "a text whose characters have 'bits' needs one size")
    step = cell.bits // item.bits
    if length:
        return replace(item, start=cursor.take_bytes(length * step, row.node), size=length * step)
    sizes = size_sets.scaled(item.lengths, step, plus=0 if item.terminator is None else step)
    return replace(item, start=cursor.take_bytes(0, row.node), size=0, sizes=sizes)


def _with_bytes_as_read(item: CodedText) -> CodedText:
    glyphs = list(item.table.values())
    reads_alike = len(set(glyphs)) < len(glyphs) or any(len(glyph) > 1 for glyph in glyphs)
    has_spare_bytes = item.terminator is not None or (item.sizes and item.is_padded)
    if not (reads_alike or has_spare_bytes or item.cell.code_bits < item.cell.bits):
        return item
    kept = Blob(
        name=f"{item.name}_as_read",
        size=0,
        sizes=(range(1), *item.data_sizes),
        bits=item.bits,
        reserved=True,
        is_incidental=True,
    )
    return replace(item, as_read=kept)


def _with_default(row: Row, item: Text) -> Text:
    shortest = size_sets.smallest(item.lengths) if isinstance(item, CodedText) and item.sizes else 0
    try:
        written = scalars.text(row["default"]) if "default" in row else item.alphabet[0] * shortest
        default = item.decode(item.encode(written))
        item.encode(default)
    except Refusal as refusal:
        raise SpecMistakeError(row.keys.get("default", row.node), str(refusal)) from None
    return replace(item, default=default)
