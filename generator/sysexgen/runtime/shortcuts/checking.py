"""Finds the values outside the spec in a record that encodes."""

from functools import cache
from typing import Any, assert_never

from ..classes.registry import CLASSES, attribute_name
from ..model.items import Blob, Number, Text
from ..model.layouts import AnyField, Choice, Layout, Nested, Repeat
from ..model.raw import Raw
from ..model.scales import LazyTable, Values
from ..values.earlier_dicts import HistoryBuilder
from .functions import MISSES, Function, Shortcut, by_class, miss, needs_its_bytes, typed_table


class Checker(HistoryBuilder):
    """Tries a quick check of each record, which skips the numbers that are legal. A fault starts the full walk."""

    def __init__(self) -> None:
        super().__init__(raw_too=True)

    def record(self, layout: Layout, source: object, path: str, key: str = "", cls: Any = None) -> Any:
        before = len(self.problems)
        try:
            _checking(layout)(source, f"{path}." if path else "", self._field, self._note_unexpected)
            if not self._has_faults_since(before):
                return source
        except MISSES:
            pass
        self._forget_since(before)
        return super().record(layout, source, path, key, cls)


@cache
def _checking(layout: Layout) -> Shortcut:
    if needs_its_bytes(layout):
        return miss
    function = Function("record, prefix, look, expect")
    function.add(f"if type(record) is not {function.name(CLASSES[layout])}: miss()")
    for spare in layout.spares:
        function.add(f"if record.{attribute_name(spare.name)}: miss()")
    for item in layout.in_building_order:
        _add_field(function, item, f"record.{attribute_name(item.name)}", f"{{prefix}}{item.name}", "")
    for item in layout.with_expectations:
        function.add(f"expect(record, {function.name(item)}, prefix + {item.name!r})")
    return function.compiled()


def _add_field(function: Function, item: AnyField, value: str, path: str, indent: str) -> None:
    """`path` is the inside of an f-string."""
    look = f"look({function.name(item)}, {value}, record, f'{path}')"
    within = f"({value}, f'{path}.', look, expect)"
    match item:
        case Number() if not item.depends:
            function.add(f"{indent}if {function.name(_are_raw(item.values))}[type({value})][{value}]: {look}")
        case Number() | Text() | Blob():
            function.add(indent + look)
        case Nested():
            function.add(indent + function.name(_checking(item.layout)) + within)
        case Choice():
            cases = function.name(by_class(item, lambda _, layout: _checking(layout)))
            function.add(f"{indent}{cases}[type({value})]{within}")
        case Repeat():
            index, entry = f"index{len(indent)}", f"entry{len(indent)}"
            function.add(f"{indent}for {index}, {entry} in enumerate({function.name(item.elements)}({value})):")
            _add_field(function, item.element, entry, f"{path}[{{{index}}}]", indent + " ")
        case _:
            assert_never(item)


@cache
def _are_raw(values: Values) -> dict[type, LazyTable]:
    def is_raw(value: object) -> bool:
        shown = values.show(values.store(value))
        return isinstance(shown, Raw) if shown == value else miss()

    return typed_table(is_raw, values)
