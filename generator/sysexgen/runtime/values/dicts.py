"""Records as dicts of JSON types."""

from typing import Any, assert_never

from ..classes.registry import attribute_name, case_of
from ..errors import hex_text
from ..model.items import Blob, Number, Text
from ..model.layouts import AnyField, Choice, Layout, Nested, Repeat
from ..model.raw import Raw, RawText


def plain_record(layout: Layout, record: Any) -> dict[str, Any]:
    plain = {}
    for name, item in layout.fields.items():
        value = getattr(record, attribute_name(name))
        if not (item.hidden and is_left_out(item, value)):
            plain[name] = value if type(value) is int else _plain_field(item, value)
    return plain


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
