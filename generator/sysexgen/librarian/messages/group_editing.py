"""Changes a group of messages by its one set of paths."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common.base_error import SysexgenError
from ..packages.interfaces import as_sysexgen_errors, fields_of
from .by_parameter import Assignments
from .editing import changed, changed_record, full_path

if TYPE_CHECKING:
    from ...runtime.patches.groups import Group


def has_path(group: Group, path: str) -> bool:
    return path in group.header or _place_of(group, path) is not None


def changed_group(group: Group, assignments: Assignments, remarks: list[str]) -> list[Any]:
    """Its messages. Those that do not change are the same objects."""
    by_record: dict[str, Assignments] = {}
    for path, value in assignments:
        if path not in group.header and (place := _place_of(group, path)):
            by_record.setdefault(place[0], []).append((place[1], value))
    records = {}
    for path, own in by_record.items():
        prefix, effects = f"{path}: " if path else "", list[str]()
        try:
            records[path] = changed_record(group.records[path], own, effects)
        except SysexgenError as error:
            raise SysexgenError("\n".join(f"{path}.{line}".lstrip(".") for line in str(error).split("\n"))) from None
        remarks += [prefix + text for text in effects]
    with as_sysexgen_errors(group.messages[0]):
        messages = group.with_records(records)
    header = [(path, value) for path, value in assignments if path in group.header]
    return [
        changed(message, own, remarks) if own else message
        for message in messages
        for own in [[pair for pair in header if pair[0] in fields_of(message)]]
    ]


def _place_of(group: Group, path: str) -> tuple[str, str] | None:
    """The path of a record, and the rest. That of the record can be left out if only one has such a field."""
    first, _, rest = path.partition(".")
    if first in group.records and rest:
        return first, rest
    having = [name for name, record in group.records.items() if full_path(record, path)]
    return (having[0], path) if len(having) == 1 and "[" not in having[0] else None
