"""What the shortcuts share: putting a function together, and tables that fill themselves."""

from collections.abc import Callable
from typing import Any, NoReturn

from ..classes.registry import cases_by_class
from ..model.items import Blob, Number
from ..model.layouts import Choice, Layout
from ..model.raw import Raw
from ..model.scales import LazyTable, Values

MISSES = (LookupError, TypeError, ValueError, AttributeError)
"""What shortcuts and generated encoders raise on any value that is not in their tables."""

Shortcut = Callable[..., Any]


def miss(*_: object) -> NoReturn:
    raise LookupError


class Function:
    """Builds a Python function line by line.

    Of a spec, only the names of fields go into its source. `name` passes all else in as an object, so it stays data.
    """

    def __init__(self, parameters: str) -> None:
        self.lines = [f"def shortcut({parameters}):"]
        self._objects: dict[str, Any] = {"miss": miss}

    def name(self, thing: object) -> str:
        self._objects[name := f"_{len(self._objects)}"] = thing
        return name

    def add(self, line: str) -> None:
        self.lines.append(f" {line}")

    def compiled(self) -> Shortcut:
        exec("\n".join(self.lines), self._objects)
        shortcut: Shortcut = self._objects["shortcut"]
        return shortcut


def typed_table(compute: Callable[[Any], Any], values: Values) -> dict[type, LazyTable]:
    """Results by type and value. The type keeps True from passing for 1."""
    types = {bool, int, float, str, Raw, *map(type, values.labels.values())}
    return {kind: LazyTable(compute, remember=kind is not Raw) for kind in types}


def by_class(item: Choice, shortcut_of: Callable[[int, Layout], Shortcut]) -> LazyTable:
    """The shortcut for each class of a variant."""
    return LazyTable(lambda cls: miss() if item.by_length else shortcut_of(*cases_by_class(item)[cls]))


def needs_its_bytes(layout: Layout) -> bool:
    """Whether only encoding tells that a record is legal, whatever its values."""
    return bool(layout.case_key or layout.can_refuse_legal_values)


def incidental_fields(layout: Layout) -> list[Number | Blob]:
    """What these hold, if it is not their default, depends on the bytes of the other fields."""
    blobs = (item for item in layout.fields.values() if isinstance(item, Blob))
    return [*layout.spares, *(item for item in blobs if item.is_incidental)]
