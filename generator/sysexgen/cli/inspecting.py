"""list, explain and diff."""

from pathlib import Path

import click

from ..common.text import one_line
from ..librarian.banks import as_messages
from ..librarian.codecs import is_file
from ..librarian.comparing import differences
from ..librarian.explaining import HEADINGS, explain
from ..librarian.meanings import Meanings
from ..librarian.summaries import names_in, summary
from .console import remark, show, show_table
from .inputs import (
    check_message_numbers,
    checksum_option,
    fail_if_damaged,
    inputs_argument,
    load_codecs,
    load_inputs,
    message_option,
    read_input,
    read_inputs,
    sender_option,
    spec_option,
)


@click.command("list")
@inputs_argument
@sender_option
@checksum_option
@spec_option
def list_command(inputs: tuple[str, ...], specs: tuple[Path, ...], **options: object) -> None:
    """Print one line for each message, and the names inside a bank.

    \b
    Example:
      sysexgen list bank.syx
    """
    codecs, sources, everything = load_codecs(specs), list(load_inputs(inputs)), []
    for source in sources:
        entries, meanings = read_input(source, codecs, **options), Meanings()
        everything += entries
        if len(sources) > 1:
            show(f"{source.name}:")
        for number, entry in enumerate(entries, 1):
            meaning = meanings.note(entry.message)
            show(one_line(f"{number:4}  {summary(entry)}" + (f"  ({meaning})" if meaning else "")))
            for place, name in () if entry.message is None else names_in(entry.message):
                if place:
                    show(one_line(f'        {place:13} "{name}"'))
    fail_if_damaged(everything)


@click.command("explain")
@inputs_argument
@message_option("Only the message with this number in list.")
@sender_option
@spec_option
def explain_command(
    inputs: tuple[str, ...], numbers: tuple[int, ...], sender: str | None, specs: tuple[Path, ...]
) -> None:
    """Show each byte and bit beside its field and meaning.

    Bytes are as sent, and bits as they are once unpacked. For a message that does not decode, this shows how far it got
    and marks the fault with !!.

    \b
    Example:
      sysexgen explain F0 00 20 21 7F 58 30 01 1F 59 F7
    """
    codecs = load_codecs(specs)
    entries = read_inputs(inputs, codecs, sender=sender)
    check_message_numbers(numbers, entries)
    for index, number in enumerate(numbers or range(1, len(entries) + 1)):
        verdict, rows = explain(entries[number - 1], codecs)
        show("\n" * bool(index) + f"message {number}: {verdict}")
        show_table([HEADINGS, *rows])
    fail_if_damaged(entries)


@click.command("diff")
@click.argument("a")
@click.argument("b")
@spec_option
def diff_command(a: str, b: str, specs: tuple[Path, ...]) -> None:
    """Print the differences between two inputs by field, in shown values.

    Nothing is printed if they hold the same messages. Differences do not change the exit status.

    \b
    Example:
      sysexgen diff before.syx after.syx
    """
    codecs = load_codecs(specs)
    [first], [second] = load_inputs([a]), load_inputs([b])
    old, new = read_input(first, codecs), read_input(second, codecs)
    if not all(side[0].message is not None and is_file(side[0].message) for side in (old, new)):
        remarks: list[str] = []
        old, new = as_messages(old, remarks), as_messages(new, remarks)
        for text in remarks:
            remark(text)
    for line in differences(old, new, (first.name, second.name)):
        show(one_line(line))
    fail_if_damaged([*old, *new])
