"""Ports of Windows and macOS, through libremidi. Both systems take a whole message, and give one in pieces."""

from collections import deque
from functools import partial
from typing import Any

import pylibremidi

from .base import CLIENT_NAME, Direction, InputPort, Listed, OutputPort, Port, PortError, without_number


def listed(direction: Direction, api: str) -> list[Listed]:
    settings = pylibremidi.ObserverConfiguration()
    settings.track_hardware = settings.track_virtual = True
    settings.notify_in_constructor = False
    observer = pylibremidi.Observer(settings, getattr(pylibremidi.API, api))
    opener = _Input if direction == "input" else _Output
    return [Listed(_name(port), partial(opener, observer, port)) for port in _ports(observer, direction)]


def _ports(observer: Any, direction: Direction) -> list[Any]:
    return list(observer.get_input_ports() if direction == "input" else observer.get_output_ports())


def _name(port: Any) -> str:
    return str(port.port_name if port.display_name in port.port_name else port.display_name)


class _LibremidiPort(Port):
    def _connect(self, device: Any, observer: Any, other: Any, direction: Direction) -> None:
        self._device, self._observer, self._other, self._direction = device, observer, other, direction
        self._namesakes = self._count_namesakes()
        if error := device.open_port(other, CLIENT_NAME):
            raise PortError(f"the port {self.name!r} does not open: {error}; check that no other program holds it")

    def _count_namesakes(self) -> int:
        names = [without_number(_name(port)) for port in (self._other, *_ports(self._observer, self._direction))]
        return names[1:].count(names[0])

    def _is_present(self) -> bool:
        return self._count_namesakes() >= self._namesakes

    def _release(self) -> None:
        self._device.close_port()


class _Input(_LibremidiPort, InputPort):
    def __init__(self, observer: Any, other: Any, name: str) -> None:
        super().__init__(name)
        pieces = self._pieces = deque[bytes]()
        api, settings = observer.get_current_api(), pylibremidi.InputConfiguration()
        settings.on_raw_data = lambda data, time: pieces.append(bytes(data))
        settings.ignore_sysex = False
        self._always_in_pieces = api == pylibremidi.API.WINDOWS_MM
        self._connect(pylibremidi.MidiIn(settings, api), observer, other, "input")

    def _next_piece(self) -> bytes:
        if not self._pieces:
            self._device.poll()
        return self._pieces.popleft() if self._pieces else b""


class _Output(_LibremidiPort, OutputPort):
    def __init__(self, observer: Any, other: Any, name: str) -> None:
        super().__init__(name)
        device = pylibremidi.MidiOut(pylibremidi.OutputConfiguration(), observer.get_current_api())
        self._connect(device, observer, other, "output")

    def _write(self, piece: bytes) -> None:
        if error := self._device.send_message(list(piece)):
            raise PortError(f"the output port {self.name!r} failed: {error}")
