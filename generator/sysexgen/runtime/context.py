"""Values that depend on other fields of the same record."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any

from .errors import Refusal
from .items import Number
from .layout import Choice, Layout, Nested
from .values import Values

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
    pattern = None
    with suppress(Refusal):
        pattern = values_in(record, earlier).store(getattr(record, earlier.attribute))
    return following(item, earlier, pattern, _targets(layout, record))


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
    for item in layout.fields.values():
        if isinstance(item, Number):
            if item.target:
                yield item
        elif isinstance(item, Nested):
            yield from _targets(item.layout, getattr(record, item.attribute, None))
        elif isinstance(item, Choice):
            value = getattr(record, item.attribute, None)
            with suppress(Refusal):
                yield from _targets(item.case_of(value).layout, value)
