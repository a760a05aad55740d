"""Joins the fields of a layout that refer to each other: selectors and variants, targets and their pickers."""

from collections.abc import Callable
from dataclasses import replace
from itertools import combinations

from ..runtime.errors import near_miss, quoted
from ..runtime.items import Item, Number, Selector
from ..runtime.layout import Choice, Layout, Packed
from ..runtime.parameter_table import Condition, all_targets
from ..runtime.values import Span, Values
from . import leaves, reading
from .context import Context
from .device import ValueType, Variant
from .names import member_names
from .reading import SpecMistakeError
from .rows import Row
from .sequence import Owner
from .values import pattern_of, registered

_SELECTOR_BITS = 32


def choice_of(context: Context, row: Row, variant: Variant) -> Choice:
    """The field for a variant. Its tags get the selector's width when the layout is linked."""
    cases = variant.cases
    if "only" in row:
        everything = _tags(variant, [pattern for pattern, _ in cases], _SELECTOR_BITS)
        kept = [pattern_of(everything, node) for node in reading.entries(row["only"])]
        cases = tuple(case for case in cases if case.pattern in kept)
        if not cases:
            raise SpecMistakeError(row["only"], "name at least one case")
    tags = _tags(variant, [pattern for pattern, _ in cases], _SELECTOR_BITS)
    return Choice(
        name=row.name,
        sizes=tuple(dict.fromkeys(option for _, layout in cases for option in layout.sizes)),
        variant=variant.name,
        key=variant.key,
        tags=registered(context, replace(tags, raw=range(0)), ValueType(variant.name)) if variant.by_length else tags,
        cases=cases,
        by_length=variant.by_length,
        unknown=variant.unknown,
        address=leaves.address_of(row),
        address_parts=variant.address_parts,
        doc=row.doc,
        evidence=row.evidence,
    )


def _tags(variant: Variant, patterns: list[int], bits: int) -> Values:
    return Values(
        bits=bits,
        spans=tuple(Span(pattern, pattern, pattern, 1) for pattern in sorted(patterns) if pattern not in variant.tags),
        labels={pattern: variant.tags[pattern] for pattern in sorted(patterns) if pattern in variant.tags},
    )


def linked(context: Context, owner: Owner, layout: Layout) -> tuple[Item, ...]:
    """The items of a layout, with selectors and pickers tied to what they choose from."""
    replacements: dict[Item, Item] = {}
    for name, selector in layout.selectors.items():
        choice = layout.fields.get(name)
        if not isinstance(choice, Choice) or choice.by_length:
            choices = [name for name, item in layout.fields.items() if isinstance(item, Choice)]
            cause = (
                f"there is no field {quoted(name)} here whose type is a variant with cases{near_miss(name, choices)}"
            )
            raise SpecMistakeError(context.nodes[selector], cause)
        replacements |= _link_selector(context, selector, choice)
    for item in layout.fields.values():
        if isinstance(item, Choice) and not item.by_length and item.name not in layout.selectors:
            raise SpecMistakeError(
                context.nodes[item], f"no row picks this variant; add one with 'selects: {item.name}'"
            )
        if isinstance(item, Number) and item.like and item.like not in owner.pickers:
            raise SpecMistakeError(
                context.nodes[item], f"'like' names a field with 'picks_target: true', and {item.like} has none"
            )
        if isinstance(item, Number) and item.by in owner.pickers:
            raise SpecMistakeError(context.nodes[item], f"{item.by} picks a target, so use 'like' in place of 'by'")
    for name in owner.pickers:
        picker = layout.find(Number, name)
        replacements[picker] = _link_picker(context, layout, picker)
    return _replaced(context, layout.items, lambda item: replacements.get(item, item))


def _replaced(context: Context, items: tuple[Item, ...], change: Callable[[Item], Item]) -> tuple[Item, ...]:
    result = []
    for item in items:
        new = replace(item, items=_replaced(context, item.items, change)) if isinstance(item, Packed) else change(item)
        context.nodes[new] = context.nodes[item]
        result.append(new)
    return tuple(result)


def _link_selector(context: Context, selector: Selector, choice: Choice) -> dict[Item, Item]:
    variant, bits = context.built[choice.variant][1], selector.values.bits
    assert isinstance(variant, Variant)
    if max(choice.layouts) >> bits:
        raise SpecMistakeError(
            context.nodes[selector], f"the case {max(choice.layouts)} does not fit these {bits} bits"
        )
    tags = registered(
        context, replace(choice.tags, bits=bits), ValueType(f"{variant.name}_{variant.key}", variant.labels)
    )
    return {
        selector: replace(selector, values=tags),
        choice: replace(choice, tags=tags, unknown=choice.unknown if tags.can_be_raw else None),
    }


def _link_picker(context: Context, layout: Layout, picker: Number) -> Number:
    targets = all_targets(layout)
    if not 0 < len(targets) <= 1000:
        raise SpecMistakeError(context.nodes[picker], "1 to 1000 fields in this record must have a 'target'")
    followers = [item for item in layout.dependents if item.like == picker.name]
    labels = {}
    for item, _ in targets:
        assert item.target
        code, label = item.target
        if (
            not 0 <= code < 1 << picker.values.bits
            or code in picker.values.labels
            or label in picker.values.labels.values()
        ):
            raise SpecMistakeError(
                context.nodes[item], f"this target does not fit {picker.name} or repeats a label of it"
            )
        for follower in followers:
            if item.values.bits > follower.values.bits:
                raise SpecMistakeError(context.nodes[item], f"this target has more bits than {follower.name}")
        labels[label] = code
    for (one, one_holds), (other, other_holds) in combinations(targets, 2):
        assert one.target
        assert other.target
        alike = one.target.code == other.target.code or one.target.label == other.target.label
        if alike and not exclusive(one_holds, other_holds):
            raise SpecMistakeError(
                context.nodes[other], f"this target has the code or label of the one at {context.nodes[one].place}"
            )
    own = context.value_types[picker.values]
    assert own.labels
    own.labels.members.update(
        member_names([*own.labels.members, *(label for label in labels if label not in own.labels.members)])
    )
    return replace(picker, picks=tuple(labels))


def exclusive(one: tuple[Condition, ...], other: tuple[Condition, ...]) -> bool:
    """Whether two sets of conditions can never hold together."""
    return any(a.place.path == b.place.path and not a.patterns & b.patterns for a in one for b in other)
