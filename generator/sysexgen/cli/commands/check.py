"""sysexgen check."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from ...common.text import counted
from ..console import show
from ..spec_options import compile_or_default, specs_argument

if TYPE_CHECKING:
    pass


@click.command("check")
@specs_argument
def check_command(specs: tuple[Path, ...]) -> None:
    """Report every mistake in specs, and run their examples.

    A SPEC is a file or a folder. The default is the folder specs if there is one, and else the bundled specs.

    \b
    Example:
      sysexgen check acme_synth.yaml
    """
    for device in compile_or_default(specs).devices:
        examples = sum(map(len, device.examples.values()))
        show(f"{device.name}: ok, {counted(len(device.layout.messages), 'message')}, {counted(examples, 'example')}")
