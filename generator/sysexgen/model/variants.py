"""Variants: one class for each case, picked by a selector or by length."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from ..common.nodes import Node
from ..runtime.items import Blob, ByteCount, Constant, Item, Piece, sizes_text
from ..runtime.layout import Case, Layout, Nested
from . import leaves, reading, sizes
from .context import Context, Room
from .device import Group, Labels, Variant
from .names import RECORD_METHODS, camel, member_names, words_of
from .reading import SpecMistakeError
from .values import read_labels

if TYPE_CHECKING:
    from .records import Records


def build_variant(context: Context, records: Records, name: str, room: Room) -> Variant:
    node = context.spec.tables["variants"][name]
    keys, place = reading.mapping(node), reading.key_of(node)
    if any(value.broken for value in keys.values()):
        raise SpecMistakeError(place)
    if ("cases" in keys) == ("by_length" in keys):
        raise SpecMistakeError(place, "a variant has either 'cases' or 'by_length'")
    variant = Variant(
        name=reading.name(place),
        class_name=context.class_names.claim(camel(name), place),
        key=reading.name(keys["key"]) if "key" in keys else "form" if "by_length" in keys else "type",
        doc=reading.prose(keys, "doc"),
        evidence=reading.prose(keys, "evidence", "manual"),
        groups=(),
        labels=None,
        tags={},
        by_length="by_length" in keys,
        unknown=None,
        address_parts=None,
    )
    if variant.by_length:
        variant = _by_length(records, variant, keys["by_length"], room)
    else:
        variant = _by_selector(context, records, variant, keys, room)
    for group in variant.groups:
        if variant.key in group.layout.fields or variant.key in RECORD_METHODS:
            cause = f"{variant.key!r} says which case of {name} this is, so no field or method can have that name"
            raise SpecMistakeError(
                context.nodes[group.layout], f"{cause}; rename the field or give the variant a 'key'"
            )
    return variant


def _by_length(records: Records, variant: Variant, node: Node, room: Room) -> Variant:
    groups: list[Group] = []
    for number, reference in enumerate(reading.entries(node)):
        layout = records.record(reference, Room(room.byte_bits))
        if not layout.items or records.record_bits(layout.name):
            raise SpecMistakeError(reference, f"{layout.name} must have fields that fill whole bytes")
        for earlier, _ in groups:
            if earlier is layout or (sizes.within(layout.sizes, earlier.sizes) and not _can_refuse(earlier)):
                cause = f"{layout.name} cannot be told apart from {earlier.name}, which can have the same length"
                raise SpecMistakeError(reference, cause)
        groups.append(Group(layout, (Case(number, layout),)))
    return replace(variant, groups=tuple(groups), tags=dict(enumerate(group.layout.name for group in groups)))


def _can_refuse(layout: Layout) -> bool:
    return any(
        isinstance(item, Constant | ByteCount) or (isinstance(item, Nested) and _can_refuse(item.layout))
        for item in layout.flat
    )


def _by_selector(context: Context, records: Records, variant: Variant, keys: dict[str, Node], room: Room) -> Variant:
    nodes = reading.entries(keys["cases"])
    groups: list[Group] = []
    tags: dict[int, str | None] = {}
    parts: dict[int, int] = {}
    for node in nodes:
        with reading.reported(context.report):
            case = reading.mapping(node)
            if any(value.broken for value in case.values()):
                raise SpecMistakeError(node)
            own = _case_tags(case["when"], tags)
            tags |= own
            group = _group(context, records, variant, node, own, room)
            if "size" in keys and sizes.fixed(group.layout.sizes) != reading.integer(keys["size"]):
                cause = f"this case takes {sizes_text(group.layout.sizes)} bytes, not {reading.text(keys['size'])}"
                raise SpecMistakeError(case["when"], cause)
            if "address_part" in case:
                parts |= dict.fromkeys(own, reading.bounded(case["address_part"], 0, 1 << 32))
            groups.append(group)
    place = reading.key_of(keys["cases"])
    if len(groups) < len(nodes):
        raise SpecMistakeError(place)
    if parts and len(parts) < len(tags):
        raise SpecMistakeError(place, "if one case has an 'address_part', all need one")
    labels = {number: label for number, label in sorted(tags.items()) if label is not None}
    enum = Labels(
        context.class_names.free(variant.class_name + camel(variant.key), place), member_names(labels.values())
    )
    return replace(
        variant,
        groups=tuple(groups),
        tags=labels,
        labels=enum if labels else None,
        unknown=records.named(
            _unknown(context, variant, groups, room),
            context.class_names.free(f"{variant.class_name}Unknown", replace(place)),
            place,
        ),
        address_parts=parts or None,
    )


def _case_tags(node: Node, taken: dict[int, str | None]) -> dict[int, str | None]:
    if isinstance(node.value, dict):
        tags: dict[int, str | None] = {**read_labels(node)}
    else:
        tags = dict.fromkeys(reading.integer(entry) for entry in reading.entries(node))
    if not tags or len(taken) + len(tags) > 1000:
        raise SpecMistakeError(node, "a case needs a number, and a variant can have up to 1000")
    for number, label in tags.items():
        if not 0 <= number < 1 << 32:
            raise SpecMistakeError(node, f"{number} is outside the limits of 0 to {(1 << 32) - 1}")
        if number in taken or (label is not None and label in taken.values()):
            raise SpecMistakeError(node, f"another case already has {number if number in taken else label!r}")
    return tags


def _group(
    context: Context, records: Records, variant: Variant, node: Node, tags: dict[int, str | None], room: Room
) -> Group:
    case, names = reading.mapping(node), context.class_names
    if len(tags) > 1 and "name" not in case:
        raise SpecMistakeError(node, "a case with several numbers needs a 'name' for the class that they share")
    spec_names = {
        number: f"{variant.name}_{(words_of(label or '') or str(number)).lower()}" for number, label in tags.items()
    }
    name = reading.name(case["name"]) if "name" in case else next(iter(spec_names.values()))
    layout = records.layout(name, case, room, node)
    if not layout.items and room.lead_bits:
        raise SpecMistakeError(node, "this case must describe the rest of the byte that it starts in")
    class_name = names.claim(camel(name), case["name"]) if "name" in case else names.free(camel(name), node)
    layout = records.named(layout, class_name, node)
    if len(tags) == 1:
        return Group(layout, (Case(next(iter(tags)), layout),))
    cases = (
        Case(number, records.named(replace(layout, name=name), names.free(camel(name), replace(node)), node))
        for number, name in spec_names.items()
    )
    return Group(layout, tuple(cases))


def _unknown(context: Context, variant: Variant, groups: list[Group], room: Room) -> Layout:
    options = tuple(dict.fromkeys(option for group in groups for option in group.layout.sizes))
    items: list[Item] = []
    if room.lead_bits:
        piece = Piece(0, 0, room.byte_bits - room.lead_bits)
        items.append(leaves.reserved_bits(context, "first_bits", (piece,)))
    size, start = sizes.fixed(options), len(items)
    if size is None or size > start:
        blob = Blob(name="bytes" if variant.key == "data" else "data", start=start, bits=room.byte_bits)
        items.append(
            replace(blob, sizes=sizes.scaled(options, plus=-start))
            if size is None
            else replace(blob, size=size - start)
        )
    doc = f"The bytes of {variant.name} when the spec has no case for its {variant.key}."
    return Layout(
        name=f"{variant.name}_unknown",
        class_name="",
        sizes=options,
        byte_bits=room.byte_bits,
        doc=doc,
        items=tuple(items),
    )
