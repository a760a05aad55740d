"""All the files of a generated package."""

import re
from collections.abc import Sequence

from ...common.resources import RUNTIME
from ...model.device import Device
from ..symbols import Symbols
from ..templates import MARKER, render
from ..wording import sentence
from . import syntax
from .classes import Classes
from .layouts import LayoutModule
from .references import References

_PARAMETER_FUNCTIONS = ["apply_change", "build_change", "describe_change", "list_changes", "list_parameters"]


def python_files(devices: Sequence[Device]) -> dict[str, str]:
    """Source text by path within the package."""
    files = {"__init__.py": _package(devices), "py.typed": f"# {MARKER}\n"}
    for path in sorted(RUNTIME.glob("*.py")):
        files[f"_runtime/{path.name}"] = f"# {MARKER}\n{path.read_text(encoding='utf-8')}"
    for device in devices:
        files |= {f"{device.name}/{name}": text for name, text in _device_files(device).items()}
    return files


def _package(devices: Sequence[Device]) -> str:
    names = sorted(device.name for device in devices)
    heads = (
        syntax.prefixed(f"{syntax.string(device.name)}: ", syntax.tuple_of(map(syntax.long_string, device.heads)))
        for device in sorted(devices, key=lambda device: device.name)
    )
    return render(
        "python/package.py.j2",
        devices=names,
        device_import=_import(".", names, 1),
        heads="\n".join(syntax.lines(syntax.Bracket("_HEADS: dict[str, tuple[str, ...]] = {", tuple(heads), "}"))),
    )


def _device_files(device: Device) -> dict[str, str]:
    symbols = Symbols(device)
    references = References(symbols)
    classes, layouts = Classes(device, references), LayoutModule(symbols)
    enums = sorted(labels.class_name for labels in device.labels)
    scheme = device.layout.parameters
    exported = [*enums, *classes.aliases, *(view.name for view in classes.views)]
    functions = ["decode", *(_PARAMETER_FUNCTIONS if scheme else [])]
    roots = [root.class_name for root in scheme.records if root.items] if scheme else []
    files = {
        "__init__.py": render(
            "python/device.py.j2",
            docstring=syntax.docstring([sentence(device.layout.title), device.layout.notice, device.doc], 0),
            imports=_device_imports(classes.imports, enums),
            exported=_list("__all__", [*sorted(exported, key=_member_order), *sorted(functions)]),
            tables=[
                line
                for name, table in sorted(references.tables.items())
                for line in syntax.wrapped(f"{name} = ", table, 0)
            ],
            classes=classes.views,
            parameters=scheme and {"change": scheme.message.class_name, "program": " | ".join(roots) or "_rt.Record"},
        ),
        "_layout.py": render(
            "python/layout.py.j2", labels_import=_import("._labels", sorted(layouts.enums)), blocks=layouts.blocks
        ),
    }
    if enums:
        members = [
            (labels.class_name, [f"{name} = {syntax.string(label)}" for label, name in labels.members.items()])
            for labels in device.labels
        ]
        files["_labels.py"] = render("python/labels.py.j2", enums=members)
    return files


def _device_imports(used: set[str], enums: list[str]) -> str:
    standard = [
        _import("dataclasses", ["dataclass", *used & {"field"}]),
        _import("typing", ["Self", *used & {"ClassVar", "TypeAlias"}]),
    ]
    own = [
        "from .._runtime import support as _rt",
        _import(".._runtime.raw", list(used & {"Raw", "RawText"})),
        "from . import _layout",
        _import("._labels", enums),
    ]
    return "\n".join([*standard, "", *filter(None, own)])


def _member_order(name: str) -> tuple[bool, list[str | int]]:
    return not (name.isupper() and len(name) > 1), [
        int(part) if part.isdigit() else part for part in re.split("([0-9]+)", name)
    ]


def _import(module: str, names: list[str], depth: int = 0) -> str:
    ordered = sorted(names, key=lambda name: (_member_order(name)[0], _member_order(name.lower())[1]))
    line = f"{syntax.INDENT * depth}from {module} import {', '.join(ordered)}"
    if not names or len(line) <= syntax.WIDTH:
        return line if names else ""
    indent = syntax.INDENT * depth
    return "\n".join(
        [f"{indent}from {module} import (", *(f"{indent}{syntax.INDENT}{name}," for name in ordered), f"{indent})"]
    )


def _list(name: str, entries: list[str]) -> str:
    return "\n".join(syntax.lines(syntax.Bracket(f"{name} = [", tuple(map(syntax.string, entries)), "]")))
