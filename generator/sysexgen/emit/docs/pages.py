"""All the files of the reference: Markdown pages, their pictures, and the builder."""

from collections.abc import Sequence
from html import escape

from ...common.resources import TEMPLATES
from ...common.text import one_line
from ...model.device import Device, Variant
from ..templates import MARKER, render
from .export import model_json
from .layouts import message_section, record_sections, variant_sections
from .lookups import errata_sections, parameter_sections, value_sections
from .markdown import escaped, table
from .overview import overview_sections
from .page import Section, page
from .tables import Tables, page_of


def doc_files(devices: Sequence[Device], package: str, *, for_site: bool = False) -> dict[str, str]:
    """Text by path within the docs folder."""
    rows = [
        (
            f"[{escaped(device.layout.title)}]({device.name}/index.md)",
            f"`{device.name}`",
            escaped(device.doc),
            f"[builder]({device.name}/builder.html)",
        )
        for device in devices
    ]
    files = {"index.md": page("Devices", [Section("", [table(("Device", "Module", "About", "Try it"), rows)])])}
    for path in sorted((TEMPLATES / "builder").glob("*.[cj]s*")):
        files[f"builder/{path.name}"] = f"/* {MARKER} */\n{path.read_text(encoding='utf-8')}"
    for device in devices:
        files |= {f"{device.name}/{name}": text for name, text in _device_files(device, package, for_site).items()}
    return files


def _device_files(device: Device, package: str, for_site: bool) -> dict[str, str]:
    tables, title = Tables(device), escaped(device.layout.title)
    messages = [message_section(message, device, tables, package) for message in device.layout.by_name.values()]
    files = {"messages.md": page(f"{title}: messages", messages, device.layout.notice)}
    for part in device.definitions:
        sections = (
            variant_sections(part, device, tables) if isinstance(part, Variant) else record_sections(part, tables)
        )
        files[page_of(part.name)] = page(f"{title}: {part.name}", sections)
    if device.layout.parameters:
        files["parameters.md"] = page(f"{title}: parameters", parameter_sections(device, tables))
    # After the pages above, since it lists the value types that they link to.
    files["values.md"] = page(f"{title}: values", value_sections(device, tables))
    files["errata.md"] = page(f"{title}: errata and unknowns", errata_sections(device))
    files["index.md"] = page(title, overview_sections(device, tables, package), device.layout.notice)
    files["builder.html"] = render(
        "docs/builder.html.j2",
        title=escape(one_line(device.layout.title)),
        reference="index.html" if for_site else "index.md",
    )
    files["model.js"] = f"/* {MARKER} */\nconst SYSEX_MODEL = {model_json(device)};\n"
    return files | tables.pictures
