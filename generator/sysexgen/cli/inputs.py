"""The arguments and options by which commands take messages and specs."""

import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

import click

from ..common.errors import SysexgenError
from ..common.files import read_limited, read_stream
from ..common.text import counted, one_line
from ..librarian.codecs import Codecs, UnknownNameError
from ..librarian.entries import Entry
from ..librarian.reading import MAX_INPUT_BYTES, read_contents
from .console import remark

inputs_argument = click.argument("inputs", nargs=-1, required=True, metavar="INPUT...")
spec_option = click.option(
    "--spec",
    "specs",
    multiple=True,
    type=click.Path(path_type=Path),
    help="The spec of a device of your own. Can be repeated.",
)
sender_option = click.option(
    "--sender",
    type=click.Choice(["host", "device"]),
    help="Who sent the messages, for bytes that mean one thing each way.",
)
checksum_option = click.option("--ignore-checksum", is_flag=True, help="Read messages whose checksum is wrong.")

_HEX_WORDS = re.compile(r"(?:[\s,;:{}\[\]()$-]|0x|\\x|[0-9a-f]h?)++", re.IGNORECASE)


class Input(NamedTuple):
    name: str
    data: bytes


def message_option(purpose: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option(
        "-m",
        "--message",
        "numbers",
        type=click.IntRange(min=1),
        multiple=True,
        metavar="N",
        help=f"{purpose} Can be repeated.",
    )


def check_message_numbers(numbers: Sequence[int], entries: Sequence[Entry]) -> None:
    if max(numbers, default=0) > len(entries):
        raise click.UsageError(f"the input has only {counted(len(entries), 'message')}")


def own_packages(specs: Sequence[Path]) -> list[ModuleType]:
    if not specs:
        return []
    from ..pipeline.compiling import compile_specs

    compiled = compile_specs(specs)
    for text in compiled.remarks:
        remark(text)
    return [compiled.package]


def load_codecs(specs: Sequence[Path]) -> Codecs:
    return Codecs(own_packages(specs))


def load_inputs(arguments: Sequence[str]) -> Iterator[Input]:
    """Words that are hex and name no file are joined, so a message needs no quotes."""
    for typed, group in groupby(arguments, _is_typed_hex):
        words = list(group)
        if typed and re.search("f0|240|f7", " ".join(words), re.IGNORECASE):
            yield Input("the command line", os.fsencode(" ".join(words)))
        else:
            yield from map(load_file, words)


def load_file(argument: str) -> Input:
    if argument == "-":
        return Input("standard input", read_stream(sys.stdin.buffer, "standard input", MAX_INPUT_BYTES))
    return Input(one_line(argument), read_limited(Path(argument), MAX_INPUT_BYTES))


def _is_typed_hex(argument: str) -> bool:
    if argument == "-" or os.path.lexists(argument):
        return False
    framed = re.search(r"(?:f0|240)h?\b.*(?:f7|247)", argument, re.IGNORECASE | re.DOTALL)
    return bool(_HEX_WORDS.fullmatch(argument) or (framed and not re.search(r"\.[a-z]{3,8}$", argument, re.IGNORECASE)))


def read_input(source: Input, codecs: Codecs, **options: Any) -> list[Entry]:
    """The entries of an input. What was skipped and what is damaged goes to standard error."""
    contents = read_contents(source.name, source.data, codecs, **options)
    errors = [entry.error for entry in contents.entries if entry.error]
    for text in (*contents.remarks[:20], *errors[:100], *[f"and {len(errors) - 100} more"] * (len(errors) > 100)):
        remark(f"{source.name}: {text}")
    return contents.entries


def read_inputs(arguments: Sequence[str], codecs: Codecs, **options: Any) -> list[Entry]:
    return [entry for source in load_inputs(arguments) for entry in read_input(source, codecs, **options)]


def fail_if_damaged(entries: list[Entry], consequence: str = "") -> None:
    if any(entry.error for entry in entries):
        if consequence:
            raise SysexgenError(f"the input is damaged, so {consequence}")
        sys.stdout.flush()
        raise click.exceptions.Exit(1)


def split_assignments(words: Sequence[str]) -> list[tuple[str, str]]:
    for word in words:
        if "=" not in word:
            raise click.UsageError(f"{word!r} is not of the form field=value")
    return [(path.strip(), value) for path, _, value in (word.partition("=") for word in words)]


@contextmanager
def names_from_the_call() -> Iterator[None]:
    try:
        yield
    except UnknownNameError as error:
        raise click.UsageError(str(error)) from None
