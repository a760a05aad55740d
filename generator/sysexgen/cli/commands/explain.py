"""sysexgen explain."""

import click

from ...librarian.messages.explanations import HEADINGS, explain
from ...librarian.packages.codecs import Codecs
from ..console import show, show_table
from ..inputs import fail_if_damaged, read_inputs
from ..options import check_message_numbers, codecs_options, inputs_argument, message_option, sender_option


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
        show(("\n" if index else "") + f"message {number}: {verdict}")
        show_table([HEADINGS, *rows])
    fail_if_damaged(entries)
