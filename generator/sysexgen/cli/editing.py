"""build and set."""

import os
from pathlib import Path

import click

from ..common.errors import SysexgenError
from ..librarian.editing import Assignments, edited, full_path, spliced
from ..librarian.entries import Entry
from .inputs import (
    check_message_numbers,
    fail_if_damaged,
    load_codecs,
    load_inputs,
    message_option,
    names_from_the_call,
    read_input,
    spec_option,
    split_assignments,
)
from .outputs import Output, output_options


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
    with names_from_the_call():
        built = edited(codecs.message_class(device, message), None, split_assignments(fields))
    output.write([Entry(data=built.encode(), message=built)], codecs, text_by_default=True)


@click.command("set")
@click.argument("words", nargs=-1, required=True, metavar="INPUT PATH=VALUE...")
@message_option("Change the message with this number in list.")
@click.option("--all", "everywhere", is_flag=True, help="Change every message that has the fields.")
@spec_option
@output_options
def set_command(
    words: tuple[str, ...], numbers: tuple[int, ...], everywhere: bool, specs: tuple[Path, ...], output: Output
) -> None:
    """Change fields and nothing else.

    A list counts from 0. A new effect type starts from its defaults, unless it has the same fields as the old one.

    \b
    Examples:
      sysexgen set patch.syx program.amp.gain=7.5 -o louder.syx
      sysexgen set bank.syx "programs[3].name=BIG PAD" -o bank.syx
    """
    first = next((index for index, word in enumerate(words) if "=" in word and not os.path.lexists(word)), len(words))
    sources, assignments = list(load_inputs(words[:first])), split_assignments(words[first:])
    if len(sources) != 1 or not assignments:
        raise click.UsageError("give one input, then at least one path=value")
    codecs = load_codecs(specs)
    entries = read_input(sources[0], codecs)
    fail_if_damaged(entries, "nothing was written")
    chosen = _chosen(entries, assignments, numbers, everywhere)
    for index in chosen:
        entry = entries[index]
        if entry.message is None:
            raise SysexgenError(f"message {index + 1} has no spec, so it has no fields")
        entry.message = edited(type(entry.message), entry.message, assignments)
        entry.data = entry.message.encode()
    same_file = spliced(sources[0].data, entries, set(chosen)) if output.kind(codecs) == "syx" else None
    if same_file is None:
        output.write(entries, codecs)
    else:
        output.write_bytes(same_file)


def _chosen(entries: list[Entry], assignments: Assignments, numbers: tuple[int, ...], everywhere: bool) -> list[int]:
    check_message_numbers(numbers, entries)
    if numbers or len(entries) == 1:
        return [number - 1 for number in numbers or (1,)]
    having = [
        index
        for index, entry in enumerate(entries)
        if entry.message is not None and all(full_path(entry.message, path) for path, _ in assignments)
    ]
    if not having:
        raise SysexgenError(
            f"no message has {' and '.join(path for path, _ in assignments)}; sysexgen decode shows the paths"
        )
    if len(having) > 1 and not everywhere:
        raise click.UsageError(
            f"{len(having)} messages have these fields; pick with --message N from sysexgen list, or give --all"
        )
    return having
