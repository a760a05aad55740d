"""Messages in a few words."""

from collections.abc import Iterator
from typing import Any

from ...runtime.values.paths import join_path
from ..entries import Entry
from ..packages.interfaces import case_tag, facts_of, fields_of


def header_of(message: Any) -> dict[str, Any]:
    """The single values that a message holds itself, and the variants that it picks: what it is for."""
    header = {}
    for name, item in fields_of(message).items():
        if item.kind == "variant" and not item.by_length:
            header[item.key] = case_tag(item, getattr(message, item.attribute))
        elif item.kind == "number" and not item.hidden:
            header[name] = getattr(message, item.attribute)
    return header


def names_in(record: Any, path: str = "") -> Iterator[tuple[str, str]]:
    """Each text in a record, with the path of the list entry that it is in."""
    for name, item in fields_of(record).items():
        if item.kind == "text":
            yield path[: path.rfind("]") + 1], str(getattr(record, item.attribute))
        elif item.classes:
            yield from names_in(getattr(record, item.attribute), join_path(path, name))
        elif item.element and item.element.classes:
            for index, entry in enumerate(getattr(record, item.attribute)):
                yield from names_in(entry, f"{join_path(path, name)}[{index}]")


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
