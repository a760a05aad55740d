"""Values that depend on other fields of the same record."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from ..classes.registry import attribute_name, case_of, value_of
from ..errors import Refusal
from ..model.items import Number
from ..model.layouts import Choice, Layout, Nested
from ..model.scales import Values

_NO_VALUES = Values(bits=0)


def values_in(record: Any, item: Number) -> Values:
    """The values that a field has while the rest of its record is as it is now."""
    if not item.depends:
        return item.values
    layout: Layout = record._LAYOUT
    if item.picks:
        return picking(item, tuple(_targets(layout, record)))
    earlier = layout.fields[item.by or item.like]
    assert isinstance(earlier, Number)
    try:
        pattern = values_in(record, earlier).store(value_of(record, earlier))
    except Refusal:
        pattern = None
    return following(item, earlier, pattern, _targets(layout, record) if item.like else ())


def following(item: Number, earlier: Number, pattern: int | None, targets: Iterable[Number]) -> Values:
    """The values of a field with `by` or `like` when the field that it follows holds `pattern`."""
    if item.by and pattern is not None and pattern in item.cases:
        return item.cases[pattern]
    if item.like:
        if pattern in earlier.values.labels:
            return item.values
        for target in targets:
            if target.target and target.target.code == pattern:
                return widened(target.values, item.values.bits)
    return widened(_NO_VALUES, item.values.bits)


@cache
def widened(values: Values, bits: int) -> Values:
    return replace(values, bits=bits)


@cache
def picking(item: Number, targets: tuple[Number, ...]) -> Values:
    members = {label: label for label in item.picks}
    labels = {field.target.code: members[field.target.label] for field in targets if field.target}
    return replace(item.values, labels=dict(sorted({**item.values.labels, **labels}.items())))


def _targets(layout: Layout, record: Any) -> Iterator[Number]:
    for item in _with_targets(layout):
        if isinstance(item, Number):
            yield item
        elif isinstance(item, Nested):
            yield from _targets(item.layout, getattr(record, attribute_name(item.name), None))
        else:
            value = getattr(record, attribute_name(item.name), None)
            try:
                case = case_of(item, value)
            except Refusal:
                continue
            yield from _targets(case.layout, value)


@cache
def _with_targets(layout: Layout) -> list[Number | Nested | Choice]:
    fields = layout.fields.values()
    return [item for item in fields if isinstance(item, Nested | Choice) or (isinstance(item, Number) and item.target)]
