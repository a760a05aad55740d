"""Variants: one layout for each case, picked by a selector or by length."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Protocol

from ...common.nodes import Node
from ...runtime.model.items import Blob, Piece
from ...runtime.model.layouts import AnyItem, Case, Layout, Remainder, Run, Segment
from ...runtime.model.raw import Raw
from ...runtime.model.scales import EarlierValues, Values
from ...runtime.model.sizes import sizes_text
from .. import scalars
from ..checks.ambiguity import check_form_is_reached
from ..context import Context, Surroundings
from ..device import Group, ValueType, Variant
from ..history import check_can_be_told_apart, earlier_rows, only_earlier_names
from ..scalars import SpecMistakeError
from ..words import words_of
from . import plain_fields, size_sets
from .display_rows import read_displays
from .label_sets import new_label_set
from .links import SELECTOR_BITS, case_tags
from .ranges_and_labels import earlier_values, note_earlier_labels, read_labels, registered


class RecordMaker(Protocol):
    """Records hold variants and variants hold records, so this is all that variants know of `Records`."""

    def record(self, reference: Node, around: Surroundings) -> Layout: ...
    def record_bits(self, name: str) -> int: ...
    def layout(self, name: str, keys: dict[str, Node], around: Surroundings, node: Node) -> Layout: ...
    def register(
        self, layout: Layout, node: Node, *, named_by_the_spec: bool = True, was: Iterable[str] = ()
    ) -> Layout: ...


def build_variant(context: Context, records: RecordMaker, name: str, around: Surroundings) -> Variant:
    node = context.definition("variants", name)
    keys, place = scalars.mapping(node), scalars.key_of(node)
    if any(value.broken for value in keys.values()):
        raise SpecMistakeError(place)
    if ("cases" in keys) == ("by_length" in keys):
        raise SpecMistakeError(place, "a variant has either 'cases' or 'by_length'")
    variant = Variant(
        name=name if name in context.twins else scalars.name(place),
        key=scalars.name(keys["key"]) if "key" in keys else "form" if "by_length" in keys else "type",
        doc=scalars.prose(keys, "doc"),
        evidence=scalars.prose(keys, "evidence", "manual"),
        groups=(),
        labels=None,
        tags={},
        by_length="by_length" in keys,
        unknown=None,
        address_parts=None,
    )
    context.name(("variant", name), name, place, was=context.names_ever(name))
    context.nodes["variant", name] = keys.get("key", place)
    if variant.by_length:
        if misplaced := [keys[key] for key in ("members", "display") if key in keys] + earlier_rows(keys):
            raise SpecMistakeError(misplaced[0], "this is about the numbers and labels of 'cases'")
        variant = _by_length(context, records, variant, keys["by_length"], around)
    else:
        variant = _by_selector(context, records, variant, keys, around)
    for group in variant.groups:
        if variant.key in group.layout.fields:
            cause = f"{variant.key!r} says which case of {name} this is, so no field can have that name"
            raise SpecMistakeError(
                context.nodes[group.layout], f"{cause}; rename the field or give the variant a 'key'"
            )
    return variant


def _by_length(context: Context, records: RecordMaker, variant: Variant, node: Node, around: Surroundings) -> Variant:
    groups: list[Group] = []
    for number, reference in enumerate(scalars.entries(node)):
        layout = records.record(reference, Surroundings(around.byte_bits))
        if not layout.items or records.record_bits(layout.name):
            raise SpecMistakeError(reference, f"{layout.name} must have fields that fill whole bytes")
        check_form_is_reached(layout, (group.layout for group in groups), reference)
        groups.append(Group(layout, (Case(number, layout),)))
    renamed = (Values(bits=SELECTOR_BITS, labels={n: old}) for n, (form, _) in enumerate(groups) for old in form.was)
    return replace(
        variant,
        groups=tuple(groups),
        tags=dict(enumerate(group.layout.written_name for group in groups)),
        earlier_tags=tuple(EarlierValues(registered(context, values, ValueType(""))) for values in renamed),
    )


def _by_selector(
    context: Context, records: RecordMaker, variant: Variant, keys: dict[str, Node], around: Surroundings
) -> Variant:
    nodes = scalars.entries(keys["cases"])
    groups: list[Group] = []
    tags: dict[int, str | None] = {}
    parts: dict[int, int] = {}
    variant = replace(variant, earlier_tags=earlier_values(context, earlier_rows(keys), Values(bits=SELECTOR_BITS)))
    for node in nodes:
        with scalars.reported(context.report):
            case = scalars.mapping(node)
            if any(value.broken for value in case.values()):
                raise SpecMistakeError(node)
            own = _numbers_and_labels(case["when"], tags)
            tags |= own
            group = _group(context, records, variant, node, own, around)
            if "size" in keys and size_sets.fixed(group.layout.sizes) != scalars.integer(keys["size"]):
                cause = f"this case takes {sizes_text(group.layout.sizes)} bytes, not {scalars.text(keys['size'])}"
                raise SpecMistakeError(case["when"], cause)
            if "address_part" in case:
                parts |= dict.fromkeys(own, scalars.bounded(case["address_part"], 0, 1 << 32))
            groups.append(group)
    place = scalars.key_of(keys["cases"])
    if len(groups) < len(nodes):
        raise SpecMistakeError(place)
    if parts and len(parts) < len(tags):
        raise SpecMistakeError(place, "if one case has an 'address_part', all need one")
    labels = {number: label for number, label in sorted(tags.items()) if label is not None}
    enum = new_label_set(context, labels.values(), keys.get("members"))
    names = context.names_ever(variant.name)
    context.name(
        enum, f"{variant.name}_{variant.key}", place, by_the_spec=False, was=(f"{old}_{variant.key}" for old in names)
    )
    today = replace(case_tags(labels, list(tags)), earlier=variant.earlier_tags)
    for node in earlier_rows(keys):
        check_can_be_told_apart(today, earlier_values(context, [node], Values(bits=SELECTOR_BITS))[0], node)
    note_earlier_labels(enum, today)
    unknown, was_unknown = _unknown(context, variant, groups, around), [f"{old}_unknown" for old in names]
    return replace(
        variant,
        groups=tuple(groups),
        tags=labels,
        labels=enum if labels else None,
        unknown=records.register(unknown, place, named_by_the_spec=False, was=was_unknown),
        displays=read_displays(keys["display"], today) if "display" in keys else (),
        address_parts=parts or None,
    )


def _numbers_and_labels(node: Node, taken: dict[int, str | None]) -> dict[int, str | None]:
    if isinstance(node.value, dict):
        tags: dict[int, str | None] = {**read_labels(node)}
    else:
        tags = dict.fromkeys(scalars.integer(entry) for entry in scalars.entries(node))
    if not tags or len(taken) + len(tags) > 1000:
        raise SpecMistakeError(node, "a case needs a number, and a variant can have up to 1000")
    for number, label in tags.items():
        if not 0 <= number < 1 << 32:
            raise SpecMistakeError(node, f"{number} is outside the limits of 0 to {(1 << 32) - 1}")
        if number in taken or (label is not None and label in taken.values()):
            raise SpecMistakeError(node, f"another case already has {number if number in taken else label!r}")
    return tags


def _group(
    context: Context,
    records: RecordMaker,
    variant: Variant,
    node: Node,
    tags: dict[int, str | None],
    around: Surroundings,
) -> Group:
    case = scalars.mapping(node)
    if len(tags) > 1 and "name" not in case:
        raise SpecMistakeError(node, "a case with several numbers needs a 'name' for the class that they share")
    spec_names = {number: _case_name(variant.name, number, label) for number, label in tags.items()}
    name = scalars.name(case["name"]) if "name" in case else next(iter(spec_names.values()))
    if "name" in case and variant.name in context.twins:
        name = context.twin_name(name, around.byte_bits, case["name"])
    elif earlier := only_earlier_names(case):
        context.earlier_names[name] = earlier
    layout = records.layout(name, case, around, node)
    was = {number: _earlier_case_names(context, variant, number, label) for number, label in tags.items()}
    if not layout.items and around.lead_bits:
        raise SpecMistakeError(node, "this case must describe the rest of the byte that it starts in")
    records.register(
        layout,
        case.get("name", node),
        named_by_the_spec="name" in case,
        was=() if "name" in case else was[next(iter(tags))],
    )
    if len(tags) == 1:
        return Group(layout, (Case(next(iter(tags)), layout),))
    cases = (
        Case(
            number, records.register(replace(layout, name=name, was=()), node, named_by_the_spec=False, was=was[number])
        )
        for number, name in spec_names.items()
    )
    return Group(layout, tuple(cases))


def _earlier_case_names(context: Context, variant: Variant, number: int, label: str | None) -> list[str]:
    shown = (earlier.values.show(number) for earlier in variant.earlier_tags)
    tags = [label or number, *(tag for tag in shown if not isinstance(tag, Raw))]
    return [_case_name(name, number, str(tag)) for name in context.names_ever(variant.name) for tag in tags]


def _case_name(variant: str, number: int, label: str | None) -> str:
    return f"{variant}_{(words_of(label or '') or str(number)).lower()}"


def _unknown(context: Context, variant: Variant, groups: list[Group], around: Surroundings) -> Layout:
    options = tuple(dict.fromkeys(option for group in groups for option in group.layout.sizes))
    items: list[AnyItem] = []
    if around.lead_bits:
        piece = Piece(0, 0, around.byte_bits - around.lead_bits)
        items.append(plain_fields.reserved_bits(context, "first_bits", (piece,)))
    size, start = size_sets.fixed(options), len(items)
    blob = Blob(name="bytes" if variant.key == "data" else "data", bits=around.byte_bits)
    segments: tuple[Segment, ...]
    if size is None:
        rest = Remainder(item=replace(blob, size=0, sizes=size_sets.scaled(options, plus=-start)))
        segments = (Run(size=start, items=tuple(items)), rest, Run(size=0, items=()))
    else:
        filling = [replace(blob, start=start, size=size - start)] if size > start else []
        segments = (Run(size=size, items=(*items, *filling)),)
    doc = f"The bytes of {variant.name} when the spec has no case for its {variant.key}."
    return Layout(
        name=f"{variant.name}_unknown",
        sizes=options,
        byte_bits=around.byte_bits,
        doc=doc,
        shares_bytes=bool(around.lead_bits),
        case_key=variant.key,
        segments=segments,
    )
