"""Changes fields by path, from text that a person typed."""

from collections.abc import Iterable
from typing import Any

from .building import build, default_of, unknown_field
from .errors import EncodeError, Problem, Refusal
from .items import Field
from .layout import CLASSES, Choice, Layout, Nested, Repeat
from .paths import steps
from .plain import plain_record


def edited(layout: Layout, record: Any, assignments: Iterable[tuple[str, str]]) -> Any:
    """A checked copy of `record` with new values, or with None a new record. Raises `EncodeError`."""
    fields = {} if record is None else plain_record(layout, record)
    problems = []
    # A new variant replaces its fields, so it goes before them in whatever order they were typed.
    for path, value in sorted(assignments, key=lambda pair: (pair[0].count("."), not _is_key(layout, pair[0]))):
        try:
            _assign(Nested(layout=layout), fields, steps(path), value)
        except Refusal as refusal:
            problems.append(Problem(path, value, str(refusal)))
    try:
        result = build(layout, fields, typed_by_hand=True)
    except EncodeError as error:
        raise EncodeError(*problems, *error.problems) from None
    if problems:
        raise EncodeError(*problems)
    return result


def _is_key(layout: Layout, path: str) -> bool:
    return path.rpartition(".")[2] in _keys(layout)


def _keys(layout: Layout) -> set[str]:
    keys: set[str] = set()
    for field in layout.fields.values():
        item = field.element if isinstance(field, Repeat) else field
        if isinstance(item, Nested):
            keys |= _keys(item.layout)
        elif isinstance(item, Choice):
            keys = keys.union({item.key}, *(_keys(case.layout) for case in item.cases))
    return keys


def _assign(item: Field, current: Any, path: list[str | int], value: object) -> object:
    """What `item` holds after the assignment. `current` is what it holds now, in plain form, or None."""
    if not path:
        return value.strip("[]").split(",") if isinstance(item, Repeat) and isinstance(value, str) else value
    step, *rest = path
    if isinstance(item, Repeat):
        entries = current if isinstance(current, list) else _plain_default(item)
        if not isinstance(step, int) or step >= len(entries):
            raise Refusal(f"{item.name} is a list; use {item.name}[0] to {item.name}[{len(entries) - 1}]")
        entries[step] = _assign(item.element, entries[step], rest, value)
        return entries
    if not isinstance(item, Nested | Choice):
        raise Refusal(f"{item.name} is one value and has no parts")
    fields = current if isinstance(current, dict) else {}
    if isinstance(item, Choice) and path == [item.key]:
        return _with_tag(item, fields, value)
    layout = item.layout if isinstance(item, Nested) else _case_layout(item, fields.get(item.key))
    if not isinstance(step, str) or step not in layout.fields:
        raise Refusal(unknown_field(layout, step))
    fields[step] = _assign(layout.fields[step], fields.get(step), rest, value)
    return fields


def _plain_default(item: Repeat) -> list[Any]:
    if isinstance(item.element, Nested):
        return [plain_record(item.element.layout, CLASSES[item.element.layout]()) for _ in range(item.counts[0][0])]
    entries: list[Any] = default_of(item)
    return entries


def _case_layout(item: Choice, tag: object) -> Layout:
    if tag is None:
        return item.cases[0].layout
    if isinstance(tag, dict) and item.unknown:
        return item.unknown
    return item.layouts[item.tags.store(item.tags.parse(tag))]


def _with_tag(item: Choice, fields: dict[str, Any], tag: object) -> dict[str, Any]:
    """Variants that share one layout keep their values. Any other starts from its defaults."""
    alike = _case_layout(item, fields.get(item.key)).items is _case_layout(item, tag).items
    return {**(fields if alike else {}), item.key: tag}
