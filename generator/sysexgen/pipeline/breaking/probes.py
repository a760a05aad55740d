"""Makes fields for the records of an earlier spec, so that each field takes each kind of value that it can have."""

from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import Any, assert_never

from ...runtime.model.items import Blob, Number, Text
from ...runtime.model.layouts import AnyField, Choice, Layout, Nested, Repeat
from ...runtime.model.raw import Raw
from ...runtime.model.scales import Values
from ...runtime.values.default_values import usual_values
from ...runtime.values.dicts import plain_value

_PATTERNS_TRIED_IN_FULL = 16
_LARGE = 2000
"""In a record of more bytes than this, a field takes only a few values, since each try takes long."""

Fields = dict[str, Any]


def needed_fields(layout: Layout) -> Fields:
    """A legal value for each field that has no default."""
    fields: Fields = {}
    for item in layout.in_building_order:
        if item.required:
            fields[item.name] = _values(item, layout, fields)[0]
    return fields


def probes(layout: Layout, item: AnyField) -> Iterator[Fields]:
    """Not all of them need be legal."""
    needed, choices = needed_fields(layout), [Fields()]
    if isinstance(item, Number) and item.by:
        choices = [{item.by: plain_value(layout.find(Number, item.by).values.show(key))} for key in item.cases]
    for chosen in choices:
        values = _values(item, layout, needed | chosen)
        for value in values[:3] if layout.sizes[0][0] > _LARGE else values:
            yield needed | chosen | {item.name: value}


def _values(item: AnyField, layout: Layout, others: Fields) -> list[Any]:
    """The first is legal, and the second differs from the default where it can."""
    match item:
        case Number():
            values = usual_values(layout, item)
            if item.by in others:
                values = item.cases.get(layout.find(Number, item.by).values.store(others[item.by]), values)
            return [plain_value(values.show(pattern)) for pattern in _patterns(values)]
        case Text():
            text = "".join(item.alphabet[-1 - index % len(item.alphabet)] for index in range(item.length))
            return [item.default, text, *item.alphabet, {"raw": "\1" * item.size}]
        case Blob() if item.is_incidental:
            return [item.default]
        case Blob():
            sizes = [
                min(end, option[0] + 300 * option.step) for option in item.all_sizes for end in (option[0], option[-1])
            ]
            return [item.default, *(bytes((index + 1) % (1 << item.bits) for index in range(size)) for size in sizes)]
        case Nested():
            return [{}, _varied(item.layout)]
        case Repeat():
            usual, *unusual = _values(item.element, layout, {})
            counts = [min(end, option[0] + 20) for option in item.counts for end in (option[0], option[-1])]
            lists = [[entry, *[usual] * (max(counts) - 1)] for entry in unusual]
            return [[usual] * counts[0], *lists, *([usual] * count for count in counts)]
        case Choice():
            tagged = [({item.key: plain_value(item.tags.show(pattern))}, case) for pattern, case in item.cases]
            undefined = [{item.key: {"raw": pattern}} for pattern in _raw_patterns(item.tags) if item.unknown]
            return [tagged[0][0], *(tag | _varied(case) for tag, case in tagged), *undefined]
        case _:
            assert_never(item)


@cache
def _varied(layout: Layout) -> Fields:
    """With something in it, so that a record that has moved shows."""
    plain = (item for item in layout.fields.values() if item not in (*layout.dependents, *layout.spares))
    others = {item.by or item.like for item in layout.dependents}
    found = ((item, _values(item, layout, {})) for item in plain if item.name not in others)
    return {item.name: values[1] for item, values in islice(found, 4) if len(values) > 1}


def _patterns(values: Values) -> list[int]:
    """Each label, both ends and the middle of each range, and some that are raw."""
    few = list(islice(values.patterns(), _PATTERNS_TRIED_IN_FULL + 1))
    ends = (stored for span in values.spans for stored in (span.first, span.last, (span.first + span.last) // 2))
    legal = few if len(few) <= _PATTERNS_TRIED_IN_FULL else map(values.pattern, (*ends, *values.labels))
    return list(dict.fromkeys([*legal, *_raw_patterns(values)]))


def _raw_patterns(values: Values) -> list[int]:
    candidates = ((1 << values.bits) - 1, *range(min(1 << values.bits, 256)))
    return [pattern for pattern in candidates if isinstance(values.show(pattern), Raw)][:2]
