"""Ports through python-rtmidi, for where MIDO_BACKEND asks for it or nothing else is installed."""

from functools import partial
from typing import Any

import rtmidi

from .base import CLIENT_NAME, Direction, InputPort, Listed, OutputPort, Port, longest_in_rtmidi, without_number

_MOST_PIECES_KEPT = 1 << 16


def listed(direction: Direction, api: str) -> list[Listed]:
    opener = _Input if direction == "input" else _Output
    device = _device(direction, api)
    try:
        names = device.get_ports()
    finally:
        # A JACK client that is still open when its program ends can stall the server.
        device.delete()
    return [Listed(name, partial(opener, api, index)) for index, name in enumerate(names)]


def _device(direction: Direction, api: str) -> Any:
    number = getattr(rtmidi, f"API_{api}")
    if direction == "input":
        return rtmidi.MidiIn(number, name=CLIENT_NAME, queue_size_limit=_MOST_PIECES_KEPT)
    return rtmidi.MidiOut(number, name=CLIENT_NAME)


class _RtMidiPort(Port):
    def _connect(self, api: str, index: int, direction: Direction) -> None:
        self._device, self._api = _device(direction, api), api
        names = self._names()
        self._own_name = names[index]
        self._namesakes = names.count(self._own_name)
        if direction == "input":
            # On ALSA, any timing byte that RtMidi passes on ends the message that it is joining.
            self._device.ignore_types(sysex=False, timing=True, active_sense=True)
        self._device.open_port(index)

    def _names(self) -> list[str]:
        return [without_number(name) if self._api == "WINDOWS_MM" else name for name in self._device.get_ports()]

    def _is_present(self) -> bool:
        return self._names().count(self._own_name) >= self._namesakes

    def _release(self) -> None:
        self._device.close_port()
        self._device.delete()


class _Input(_RtMidiPort, InputPort):
    def __init__(self, api: str, index: int, name: str) -> None:
        super().__init__(name)
        self._always_in_pieces = api == "WINDOWS_MM"
        self._connect(api, index, "input")

    def _next_piece(self) -> bytes:
        arrived = self._device.get_message()
        return bytes(arrived[0]) if arrived else b""


class _Output(_RtMidiPort, OutputPort):
    def __init__(self, api: str, index: int, name: str) -> None:
        super().__init__(name)
        self._longest = longest_in_rtmidi(api)
        self._connect(api, index, "output")

    def _write(self, piece: bytes) -> None:
        self._device.send_message(piece)
