"""Values that depend on other fields of the same record."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from ..classes.registry import attribute_name, case_of, value_of
from ..errors import Refusal, ends_text
from ..model.items import Number
from ..model.layouts import Choice, Layout, Nested
from ..model.raw import Raw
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


def expected_patterns(record: Any, item: Number) -> range | None:
    """Those that go with the case that the record holds now, if the spec says."""
    assert item.expected
    choice = record._LAYOUT.fields[item.expected.by]
    try:
        return item.expected.ranges.get(case_of(choice, value_of(record, choice)).pattern)
    except Refusal:
        return None


def as_expected(record: Any, item: Number, value: object) -> Any:
    """The value if it goes with the record's case, and else the first that does."""
    patterns = expected_patterns(record, item)
    return value if patterns is None or item.values.store(value) in patterns else item.values.show(patterns[0])


def unexpected(record: Any, item: Number) -> str:
    """Why the field's value does not go with the record's case, if it does not."""
    value, patterns = value_of(record, item), expected_patterns(record, item)
    if not patterns or value is None or isinstance(value, Raw) or item.values.store(value) in patterns:
        return ""
    assert item.expected
    choice = record._LAYOUT.fields[item.expected.by]
    case = choice.tags.text(choice.tags.show(case_of(choice, value_of(record, choice)).pattern))
    ends = ends_text(item.values.show(patterns[0]), item.values.show(patterns[-1]))
    return f"{item.values.text(value)} does not go with the {choice.name} {choice.key} {case}, which has {ends}"
