"""What a reference page is made of, and which pages a device has."""

from typing import NamedTuple

from ...model.device import Device
from ..templates import render
from .markdown import escaped
from .tables import page_of


class Section(NamedTuple):
    """A heading, and the blocks of finished Markdown under it."""

    heading: str
    blocks: list[str]


def page_titles(device: Device) -> dict[str, str]:
    """The pages of a device, but for those of its records."""
    titles = {"index.md": "Overview", "builder.html": "Message builder", "messages.md": "Messages"}
    titles |= {"parameters.md": "Parameters"} if device.layout.parameters else {}
    return titles | {"values.md": "Values", "errata.md": "Errata and unknowns"}


def record_titles(device: Device) -> dict[str, str]:
    return {page_of(name): name for name in sorted(definition.name for definition in device.definitions)}


def page(title: str, sections: list[Section], notice: str = "") -> str:
    kept = [Section(heading, [block for block in blocks if block]) for heading, blocks in sections]
    return render(
        "docs/page.md.j2", title=title, notice=escaped(notice), sections=[section for section in kept if section.blocks]
    )
