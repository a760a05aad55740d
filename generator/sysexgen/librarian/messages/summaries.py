"""Messages in a few words."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ...runtime.errors import hex_text
from ...runtime.values.paths import join_path
from ..entries import Entry
from ..packages.interfaces import case_tag, facts_of, field_value, fields_of, interface_of
from .grouping import Unit

if TYPE_CHECKING:
    from ...runtime.interface.facts import FieldFacts

_MOST_ENTRIES_IN_WORDS = 6
_MOST_VALUES_IN_WORDS = 8
_LONGEST_NAME = 4096
"""A longer text is a document, not a name, so only its start is shown."""


def header_of(message: Any) -> dict[str, Any]:
    """The single values that a message holds itself, and the variants that it picks: what it is for."""
    header = {}
    for name, item in fields_of(message).items():
        if item.kind == "variant" and not item.by_length:
            header[item.key] = case_tag(item, getattr(message, item.attribute))
        elif item.kind == "number" and not item.hidden:
            header[name] = getattr(message, item.attribute)
        elif name == facts_of(message).address_field:
            header[name] = hex_text(getattr(message, item.attribute))
    return header


def names_in(record: Any, path: str = "") -> Iterator[tuple[str, str]]:
    """Each text in a record, with the path of the list entry that it is in."""
    for name, item in fields_of(record).items():
        if item.kind == "text":
            text = str(getattr(record, item.attribute))
            yield path[: path.rfind("]") + 1], text if len(text) <= _LONGEST_NAME else f"{text[:60]}..."
        elif item.kind not in ("number", "bytes"):
            yield from _names_below(item, getattr(record, item.attribute), join_path(path, name))


def _names_below(item: FieldFacts, value: Any, path: str) -> Iterator[tuple[str, str]]:
    if item.classes:
        yield from names_in(value, path)
    elif item.element and item.element.kind not in ("number", "text"):
        for index, entry in enumerate(value):
            yield from _names_below(item.element, entry, f"{path}[{index}]")


def summary(entry: Entry) -> str:
    if entry.message is None:
        return f"damaged: {entry.error}" if entry.error else f"{len(entry.data)} bytes; {entry.note}"
    header = [f"{name}={value}" for name, value in header_of(entry.message).items()]
    header += [
        f"{name}={case_tag(item, getattr(entry.message, item.attribute))}"
        for name, item in facts_of(entry.message).fields.items()
        if item.by_length
    ]
    names = [f'"{name}"' for place, name in names_in(entry.message) if not place]
    return " ".join([entry.message.DEVICE, entry.message.NAME, *header, *names])


def unit_summary(unit: Unit) -> str:
    if unit.group is None:
        return summary(unit.entries[0])
    header = [f"{name}={value}" for name, value in unit.group.header.items()]
    names = [f'"{name}"' for place, name in unit_names(unit) if not place]
    return " ".join([unit.entries[0].message.DEVICE, unit.group.name, *header, *names])


def unit_names(unit: Unit) -> Iterator[tuple[str, str]]:
    """As `names_in`. Of a record in a group, only its own name counts if it has one."""
    if unit.group is None:
        yield from () if unit.entries[0].message is None else names_in(unit.entries[0].message)
        return
    for path, record in unit.group.records.items():
        own = [name for name, item in fields_of(record).items() if item.kind == "text"]
        names = [str(field_value(record, name)) for name in own] or [name for _, name in names_in(record)]
        yield from ((path if "[" in path else "", name) for name in names)


def gist(message: Any) -> str:
    """What `summary` leaves out of a short message: the displays of its numbers, and the entries of its lists."""
    words = []
    for name, item in fields_of(message).items():
        value = getattr(message, item.attribute)
        if item.kind == "number" and (display := _display(message, name, value)):
            words.append(display)
        elif item.element and item.element.classes and len(value) <= _MOST_ENTRIES_IN_WORDS:
            entries = [_values_in(entry, item.element) for entry in value]
            words += map(" ".join, entries) if all(len(one) <= _MOST_VALUES_IN_WORDS for one in entries) else ()
    return "; ".join(words)


def _display(record: Any, name: str, value: object) -> str:
    text: str = interface_of(record).value_text(record, name, value)
    return text.partition(" (")[2].removesuffix(")") if isinstance(value, int | float) else ""


def _values_in(record: Any, holder: FieldFacts) -> list[str]:
    fields = {name: item for name, item in fields_of(record).items() if not item.hidden}
    words = (
        [str(case_tag(holder, record))]
        if holder.kind == "variant" and list(fields) != [case_tag(holder, record)]
        else []
    )
    for name, item in fields.items():
        value = getattr(record, item.attribute)
        if isinstance(value, bool):
            if value:
                words.append(name)
        elif item.kind == "number":
            words.append(_display(record, name, value) or interface_of(record).value_text(record, name, value))
        else:
            words += _values_in(value, item) if item.classes else ["..."] * (_MOST_VALUES_IN_WORDS + 1)
    return words
