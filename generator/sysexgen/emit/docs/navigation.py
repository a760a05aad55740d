"""Which pages a device has, and how they link to each other."""

from ...compiler.device import Device


def page_of(name: str) -> str:
    return f"record-{name}.md"


def record_link(name: str) -> str:
    return f"[{name}]({page_of(name)})"


def page_titles(device: Device) -> dict[str, str]:
    """The pages of a device, but for those of its records."""
    titles = {"index.md": "Overview", "builder.html": "Message builder", "messages.md": "Messages"}
    titles |= {"parameters.md": "Parameters"} if device.layout.parameters else {}
    return titles | {"values.md": "Values", "errata.md": "Errata and unknowns"}


def record_titles(device: Device) -> dict[str, str]:
    return {page_of(name): name for name in sorted(definition.name for definition in device.definitions)}
