"""sysexgen decode."""

import click

from ...librarian.documents.document_writer import json_document, yaml_document
from ...librarian.packages.codecs import Codecs
from ..console import show_document
from ..inputs import fail_if_damaged, read_inputs
from ..options import codecs_options, inputs_argument, sender_option


@click.command("decode")
@inputs_argument
@click.option("--json", "as_json", is_flag=True, help="Print JSON in place of YAML.")
@click.option("--strict", is_flag=True, help="Treat values outside the spec as damage.")
@click.option("--ungrouped", is_flag=True, help="Print each message of a patch or dump on its own.")
@sender_option
@codecs_options
def decode_command(
    inputs: tuple[str, ...], as_json: bool, ungrouped: bool, codecs: Codecs, sender: str | None, strict: bool
) -> None:
    """Print messages as a document that you can edit.

    \b
    Examples:
      sysexgen decode bank.syx > bank.yaml
      sysexgen decode F0 00 20 21 7F 58 30 01 1F 58 F7
    """
    entries = read_inputs(inputs, codecs, sender=sender, strict=strict)
    show_document((json_document if as_json else yaml_document)(entries, grouped=not ungrouped))
    fail_if_damaged(entries)
