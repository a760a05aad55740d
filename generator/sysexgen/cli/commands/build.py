"""sysexgen build."""

from pathlib import Path

import click

from ..building import build_entry
from ..options import (
    load_codecs,
    spec_option,
)
from ..outputs import Output, output_options


@click.command("build")
@click.argument("device")
@click.argument("message")
@click.argument("fields", nargs=-1, metavar="[FIELD=VALUE]...")
@spec_option
@output_options
def build_command(device: str, message: str, fields: tuple[str, ...], specs: tuple[Path, ...], output: Output) -> None:
    """Make a message from its fields, and print it as hex.

    \b
    Example:
      sysexgen build chd_vs_midi patch_save patch=32
    """
    codecs = load_codecs(specs)
    output.write([build_entry(codecs, device, message, fields)], codecs, text_by_default=True)
