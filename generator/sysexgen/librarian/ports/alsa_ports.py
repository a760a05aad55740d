"""Ports of the ALSA sequencer, through alsa-midi."""

import ctypes
import errno
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial
from typing import Any

import alsa_midi

from .base import CLIENT_NAME, LOST_BYTES, Direction, InputPort, Listed, OutputPort, Port

_MIDI_TYPES = alsa_midi.PortType.MIDI_GENERIC | alsa_midi.PortType.SYNTH | alsa_midi.PortType.APPLICATION
_MOST_EVENTS_KEPT = 2000


def listed(direction: Direction) -> list[Listed]:
    opener = _Input if direction == "input" else _Output
    with _quietly(), closing(alsa_midi.SequencerClient(CLIENT_NAME)) as client:
        # The names are those that RtMidi gives.
        return [
            Listed(f"{info.client_name}:{info.name} {info.client_id}:{info.port_id}", partial(opener, info))
            for info in _ports(client, direction)
        ]


@contextmanager
def _quietly() -> Iterator[None]:
    """alsa-lib prints a line of its own when there is no sequencer, although JACK may be there."""
    library, silent = ctypes.CDLL("libasound.so.2"), ctypes.CFUNCTYPE(None)(lambda: None)
    library.snd_lib_error_set_handler(silent)
    try:
        yield
    finally:
        library.snd_lib_error_set_handler(None)


def _ports(client: Any, direction: Direction) -> list[Any]:
    found = client.list_ports(**{direction: True}, type=alsa_midi.PortType.ANY, include_no_export=False, sort=False)
    return [info for info in found if info.type & _MIDI_TYPES]


class _AlsaPort(Port):
    def _connect(self, other: Any, direction: Direction) -> None:
        self._other, self._direction, self._unsubscribed = other, direction, False
        self._client = alsa_midi.SequencerClient(CLIENT_NAME)
        try:
            rights = alsa_midi.WRITE_PORT if direction == "input" else alsa_midi.READ_PORT
            self._port = self._client.create_port(direction, caps=rights | alsa_midi.PortCaps.NO_EXPORT)
            with suppress(alsa_midi.ALSAError):
                self._client.set_client_pool_input(_MOST_EVENTS_KEPT)
            (self._port.connect_from if direction == "input" else self._port.connect_to)(other)
        except BaseException:
            self._client.close()
            raise

    def _next_event_bytes(self) -> bytes:
        try:
            # With a time-out of 0, alsa-midi waits for ever.
            while (event := self._client.event_input(prefer_bytes=True, timeout=1e-9)) is not None:
                self._unsubscribed |= event.type == alsa_midi.EventType.PORT_UNSUBSCRIBED
                if isinstance(event, alsa_midi.MidiBytesEvent) and event.midi_bytes:
                    return bytes(event.midi_bytes)
        except alsa_midi.ALSAError as error:
            if error.errnum != -errno.ENOSPC:
                raise
            return LOST_BYTES
        return b""

    def _is_present(self) -> bool:
        if self._direction == "output":
            self._next_event_bytes()
        addresses = [(info.client_id, info.port_id) for info in _ports(self._client, self._direction)]
        return not self._unsubscribed and (self._other.client_id, self._other.port_id) in addresses

    def _release(self) -> None:
        self._client.close()


class _Input(_AlsaPort, InputPort):
    _always_in_pieces = True

    def __init__(self, other: Any, name: str) -> None:
        super().__init__(name)
        self._connect(other, "input")

    def _next_piece(self) -> bytes:
        return self._next_event_bytes()


class _Output(_AlsaPort, OutputPort):
    """The kernel's buffer to a hardware port holds 4,096 bytes, and drops an event that does not fit."""

    _in_pieces = True

    def __init__(self, other: Any, name: str) -> None:
        super().__init__(name)
        self._connect(other, "output")

    def _write(self, piece: bytes) -> None:
        exclusive = piece[0] in (0xF0, 0xF7) or piece[0] < 0x80
        event = alsa_midi.SysExEvent(piece) if exclusive else alsa_midi.MidiBytesEvent(piece)
        # alsa-midi's `event_output_direct` leaves the event in the library's buffer.
        self._client.event_output(event, port=self._port)
        self._client.drain_output()
