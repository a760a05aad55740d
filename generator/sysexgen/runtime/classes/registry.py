"""Which generated class has which layout, and what fields are called in Python."""

import keyword
from functools import cache
from typing import Any

from ..errors import Refusal, either, quoted
from ..model.items import Item
from ..model.layouts import Case, Choice, Layout

CLASSES: dict[Layout, Any] = {}
"""The generated class of each layout."""

# As attributes, these would hide a name that the body of a generated class needs.
_NEEDED_IN_CLASS = frozenset({"bool", "bytes", "classmethod", "field", "float", "int", "list", "mro", "self", "str"})


@cache
def attribute_name(name: str) -> str:
    return name + "_" if keyword.iskeyword(name) or name in _NEEDED_IN_CLASS else name


def value_of(record: object, item: Item) -> Any:
    return getattr(record, attribute_name(item.name))


def class_name(layout: Layout) -> str:
    return str(CLASSES[layout].__name__)


@cache
def cases_by_class(item: Choice) -> dict[type, Case]:
    return {CLASSES[case.layout]: case for case in item.cases}


def case_of(item: Choice, value: object) -> Case:
    """The case that a value of this field is. Raises `Refusal`."""
    cases = cases_by_class(item)
    for cls in type(value).__mro__:
        if cls in cases:
            return cases[cls]
    if not (item.unknown and isinstance(value, CLASSES[item.unknown])):
        raise Refusal(f"{quoted(value)} is not allowed; use {either(class_name(layout) for _, layout in item.cases)}")
    pattern = item.tags.store(getattr(value, attribute_name(item.key), None))
    if pattern in item.layouts:
        known = f"{item.key} {pattern} is a case that the spec has"
        raise Refusal(f"{known}; use {class_name(item.layouts[pattern])} in place of {class_name(item.unknown)}")
    return Case(pattern, item.unknown)
