"""Messages in a few words."""

from collections.abc import Iterator
from typing import Any

from .codecs import layout_of
from .entries import Entry


def header_of(message: Any) -> dict[str, Any]:
    """The single values that a message holds itself, and the variants that it picks: what it is for."""
    layout, header = layout_of(message), {}
    for name, item in layout.fields.items():
        value = getattr(message, item.attribute)
        if name in layout.selectors:
            header[getattr(item, "key", name)] = getattr(value, getattr(item, "key_attribute", name))
        elif hasattr(item, "values") and not item.hidden:
            header[name] = value
    return header


def names_in(record: Any, path: str = "") -> Iterator[tuple[str, str]]:
    """Each text in a record, with the path of the list entry that it is in."""
    for name, item in record._LAYOUT.fields.items():
        value, here = getattr(record, item.attribute), f"{path}.{name}".lstrip(".")
        if hasattr(item, "characters"):
            yield path[: path.rfind("]") + 1], str(value)
        elif hasattr(value, "_LAYOUT"):
            yield from names_in(value, here)
        elif isinstance(value, list):
            for index, entry in enumerate(value):
                if hasattr(entry, "_LAYOUT"):
                    yield from names_in(entry, f"{here}[{index}]")


def summary(entry: Entry) -> str:
    if entry.message is None:
        return f"damaged: {entry.error}" if entry.error else f"{len(entry.data)} bytes; {entry.note}"
    header = [f"{name}={value}" for name, value in header_of(entry.message).items()]
    header += [
        f"{name}={getattr(entry.message, item.attribute)._LAYOUT.name}"
        for name, item in layout_of(entry.message).fields.items()
        if getattr(item, "by_length", False)
    ]
    names = [f'"{name}"' for place, name in names_in(entry.message) if not place]
    return " ".join([entry.message.DEVICE, entry.message.NAME, *header, *names])
