"""request, backup and send."""

import os
import sys
from collections import Counter
from itertools import count
from pathlib import Path

import click

from ..common.errors import SysexgenError
from ..common.text import counted, one_line
from ..librarian.codecs import Codecs, device_of, layout_of
from ..librarian.entries import Entry
from ..librarian.planning import awaited, channel_fields, on_channel, plan
from ..librarian.printing import yaml_document
from ..librarian.session import RefusedError, TransferError
from ..librarian.summaries import summary
from ..librarian.writing import as_entry
from .connecting import Connection, channel_option, connection_options
from .console import remark, show
from .editing import build_entry
from .inputs import correct_checksums, each_input, entries_of
from .options import codecs_options, inputs_argument, names_from_the_call
from .outputs import Output
from .progress import progress

yes_option = click.option("-y", "--yes", is_flag=True, help="Do not ask before overwriting stored data.")


@click.command("request")
@click.argument("device")
@click.argument("message")
@click.argument("fields", nargs=-1, metavar="[FIELD=VALUE]...")
@click.option("-o", "--output", "file", metavar="FILE", help="Write the replies here. The name picks the format.")
@channel_option
@yes_option
@connection_options
@codecs_options
def request_command(
    device: str,
    message: str,
    fields: tuple[str, ...],
    file: str | None,
    channel: str | None,
    yes: bool,
    connection: Connection,
    codecs: Codecs,
) -> None:
    """Send one message, and print its replies as a document.

    \b
    Example:
      sysexgen request vox_valvetronix_x program_request bank=USER number=A1 -o a1.syx
    """
    output = Output(file, None)
    request = on_channel(build_entry(codecs, device, message, fields), channel)
    _check_writable(output, codecs)
    with connection.session(codecs, needs_input=bool(awaited(request.message))) as session:
        _confirm(plan([request], []), yes)
        replies = [as_entry(reply, codecs) for reply in session.request(request)]
    if not replies:
        remark(f"sent; the device does not answer {request.message.NAME}")
    elif file:
        output.write(replies, codecs)
    else:
        sys.stdout.writelines(yaml_document(replies))


@click.command("backup")
@click.argument("device")
@click.option("-o", "--output", "file", required=True, metavar="FILE", help="A .syx, .mid, .txt, .yaml or .json file.")
@channel_option
@connection_options
@codecs_options
def backup_command(device: str, file: str, channel: str | None, connection: Connection, codecs: Codecs) -> None:
    """Read all that a device stores into a file, which send restores.

    If it fails, FILE stays as it was, and what did arrive goes to a file with .partial in its name.

    \b
    Example:
      sysexgen backup vox_valvetronix_x -o amp.syx
    """
    output = Output(file, None)
    with names_from_the_call():
        layout = codecs.device(device)
    if file == "-" or not isinstance(output.kind(codecs), str):
        raise click.UsageError(f"{file} cannot hold a whole backup; use a name that ends in .syx")
    _check_writable(output, codecs)
    total = sum(len(awaited(codecs.message_class(device, call.message))) for call in layout.backup)
    entries: list[Entry] = []
    try:
        with connection.session(codecs) as session, progress(total) as advance:
            for reply in session.backup(device, channel=channel):
                entries.append(as_entry(reply, codecs))
                advance(len(entries), summary(entries[-1]))
        output.write(entries, codecs)
    except (SysexgenError, KeyboardInterrupt) as error:
        raise SysexgenError(
            f"{str(error) or 'interrupted'}\n{_keep_partial(Path(file), entries, total, codecs)}"
        ) from None
    remark(f"wrote {counted(len(entries), 'message')} to {file}")


def _check_writable(output: Output, codecs: Codecs) -> None:
    """Before a transfer that can take minutes."""
    output.kind(codecs)
    path = Path(output.file or "-")
    if output.file not in (None, "-") and (path.is_dir() or not os.access(path.resolve().parent, os.W_OK)):
        raise SysexgenError(f"cannot write {path}: it is a folder, or its folder is missing or read-only")


