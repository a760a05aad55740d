"""sysexgen send."""

import click

from ...common.base_error import SysexgenError
from ...common.text import counted, one_line
from ...librarian.entries import Entry
from ...librarian.messages.summaries import summary
from ...librarian.packages.codecs import Codecs
from ...librarian.packages.interfaces import device_of
from ...librarian.transfers.line import Line
from ...librarian.transfers.planning import awaited, channel_fields, plan, with_any_length
from ...librarian.transfers.sending import check_line, needs_answer, overlap_remarks, send_all
from ...librarian.transfers.transfer_errors import RefusedError, TransferError
from ...librarian.transfers.verifying import Checks, planned_checks, verify
from ..confirming import confirm, data_at_risk, yes_option
from ..connecting import Connection, channel_option, connection_options
from ..console import remark, show
from ..inputs import correct_checksums, each_input, entries_of
from ..options import codecs_options, inputs_argument
from ..progress import progress
from ..saving import signals_interrupt_once


@click.command("send")
@inputs_argument
@click.option("--dry-run", is_flag=True, help="Check the input and print what would be sent. No port is opened.")
@click.option("--verify", "verifies", is_flag=True, help="Afterwards, read back what the device can dump, and compare.")
@click.option(
    "--any-length", is_flag=True, help="Also send whole dumps that are shorter or longer than they should be."
)
@channel_option
@yes_option
@connection_options
@codecs_options
def send_command(
    inputs: tuple[str, ...],
    dry_run: bool,
    verifies: bool,
    any_length: bool,
    channel: str | None,
    yes: bool,
    connection: Connection,
    codecs: Codecs,
) -> None:
    """Check messages, then send them at the device's pace.

    \b
    Examples:
      sysexgen send amp.syx --dry-run
      sysexgen send amp.syx --port valvetronix --verify
    """
    sources, remarks = list(each_input(inputs, codecs)), list[str]()
    for source in sources:
        correct_checksums(source, codecs)
    entries = [with_any_length(entry, remarks) if any_length else entry for entry in entries_of(sources)]
    steps = plan(entries, remarks, channel, any_length=any_length)
    checks = planned_checks(steps) if verifies else Checks({}, {})
    for text in (*remarks, *overlap_remarks(steps), *checks.remarks()):
        remark(text)
    if dry_run:
        for number, step in enumerate(steps, 1):
            risk = f"  (overwrites {data_at_risk(step)})" if data_at_risk(step) else ""
            show(one_line(f"{number:4}  {summary(step)}{risk}"))
        return
    with connection.line(codecs, needs_input=bool(checks.requests) or any(map(needs_answer, steps))) as line:
        check_line(line, steps, for_replies=False)
        confirm(steps, yes)
        with signals_interrupt_once():
            _send(line, steps)
            _verify(line, steps, checks)
    unconfirmed = [step for index, step in enumerate(steps) if index not in checks.requests]
    same = f", and read {len(checks.requests)} back unchanged" if verifies else ""
    remark(f"sent {counted(len(steps), 'message')}{same}{_unconfirmed(unconfirmed, verifies)}")


def _send(line: Line, steps: list[Entry]) -> None:
    done = 0
    try:
        with progress(len(steps), sum(len(step.data) for step in steps)) as shown:

            def on_done(count: int) -> None:
                nonlocal done
                done = count
                shown.add_message(summary(steps[count - 1]))

            line.on_bytes = shown.add_bytes
            send_all(line, steps, on_done)
    except TransferError as error:
        fate = "refused" if isinstance(error, RefusedError) and error.in_doubt == 1 else "in doubt"
        raise SysexgenError(_account(str(error), steps, error.done, [fate] * error.in_doubt)) from None
    except KeyboardInterrupt:
        raise SysexgenError(_account("interrupted", steps, done, ["in doubt"])) from None


def _verify(line: Line, steps: list[Entry], checks: Checks) -> None:
    total = sum(len(request.data) + len(steps[index].data) for index, request in checks.requests.items())
    try:
        with progress(len(checks.requests), total) as shown:
            line.on_bytes = shown.add_bytes
            verify(line, steps, checks, lambda index: shown.add_message(f"read back {summary(steps[index])}"))
    except KeyboardInterrupt:
        raise SysexgenError("all messages were sent, but the check was interrupted") from None


def _account(cause: str, steps: list[Entry], done: int, fates_after: list[str]) -> str:
    fates = ["sent"] * done + fates_after + ["not sent"] * len(steps)
    lines = [one_line(f"{fates[index]:9}{index + 1:4}  {summary(step)}") for index, step in enumerate(steps)]
    unconfirmed = fates_after == ["refused"] and _silent(steps[:done])
    caution = "only silence confirmed the earlier messages; if the device can be slower, give a longer --timeout"
    return "\n".join([cause, *([caution] if unconfirmed else []), *lines])


def _silent(steps: list[Entry]) -> list[Entry]:
    """Those that overwrite data, and that the device does not confirm."""
    return [step for step in steps if step.message and data_at_risk(step) and not awaited(step.message)]


def _unconfirmed(steps: list[Entry], verified: bool) -> str:
    if not (silent := _silent(steps)):
        return ""
    if verified:
        return f"; {len(silent)} of the others overwrite data and are not confirmed"
    channel, given = device_of(silent[0].message).channel, channel_fields(silent[0].message)
    where = "".join(f" to {name} {value}" for name, value in given.items() if channel and value != channel.broadcast)
    return f"{where}; the device does not confirm these, so give --verify to be sure"
