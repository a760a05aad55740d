"""A blocking conversation with a device over a pair of mido ports."""

import time
from collections.abc import Callable, Iterable, Iterator
from types import ModuleType
from typing import Any

from ..common.errors import SysexgenError
from .codecs import Codecs, device_of, layout_of, runtime_of, sibling
from .entries import Entry, LeftOut
from .formats.midi_file import BYTES_PER_SECOND
from .planning import announced_length, awaited, channel_fields, longest_length, on_channel, plan
from .summaries import header_of, summary
from .writing import as_entry

_POLL_SECONDS = 0.002
_GAP_SECONDS = 0.05
_UNKNOWN_GAP_SECONDS = 0.1
_OBJECTION_SECONDS = 0.5
"""How long a device that only speaks up to refuse gets after a message that overwrites data."""
_WHAT_TO_CHECK = "check that both cables are in, that the channel is the device's, and that it has System Exclusive on"


class TransferError(SysexgenError):
    """A conversation failed. After `Session.send`, the first `done` messages went through and the next is in doubt."""

    done = 0


class NoReplyError(TransferError):
    """The device did not answer in time."""


class RefusedError(TransferError):
    """The device answered with a refusal, which is `reply`."""

    reply: Any = None


class Session:
    """Talks as the specs declare: it waits for replies, pauses, and shakes hands.

    Args:
        input: An open mido input port, or None for a device that is only sent to.
        output: An open mido output port.
        packages: Generated packages to try before the bundled one.
        timeout: The seconds that a device gets to answer, on top of the time that the bytes take on the cable.
        ignore_checksum: Take messages whose checksum is wrong.
    """

    def __init__(
        self,
        input: Any,
        output: Any,
        *,
        packages: Iterable[ModuleType] = (),
        timeout: float = 2.0,
        ignore_checksum: bool = False,
    ) -> None:
        self._input, self._output, self._timeout = input, output, timeout
        self._codecs = Codecs(packages, ignore_checksum=ignore_checksum)
        self._echoes: list[bytes] = []

    def request(self, message: Any) -> list[Any]:
        """Send one message and return its replies, in order. Raises `TransferError`."""
        replies: list[Any] = []
        for step in self._planned([message], None):
            self._discard_input()
            replies += self._exchange(step)
        return replies

    def send(
        self,
        messages: Iterable[Any],
        *,
        channel: int | str | None = None,
        progress: Callable[[int, int], None] | None = None,
    ) -> None:
        """Check all messages, then send each and wait as its spec says. This asks nobody before it overwrites data.

        `channel` readdresses them. `progress` gets the number done and the total. Raises `SysexgenError` before
        the first byte leaves, or `TransferError` after.
        """
        steps = self._planned(messages, channel)
        self._discard_input()
        for index, step in enumerate(steps):
            try:
                list(self._exchange(step))
            except TransferError as error:
                error.done = index
                raise
            if progress:
                progress(index + 1, len(steps))

    def identify(self) -> list[Any]:
        """The identity replies that come within the time-out. A device with a spec gives its own class."""
        universal = self._codecs.packages[-1].universal
        self._discard_input()
        self._transmit(universal.IdentityRequest().encode())
        arrivals = self._arrivals(time.monotonic() + self._timeout)
        return [
            entry.message for entry in arrivals if entry.message and entry.message.NAME == universal.IdentityReply.NAME
        ]

    def backup(self, device: str, *, channel: int | str | None = None) -> Iterator[Any]:
        """All that the device stores, message by message as it arrives. `send` restores it. Raises `TransferError`."""
        layout = self._codecs.device(device)
        if not layout.backup:
            raise SysexgenError(f"the spec of {layout.name} does not say what makes a backup")
        for name, fields in layout.backup:
            request = sibling(self._codecs.message_class(device, name), name, fields)
            [step] = self._planned([on_channel(as_entry(request, self._codecs), channel)], None)
            self._discard_input()
            yield from self._exchange(step)

    def listen(self, seconds: float | None = None) -> Iterator[Entry]:
        """Every message that arrives, but for clock and the like, until the time is up or for ever."""
        return self._arrivals(float("inf") if seconds is None else time.monotonic() + seconds, others_too=True)

    def _planned(self, messages: Iterable[Any], channel: int | str | None) -> list[Entry]:
        remarks: list[str] = []
        steps = plan([as_entry(message, self._codecs) for message in messages], remarks, channel)
        if lost := [remark for remark in remarks if isinstance(remark, LeftOut)]:
            raise SysexgenError("; ".join([*lost, "nothing was sent"]))
        for step in steps if self._input is None else ():
            if awaited(step.message) or (step.message is not None and layout_of(step.message).announces):
                raise SysexgenError(f"{step.message.NAME} needs an answer, so it needs an input port; nothing was sent")
        return steps

    def _exchange(self, step: Entry) -> Iterator[Any]:
        sent, message = self._transmit(step.data), step.message
        if message is None:
            time.sleep(max(0.0, sent + _UNKNOWN_GAP_SECONDS - time.monotonic()))
            return
        layout = layout_of(message)
        if layout.announces:
            accept = sibling(message, layout.announces.accept.message, layout.announces.accept.fields)
            wanted = {
                name: value for name, value in header_of(accept).items() if name in layout.announces.accept.fields
            }
            self._reply(step, accept.NAME, sent + layout.announces.wait_ms / 1000, wanted)
            return
        announced = None
        for name in awaited(message):
            length = announced or longest_length(message, name)
            allowed = self._timeout + length / BYTES_PER_SECOND
            reply, damage = self._reply(step, name, max(sent, time.monotonic()) + allowed, header_of(message))
            if reply is None:
                cause = f"a damaged message came: {damage}" if damage else _WHAT_TO_CHECK
                raise NoReplyError(f"no {name} came in {allowed:.1f} s after {summary(step)}; {cause}")
            expected, announced = announced, self._accept(reply)
            yield reply
            # After the yield, so that a backup keeps what came.
            if expected and (arrived := len(reply.encode())) < expected:
                raise TransferError(
                    f"{name} came with {arrived} bytes, but {expected} were announced; some may be lost"
                )
        if awaited(message):
            time.sleep(layout.pause_ms / 1000)
        else:
            patience = _OBJECTION_SECONDS if layout.overwrites and layout.replies else _GAP_SECONDS
            self._reply(step, "", sent + max(layout.pause_ms / 1000, patience), {})

    def _accept(self, reply: Any) -> int | None:
        """If the reply announces another message: let that come, and return its length."""
        announces = layout_of(reply).announces
        if not announces:
            return None
        self._transmit(
            sibling(reply, announces.accept.message, {**channel_fields(reply), **announces.accept.fields}).encode()
        )
        return announced_length(reply)

    def _reply(self, step: Entry, name: str, deadline: float, wanted: dict[str, Any]) -> tuple[Any, str]:
        """The reply, or None and what was wrong with the last damaged message."""
        damage = ""
        for entry in self._arrivals(deadline):
            reply, damage = entry.message, entry.error or damage
            if reply is not None and _from_same_unit(reply, step.message):
                _raise_if_refusal(reply, step)
                shared = (header_of(reply).keys() & wanted.keys()) - channel_fields(reply).keys()
                if name == reply.NAME and all(header_of(reply)[key] == wanted[key] for key in shared):
                    return reply, ""
        return None, damage

    def _transmit(self, data: bytes) -> float:
        """Returns when the last byte will have left: a port takes the bytes long before the cable has carried them."""
        import mido

        started = time.monotonic()
        self._echoes = [*self._echoes[-3:], data]
        try:
            self._output.send(mido.Message.from_bytes(data))
        except Exception as error:
            raise TransferError(f"the output port failed: {error}") from error
        return started + len(data) / BYTES_PER_SECOND

    def _poll(self) -> Any:
        try:
            return None if self._input is None else self._input.poll()
        except Exception as error:
            raise TransferError(f"the input port failed: {error}") from error

    def _discard_input(self) -> None:
        self._echoes = []
        give_up = time.monotonic() + self._timeout
        while self._poll() is not None and time.monotonic() < give_up:
            pass

    def _arrivals(self, deadline: float, *, others_too: bool = False) -> Iterator[Entry]:
        while time.monotonic() <= deadline:
            arrived = self._poll()
            if arrived is None:
                time.sleep(_POLL_SECONDS)
            elif (data := bytes(arrived.bytes())) in self._echoes:
                self._echoes.remove(data)
            elif arrived.type == "sysex":
                entry = Entry(data=data)
                self._codecs.decode(entry, sender="device")
                if others_too and entry.note:
                    entry.note = ""
                    self._codecs.decode(entry)
                yield entry
            elif others_too and data[0] < 0xF8:
                yield Entry(data=data, note=str(arrived).removesuffix(" time=0"))


def _from_same_unit(reply: Any, request: Any) -> bool:
    if reply.DEVICE != request.DEVICE:
        # The universal request is answered by each device's own identity reply.
        return reply.NAME in layout_of(request).replies and device_of(request).by_name[reply.NAME].fallback
    channel = device_of(request).channel
    channels = {*channel_fields(reply).values(), *channel_fields(request).values()}
    return len(channels) < 2 or (channel is not None and channel.broadcast in channels)


def _raise_if_refusal(reply: Any, step: Entry) -> None:
    failure = layout_of(reply).failure
    if failure is None:
        return
    code: Any = header_of(reply)[failure.field] if failure.field else ""
    undefined = isinstance(code, runtime_of(reply, "raw").Raw)
    meaning = f"unknown {failure.field} {code.value}" if undefined else failure.meanings.get(str(code))
    if meaning:
        error = RefusedError(f"the device refused {summary(step)}: {meaning}")
        error.reply = reply
        raise error
