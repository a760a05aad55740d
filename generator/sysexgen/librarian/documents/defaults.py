"""Names the fields that took their defaults. Filling in stored data is never silent."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from ...runtime.values.paths import join_path
from ..packages.interfaces import device_of, facts_of, fields_of

_NAMED = 16


def defaults_taken(message: Any, given: dict[str, Any]) -> list[str]:
    """The paths that `given` lacks. A message's own fields count only where it overwrites data, and not its channel."""
    if not hasattr(message, "DEVICE"):
        return list(_missing(message, given, ""))
    channel = device_of(message).channel
    return [
        path
        for path in _missing(message, given, "")
        if path not in facts_of(message).fields
        or (facts_of(message).overwrites and not (channel and path == channel.field))
    ]


def _missing(value: Any, given: Any, path: str) -> Iterator[str]:
    if given is None:
        yield path
    elif isinstance(given, list) and isinstance(value, list):
        for index, (entry, inner) in enumerate(zip(value, given, strict=False)):
            yield from _missing(entry, inner, f"{path}[{index}]")
    elif isinstance(given, dict) and hasattr(value, "to_dict"):
        single, others = _kinds_of_fields(value.__class__)
        for name, item in others if given.keys() >= single else fields_of(value).items():
            inner = given.get(name)
            if inner is None:
                inner = next((given[old] for old in item.was if old in given), None)
            if type(inner) is str or (inner is None and (item.hidden or _is_in_earlier_form(item, given))):
                continue
            here = join_path(path, name)
            if isinstance(inner, dict) and item.key and item.key not in inner and not item.by_length:
                yield f"{here}.{item.key}"
            yield from _missing(getattr(value, item.attribute), inner, here)


@cache
def _kinds_of_fields(cls: type) -> tuple[set[str], list[tuple[str, Any]]]:
    """The names of the single values that a complete dict has, and the fields that hold more fields."""
    fields = fields_of(cls).items()
    holders = {name: item for name, item in fields if item.kind in ("record", "list", "variant")}
    return {name for name, item in fields if name not in holders and not item.hidden}, list(holders.items())


def _is_in_earlier_form(item: Any, given: dict[str, Any]) -> bool:
    """Opaque and reserved bytes of an earlier spec were left out while they held their default."""
    return any(former.name in given or former.hidden for former in item.formers)


def paths_text(paths: Iterable[str]) -> str:
    """Entries of a list that follow each other are named as one range, as in `programs[96..119]`."""
    runs: list[tuple[str, int, int]] = []
    for path in paths:
        found = re.fullmatch(r"(.*)\[(\d+)\]", path)
        name, index = (found[1], int(found[2])) if found else (path, -1)
        if found and runs and runs[-1][::2] == (name, index - 1):
            runs[-1] = (name, runs[-1][1], index)
        else:
            runs.append((name, index, index))
    texts = [name + ("" if low < 0 else f"[{low}]" if low == high else f"[{low}..{high}]") for name, low, high in runs]
    return ", ".join(texts[:_NAMED]) + (f" and {len(texts) - _NAMED} more" if len(texts) > _NAMED else "")
