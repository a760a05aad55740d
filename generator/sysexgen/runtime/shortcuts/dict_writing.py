"""Checks a record and turns it into a dict, in one pass."""

from functools import cache, partial
from typing import Any, assert_never

from ..classes.registry import CLASSES, attribute_name
from ..errors import hex_text
from ..model.items import Blob, Number, Text
from ..model.layouts import AnyField, Choice, Layout, Nested, Repeat
from ..model.scales import LazyTable, Values
from ..values.dependent_values import values_in
from ..values.dicts import REVISION, is_left_out, plain_value
from .functions import Function, Shortcut, by_class, incidental_fields, miss, needs_its_bytes, typed_table


@cache
def dict_writer(layout: Layout, first: tuple[str, object] | None = None) -> Shortcut:
    """For a case of a variant, `first` is the key and the tag that the dict starts with."""
    if needs_its_bytes(layout):
        return miss
    function = Function("record")
    function.add(f"if type(record) is not {function.name(CLASSES[layout])}: miss()")
    for item in incidental_fields(layout):
        function.add(f"if record.{attribute_name(item.name)} != {function.name(item.default)}: miss()")
    entries = [f"{first[0]!r}: {function.name(first[1])}"] if first else []
    for name, field in layout.fields.items():
        entries.append(f"{name!r}: {_plain(function, field, f'record.{attribute_name(name)}')}")
    if layout.revision > 1:
        entries.append(f"{REVISION!r}: {layout.revision}")
    function.add(f"plain = {{{', '.join(entries)}}}")
    for name, field in layout.fields.items():
        if isinstance(field, Number | Blob) and is_left_out(field, field.default):
            default = hex_text(field.default) if isinstance(field, Blob) else field.default
            function.add(f"if plain[{name!r}] == {function.name(default)}: del plain[{name!r}]")
    function.add("return plain")
    return function.compiled()


def _plain(function: Function, item: AnyField, value: str) -> str:
    match item:
        case Number() if item.depends:
            return f"{function.name(partial(_plain_dependent, item))}({value}, record)"
        case Number():
            return f"{function.name(_plain_numbers(item.values))}[type({value})][{value}]"
        case Text():
            return f"{function.name(partial(_plain_text, item))}({value})"
        case Blob():
            return f"{function.name(hex_text)}({function.name(item.encode)}({value}))"
        case Nested():
            return f"{function.name(dict_writer(item.layout))}({value})"
        case Choice():
            return f"{function.name(by_class(item, partial(_case_writer, item)))}[type({value})]({value})"
        case Repeat():
            return f"[{_plain(function, item.element, 'entry')} for entry in {function.name(item.elements)}({value})]"
        case _:
            assert_never(item)


def _case_writer(item: Choice, pattern: int, layout: Layout) -> Shortcut:
    return dict_writer(layout, (item.key, plain_value(item.tags.show(pattern))))


@cache
def _plain_numbers(values: Values) -> dict[type, LazyTable]:
    return typed_table(partial(_plain_number, values), values)


def _plain_number(values: Values, value: object) -> Any:
    return plain_value(values.show(values.store(value)))


def _plain_dependent(item: Number, value: object, record: Any) -> Any:
    return _plain_number(values_in(record, item), value)


def _plain_text(item: Text, value: object) -> Any:
    data = item.encode(value)
    return miss() if item.bytes_to_keep(data) else plain_value(item.decode(data))
