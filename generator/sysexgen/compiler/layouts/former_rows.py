"""Ties the rows of an earlier spec to the fields that have taken their place."""

import operator
from collections.abc import Mapping
from functools import reduce

from ...common.nodes import Node
from ...runtime.model.items import Blob, Number, Text
from ...runtime.model.layouts import AnyItem, Former, Layout, Nested, Repeat, Run, layouts_in
from ..scalars import SpecMistakeError


def former_in(run: Run, byte_bits: int, item: AnyItem, revision: int, node: Node) -> Former:
    if not _is_plain(item) or isinstance(item, Nested) or (isinstance(item, Repeat) and layouts_in(item)):
        raise SpecMistakeError(
            node, "an earlier row is a number, text, opaque or reserved bytes, or a list, of fixed size"
        )
    assert isinstance(item, Number | Text | Blob | Repeat)
    own = _bits_of(item) & int.from_bytes(bytes([(1 << byte_bits) - 1]) * (item.start + item.size))
    covering = [other for other in run.items if _is_plain(other) and _bits_of(other) & own]
    if own & ~reduce(operator.or_, map(_bits_of, covering), 0):
        cause = "the rows after this must be plain fields in the place of all its bits"
        raise SpecMistakeError(node, f"{cause}: no constant, variant, transport or field that depends on another")
    size = max(other.start + other.size for other in (item, *covering))
    return Former(item, tuple(other.name for other in covering), own.to_bytes(size, "little"), revision)


def check_earlier_names(layout: Layout, nodes: Mapping[object, Node]) -> None:
    """A name can stand for one thing. Only an earlier row can share it, with a field in its place."""
    taken = set(layout.fields)
    named = [(old, item) for item in layout.fields.values() for old in item.was]
    named += [(one.item.name, one.item) for one in layout.formers if one.item.name not in one.covers]
    for name, item in named:
        if name in taken:
            raise SpecMistakeError(nodes[item], f"the earlier name {name!r} already stands for something else here")
        taken.add(name)


def _is_plain(item: AnyItem) -> bool:
    return isinstance(item, Number | Text | Blob | Nested | Repeat) and not (
        item.sizes or item.window or getattr(item, "depends", False) or getattr(item, "as_read", None)
    )


def _bits_of(item: AnyItem) -> int:
    """Bit 8n + b is bit b of byte n of the run."""
    if isinstance(item, Number):
        return sum(piece.mask << 8 * piece.byte for piece in item.all_pieces)
    byte = (1 << item.bits) - 1 if isinstance(item, Text | Blob) else 0xFF
    return int.from_bytes(bytes([byte]) * item.size, "little") << 8 * item.start
