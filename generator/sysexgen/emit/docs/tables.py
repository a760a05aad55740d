"""The tables of the reference: the rows of a layout, and annotated examples."""

from collections.abc import Iterator, Sequence

from ...model.device import Device, Example
from ...runtime.errors import either, hex_text
from ...runtime.items import (
    Address,
    Bits,
    Blob,
    ByteCount,
    Checksum,
    Constant,
    Field,
    Item,
    Number,
    Selector,
    Text,
    sizes_text,
)
from ...runtime.layout import Choice, Layout, Nested, Packed, Repeat
from ...runtime.protocol import MessageLayout
from ...runtime.tracing import bytes_text, offsets_text, trace
from ...runtime.transports import MIRRORED
from ...runtime.values import Values
from ..symbols import Symbols
from ..wording import sentence
from .markdown import escaped, evidence_mark, joined, table
from .pictures import bit_grid

_LABELS_INLINE = 4
_ANNOTATED_STEPS = 110


def page_of(name: str) -> str:
    return f"record-{name}.md"


class Tables:
    def __init__(self, device: Device) -> None:
        self.device, self.symbols = device, Symbols(device)
        self.pictures: dict[str, str] = {}
        self.linked_values: dict[str, Values] = {}
        """By anchor on the page of values."""

    def layout(self, layout: Layout) -> str:
        blocks = list(self._blocks(layout, layout.items, layout.byte_bits, None)) or ["It has no bytes."]
        return "\n\n".join(filter(None, blocks))

    def unstored(self, items: Sequence[Number]) -> str:
        rows = [
            (f"`{item.name}`", self.values(item.values), self.address(item.address), self._notes(item))
            for item in items
        ]
        return table(("Parameter", "Values", "Address", "Notes"), rows)

    def address(self, address: Address) -> str:
        """Where several numbers are read, the one that is sent is bold."""
        form = "{:02X}" if self.device.hex_addresses else "{}"
        parts = []
        for part in address:
            *read, sent = [f"by `{part}`"] if isinstance(part, str) else map(form.format, part)
            parts.append("/".join([*read, f"**{sent}**" if read else sent]))
        return (" " if self.device.hex_addresses else ", ").join(parts)

    def values(self, values: Values) -> str:
        value_type = self.device.value_types.get(values)
        if values.switch:
            return "switch"
        listed = len(values.labels) > _LABELS_INLINE or is_piecewise(values)
        parts = (
            []
            if listed
            else [*_span_texts(values), *(f"{escaped(label)} = {stored}" for stored, label in values.labels.items())]
        )
        if value_type and value_type.name and (listed or value_type.doc or value_type.evidence != "manual"):
            anchor = value_type.labels.class_name.lower() if value_type.labels else value_type.name
            widest = self.linked_values.get(anchor, values)
            self.linked_values[anchor] = max(widest, values, key=lambda option: (len(option.labels), len(option.spans)))
            if is_piecewise(values) and values.limits:
                parts = [
                    escaped(f"{values.limits[0]} to {values.with_unit(values.limits[1])}")
                    + f" (stored {values.spans[0].first} to {values.spans[-1].last})"
                ]
            elif listed:
                parts = list(_span_texts(values))
            link = f"[{value_type.name}](values.md#{anchor})"
            parts = [link, *parts] if listed and values.labels else [*parts, link]
        elif listed:
            parts = [escaped(values.allowed())]
        return joined("; ".join(parts), evidence_mark(value_type.evidence) if value_type else "")

    def example(self, message: MessageLayout, example: Example) -> str:
        steps = trace(message, example.data, _ANNOTATED_STEPS + 1)
        rows = [
            (
                offsets_text(step.offsets),
                _code(bytes_text(step.offsets, example.data)),
                _code(step.bits),
                _code(step.path),
                escaped(step.meaning),
            )
            for step in steps[:_ANNOTATED_STEPS]
        ]
        rest = "\n\nThe rest follows in the same way." if len(steps) > len(rows) else ""
        return table(("Offset", "Bytes", "Bits, unpacked", "Field", "Meaning"), rows) + rest

    def _blocks(self, layout: Layout, items: tuple[Item, ...], byte_bits: int, around: Packed | None) -> Iterator[str]:
        rows = [self._row(layout, item) for item in items]
        yield table(("Offset", "Bits", "Field", "Values", "Default", "Address", "Notes"), rows)
        yield self._picture(layout, bit_grid(items, byte_bits), "The bytes that hold several fields")
        if around and around.transport is MIRRORED:
            yield "The same bytes as they are stored, each one mirrored:"
            yield self._picture(layout, bit_grid(items, byte_bits, mirrored=True), "The mirrored bytes")
        for item in items:
            if isinstance(item, Packed):
                yield f"Unpacked, the {_transport_link(item)} bytes are:"
                yield from self._blocks(layout, item.items, 8, item)

    def _picture(self, layout: Layout, svg: str | None, caption: str) -> str:
        if svg is None:
            return ""
        known = next((name for name, other in self.pictures.items() if other == svg), None)
        count = sum(name.startswith(f"bits-{layout.name}-") for name in self.pictures)
        name = known or f"bits-{layout.name}-{count + 1}.svg"
        self.pictures[name] = svg
        return f"![{caption}]({name})"

    def _row(self, layout: Layout, item: Item) -> tuple[str, ...]:
        name = f"`{item.name}`" if item.name and not (isinstance(item, Field) and _is_reserved(item)) else ""
        if isinstance(item, Selector):
            name = f"`{item.name}.{layout.find(Choice, item.name).key}`"
        address = self.address(item.address) if isinstance(item, Field | Selector) else ""
        if address and isinstance(item, Nested | Choice | Repeat | Text):
            step = f", step {', '.join(map(str, item.address_step))}" if isinstance(item, Repeat) else ""
            address = f"from {address}{step}"
        return (
            _offsets(item),
            _bits(item, layout),
            name,
            self._content(layout, item),
            self._default(layout, item),
            address,
            self._notes(item),
        )

    def _notes(self, item: Item) -> str:
        value_type = self.device.value_types.get(item.values) if isinstance(item, Bits) else None
        marked_at_its_values = value_type and value_type.evidence == item.evidence
        target = item.target if isinstance(item, Number) else None
        resets = isinstance(item, Number) and item.resets
        return joined(
            escaped(item.doc if isinstance(item, Constant) else sentence(item.doc)),
            f"Target {escaped(target.label)} = {target.code:02X} hex." if target else "",
            "The device resets the other fields when this changes." if resets else "",
            "" if marked_at_its_values else evidence_mark(item.evidence),
        )

    def _content(self, layout: Layout, item: Item) -> str:
        if isinstance(item, Constant):
            return "constant bits" if item.mask else f"`{hex_text(item.data)}`"
        if isinstance(item, Checksum | ByteCount):
            start, stop = item.over
            span = f"offsets {_offset(start)} to {_offset(-1 if stop is None else stop - 1)}"
            return (
                f"checksum: {item.method.replace('_', ' ')} of {span}, 7 bits"
                if isinstance(item, Checksum)
                else f"byte count of {span}"
            )
        if isinstance(item, Packed):
            return f"{sizes_text(item.all_sizes)} bytes, {_transport_link(item)}"
        if isinstance(item, Selector):
            return f"picks the case of [{item.name}]({page_of(layout.find(Choice, item.name).variant)})"
        assert isinstance(item, Field)
        return "reserved" if _is_reserved(item) else self._field_content(layout, item)

    def _field_content(self, layout: Layout, item: Field) -> str:
        if isinstance(item, Number):
            if item.by:
                shown = layout.find(Number, item.by).values.show
                return "<br>".join(
                    f"{item.by} {escaped(str(shown(pattern)))}: {self.values(values)}"
                    for pattern, values in item.cases.items()
                )
            others = "; or the target code of a field" if item.picks else ""
            return f"as the field that `{item.like}` picks, else " * bool(item.like) + self.values(item.values) + others
        if isinstance(item, Nested):
            return f"[{item.layout.name}]({page_of(item.layout.name)})"
        if isinstance(item, Choice):
            narrowed = len(item.cases) < len(self.device.variants[item.variant].cases)
            return f"[{item.variant}]({page_of(item.variant)})" + (
                f", only {escaped(item.tags.allowed())}" if narrowed else ""
            )
        if isinstance(item, Repeat):
            return f"list of {sizes_text(item.counts)}: {self._field_content(layout, item.element)}"
        assert isinstance(item, Text | Blob)
        return (
            f"text, {item.allowed()}, padded with {item.pad:02X}"
            if isinstance(item, Text)
            else f"opaque, {item.allowed()}"
        )

    def _default(self, layout: Layout, item: Item) -> str:
        if not isinstance(item, Number | Text) or item.required or item.hidden:
            return ""
        if isinstance(item, Text):
            return escaped(item.default)
        values = item.cases[layout.find(Number, item.by).default] if item.by else item.values
        return escaped(str(values.show(item.default)))


