"""devices."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from ..common.text import counted
from ..librarian.codecs import is_file, layout_of, runtime_of
from ..runtime.items import sizes_text
from .console import show, show_table
from .options import load_codecs, names_from_the_call, spec_option


@click.command("devices")
@click.argument("device", required=False)
@click.argument("message", required=False)
@spec_option
def devices_command(device: str | None, message: str | None, specs: tuple[Path, ...]) -> None:
    """List the devices, the messages of one, or the fields of a message.

    \b
    Examples:
      sysexgen devices
      sysexgen devices chd_vs_midi patch_load
    """
    codecs = load_codecs(specs)
    if device is None:
        show_table((known.name, known.title, counted(len(known.messages), "message")) for known in codecs.devices())
        return
    with names_from_the_call():
        known = codecs.device(device)
        classes = [codecs.message_class(device, name) for name in ([message] if message else known.by_name)]
    if message is None:
        show("\n".join(filter(None, [known.title, known.notice])) + "\n")
        show_table(
            (cls.NAME, _way(cls), f"{sizes_text(layout_of(cls).sizes)} bytes", layout_of(cls).doc) for cls in classes
        )
        return
    layout = layout_of(classes[0])
    overwrites = f"; overwrites {layout.overwrites}" if layout.overwrites else ""
    show(
        f"{known.name} {layout.name}: {_way(classes[0])}, {sizes_text(layout.sizes)} bytes{overwrites}\n{layout.doc}\n"
    )
    show_table([("field", "default", "values"), *_field_rows(classes[0], "", "", {})])


def _way(cls: Any) -> str:
    return (
        f"{cls._LAYOUT.extension} file"
        if is_file(cls)
        else layout_of(cls).direction.replace("_", " ").replace("both", "both ways")
    )


def _field_rows(cls: Any, path: str, condition: str, seen: dict[type, str]) -> Iterator[tuple[str, str, str]]:
    describing = runtime_of(cls, "describing")
    for info in describing.describe(cls).values():
        item, here = cls._LAYOUT.fields[info.name], f"{path}.{info.name}".lstrip(".")
        default = (
            "(needed)" if item.required else "" if info.kind not in ("number", "switch", "text") else str(info.default)
        )
        if info.element and info.element.classes:
            yield here, default, f"a list of {sizes_text(item.counts)}, counted from 0{condition}"
            info, here = info.element, f"{here}[n]"
        if info.kind == "variant":
            yield (
                f"{here}.{item.key}",
                default or str(item.tags.show(item.cases[0].pattern)),
                item.tags.allowed() + condition,
            )
            alike: dict[int, list[Any]] = {}
            for case, member in zip(item.cases, info.classes, strict=True):
                alike.setdefault(id(case.layout.items), []).append((member, item.tags.show(case.pattern)))
            for members in alike.values():
                tags = ", ".join(str(tag) for _, tag in members)
                yield from _field_rows(members[0][0], here, f"  [if {item.key} is {tags}]", seen)
        elif info.kind == "record" and info.classes[0] in seen:
            yield here, default, f"as {seen[info.classes[0]]}{condition}"
        elif info.kind == "record":
            seen[info.classes[0]] = here
            yield from _field_rows(info.classes[0], here, condition, seen)
        else:
            yield here, default, describing.allowed_text(item, cls._LAYOUT.fields) + condition
