"""decode, encode and convert."""

import sys

import click

from ..common.errors import SysexgenError
from ..common.text import decode_text
from ..librarian.codecs import Codecs
from ..librarian.documents import read_document
from ..librarian.printing import json_document, yaml_document
from .console import remark
from .inputs import Input, correct_checksums, each_input, entries_of, fail_if_damaged, load_file, read_inputs
from .options import codecs_options, inputs_argument, sender_option
from .outputs import Output, output_options


@click.command("decode")
@inputs_argument
@click.option("--json", "as_json", is_flag=True, help="Print JSON in place of YAML.")
@click.option("--strict", is_flag=True, help="Treat values outside the spec as damage.")
@sender_option
@codecs_options
def decode_command(inputs: tuple[str, ...], as_json: bool, codecs: Codecs, sender: str | None, strict: bool) -> None:
    """Print messages as a document that you can edit.

    \b
    Examples:
      sysexgen decode bank.syx > bank.yaml
      sysexgen decode F0 00 20 21 7F 58 30 01 1F 58 F7
    """
    entries = read_inputs(inputs, codecs, sender=sender, strict=strict)
    sys.stdout.writelines((json_document if as_json else yaml_document)(entries))
    fail_if_damaged(entries)


@click.command("encode")
@click.argument("document", default="-")
@codecs_options
@output_options
def encode_command(document: str, codecs: Codecs, output: Output) -> None:
    """Turn a YAML or JSON document back into messages.

    Without -o, the bytes go to standard output: as hex to a terminal, and else as .syx.

    \b
    Example:
      sysexgen encode bank.yaml -o bank.syx
    """
    name, data, file = load_file(document)
    if data.startswith((b"\xf0", b"MThd")):
        raise SysexgenError(f"{name} holds MIDI bytes, not a document; use sysexgen decode or convert")
    contents = read_document(name, decode_text(data), codecs)
    if not contents.entries:
        raise SysexgenError(f"{name}: there is no message in it")
    source = Input(name, data, contents, file)
    correct_checksums(source, codecs)
    output.write(contents.entries, codecs, [source])
    damaged = [
        f"the message at {entry.place} is damaged, and is written as it is" for entry in contents.entries if entry.error
    ]
    for text in (*contents.remarks, *damaged):
        remark(f"{source.name}: {text}")


@click.command("convert")
@inputs_argument
@click.option("--skip-damaged", is_flag=True, help="Leave damaged messages out, and write the rest.")
@codecs_options
@output_options
def convert_command(inputs: tuple[str, ...], skip_damaged: bool, codecs: Codecs, output: Output) -> None:
    """Write messages in another file format.

    With --ignore-checksum, wrong checksums are corrected.

    \b
    Examples:
      sysexgen convert song.mid -o song.syx
      sysexgen convert patch.syx --byte-form 0xFF --delimiter ", "
    """
    sources = list(each_input(inputs, codecs))
    entries = entries_of(sources)
    whole = [entry for entry in entries if not entry.error]
    if not (skip_damaged and whole):
        fail_if_damaged(entries, "nothing was written" + "; --skip-damaged writes the rest" * bool(whole))
    corrected = [entry for source in sources for entry in correct_checksums(source, codecs)]
    if corrected and len(sources) == 1 and len(whole) == len(entries) and output.replaces(sources[0]):
        output.write_edited(sources[0], corrected, codecs)
    else:
        output.write(whole, codecs, sources)
