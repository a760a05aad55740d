"""Parameters that belong to a record but have no known field in it."""

from dataclasses import replace

from ...common.nodes import Node
from ...runtime.model.items import Number, Piece
from ...runtime.model.layouts import Layout
from .. import scalars
from ..context import Context
from ..rows import read_row
from ..scalars import SpecMistakeError
from . import plain_fields
from .bit_cursor import MAX_NUMBER_BITS
from .ranges_and_labels import pattern_of

_KEYS = {
    "name",
    "type",
    "range",
    "shows",
    "labels",
    "members",
    "display",
    "table",
    "unit",
    "offset",
    "only",
    "negative",
    "bits",
    "parameter",
    "doc",
    "evidence",
}


def unstored_parameters(context: Context, layout: Layout, keys: dict[str, Node]) -> tuple[Number, ...]:
    found: list[Number] = []
    for node in scalars.entries(keys["parameters"]) if "parameters" in keys else ():
        with scalars.reported(context.report):
            group = scalars.mapping(node)
            when, rows = None, [node]
            if "when" in group or "parameters" in group:
                if set(group) - {"doc"} != {"when", "parameters"}:
                    raise SpecMistakeError(node, "a group of parameters has the keys 'when' and 'parameters'")
                when, rows = _condition(context, layout, group["when"]), scalars.entries(group["parameters"])
            for row in rows:
                with scalars.reported(context.report):
                    item = _parameter(context, layout, row, when, found)
                    context.group_docs[item] = scalars.prose(group, "doc") if when else ""
                    context.nodes[item] = row
                    found.append(item)
    for whole in {item.part_of[0] for item in found if item.part_of}:
        parts = [item for item in found if item.part_of and item.part_of[0] == whole]
        if [item.part_of for item in parts].count((whole, 1)) != 1:
            context.report.add(context.nodes[parts[0]], f"exactly one part of {whole} has the 'weight' 1")
    return tuple(found)


def _whole(context: Context, layout: Layout, item: Number, keys: dict[str, Node]) -> tuple[str, int]:
    if "part_of" not in keys:
        raise SpecMistakeError(keys["weight"], "'weight' needs 'part_of' beside it")
    whole = layout.fields.get(scalars.text(keys["part_of"]))
    if not isinstance(whole, Number) or whole.depends or whole.address:
        raise context.unknown(keys["part_of"], "plain number field without a 'parameter' named", layout.fields)
    if any(values.labels or values.decimals or not values.spans for values in (whole.values, item.values)):
        raise SpecMistakeError(keys["part_of"], "a part and its whole are whole numbers without labels")
    return whole.name, scalars.bounded(keys["weight"], 1, 1 << 32) if "weight" in keys else 1


def _condition(context: Context, layout: Layout, node: Node) -> tuple[str, tuple[int, ...]]:
    keys = scalars.mapping(node)
    if len(keys) != 1:
        raise SpecMistakeError(node, "name one field and its values, as in {type: [HALL, ROOM]}")
    [(name, values)] = keys.items()
    item = layout.fields.get(name)
    if not isinstance(item, Number) or item.depends:
        raise context.unknown(scalars.key_of(values), "plain number field", layout.fields)
    return name, tuple(pattern_of(item.values, entry) for entry in scalars.entries(values))


def _parameter(
    context: Context, layout: Layout, node: Node, when: tuple[str, tuple[int, ...]] | None, earlier: list[Number]
) -> Number:
    keys = dict(scalars.mapping(node))
    part: dict[str, Node] = {key: keys.pop(key) for key in ("part_of", "weight") if key in keys}
    row = read_row(context, replace(node, value=keys), layout.name)
    if row.kind not in ("number", "switch"):
        raise SpecMistakeError(node, "a parameter is a number or a switch")
    row.refuse(set(row.own) - _KEYS, "does not apply to a parameter without a field")
    if "parameter" not in row:
        raise SpecMistakeError(node, "the key 'parameter', with the address, is missing")
    bits = scalars.bounded(row["bits"], 1, MAX_NUMBER_BITS) if "bits" in row else 8
    item = replace(plain_fields.number(context, row, (Piece(0, 0, bits),), {}, False), when=when)
    item = replace(item, part_of=_whole(context, layout, item, part) if part else None)
    for other in earlier:
        apart = when and other.when and when[0] == other.when[0] and not set(when[1]) & set(other.when[1])
        if other.name == item.name and not apart:
            raise SpecMistakeError(row["name"], f"there is already a parameter {item.name!r} here")
    if item.name in layout.fields:
        raise SpecMistakeError(row["name"], f"there is already a field {item.name!r} here")
    return item
