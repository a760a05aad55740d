"""Writes decoded documents."""

import json
import os
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import yaml

from ...common.meters import counting
from ...runtime.errors import hex_text
from ..entries import Entry
from ..messages.grouping import Unit, units_of
from ..messages.meanings import Meanings
from ..packages.interfaces import interface_of
from .document_reader import FORMAT

_Dumper = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
_RESOLVER: Any = yaml.resolver.Resolver()
_ON_ONE_LINE = 4
_MAPPINGS = {flow: yaml.MappingStartEvent(None, None, True, flow_style=flow) for flow in (True, False)}
_LISTS = {flow: yaml.SequenceStartEvent(None, None, True, flow_style=flow) for flow in (True, False)}
_MAPPING_END, _LIST_END = yaml.MappingEndEvent(), yaml.SequenceEndEvent()


class _Displayed(NamedTuple):
    """The emitter writes no comments, so a number with a display goes through it with a mark that is replaced later."""

    text: str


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
    # No text in a message can know this mark.
    secret, displays = f"_{os.urandom(8).hex()}_", dict[str, int]()

    def mark(number: float, display: str) -> _Displayed:
        return _Displayed(f"{_scalar(number).value}{secret}{displays.setdefault(display, len(displays))}")

    for plain in document_entries(entries, mark, grouped=grouped):
        events: list[yaml.Event] = [yaml.StreamStartEvent(), yaml.DocumentStartEvent(explicit=False)]
        _add_events(plain, events, on_one_line=False)
        events += [yaml.DocumentEndEvent(explicit=False), yaml.StreamEndEvent()]
        text = yaml.emit(events, Dumper=_Dumper, width=110)
        if texts := list(displays):
            first, *rest = text.split(secret)
            text = first + "".join(
                f"  # {texts[int(index)]}\n{after}" for index, _, after in (part.partition("\n") for part in rest)
            )
        yield "  - " + text.rstrip("\n").replace("\n", "\n    ") + "\n"


def _add_events(value: Any, events: list[yaml.Event], *, on_one_line: bool = True) -> None:
    """PyYAML's own representer would do, but it takes several times as long over a bank."""
    if isinstance(value, dict):
        short = on_one_line and len(value) <= _ON_ONE_LINE and all(map(_is_short, value.values()))
        events.append(_MAPPINGS[short])
        for key, entry in value.items():
            events.append(_scalar(key))
            if type(entry) is int:
                events.append(_scalar(entry))
            else:
                _add_events(entry, events)
        events.append(_MAPPING_END)
    elif isinstance(value, _Displayed):
        events.append(yaml.ScalarEvent(None, None, (True, False), value.text))
    elif isinstance(value, list):
        events.append(_LISTS[all(map(_is_short, value))])
        for entry in value:
            _add_events(entry, events)
        events.append(_LIST_END)
    else:
        events.append(_scalar(value) if _is_short(value) else _scalar.__wrapped__(value))


def _is_short(value: object) -> bool:
    return not isinstance(value, dict | list | _Displayed) and not (isinstance(value, str) and len(value) > 40)


@lru_cache(maxsize=4096, typed=True)
def _scalar(value: str | float) -> yaml.ScalarEvent:
    if not isinstance(value, str):
        text = f"{value:f}".rstrip("0") if "e" in repr(value) and isinstance(value, float) else json.dumps(value)
        return yaml.ScalarEvent(None, None, (True, False), text)
    # Text that another YAML reader would take for a number or a switch gets quotes.
    plain = _RESOLVER.resolve(yaml.ScalarNode, value, (True, False)) == _RESOLVER.DEFAULT_SCALAR_TAG
    return yaml.ScalarEvent(None, None, (plain, True), value, style=None if value.isprintable() else '"')
