"""sysexgen ports."""

import click

from ...librarian.ports.choosing import is_systems_own, port_names
from ..console import remark, show_table


@click.command("ports")
def ports_command() -> None:
    """List the computer's MIDI ports.

    \b
    Example:
      sysexgen ports
    """
    rows = [*(("input", name) for name in port_names("input")), *(("output", name) for name in port_names("output"))]
    show_table(rows)
    if all(is_systems_own(name) for _, name in rows):
        remark("there is no MIDI port of a device; check that the device is plugged in and switched on")
