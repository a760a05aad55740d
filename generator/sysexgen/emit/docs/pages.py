"""All the files of the reference: Markdown pages, their pictures, and the builder."""

from collections.abc import Sequence
from html import escape
from itertools import groupby
from typing import NamedTuple

from ...common.resources import TEMPLATES
from ...common.text import one_line
from ...model.device import Device, Variant
from ...runtime.errors import either, hex_text
from ...runtime.items import Number, sizes_text
from ...runtime.layout import Layout, Packed
from ...runtime.parameter_table import parameter_table
from ...runtime.protocol import FileLayout, MessageLayout
from ..symbols import all_layouts
from ..templates import MARKER, render
from ..wording import DIRECTIONS, message_facts, replies_text, sentence
from .export import model_json
from .markdown import escaped, evidence_mark, joined, table
from .pictures import plot, transport_picture
from .snippets import Snippet
from .tables import Tables, is_piecewise, page_of

_TRANSPORT_TEXTS = {
    "nybbles": "Each data byte goes as two bytes of four bits, the high half first.",
    "nybbles_low_first": "Each data byte goes as two bytes of four bits, the low half first.",
    "seven_in_eight": "Each seven data bytes follow a lead byte with their top bits. The last group is not padded.",
    "mirrored": "The bits of each byte are in reverse order.",
}
_TRANSPORT_TEXTS["seven_in_eight_reversed"] = _TRANSPORT_TEXTS["seven_in_eight"]


class Section(NamedTuple):
    """A heading, and the blocks of finished Markdown under it."""

    heading: str
    blocks: list[str]


def doc_files(devices: Sequence[Device], package: str, *, for_site: bool = False) -> dict[str, str]:
    """Text by path within the docs folder."""
    rows = [
        (
            f"[{escaped(device.layout.title)}]({device.name}/index.md)",
            f"`{device.name}`",
            escaped(device.doc),
            f"[builder]({device.name}/builder.html)",
        )
        for device in devices
    ]
    files = {"index.md": _page("Devices", [Section("", [table(("Device", "Module", "About", "Try it"), rows)])])}
    for path in sorted((TEMPLATES / "builder").glob("*.[cj]s*")):
        files[f"builder/{path.name}"] = f"/* {MARKER} */\n{path.read_text(encoding='utf-8')}"
    for device in devices:
        files |= {f"{device.name}/{name}": text for name, text in _DevicePages(device, package).files(for_site).items()}
    return files


def page_titles(device: Device) -> dict[str, str]:
    """The pages of a device, but for those of its records."""
    titles = {"index.md": "Overview", "builder.html": "Message builder", "messages.md": "Messages"}
    titles |= {"parameters.md": "Parameters"} if device.layout.parameters else {}
    return titles | {"values.md": "Values", "errata.md": "Errata and unknowns"}


def record_titles(device: Device) -> dict[str, str]:
    return {page_of(name): name for name in sorted(definition.name for definition in device.definitions)}


def _page(title: str, sections: list[Section], notice: str = "") -> str:
    kept = [Section(heading, [block for block in blocks if block]) for heading, blocks in sections]
    return render(
        "docs/page.md.j2", title=title, notice=escaped(notice), sections=[section for section in kept if section.blocks]
    )


def _size_of(part: Layout | Variant) -> str:
    layouts = [layout for _, layout in part.cases] if isinstance(part, Variant) else [part] * bool(part.items)
    return sizes_text(tuple(option for layout in layouts for option in layout.sizes)) if layouts else ""


