"""All the files of the reference: Markdown pages, their pictures, and the editor."""

from collections.abc import Sequence

from ...compiler.device import Device, Variant
from ..javascript.editor_pages import editor_files, shared_editor_files
from ..templates import render
from .layout_tables import LayoutTables
from .markdown import escaped, tidied
from .navigation import page_of
from .page_views import View, messages_view, overview_view, parameters_view, record_view, values_view, variant_view


def doc_files(devices: Sequence[Device], package: str, *, for_site: bool = False) -> dict[str, str]:
    """Text by path within the docs folder."""
    files = {"index.md": _page("devices", {"devices": devices, "notice": ""})}
    files |= shared_editor_files()
    for device in devices:
        files |= {f"{device.name}/{name}": text for name, text in _device_files(device, package, for_site).items()}
    return files


def _device_files(device: Device, package: str, for_site: bool) -> dict[str, str]:
    tables = LayoutTables(device)

    def page(template: str, view: View, *, with_notice: bool = False) -> str:
        notice = device.layout.notice if with_notice else ""
        shared = {"device": device, "title": escaped(device.layout.title), "package": package, "notice": notice}
        return _page(template, shared | view)

    files = {"messages.md": page("messages", messages_view(device, tables, package), with_notice=True)}
    for part in device.definitions:
        if isinstance(part, Variant):
            files[page_of(part.name)] = page("variant", variant_view(part, device, tables))
        else:
            files[page_of(part.name)] = page("record", record_view(part, device, tables))
    if device.layout.parameters:
        files["parameters.md"] = page("parameters", parameters_view(device.layout.parameters, tables))
    files["values.md"] = page("values", values_view(device, tables))
    files["errata.md"] = page("errata", {})
    files["index.md"] = page("overview", overview_view(device, tables), with_notice=True)
    return files | editor_files(device.layout, "index.html" if for_site else "index.md") | tables.pictures


def _page(template: str, view: View) -> str:
    return tidied(render(f"docs/{template}.md.j2", **view))
