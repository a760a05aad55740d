"""A stand-in behind a MIDI interface that hands over pieces, with MIDI clock running all the time."""

import re
from collections import deque

CLOCKS_PER_SECOND = 48


class Interface:
    """Times are the stand-in's own seconds. The cable carries 3,125 bytes in each."""

    def __init__(self, device, piece_size):
        self.device, self.piece_size = device, piece_size
        self.heard = []
        self._unfinished = b""
        self._pieces = deque()
        self._free = 0.0
        self.next_clock = None

    def hear(self, piece, now):
        self._unfinished += piece
        if piece.endswith(b"\xf7"):
            for message in re.findall(rb"\xf0[\x00-\x7f]*\xf7", self._unfinished):
                self.heard.append(message)
                self.device.idle = 1
                for reply in self.device.answer(message):
                    self.say(reply, now)
            self._unfinished = b""

    def say(self, data, now):
        """Of a message that stops half way, the last piece is never handed over."""
        for at in range(0, len(data), self.piece_size):
            piece = data[at : at + self.piece_size]
            self._free = max(self._free, now) + len(piece) / 3125
            if len(piece) == self.piece_size or data[0] != 0xF0 or piece.endswith(b"\xf7"):
                self._pieces.append((self._free, piece))

    def due(self, now):
        pieces = []
        while self._pieces and self._pieces[0][0] <= now:
            pieces.append(self._pieces.popleft()[1])
        if self.next_clock is None or now >= self.next_clock:
            self.next_clock = now + 1 / CLOCKS_PER_SECOND
            pieces.append(b"\xf8")
        return pieces
