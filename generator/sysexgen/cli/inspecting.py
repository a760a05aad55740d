"""list, explain and diff."""

import sys

import click

from ..common.errors import SysexgenError
from ..common.text import one_line
from ..librarian.banks import as_messages
from ..librarian.codecs import Codecs, is_file
from ..librarian.comparing import differences
from ..librarian.entries import LeftOut
from ..librarian.explaining import HEADINGS, explain
from ..librarian.meanings import Meanings
from ..librarian.summaries import names_in, summary
from .console import remark, show, show_table
from .inputs import each_input, fail_if_damaged, grouped_arguments, name_of, read_inputs
from .options import check_message_numbers, codecs_options, inputs_argument, message_option, sender_option


@click.command("list")
@inputs_argument
@sender_option
@codecs_options
def list_command(inputs: tuple[str, ...], codecs: Codecs, sender: str | None) -> None:
    """Print one line for each message, and the names inside a bank.

    It goes on after a file that it cannot read, and then exits with 1.

    \b
    Example:
      sysexgen list bank.syx patches.zip
    """
    several, failed = len(grouped_arguments(inputs)) > 1, False

    def go_on(error: SysexgenError) -> None:
        nonlocal failed
        failed = True
        remark(str(error))

    for source in each_input(inputs, codecs, go_on, sender=sender):
        meanings, failed = Meanings(), failed or any(entry.error for entry in source.entries)
        if several or source.within:
            show(f"{source.name}:")
        for number, entry in enumerate(source.entries, 1):
            meaning = meanings.note(entry.message)
            show(one_line(f"{number:4}  {summary(entry)}" + (f"  ({meaning})" if meaning else "")))
            for place, name in () if entry.message is None else names_in(entry.message):
                if place:
                    show(one_line(f'        {place:13} "{name}"'))
    if failed:
        sys.stdout.flush()
        raise click.exceptions.Exit(1)


@click.command("explain")
@inputs_argument
@message_option("Only the message with this number in list.")
@sender_option
@codecs_options
def explain_command(inputs: tuple[str, ...], numbers: tuple[int, ...], sender: str | None, codecs: Codecs) -> None:
    """Show each byte and bit beside its field and meaning.

    Bytes are as sent, and bits as they are once unpacked. For a message that does not decode, this shows how far it got
    and marks the fault with !!.

    \b
    Example:
      sysexgen explain F0 00 20 21 7F 58 30 01 1F 59 F7
    """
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
@codecs_options
def diff_command(a: str, b: str, codecs: Codecs) -> None:
    """Print the differences between two inputs by field, in shown values.

    Nothing is printed if they hold the same messages. Differences do not change the exit status.

    \b
    Example:
      sysexgen diff before.syx after.syx
    """
    old, new = read_inputs([a], codecs), read_inputs([b], codecs)
    if not all(side[0].message is not None and is_file(side[0].message) for side in (old, new)):
        remarks: list[str] = []
        old, new = as_messages(old, remarks), as_messages(new, remarks)
        for text in remarks:
            if isinstance(text, LeftOut):
                remark(text)
    for line in differences(old, new, (name_of(a), name_of(b))):
        show(one_line(line))
    fail_if_damaged([*old, *new])
