"""decode, encode and convert."""

import sys
from pathlib import Path

import click

from ..common.errors import SysexgenError
from ..common.text import decode_text
from ..librarian.documents import read_document
from ..librarian.printing import json_document, yaml_document
from .console import remark
from .inputs import (
    checksum_option,
    fail_if_damaged,
    inputs_argument,
    load_codecs,
    load_file,
    read_inputs,
    sender_option,
    spec_option,
)
from .outputs import Output, output_options


@click.command("decode")
@inputs_argument
@click.option("--json", "as_json", is_flag=True, help="Print JSON in place of YAML.")
@click.option("--strict", is_flag=True, help="Treat values outside the spec as damage.")
@sender_option
@checksum_option
@spec_option
def decode_command(inputs: tuple[str, ...], as_json: bool, specs: tuple[Path, ...], **options: object) -> None:
    """Print messages as a document that you can edit.

    \b
    Examples:
      sysexgen decode bank.syx > bank.yaml
      sysexgen decode F0 00 20 21 7F 58 30 01 1F 58 F7
    """
    entries = read_inputs(inputs, load_codecs(specs), **options)
    sys.stdout.writelines((json_document if as_json else yaml_document)(entries))
    fail_if_damaged(entries)


@click.command("encode")
@click.argument("document", default="-")
@spec_option
@output_options
def encode_command(document: str, specs: tuple[Path, ...], output: Output) -> None:
    """Turn a YAML or JSON document back into messages.

    Without -o, the bytes go to standard output: as hex to a terminal, and else as .syx.

    \b
    Example:
      sysexgen encode bank.yaml -o bank.syx
    """
    codecs, source = load_codecs(specs), load_file(document)
    if source.data.startswith((b"\xf0", b"MThd")):
        raise SysexgenError(f"{source.name} holds MIDI bytes, not a document; use sysexgen decode or convert")
    contents = read_document(source.name, decode_text(source.data), codecs)
    if not contents.entries:
        raise SysexgenError(f"{source.name}: there is no message in it")
    output.write(contents.entries, codecs)
    damaged = [
        f"the message at {entry.place} is damaged, and is written as it is" for entry in contents.entries if entry.error
    ]
    for text in (*contents.remarks, *damaged):
        remark(f"{source.name}: {text}")


@click.command("convert")
@inputs_argument
@click.option("--skip-damaged", is_flag=True, help="Leave damaged messages out, and write the rest.")
@checksum_option
@spec_option
@output_options
def convert_command(
    inputs: tuple[str, ...], skip_damaged: bool, ignore_checksum: bool, specs: tuple[Path, ...], output: Output
) -> None:
    """Write messages in another file format.

    With --ignore-checksum, wrong checksums are corrected.

    \b
    Examples:
      sysexgen convert song.mid -o song.syx
      sysexgen convert patch.syx --byte-form 0xFF --delimiter ", "
    """
    codecs = load_codecs(specs)
    entries = read_inputs(inputs, codecs, ignore_checksum=ignore_checksum)
    whole = [entry for entry in entries if not entry.error]
    if not (skip_damaged and whole):
        fail_if_damaged(entries, "nothing was written" + "; --skip-damaged writes the rest" * bool(whole))
    for entry in whole if ignore_checksum else ():
        entry.data = entry.data if entry.message is None else entry.message.encode()
    output.write(whole, codecs)