class _DevicePages:
    def __init__(self, device: Device, package: str) -> None:
        self._device, self._package, self._tables = device, package, Tables(device)
        self._title = escaped(device.layout.title)

    def files(self, for_site: bool) -> dict[str, str]:
        device, title = self._device, self._title
        messages = [self._message(message) for message in device.layout.by_name.values()]
        files = {"messages.md": _page(f"{title}: messages", messages, device.layout.notice)}
        for definition in device.definitions:
            sections = self._variant(definition) if isinstance(definition, Variant) else self._record(definition)
            files[page_of(definition.name)] = _page(f"{title}: {definition.name}", sections)
        if device.layout.parameters:
            files["parameters.md"] = _page(f"{title}: parameters", self._parameters())
        files["values.md"] = _page(f"{title}: values", self._values())
        files["errata.md"] = _page(f"{title}: errata and unknowns", self._errata())
        files["index.md"] = _page(title, self._overview(), device.layout.notice)
        files["builder.html"] = render(
            "docs/builder.html.j2",
            title=escape(one_line(device.layout.title)),
            reference="index.html" if for_site else "index.md",
        )
        files["model.js"] = f"/* {MARKER} */\nconst SYSEX_MODEL = {model_json(device)};\n"
        return files | self._tables.pictures

    def _overview(self) -> list[Section]:
        device, layout = self._device, self._device.layout
        rows = [
            (
                f"[{message.name}](messages.md#{message.name})",
                f"{message.extension} file"
                if isinstance(message, FileLayout)
                else DIRECTIONS[message.direction].replace(" the device", "").replace("to and from", "both"),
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
                    f"Module `{self._package}.{device.name}`. "
                    + (f"Source: {escaped(sentence(device.manual))}" if device.manual else ""),
                    " · ".join(pages),
                ],
            ),
            Section(
                "## Messages",
                [
                    table(("Message", "Direction", "Bytes", "Replies", "Overwrites"), rows),
                    f"A full backup is the replies to {backup}." if backup else "",
                ],
            ),
            Section("## Records", [table(("Record", "Bytes", "About"), parts)]),
            *self._transports(),
            Section(
                "## Reading these pages", [render("docs/legend.md.j2", hex_addresses=device.hex_addresses).strip()]
            ),
        ]

    def _transports(self) -> list[Section]:
        used = {
            item.transport.name: item.transport
            for layout in all_layouts(self._device)
            for item in layout.flat
            if isinstance(item, Packed)
        }
        self._tables.pictures |= {
            f"transport-{name}.svg": transport_picture(transport) for name, transport in used.items()
        }
        return [
            Section(
                f"## {name}", [_TRANSPORT_TEXTS[name], f"![Where each data bit goes in {name}](transport-{name}.svg)"]
            )
            for name in sorted(used)
        ]

    def _message(self, message: MessageLayout) -> Section:
        facts = escaped(" ".join(message_facts(message, self._device.layout)))
        blocks = [joined(escaped(message.doc), evidence_mark(message.evidence)), facts, self._tables.layout(message)]
        if message.failure:
            blocks.append(
                table(
                    ("Refusal", "Meaning"),
                    [(escaped(label), escaped(text)) for label, text in message.failure.meanings.items()],
                )
            )
        blocks.append(f"```python\n{Snippet(self._device, message, self._package).text}\n```")
        for example in self._device.examples[message.name]:
            origin = "derived from" if example.derived else "printed in"
            blocks.append(joined(f"**Example**, {origin} {escaped(sentence(example.source))}", escaped(example.doc)))
            blocks.append(f"```text\n{hex_text(example.data)}\n```" if len(example.data) <= 40 else "")
            blocks.append(self._tables.example(message, example))
        return Section(f"## {message.name}", blocks)

    def _about(self, layout: Layout, classes: str) -> str:
        size = f"{sizes_text(layout.sizes)} bytes" + (" of 7 bits" if layout.byte_bits == 7 else "")
        return joined(
            escaped(sentence(layout.doc)), evidence_mark(layout.evidence), f"{classes}; {size}." if layout.items else ""
        )

    def _record(self, layout: Layout) -> list[Section]:
        sections = [
            Section(
                "",
                [
                    self._about(layout, f"Class `{layout.class_name}`"),
                    self._tables.layout(layout) if layout.items else "",
                ],
            )
        ]
        for when, items in groupby(layout.unstored, lambda item: item.when):
            heading = "## Parameters without a field"
            if when:
                values = layout.find(Number, when[0]).values
                heading = f"## With {when[0]} {escaped(either(map(values.show, when[1])))}"
            group = list(items)
            sections.append(Section(heading, [escaped(group[0].group), self._tables.unstored(group)]))
        return sections

    def _variant(self, variant: Variant) -> list[Section]:
        about = joined(escaped(sentence(variant.doc)), evidence_mark(variant.evidence))
        if variant.by_length:
            rows = [
                (f"[{layout.name}]({page_of(layout.name)})", f"`{layout.class_name}`", sizes_text(layout.sizes))
                for _, layout in variant.cases
            ]
            return [
                Section(
                    "",
                    [
                        about,
                        f"The first that fits the bytes is taken. Documents name it under `{variant.key}`.",
                        table(("Form", "Class", "Bytes"), rows),
                    ],
                )
            ]
        parts = variant.address_parts or {}
        cases = [
            (
                str(pattern),
                escaped(variant.tags.get(pattern, "")),
                f"[{layout.class_name}](#{group.layout.class_name.lower()})",
                str(parts.get(pattern, "")),
            )
            for pattern, layout, group in sorted(
                ((*case, group) for group in variant.groups for case in group.cases), key=lambda row: row[0]
            )
        ]
        unknown = (
            variant.unknown
            and variant.unknown in self._device.unknown_cases
            and f"Any other number is kept with its bytes as `{variant.unknown.class_name}`."
        )
        sections = [
            Section("", [about, table(("Stored", f"`{variant.key}`", "Class", "In addresses"), cases), unknown or ""])
        ]
        for layout, members in variant.groups:
            tags = escaped(either(variant.tags.get(pattern, pattern) for pattern, _ in members))
            sections.append(
                Section(
                    f"## {layout.class_name}",
                    [self._about(layout, f"For {variant.key} {tags}"), self._tables.layout(layout)],
                )
            )
        return sections

    def _parameters(self) -> list[Section]:
        scheme = self._device.layout.parameters
        assert scheme
        groups: dict[str, dict[tuple[str, ...], list[str]]] = {}
        for entry in parameter_table(scheme):
            item, path = entry.place.item, entry.place.path
            depends = isinstance(item, Number) and (item.picks or item.like)
            values = (
                "depends on the target"
                if depends
                else "one character"
                if hasattr(item, "characters")
                else self._tables.values(entry.values)
            )
            conditions = [] if depends else [str(condition) for condition in entry.conditions]
            if entry.share is not None and not depends:
                conditions.append(f"the new value is {either(map(entry.values.show, sorted(entry.share)))}")
            row = (
                f"`{path}`",
                self._tables.address(entry.address),
                values,
                "" if entry.stored else "no field",
            )
            group = groups.setdefault(path.split(".")[0] if "." in path else scheme.records[0].name, {})
            group.setdefault(row, []).append(escaped(" and ".join(conditions)))
        intro = render(
            "docs/parameters.md.j2",
            message=scheme.message.name,
            address=", ".join(f"`{name}`" for name in scheme.address),
        )
        headings = ("Path", "Address", "Values", "Stored", "Only if")
        return [
            Section("", [intro.strip()]),
            *(
                Section(
                    f"## {name}",
                    [table(headings, [(*row, "<br>".join(dict.fromkeys(when))) for row, when in rows.items()])],
                )
                for name, rows in groups.items()
            ),
        ]

    def _values(self) -> list[Section]:
        sections = [Section("", ["The value types that other pages link to, with the stored number of each label."])]
        for anchor, values in sorted(self._tables.linked_values.items()):
            value_type = self._device.value_types[values]
            labels = value_type.labels
            numbers = [
                (
                    f"{span.first} to {span.last}",
                    f"{values.number(span.start)} to {escaped(values.with_unit(values.number(span.end)))}",
                    str(values.number(span.step)),
                )
                for span in values.spans
            ]
            named = [
                (
                    str(stored),
                    f"{values.pattern(stored):02X}",
                    escaped(label),
                    f"`{labels.members[label]}`" if labels else "",
                )
                for stored, label in values.labels.items()
            ]
            blocks = [
                joined(escaped(sentence(value_type.doc)), evidence_mark(value_type.evidence)),
                table(("Stored", "Shown", "Step"), numbers),
            ]
            if is_piecewise(values):
                self._tables.pictures[f"plot-{anchor}.svg"] = plot(values)
                blocks.append(f"![Shown against stored values of {anchor}](plot-{anchor}.svg)")
            sections.append(
                Section(
                    f"## {labels.class_name if labels else anchor}",
                    [*blocks, table(("Stored", "Hex", "Label", "Member"), named)],
                )
            )
        return sections

    def _errata(self) -> list[Section]:
        errata = [
            (escaped(where), escaped(problem), joined(escaped(resolution), evidence_mark(evidence)))
            for where, problem, resolution, evidence in self._device.errata
        ]
        return [
            Section("## Errata", [table(("Where", "The manual", "Resolution"), errata) or "None are known."]),
            Section(
                "## Unknown",
                ["\n".join(f"- {escaped(text)}" for text in self._device.unknown) or "The spec lists nothing."],
            ),
        ]
