"""Takes a patch, or a part of one, out of a message and puts it into one."""

import copy
from collections.abc import Mapping
from functools import cache
from typing import Any

from ..classes.registry import CLASSES, attribute_name, value_of
from ..model.items import Number
from ..model.layouts import AnyField, Layout, Nested, Repeat
from ..model.patch_kinds import Carrier
from ..shortcuts.dict_reading import from_fields
from ..values.default_values import with_defaults
from ..values.dicts import REVISION, plain_record
from ..values.paths import Steps, join_path, path_keys, value_at


@cache
def steps_of(path: str) -> Steps:
    return tuple(key if isinstance(key, int) else attribute_name(key) for key in path_keys(path)) if path else ()


def is_carrier(carrier: Carrier, message: Any) -> bool:
    return (
        message is not None
        and carrier.message == message.NAME
        and all(getattr(message, attribute_name(name)) == value for name, value in carrier.fields.items())
        and all(getattr(message, attribute_name(name)) in values for name, values in carrier.among.items())
    )


def held_by(carrier: Carrier, message: Any) -> Any:
    """The record as the message has it, or for a bank their list."""
    if carrier.into:
        return value_at(message, steps_of(carrier.into))
    assert carrier.layout
    return with_defaults(carrier.layout, _values(carrier.layout, message))


def holding(carrier: Carrier, message: Any, held: Any) -> Any:
    """A copy of the message that holds this in place of what it has."""
    if carrier.into:
        return replaced_at(message, steps_of(carrier.into), held)
    message = copy.copy(message)
    for name, value in _values(held._LAYOUT, held).items():
        setattr(message, attribute_name(name), value)
    return message


def new_message(carrier: Carrier, layout: Layout, header: Mapping[str, Any], held: Any) -> Any:
    own = {carrier.into: held} if carrier.into else _values(carrier.layout, held) if carrier.layout else {}
    return with_defaults(layout, {**header, **carrier.fields, **own})


def replaced_at(root: Any, steps: Steps, value: Any) -> Any:
    """A copy that shares all that is not on the way to the new value."""
    if not steps:
        return value
    root, inner = copy.copy(root), replaced_at(value_at(root, steps[:1]), steps[1:], value)
    if isinstance(steps[0], int):
        root[steps[0]] = inner
    else:
        setattr(root, steps[0], inner)
    return root


def converted(record: Any, layout: Layout, lost: list[str]) -> Any:
    """The record with the same values in another layout. Raises `EncodeError` for one that does not fit.

    Reserved bits that are set, and that the other layout lacks, are noted in `lost`.
    """
    if record._LAYOUT is layout:
        return record
    fields = _shared(record._LAYOUT, plain_record(record._LAYOUT, record), layout, "", lost)
    return from_fields(CLASSES[layout], fields, may_be_old=False)[0]


def _values(layout: Layout, record: Any) -> dict[str, Any]:
    return {name: value_of(record, item) for name, item in layout.fields.items()}


def _shared(old: Layout, fields: dict[str, Any], new: Layout, path: str, lost: list[str]) -> dict[str, Any]:
    kept = {}
    for name, value in fields.items():
        if name == REVISION:
            continue
        if name in new.fields and _is_same_place(old.fields[name], new.fields[name]):
            kept[name] = _shared_value(old.fields[name], value, new.fields[name], join_path(path, name), lost)
        else:
            lost.append(join_path(path, name))
    return kept


def _is_same_place(old: AnyField, new: AnyField) -> bool:
    """Reserved bits are named after their offset, which says nothing about other rows."""
    if isinstance(old, Number) and isinstance(new, Number) and old.is_reserved:
        return [piece[1:] for piece in old.all_pieces] == [piece[1:] for piece in new.all_pieces]
    return type(old) is type(new) and (not old.is_reserved or old.size == new.size)


def _shared_value(old: AnyField, value: Any, new: AnyField, path: str, lost: list[str]) -> Any:
    if isinstance(old, Nested) and isinstance(new, Nested):
        return _shared(old.layout, value, new.layout, path, lost)
    if isinstance(old, Repeat) and isinstance(new, Repeat):
        return [_shared_value(old.element, one, new.element, f"{path}[{at}]", lost) for at, one in enumerate(value)]
    return value
