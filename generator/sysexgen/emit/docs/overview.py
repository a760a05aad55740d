"""The first page of a device."""

from itertools import groupby

from ...model.device import Device, Variant
from ...runtime.items import sizes_text
from ...runtime.layout import Layout, Packed
from ...runtime.protocol import FileLayout
from ..symbols import all_layouts
from ..templates import render
from ..wording import replies_text, sentence
from .markdown import escaped, table
from .page import Section, page_titles
from .pictures import transport_picture
from .tables import Tables, page_of

_TRANSPORT_TEXTS = {
    "nybbles": "Each data byte goes as two bytes of four bits, the high half first.",
    "nybbles_low_first": "Each data byte goes as two bytes of four bits, the low half first.",
    "seven_in_eight": "Each seven data bytes follow a lead byte with their top bits. The last group is not padded.",
    "mirrored": "The bits of each byte are in reverse order.",
}
_TRANSPORT_TEXTS["seven_in_eight_reversed"] = _TRANSPORT_TEXTS["seven_in_eight"]


def overview_sections(device: Device, tables: Tables, package: str) -> list[Section]:
    layout = device.layout
    rows = [
        (
            f"[{message.name}](messages.md#{message.name})",
            f"{message.extension} file"
            if isinstance(message, FileLayout)
            else message.direction.removesuffix("_device"),
            sizes_text(message.sizes),
            replies_text(message, layout),
            escaped(message.overwrites),
        )
        for message in layout.by_name.values()
    ]
    pages = [f"[{title}]({path})" for path, title in page_titles(device).items() if path != "index.md"]
    parts = [
        (
            f"[{part.name}]({page_of(part.name)})",
            _size_of(part),
            escaped(part.doc),
        )
        for part in sorted(device.definitions, key=lambda part: part.name)
    ]
    requests = [(name, len(list(calls))) for name, calls in groupby(call.message for call in layout.backup)]
    backup = ", then ".join(f"`{name}`" + (f" ({count} times)" if count > 1 else "") for name, count in requests)
    return [
        Section(
            "",
            [
                escaped(device.doc),
                f"Module `{package}.{device.name}`. "
                + (f"Source: {escaped(sentence(device.manual))}" if device.manual else ""),
                " · ".join(pages),
            ],
        ),
        Section(
            "## Messages",
            [
                table(("Message", "Direction", "Bytes", "Replies", "Overwrites"), rows),
                f"A full backup is the replies to {backup}." if backup else "",
                *(f"If `{name}` is refused, {escaped(sentence(text))}" for name, text in layout.if_refused.items()),
            ],
        ),
        Section("## Records", [table(("Record", "Bytes", "About"), parts)]),
        *_transports(device, tables),
        Section("## Reading these pages", [render("docs/legend.md.j2", hex_addresses=device.hex_addresses).strip()]),
    ]


def _size_of(part: Layout | Variant) -> str:
    layouts = [layout for _, layout in part.cases] if isinstance(part, Variant) else [part] * bool(part.items)
    return sizes_text(tuple(option for layout in layouts for option in layout.sizes)) if layouts else ""


def _transports(device: Device, tables: Tables) -> list[Section]:
    used = {
        item.transport.name: item.transport
        for layout in all_layouts(device)
        for item in layout.flat
        if isinstance(item, Packed)
    }
    tables.pictures |= {f"transport-{name}.svg": transport_picture(transport) for name, transport in used.items()}
    return [
        Section(f"## {name}", [_TRANSPORT_TEXTS[name], f"![Where each data bit goes in {name}](transport-{name}.svg)"])
        for name in sorted(used)
    ]
