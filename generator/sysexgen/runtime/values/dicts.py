"""Records as dicts of JSON types."""

from collections.abc import Callable
from functools import cache
from typing import Any, assert_never

from ..classes.registry import attribute_name, case_of, value_of
from ..errors import hex_text
from ..model.items import Blob, Number, Text
from ..model.layouts import AnyField, Choice, Layout, Nested, Repeat, layouts_in, values_of
from ..model.raw import Raw, RawText
from .dependent_values import values_in

REVISION = "_revision"
"""The key for the revision of a record, which its dict has once something in it has changed its meaning."""


def plain_record(layout: Layout, record: Any) -> dict[str, Any]:
    plain = {}
    for name, item in layout.fields.items():
        value = getattr(record, attribute_name(name))
        if not (item.hidden and is_left_out(item, value)):
            plain[name] = value if type(value) is int else _plain_field(item, value)
    return plain | {REVISION: layout.revision} if layout.revision > 1 else plain


def mark_displays(layout: Layout, record: Any, plain: dict[str, Any], mark: Callable[[Any, str], Any]) -> None:
    """In the dict of a record, replaces each number that has a display by what `mark` makes of the two."""

    def marked(item: AnyField, value: Any, entry: Any) -> Any:
        match item:
            case Number():
                display = values_in(record, item).display(entry)
                return mark(entry, display) if display else entry
            case Repeat():
                return [marked(item.element, *pair) for pair in zip(value, entry, strict=True)]
            case Nested():
                mark_displays(item.layout, value, entry, mark)
            case Choice():
                mark_displays(case_of(item, value).layout, value, entry, mark)
                if display := item.tags.display(entry[item.key]):
                    entry[item.key] = mark(entry[item.key], display)
            case Text() | Blob():
                pass
            case _:
                assert_never(item)
        return entry

    for item in _leading_to_displays(layout):
        plain[item.name] = marked(item, value_of(record, item), plain[item.name])


@cache
def _leading_to_displays(layout: Layout) -> list[AnyField]:
    return [
        item
        for item in layout.fields.values()
        if any(values.displays for values in values_of(item))
        or (isinstance(item, Number) and item.like)
        or any(map(_leading_to_displays, layouts_in(item)))
    ]


def plain_value(value: object) -> Any:
    if isinstance(value, Raw | RawText):
        return {"raw": value.value}
    return str(value) if isinstance(value, str) else value


def is_left_out(item: AnyField, value: object) -> bool:
    """Reserved and opaque bytes are not written down while they hold their default."""
    return item.hidden and not item.required and isinstance(item, Number | Blob) and value == item.default


def _plain_field(item: AnyField, value: Any) -> Any:
    match item:
        case Number() | Text():
            return plain_value(value)
        case Blob():
            return hex_text(value)
        case Nested():
            return plain_record(item.layout, value)
        case Repeat():
            return [_plain_field(item.element, element) for element in value]
        case Choice():
            case = case_of(item, value)
            return {item.key: plain_value(item.tags.show(case.pattern)), **plain_record(case.layout, value)}
        case _:
            assert_never(item)
