"""The sections that lay out the bytes of a message, a record or a variant."""

from itertools import groupby

from ...model.device import Device, Variant
from ...runtime.errors import either, hex_text
from ...runtime.items import Number, sizes_text
from ...runtime.layout import Layout
from ...runtime.protocol import MessageLayout
from ..wording import message_facts, sentence
from .markdown import escaped, evidence_mark, joined, table
from .page import Section
from .snippets import Snippet
from .tables import Tables, page_of


def message_section(message: MessageLayout, device: Device, tables: Tables, package: str) -> Section:
    facts = escaped(" ".join(message_facts(message, device.layout)))
    blocks = [joined(escaped(message.doc), evidence_mark(message.evidence)), facts, tables.layout(message)]
    if message.failure:
        blocks.append(
            table(
                ("Refusal", "Meaning"),
                [(escaped(label), escaped(text)) for label, text in message.failure.meanings.items()],
            )
        )
    blocks.append(f"```python\n{Snippet(device, message, package).text}\n```")
    for example in device.examples[message.name]:
        origin = "derived from" if example.derived else "printed in"
        blocks.append(joined(f"**Example**, {origin} {escaped(sentence(example.source))}", escaped(example.doc)))
        blocks.append(f"```text\n{hex_text(example.data)}\n```" if len(example.data) <= 40 else "")
        blocks.append(tables.example(message, example))
    return Section(f"## {message.name}", blocks)


def record_sections(layout: Layout, tables: Tables) -> list[Section]:
    sections = [
        Section(
            "",
            [
                _about(layout, f"Class `{layout.class_name}`"),
                tables.layout(layout) if layout.items else "",
            ],
        )
    ]
    for when, items in groupby(layout.unstored, lambda item: item.when):
        heading = "## Parameters without a field"
        if when:
            values = layout.find(Number, when[0]).values
            heading = f"## With {when[0]} {escaped(either(map(values.show, when[1])))}"
        group = list(items)
        sections.append(Section(heading, [escaped(tables.device.group_docs[group[0]]), tables.unstored(group)]))
    return sections


def variant_sections(variant: Variant, device: Device, tables: Tables) -> list[Section]:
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
        and variant.unknown in device.unknown_cases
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
                [_about(layout, f"For {variant.key} {tags}"), tables.layout(layout)],
            )
        )
    return sections


def _about(layout: Layout, classes: str) -> str:
    size = f"{sizes_text(layout.sizes)} bytes" + (" of 7 bits" if layout.byte_bits == 7 else "")
    return joined(
        escaped(sentence(layout.doc)), evidence_mark(layout.evidence), f"{classes}; {size}." if layout.items else ""
    )
