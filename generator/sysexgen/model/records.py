"""Builds records and variants when they are first used, for the kind of byte they are used in."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from ..common.nodes import Node
from ..runtime.items import Field, sizes_text
from ..runtime.layout import Choice, Layout, Nested, Repeat
from . import reading, sizes
from .choices import linked
from .context import MAX_NESTING, Context, Room
from .device import Variant
from .names import camel
from .placing import Placer
from .reading import SpecMistakeError
from .sequence import Owner, Sequence
from .unstored import unstored_parameters
from .variants import build_variant

MAX_FIELDS = 500_000

_Definition = TypeVar("_Definition", Layout, Variant)


class Records:
    def __init__(self, context: Context) -> None:
        self.context = context

    def record(self, reference: Node, room: Room) -> Layout:
        self.rows_of(reference)
        return self._once(reference, room, Layout, lambda name: self._build_record(name, room))

    def variant(self, reference: Node, room: Room) -> Variant:
        return self._once(reference, room, Variant, lambda name: build_variant(self.context, self, name, room))

    def rows_of(self, reference: Node) -> list[Node]:
        records = self.context.spec.tables["records"]
        if reading.text(reference) not in records:
            raise self.context.unknown(reference, "record", records)
        keys = self._keys(reading.text(reference))
        if any(node.broken for node in keys.values()):
            raise SpecMistakeError(reference)
        return reading.entries(keys["fields"]) if "fields" in keys else []

    def record_bits(self, name: str) -> int:
        """The stated length in bits of a record that need not fill whole bytes, or 0."""
        keys = self._keys(name)
        return reading.bounded(keys["bits"], 1, 4096) if "bits" in keys else 0

    def layout(self, name: str, keys: dict[str, Node], room: Room, node: Node, owner: Owner | None = None) -> Layout:
        """The layout of the rows in `keys`, checked against the size stated there."""
        context, owner = self.context, owner or Owner()
        sequence = Sequence(context, owner, room)
        rows = reading.entries(keys["fields"]) if "fields" in keys else []
        Placer(self, sequence).add_rows(rows, "" if owner.body else name)
        items, options = sequence.finish(node, whole_bytes="bits" not in keys)
        if not sequence.lost:
            _check_stated_size(keys, sequence, options)
        if owner.broken:
            raise SpecMistakeError(node)
        doc, evidence = reading.prose(keys, "doc"), reading.prose(keys, "evidence", "manual")
        layout = Layout(name=name, class_name="", sizes=options, byte_bits=room.byte_bits, items=items)
        self._weigh(layout, node)
        final = replace(layout, items=linked(context, owner, layout), doc=doc, evidence=evidence)
        return replace(final, unstored=unstored_parameters(context, final, keys))

    def named(self, layout: Layout, class_name: str, node: Node) -> Layout:
        layout = replace(layout, class_name=class_name)
        self._weigh(layout, node)
        self.context.nodes[layout] = node
        return layout

    def _keys(self, name: str) -> dict[str, Node]:
        node = self.context.spec.tables["records"][name]
        return {"fields": node} if isinstance(node.value, list) else reading.mapping(node)

    def _once(
        self, reference: Node, room: Room, kind: type[_Definition], build: Callable[[str], _Definition]
    ) -> _Definition:
        name, context = reading.text(reference), self.context
        if name not in context.built:
            with context.inside(name, reference):
                built = None
                with reading.reported(context.report):
                    built = build(name)
                    context.definitions.append(built)
                context.built[name] = (room, built)
        first_room, definition = context.built[name]
        if not isinstance(definition, kind):
            raise SpecMistakeError(reference)
        if first_room != room:
            raise SpecMistakeError(reference, f"{name} is used {_where(first_room)} elsewhere, and {_where(room)} here")
        return definition

    def _build_record(self, name: str, room: Room) -> Layout:
        key = reading.key_of(self.context.spec.tables["records"][name])
        layout = self.layout(name, self._keys(name), room, key)
        if not layout.items and not layout.unstored:
            raise SpecMistakeError(key, "a record needs at least one row")
        return self.named(layout, self.context.class_names.claim(camel(reading.name(key)), key), key)

    def _weigh(self, layout: Layout, node: Node) -> None:
        weight, height = 1 + len(layout.unstored), 0
        for item in layout.fields.values():
            inner = _layouts_in(item)
            count = sizes.largest(item.counts) if isinstance(item, Repeat) else 1
            weight += count * max(1, sum(self.context.weights[part] for part in inner))
            height = max([height, *(self.context.heights[part] for part in inner)])
        if weight > MAX_FIELDS:
            raise SpecMistakeError(node, f"this holds more than the limit of {MAX_FIELDS} fields in all")
        if height >= MAX_NESTING:
            raise SpecMistakeError(node, f"this is nested deeper than the limit of {MAX_NESTING} levels")
        self.context.weights[layout], self.context.heights[layout] = weight, height + 1


def _layouts_in(item: Field) -> list[Layout]:
    if isinstance(item, Choice):
        return list({id(layout.items): layout for _, layout in item.cases}.values())
    inner = item.element if isinstance(item, Repeat) else item
    return [inner.layout] if isinstance(inner, Nested) else []


def _where(room: Room) -> str:
    place = "in 7-bit bytes on the wire" if room.byte_bits == 7 else "in 8-bit bytes"
    return place + (f" after {room.lead_bits} bits" if room.lead_bits else "")


def _check_stated_size(keys: dict[str, Node], sequence: Sequence, options: tuple[range, ...]) -> None:
    cursor = sequence.cursor
    if "size" in keys and reading.integer(keys["size"]) != sizes.fixed(options):
        raise SpecMistakeError(
            keys["size"], f"the rows take {sizes_text(options)} bytes, not {reading.text(keys['size'])}"
        )
    if "bits" in keys:
        bits = cursor.byte * cursor.width + cursor.lead_bits(keys["bits"])
        if reading.integer(keys["bits"]) != bits or sizes.fixed(options) is None:
            raise SpecMistakeError(keys["bits"], f"the rows take {bits} bits, not {reading.text(keys['bits'])}")
