"""Records as dicts of JSON types."""

from typing import Any

from .errors import hex_text
from .items import Blob, Field, Number, Text
from .layout import Choice, Layout, Nested, Repeat
from .raw import Raw, RawText


def plain_record(layout: Layout, record: Any) -> dict[str, Any]:
    plain = {}
    for name, item in layout.fields.items():
        value = getattr(record, item.attribute)
        if not (item.hidden and not item.required and _is_default(item, value)):
            plain[name] = value if type(value) is int else _plain_field(item, value)
    return plain


def plain_value(value: object) -> Any:
    if isinstance(value, Raw | RawText):
        return {"raw": value.value}
    return str(value) if isinstance(value, str) else value


def _is_default(item: Field, value: object) -> bool:
    return isinstance(item, Number | Blob) and value == item.default


def _plain_field(item: Field, value: Any) -> Any:
    if isinstance(item, Number | Text):
        return plain_value(value)
    if isinstance(item, Nested):
        return plain_record(item.layout, value)
    if isinstance(item, Repeat):
        return [_plain_field(item.element, element) for element in value]
    if isinstance(item, Choice):
        case = item.case_of(value)
        return {item.key: plain_value(item.tags.show(case.pattern)), **plain_record(case.layout, value)}
    return hex_text(value)
