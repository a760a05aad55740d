"""sysexgen set."""

import os

import click

from ...common.base_error import SysexgenError
from ...librarian.entries import Entry
from ...librarian.messages.editing import Assignments, changed, full_path
from ...librarian.packages.codecs import Codecs
from ..console import remark
from ..inputs import each_input, fail_if_damaged, grouped_arguments
from ..options import (
    check_message_numbers,
    codecs_options,
    message_option,
    split_assignments,
)
from ..outputs import Output, output_options


@click.command("set")
@click.argument("words", nargs=-1, required=True, metavar="INPUT PATH=VALUE...")
@message_option("Change the message with this number in list.")
@click.option("--all", "everywhere", is_flag=True, help="Change every message that has the fields.")
@codecs_options
@output_options
def set_command(
    words: tuple[str, ...], numbers: tuple[int, ...], everywhere: bool, codecs: Codecs, output: Output
) -> None:
    """Change fields and nothing else.

    A list counts from 0. A new effect type keeps the values that it shares with the old one, and the others are named.

    \b
    Examples:
      sysexgen set patch.syx program.amp.gain=7.5 -o louder.syx
      sysexgen set bank.syx "programs[3].name=BIG PAD" -o bank.syx
    """
    first = next((index for index, word in enumerate(words) if "=" in word and not os.path.lexists(word)), len(words))
    assignments = split_assignments(words[first:])
    if len(grouped_arguments(words[:first])) != 1 or not assignments:
        raise click.UsageError("give one input, then at least one path=value")
    source = next(each_input(words[:first], codecs))
    if source.within:
        raise SysexgenError(f"set changes one file, and {words[0]} is a folder or an archive")
    fail_if_damaged(source.entries, "nothing was written")
    edited, remarks = [], list[str]()
    for index in dict.fromkeys(_chosen(source.entries, assignments, numbers, everywhere)):
        entry, side_effects = source.entries[index], list[str]()
        if entry.message is None:
            raise SysexgenError(f"message {index + 1} has no spec, so it has no fields")
        entry.message = changed(entry.message, assignments, side_effects)
        entry.data = entry.message.encode()
        edited.append(entry)
        remarks += [f"message {index + 1}: {text}" for text in side_effects]
    output.write_edited(source, edited, codecs)
    for text in remarks:
        remark(text)


def _chosen(entries: list[Entry], assignments: Assignments, numbers: tuple[int, ...], everywhere: bool) -> list[int]:
    check_message_numbers(numbers, entries)
    if numbers or len(entries) == 1:
        return [number - 1 for number in numbers or (1,)]
    in_records, in_cases = (
        [
            index
            for index, entry in enumerate(entries)
            if entry.message is not None
            and all(full_path(entry.message, path, through_cases=through_cases) for path, _ in assignments)
        ]
        for through_cases in (False, True)
    )
    having = in_records or in_cases
    if not having:
        raise SysexgenError(
            f"no message has {' and '.join(path for path, _ in assignments)}; sysexgen decode shows the paths"
        )
    if len(having) > 1 and not everywhere:
        raise click.UsageError(
            f"{len(having)} messages have these fields; pick with --message N from sysexgen list, or give --all"
        )
    return having
