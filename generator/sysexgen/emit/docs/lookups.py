"""The pages that list all the parameters, values and errata of a device."""

from ...model.device import Device
from ...runtime.errors import either
from ...runtime.items import Number, Text
from ...runtime.parameter_table import parameter_table
from ...runtime.values import Span, Values
from ..templates import render
from ..wording import sentence
from .markdown import escaped, evidence_mark, joined, table
from .page import Section
from .pictures import plot
from .tables import Tables, is_piecewise


def parameter_sections(device: Device, tables: Tables) -> list[Section]:
    scheme = device.layout.parameters
    assert scheme
    groups: dict[str, dict[tuple[str, ...], list[str]]] = {}
    for entry in parameter_table(scheme):
        item, path = entry.place.item, entry.place.path
        depends = isinstance(item, Number) and (item.picks or item.like)
        values = (
            "depends on the target"
            if depends
            else "one character"
            if isinstance(item, Text)
            else tables.values(entry.values)
        )
        conditions = [] if depends else [str(condition) for condition in entry.conditions]
        if entry.share is not None and not depends:
            conditions.append(f"the new value is {either(map(entry.values.show, sorted(entry.share)))}")
        row = (
            f"`{path}`",
            tables.address(entry.address),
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


def value_sections(device: Device, tables: Tables) -> list[Section]:
    sections = [Section("", ["The value types that other pages link to, with the stored number of each label."])]
    for anchor, values in sorted(tables.linked_values.items()):
        value_type = device.value_types[values]
        labels = value_type.labels
        numbers = [_span_row(values, span) for span in values.spans]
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
            tables.pictures[f"plot-{anchor}.svg"] = plot(values)
            blocks.append(f"![Shown against stored values of {anchor}](plot-{anchor}.svg)")
        sections.append(
            Section(
                f"## {labels.class_name if labels else anchor}",
                [*blocks, table(("Stored", "Hex", "Label", "Member"), named)],
            )
        )
    return sections


def _span_row(values: Values, span: Span) -> tuple[str, str, str]:
    end = escaped(values.with_unit(values.number(span.end)))
    if span.first == span.last:
        return str(span.last), end, ""
    return f"{span.first} to {span.last}", f"{values.number(span.start)} to {end}", str(values.number(span.step))


def errata_sections(device: Device) -> list[Section]:
    errata = [
        (escaped(where), escaped(problem), joined(escaped(resolution), evidence_mark(evidence)))
        for where, problem, resolution, evidence in device.errata
    ]
    return [
        Section("## Errata", [table(("Where", "The manual", "Resolution"), errata) or "None are known."]),
        Section(
            "## Unknown",
            ["\n".join(f"- {escaped(text)}" for text in device.unknown) or "The spec lists nothing."],
        ),
    ]
