"""Every path that a message has, with its default and its values in words."""

from collections.abc import Iterator
from typing import assert_never

from ..classes.registry import class_name
from ..model.items import Blob, Number, Text
from ..model.layouts import Choice, Layout, Nested, Repeat, layouts_in
from ..model.sizes import sizes_text
from .default_values import usual_values
from .descriptions import allowed_text
from .paths import join_path


def field_table(layout: Layout) -> Iterator[tuple[str, str, str]]:
    return _rows(layout, "", "", {})


def _rows(layout: Layout, path: str, condition: str, seen: dict[Layout, str]) -> Iterator[tuple[str, str, str]]:
    for item in layout.fields.values():
        here, needed = join_path(path, item.name), "(needed)" if item.required else ""
        while isinstance(item, Repeat) and layouts_in(item):
            yield here, needed, f"a list of {sizes_text(item.counts)}, counted from 0{condition}"
            item, here = item.element, f"{here}[n]"
        match item:
            case Number() | Text() if not item.is_reserved:
                default = usual_values(layout, item).show(item.default) if isinstance(item, Number) else item.default
                yield here, needed or str(default), allowed_text(item, class_name, layout) + condition
            case Number() | Text() | Blob() | Repeat():
                if not item.is_reserved:
                    yield here, needed, allowed_text(item, class_name, layout) + condition
            case Nested() if item.layout in seen:
                yield here, needed, f"as {seen[item.layout]}{condition}"
            case Nested():
                seen[item.layout] = here
                yield from _rows(item.layout, here, condition, seen)
            case Choice():
                first = str(item.tags.show(item.cases[0].pattern))
                yield f"{here}.{item.key}", needed or first, item.tags.allowed() + condition
                for alike in item.alike_cases:
                    tags = ", ".join(str(item.tags.show(pattern)) for pattern, _ in alike)
                    yield from _rows(alike[0].layout, here, f"  [if {item.key} is {tags}]", seen)
            case _:
                assert_never(item)
