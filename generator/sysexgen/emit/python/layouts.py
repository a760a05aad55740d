"""The `_layout` module of a device: its model, written out as constructor calls."""

from dataclasses import MISSING, fields, is_dataclass
from typing import Any

from ...model.device import Labels
from ...runtime.items import Number
from ...runtime.layout import Layout
from ...runtime.transports import Transport
from ...runtime.values import Values
from ..symbols import Symbols
from . import syntax
from .syntax import Bracket, Code

_FIRST = ("name", "class_name", "title", "head", "start", "size", "sizes")
_LAST = ("doc", "evidence", "items", "unstored")


class LayoutModule:
    def __init__(self, symbols: Symbols) -> None:
        self._symbols = symbols
        self._written: dict[int, str] = {}
        self._values: dict[Values, str] = {}
        self.enums: set[str] = set()
        layouts = [self._layout(layout, name) for layout, name in symbols.layouts.items()]
        device = _statement("DEVICE", self._constructed(symbols.device.layout))
        values = [self._values[values] for values in symbols.values if values in self._values]
        self.blocks = ["\n".join(values), *layouts, device] if values else [*layouts, device]

    def _layout(self, layout: Layout, name: str) -> str:
        statement = _statement(name, self._constructed(layout))
        if layout.items:
            self._written.setdefault(id(layout.items), f"{name}.items")
        return statement

    def _constructed(self, thing: Any) -> Code:
        named = thing.values if isinstance(thing, Number) else thing
        value_type = self._symbols.device.value_types.get(named) if isinstance(named, Values) else None
        arguments = []
        for field in sorted(fields(thing), key=lambda field: _rank(field.name)):
            value = getattr(thing, field.name)
            default = field.default if field.default_factory is MISSING else field.default_factory()
            if value != default or (field.name == "start" and thing.name):
                labels = value_type.labels if value_type and field.name in ("labels", "picks") else None
                arguments.append(syntax.prefixed(f"{field.name}=", self._code(value, labels)))
        return syntax.call(f"rt.{type(thing).__name__}", *arguments)

    def _code(self, value: Any, labels: Labels | None = None) -> Code:
        if isinstance(value, str):
            if labels:
                self.enums.add(labels.class_name)
                return f"{labels.class_name}.{labels.members[value]}"
            return syntax.long_string(value)
        if isinstance(value, Layout):
            return self._symbols.layouts[value]
        if isinstance(value, Values):
            if value not in self._values:
                self._values[value] = _statement(self._symbols.values[value], self._constructed(value))
            return self._symbols.values[value]
        if is_dataclass(value):
            return self._constructed(value)
        if isinstance(value, tuple):
            if id(value) in self._written:
                return self._written[id(value)]
            entries = [self._code(entry, labels) for entry in value]
            return (
                syntax.tuple_of(entries)
                if type(value) is tuple
                else syntax.call(f"rt.{type(value).__name__}", *entries)
            )
        if isinstance(value, dict):
            return self._dict(value, labels)
        if isinstance(value, range) and value.step == 1 and not value.start:
            return f"range({value.stop})"
        if isinstance(value, Transport):
            return f"rt.{value.name.upper()}"
        return syntax.bytes_literal(value) if isinstance(value, bytes) else repr(value)

    def _dict(self, value: dict[Any, Any], labels: Labels | None) -> Code:
        if labels and value == dict(enumerate(labels.members)):
            self.enums.add(labels.class_name)
            return f"dict(enumerate({labels.class_name}))"
        keys = [syntax.string(key) if isinstance(key, str) else repr(key) for key in value]
        entries = (
            syntax.prefixed(f"{key}: ", self._code(entry, labels))
            for key, entry in zip(keys, value.values(), strict=True)
        )
        return Bracket("{", tuple(entries), "}")


def _rank(name: str) -> int:
    return _FIRST.index(name) - len(_FIRST) if name in _FIRST else _LAST.index(name) + 1 if name in _LAST else 0


def _statement(name: str, code: Code) -> str:
    return "\n".join(syntax.lines(syntax.prefixed(f"{name} = ", code)))