def is_piecewise(values: Values) -> bool:
    return len({span.step for span in values.spans}) > 1


def _span_texts(values: Values) -> Iterator[str]:
    for span in values.spans:
        shown = Values(bits=values.bits, spans=(span,), decimals=values.decimals, unit=values.unit).allowed()
        stored = either([span.first]) if span.first == span.last else f"{span.first} to {span.last}"
        plain = not values.decimals and (span.start, span.step) == (span.first, 1)
        yield escaped(shown) + ("" if plain else f" (stored {stored})")


def _is_reserved(item: Field) -> bool:
    return item.reserved if isinstance(item, Blob) else item.hidden


def _transport_link(item: Packed) -> str:
    return f"[{item.transport.name}](index.md#{item.transport.name})"


def _offset(offset: int) -> str:
    return str(offset) if offset >= 0 else "last" if offset == -1 else f"last{offset + 1}"


def _offsets(item: Item) -> str:
    last = -item.rest - 1 if item.sizes else item.start + item.size - 1
    return _offset(item.start) + ("" if last == item.start else f" to {_offset(last)}")


def _bits(item: Item, layout: Layout) -> str:
    if isinstance(item, Constant) and item.mask:
        bits = (
            f"{byte:08b}"[at] if mask >> (7 - at) & 1 else "."
            for byte, mask in zip(item.data, item.mask, strict=True)
            for at in range(8)
        )
        return f"`{''.join(bits)}`"
    if not isinstance(item, Bits):
        return ""
    pieces = item.all_pieces
    if all(piece.shift == 0 and piece.width == pieces[0].width >= 7 for piece in pieces) and not _shares_a_byte(
        item, layout
    ):
        return "" if len(pieces) == 1 else "high first" if pieces[0].byte < pieces[1].byte else "low first"
    ranges = (
        str(piece.shift) if piece.width == 1 else f"{piece.shift + piece.width - 1}-{piece.shift}" for piece in pieces
    )
    return _code(", ".join(dict.fromkeys(ranges) if len(pieces) > 4 else ranges))


def _shares_a_byte(item: Bits, layout: Layout) -> bool:
    return item.values.bits == 7 and (layout.byte_bits == 8 or item not in layout.items)


def _code(text: str) -> str:
    return f"`{text}`" if text else ""
