"""What a spec says about talking to the device: replies, refusals, handshakes, backups and banks."""

from dataclasses import replace
from itertools import islice
from typing import Any

from ...common.nodes import Node
from ...runtime.model.items import Blob, Number
from ...runtime.model.layouts import AnyField, Choice, Layout, Nested, Repeat
from ...runtime.model.messages import Announcement, Bank, Call, Channel, Failure, FileLayout, MessageLayout
from ...runtime.values.dicts import plain_value
from .. import scalars
from ..context import Context
from ..layouts.ranges_and_labels import pattern_of
from ..scalars import SpecMistakeError
from .frames import MAX_PAUSE_MS

MAX_CALLS = 4096


class Conversations:
    def __init__(self, context: Context, messages: dict[str, MessageLayout]) -> None:
        self._context, self._messages = context, messages

    def message(self, node: Node) -> MessageLayout:
        name, written = scalars.text(node), self._context.spec.tables["messages"]
        if name not in self._messages:
            raise SpecMistakeError(node) if name in written else self._context.unknown(node, "message", written)
        return self._messages[name]

    def number(self, layout: Layout, node: Node) -> Number:
        item = self._field(layout, node)
        if not isinstance(item, Number):
            raise SpecMistakeError(node, f"{item.name} must be a number")
        return item

    def completed(self, message: MessageLayout, keys: dict[str, Node]) -> MessageLayout:
        replies = [self._reply(node) for node in scalars.entries(keys["replies"])] if "replies" in keys else []
        accepts = {}
        for name, node in scalars.mapping(keys["accepts"]).items() if "accepts" in keys else ():
            values = self.number(message, scalars.key_of(node)).values
            accepts[name] = tuple(values.show(pattern_of(values, entry)) for entry in scalars.entries(node))
        return replace(
            message,
            replies=tuple(replies),
            accepts=accepts,
            failure=self._failure(message, keys["failure"]) if "failure" in keys else None,
            announces=self._announcement(message, keys["announces"]) if "announces" in keys else None,
        )

    def with_bank(self, file: FileLayout, node: Node) -> FileLayout:
        keys = scalars.mapping(node)
        entries, into = self._field(file, keys["entries"]), self._field(self.message(keys["message"]), keys["into"])
        element = entries.element if isinstance(entries, Repeat) else None
        if not (isinstance(element, Nested) and isinstance(into, Nested) and element.layout is into.layout):
            raise SpecMistakeError(
                keys["entries"], f"{entries.name} must be a list of the record that {into.name} holds"
            )
        if any(item.required and item is not entries for item in file.fields.values()):
            raise SpecMistakeError(node, f"every field of the file but {entries.name} needs a default")
        blank = scalars.mapping(keys["blank"]) if "blank" in keys else {}
        slots = tuple(self.calls(node, but=into.name))
        self._context.nodes[file.name, "blank"] = keys.get("blank", node)
        return replace(file, bank=Bank(entries.name, into.name, slots, {key: blank[key].plain() for key in blank}))

    def channel(self, node: Node) -> Channel:
        keys = scalars.mapping(node)
        name = scalars.text(keys["field"])
        items = [self.number(layout, keys["field"]) for layout in self._messages.values() if name in layout.fields]
        if not items and len(self._messages) == len(self._context.spec.tables["messages"]):
            known = {field for layout in self._messages.values() for field in layout.fields}
            raise self._context.unknown(keys["field"], "field", known)
        if "broadcast" not in keys or not items:
            return Channel(name)
        return Channel(name, str(items[0].values.show(pattern_of(items[0].values, keys["broadcast"]))))

    def requests(self, node: Node) -> list[Call]:
        calls = self.calls(node)
        if "replies" not in scalars.mapping(self._context.spec.tables["messages"][calls[0].message]):
            raise SpecMistakeError(node, f"{calls[0].message} has no 'replies', so it reads nothing")
        return calls

    def excuse(self, node: Node) -> dict[str, str]:
        """What the refusal of a request of the backup means, by its name, if the backup can do without it."""
        keys = scalars.mapping(node)
        if "if_refused" not in keys:
            return {}
        request = self.message(keys["message"])
        if not any(self._messages[name].failure for name in request.replies):
            raise SpecMistakeError(keys["if_refused"], f"no reply to {request.name} has 'failure', so none refuses it")
        return {request.name: scalars.prose(keys, "if_refused")}

    def calls(self, node: Node, but: str = "") -> list[Call]:
        """One call, or with `each` one for every legal value of a field."""
        keys = scalars.mapping(node)
        layout = self.message(keys["message"])
        given = scalars.mapping(keys["fields"]) if "fields" in keys else {}
        each = self.number(layout, keys["each"]) if "each" in keys else None
        for item in layout.fields.values():
            if item.required and item.name not in given and item is not each and item.name != but:
                raise SpecMistakeError(node, f"{layout.name} needs a value for {item.name}")
        patterns: dict[str, int] = {}
        fields: dict[str, Any] = {}
        items = [self.number(layout, scalars.key_of(value)) for value in given.values()]
        for item in sorted(items, key=lambda item: item.depends):
            values = self._values(layout, item, patterns, node)
            patterns[item.name] = pattern_of(values, given[item.name])
            fields[item.name] = plain_value(values.show(patterns[item.name]))
        if each is None:
            return [Call(layout.name, fields)]
        values = self._values(layout, each, patterns, node)
        every = sorted(islice(values.patterns(), MAX_CALLS + 1))
        if len(every) > MAX_CALLS:
            raise SpecMistakeError(keys["each"], f"{each.name} has more than the limit of {MAX_CALLS} values")
        return [Call(layout.name, {**fields, each.name: plain_value(values.show(pattern))}) for pattern in every]

    def _values(self, layout: Layout, item: Number, patterns: dict[str, int], node: Node) -> Any:
        if item.picks or item.like:
            raise SpecMistakeError(node, f"{item.name} depends on a target, so it cannot be given here")
        return item.cases[patterns.get(item.by, layout.find(Number, item.by).default)] if item.by else item.values

    def _field(self, layout: Layout, node: Node) -> AnyField:
        if scalars.text(node) not in layout.fields:
            raise self._context.unknown(node, f"field of {layout.name} named", layout.fields)
        return layout.fields[scalars.text(node)]

    def _reply(self, node: Node) -> str:
        reply = self.message(node)
        if reply.direction == "to_device":
            raise SpecMistakeError(node, f"{reply.name} only goes to the device, so it cannot be a reply")
        return reply.name

    def _failure(self, message: MessageLayout, node: Node) -> Failure:
        if isinstance(node.value, str):
            return Failure({"": " ".join(node.value.split())})
        keys = scalars.mapping(node)
        item, meanings = self.number(message, keys["field"]), scalars.mapping(keys["meanings"])
        shown = {key: item.values.show(pattern_of(item.values, scalars.key_of(text))) for key, text in meanings.items()}
        return Failure({str(shown[key]): scalars.prose(meanings, key) for key in meanings}, item.name)

    def _announcement(self, message: MessageLayout, node: Node) -> Announcement:
        keys = scalars.mapping(node)
        announced, size = self.message(keys["message"]), self.number(message, keys["size_field"])
        if not _leads_to_bytes(announced, scalars.text(keys["size_of"]).split(".")):
            raise SpecMistakeError(keys["size_of"], f"this path leads to no opaque field of {announced.name}")
        if any(item.required and item is not size for item in message.fields.values()):
            raise SpecMistakeError(node, f"every field of {message.name} but {size.name} needs a default")
        return Announcement(
            message=announced.name,
            accept=self.calls(keys["accept"])[0],
            wait_ms=scalars.bounded(keys["wait_ms"], 0, MAX_PAUSE_MS),
            size_field=size.name,
            size_of=scalars.text(keys["size_of"]),
            plus=scalars.bounded(keys["plus"], 0, scalars.MAX_BYTES) if "plus" in keys else 0,
        )


def _leads_to_bytes(layout: Layout, names: list[str]) -> bool:
    item = layout.fields.get(names[0])
    if len(names) == 1:
        return isinstance(item, Blob)
    inner = item.cases[0].layout if isinstance(item, Choice) else item.layout if isinstance(item, Nested) else None
    return inner is not None and _leads_to_bytes(inner, names[1:])