def _keep_partial(path: Path, entries: list[Entry], total: int, codecs: Codecs) -> str:
    if entries and layout_of(entries[-1].message).announces:
        entries = entries[:-1]
    if not entries:
        return f"nothing arrived, and {path} was not written"
    names = (
        path.with_name(f"{path.stem}.partial{f'-{number}' if number > 1 else ''}{path.suffix}") for number in count(1)
    )
    partial = next(name for name in names if not os.path.lexists(name))
    Output(str(partial), None).write(entries, codecs)
    return f"{path} was not written; {len(entries)} of {total} messages arrived and are in {partial}"


@click.command("send")
@inputs_argument
@click.option("--dry-run", is_flag=True, help="Check the input and print what would be sent. No port is opened.")
@channel_option
@yes_option
@connection_options
@codecs_options
def send_command(
    inputs: tuple[str, ...],
    dry_run: bool,
    channel: str | None,
    yes: bool,
    connection: Connection,
    codecs: Codecs,
) -> None:
    """Check messages, then send them at the device's pace.

    \b
    Examples:
      sysexgen send amp.syx --dry-run
      sysexgen send amp.syx --port valvetronix
    """
    sources, remarks = list(each_input(inputs, codecs)), list[str]()
    for source in sources:
        correct_checksums(source, codecs)
    steps = plan(entries_of(sources), remarks, channel)
    for text in remarks:
        remark(text)
    if dry_run:
        for number, step in enumerate(steps, 1):
            show(
                one_line(
                    f"{number:4}  {summary(step)}" + (f"  (overwrites {_at_risk(step)})" if _at_risk(step) else "")
                )
            )
        return
    needs_input = any(awaited(step.message) or (step.message and layout_of(step.message).announces) for step in steps)
    done = [0]
    with connection.session(codecs, needs_input=needs_input) as session:
        _confirm(steps, yes)
        try:
            with progress(len(steps)) as advance:

                def note(number: int, _: int) -> None:
                    done[0] = number
                    advance(number, summary(steps[number - 1]))

                session.send(steps, progress=note)
        except (TransferError, KeyboardInterrupt) as error:
            raise SysexgenError(_account(error, steps, done[0])) from None
    remark(f"sent {counted(len(steps), 'message')}{_unconfirmed(steps)}")


def _at_risk(step: Entry) -> str:
    return "data that is unknown without a spec" if step.message is None else layout_of(step.message).overwrites


def _confirm(steps: list[Entry], yes: bool) -> None:
    risks = Counter(filter(None, map(_at_risk, steps)))
    if yes or not risks:
        return
    remark(
        "\n".join(
            [
                "This overwrites:",
                *(f"  {risk}" + (f" ({times} times)" if times > 1 else "") for risk, times in risks.items()),
            ]
        )
    )
    if not sys.stdin.isatty():
        raise SysexgenError("nothing was sent; give --yes to send without being asked")
    if not click.confirm("Send?", err=True):
        raise SysexgenError("nothing was sent")


def _account(error: BaseException, steps: list[Entry], done: int) -> str:
    lines = [str(error) or "interrupted"]
    for index, step in enumerate(steps):
        fate = (
            "sent"
            if index < done
            else "not sent"
            if index > done
            else "refused"
            if isinstance(error, RefusedError)
            else "in doubt"
        )
        lines.append(one_line(f"{fate:9}{index + 1:4}  {summary(step)}"))
    return "\n".join(lines)


def _unconfirmed(steps: list[Entry]) -> str:
    silent = [step.message for step in steps if step.message and _at_risk(step) and not awaited(step.message)]
    if not silent:
        return ""
    channel, given = device_of(silent[0]).channel, channel_fields(silent[0])
    where = "".join(f" to {name} {value}" for name, value in given.items() if channel and value != channel.broadcast)
    return f"{where}; the device does not confirm these, so read them back to be sure"
