"""A Python example for each message, from the message's first example in the spec."""

from typing import Any

from ...model.device import Device
from ...runtime.errors import hex_text
from ...runtime.items import Blob, Field, Number, Text
from ...runtime.layout import Choice, Layout, Nested, Repeat
from ...runtime.parameter_table import all_targets
from ...runtime.protocol import FileLayout, MessageLayout
from ...runtime.raw import Raw
from ...runtime.values import Values, parse_number
from ..python import syntax


class Snippet:
    def __init__(self, device: Device, message: MessageLayout, package: str) -> None:
        self._module, self._raw = device.name, set[str]()
        example = next(iter(device.examples[message.name]), None)
        built = syntax.lines(syntax.prefixed("message = ", self._record(message, example.fields if example else {})))
        sender = ', sender="device"' if message.direction == "from_device" else ""
        reader = (
            f"{self._module}.{message.class_name}"
            if isinstance(message, FileLayout) or message.fallback
            else self._module
        )
        lines = [
            f"from {package} import {', '.join([*sorted(self._raw), self._module])}",
            "",
            *built,
            "data = message.encode()",
        ]
        if example and len(example.data) <= 30:
            lines.append(f'assert data == bytes.fromhex("{hex_text(example.data)}")')
        elif example:
            lines.append(f"assert len(data) == {len(example.data)}")
        self.text = "\n".join([*lines, f"assert {reader}.decode(data{sender * (reader == self._module)}) == message"])

    def _record(self, layout: Layout, fields: dict[str, Any], *first: syntax.Code) -> syntax.Code:
        arguments = [
            syntax.prefixed(f"{item.attribute}=", self._value(item, layout, fields.get(name), fields))
            for name, item in layout.fields.items()
            if name in fields or item.required
        ]
        return syntax.call(f"{self._module}.{layout.class_name}", *first, *arguments)

    def _value(self, item: Field, owner: Layout, given: Any, siblings: dict[str, Any]) -> syntax.Code:
        if isinstance(item, Number):
            return self._number(item, owner, given, siblings)
        if isinstance(item, Nested):
            return self._record(item.layout, given or {})
        if isinstance(item, Choice):
            fields = given or {}
            tag = (
                self._shown(item.tags, fields[item.key])
                if item.key in fields
                else item.tags.show(item.cases[0].pattern)
            )
            layout = item.layouts.get(item.tags.store(tag))
            unknown = [] if layout else [f"{item.key_attribute}={self._literal(tag)}"]
            return self._record(layout or item.unknown or owner, fields, *unknown)
        if isinstance(item, Repeat):
            entries = [None] * item.counts[0][0] if given is None else given
            if len(entries) > 2 and all(entry == entries[0] for entry in entries):
                element = self._value(item.element, owner, entries[0], {})
                return syntax.Bracket("[", (element, f"for _ in range({len(entries)})"), "]", commas=False)
            return syntax.Bracket("[", tuple(self._value(item.element, owner, entry, {}) for entry in entries), "]")
        if isinstance(item, Text) and isinstance(given, dict):
            self._raw.add("RawText")
            return f"RawText({syntax.string(given['raw'])})"
        assert isinstance(item, Text | Blob)
        if isinstance(item, Text):
            return syntax.string(item.decode(item.encode(given or item.default)))
        return syntax.bytes_literal(item.default if given is None else bytes.fromhex(given))

    def _number(self, item: Number, owner: Layout, given: Any, siblings: dict[str, Any]) -> str:
        options = [item.values]
        if item.by:
            earlier = owner.find(Number, item.by)
            chosen = (
                earlier.values.store(self._shown(earlier.values, siblings[item.by]))
                if item.by in siblings
                else earlier.default
            )
            options = [item.cases.get(chosen, item.values)]
        elif item.like:
            label = str(siblings.get(item.like, "")).casefold()
            options = [
                field.values
                for field, _ in all_targets(owner)
                if field.target and field.target.label.casefold() == label
            ] or options
        if given is None:
            return self._literal(options[0].show(item.default))
        picked = [label for label in item.picks if label.casefold() == str(given).casefold()]
        return self._literal(picked[0] if picked else self._shown(options[0], given))

    def _shown(self, values: Values, given: Any) -> object:
        shown = Raw(int(parse_number(given["raw"]) or 0)) if isinstance(given, dict) else values.parse(given)
        return values.show(shown.value) if isinstance(shown, Raw) else shown

    def _literal(self, shown: object) -> str:
        self._raw.update(["Raw"] if isinstance(shown, Raw) else [])
        return syntax.string(shown) if isinstance(shown, str) else repr(shown)
