"""Rows with a `count`: lists, and lists of lists."""

import re
from dataclasses import replace

from ...runtime.model.layouts import AnyField, Choice, Element, Repeat
from ...runtime.model.sizes import Sizes
from .. import scalars
from ..context import Surroundings
from ..rows import Row
from ..scalars import SpecMistakeError
from . import plain_fields, size_sets
from .bit_cursor import BitCursor
from .varying_parts import WAYS_TO_END, ends_itself

MAX_COUNT = 65536
_MOST_DIMENSIONS = 4


def repeat(row: Row, element: Element, bits: int, by_bits: bool, cursor: BitCursor) -> Repeat:
    """`bits` is the length of one entry, or 0 if that varies. One that is given `by_bits` can start inside a byte."""
    counts, *inner_counts = _dimensions(row)
    if element.sizes and not (ends_itself(element) and size_sets.smallest(element.sizes)):
        remedy = "each form but the last needs a constant or 'identifies', and " if isinstance(element, Choice) else ""
        cause = f"the end of an entry cannot be told; {remedy}each part that varies needs {WAYS_TO_END}"
        raise SpecMistakeError(row["type"], cause)
    element = replace(element, name="", address=(), doc="", evidence="manual", window=None)
    for inner in reversed(inner_counts):
        element = replace(_list(row, element, bits, inner, by_bits, BitCursor(Surroundings(cursor.width))), window=None)
        bits *= inner[0][0]
    item = _list(row, element, bits, counts, by_bits, cursor)
    address, step = plain_fields.address_of(row), plain_fields.address_step(row)
    if (address or step) and (item.sizes or inner_counts or row.kind in ("text", "variant")):
        raise SpecMistakeError(row["count"], "only a list of numbers or records with one count can have addresses")
    return replace(
        item,
        name=row.name,
        address=address,
        address_step=step or ((1,) if address and row.kind != "record" else ()),
        doc=row.doc,
        evidence=row.evidence,
    )


def titles(row: Row, item: AnyField) -> tuple[str, ...]:
    found = tuple(map(scalars.label, scalars.entries(row["title"]))) if "title" in row else ()
    if (
        "title" in row
        and len(found) != 1
        and not (isinstance(item, Repeat) and size_sets.fixed(item.counts) == len(found))
    ):
        raise SpecMistakeError(row["title"], "give one title, or for a list of one count a title for each entry")
    return found


def _dimensions(row: Row) -> list[Sizes]:
    """`3 x 4` is three lists of four."""
    node = row["count"]
    words = re.split(r"\s+x\s+", node.value) if isinstance(node.value, str) else []
    dimensions = [scalars.sizes(replace(node, value=word) if words else node, MAX_COUNT) for word in words or [""]]
    if len(dimensions) > _MOST_DIMENSIONS or any(size_sets.fixed(inner) is None for inner in dimensions[1:]):
        raise SpecMistakeError(node, f"lists nest up to {_MOST_DIMENSIONS} deep, and only the first count can vary")
    return dimensions


def _list(row: Row, element: Element, bits: int, counts: Sizes, by_bits: bool, cursor: BitCursor) -> Repeat:
    count, width = size_sets.fixed(counts), cursor.width
    if count == 0:
        raise SpecMistakeError(row["count"], "a list has at least one entry")
    item = Repeat(
        element=element, counts=counts, element_bits=bits if bits % width else 0, byte_bits=width if bits % width else 8
    )
    if count and bits and by_bits:
        return replace(item, **cursor.take_window(count * bits, row.node))
    if bits % width:
        raise SpecMistakeError(row["count"], f"a list whose entries have {bits} bits needs one count")
    sizes = size_sets.scaled(counts, bits // width) if bits else size_sets.repeated(element.sizes, counts)
    return replace(item, **cursor.take_part(sizes, row.node))
