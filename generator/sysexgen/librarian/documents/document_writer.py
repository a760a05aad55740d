"""Writes decoded documents."""

import json
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from ...common.meters import counting
from ...runtime.errors import hex_text
from ..entries import Entry
from ..messages.grouping import Unit, units_of
from ..messages.meanings import Meanings
from ..packages.interfaces import interface_of
from .signature import FORMAT
from .yaml_lines import with_comment, yaml_lines


def document_entries(
    entries: Iterable[Entry], mark: Callable[[Any, str], Any] | None, *, grouped: bool
) -> Iterator[dict[str, Any]]:
    def plain(record: Any) -> dict[str, Any]:
        fields: dict[str, Any] = interface_of(record).with_displays(record, mark) if mark else record.to_dict()
        return fields

    meanings = Meanings()
    for unit in counting(units_of(list(entries)) if grouped else [Unit(0, [entry]) for entry in entries], "messages"):
        if unit.group and (own := unit.group.to_dict(plain)):
            note = {"note": unit.group.missing} if unit.group.missing else {}
            yield {"device": unit.entries[0].message.DEVICE, "group": unit.group.name} | own | note
            continue
        for entry in unit.entries:
            remarks = {"note": entry.note or meanings.note(entry.message), "error": entry.error}
            own = {"bytes": hex_text(entry.data)} if entry.message is None else plain(entry.message)
            yield own | {key: text for key, text in remarks.items() if text}


def json_document(entries: Iterable[Entry], *, grouped: bool = True) -> Iterator[str]:
    yield f'{{\n  "format": {FORMAT},\n  "messages": ['
    for index, plain in enumerate(document_entries(entries, None, grouped=grouped)):
        text = json.dumps(plain, indent=2).replace("\x7f", "\\u007f")
        yield ("," if index else "") + "\n    " + text.replace("\n", "\n    ")
    yield "\n  ]\n}\n"


def yaml_document(entries: Iterable[Entry], *, grouped: bool = True) -> Iterator[str]:
    yield f"format: {FORMAT}\nmessages:\n"
    for plain in document_entries(entries, with_comment, grouped=grouped):
        yield "  - " + "\n    ".join(yaml_lines(plain)) + "\n"
