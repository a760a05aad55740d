"""Devices written from the manuals, with their own memory and no use of the codecs."""

import random
from collections import deque

import mido

from tests.support.wire import from_nybbles, hx, korg_pack, korg_unpack, matrix, sd1, tonelab, vs_midi, vtx

IDENTITY_REQUEST = hx("F0 7E 7F 06 01 F7")
NOISE = [hx("F8"), hx("90 3C 40"), hx("F0 43 10 01 06 00 F7"), hx("FE")]


class Clock:
    """Stands in for the time module, so that waiting takes no time."""

    def __init__(self):
        self.now = 0.0

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds


class Cable:
    """Both ports of a MIDI interface. It carries 3,125 bytes a second, and adds echoes and other traffic."""

    name = "Stand-in MIDI 1"

    def __init__(self, device, clock):
        self.device, self.clock = device, clock
        self.sent = []
        self._incoming = deque()
        self._out_free = self._in_free = 0.0

    def send(self, message):
        data = bytes(message.bytes())
        started = max(self.clock.now, self._out_free)
        self._out_free = started + len(data) / 3125
        self.sent.append((self.clock.now, data))
        self.device.idle = started - self.device.last_heard
        self.device.last_heard = self._out_free
        extra = [*NOISE, *[data] * (len(data) < 200)]
        for reply in [*extra, *self.device.answer(data)]:
            self.deliver(reply)

    def deliver(self, data):
        self._in_free = max(self._in_free, self._out_free) + len(data) / 3125
        self._incoming.append((self._in_free, data))

    def poll(self):
        if self._incoming and self._incoming[0][0] <= self.clock.now:
            return mido.Message.from_bytes(self._incoming.popleft()[1])
        return None

    def close(self):
        pass

    def __enter__(self):
        return self

    def __exit__(self, *error):
        return None


class Device:
    """It falls silent after `answers` answers, and refuses loads after `loads` loads."""

    def __init__(self, seed=1, *, answers=10**9, loads=10**9):
        self.rng, self.answers, self.loads = random.Random(seed), answers, loads
        self.idle, self.last_heard = 0.0, -10.0
        self.memory = self.random_memory()

    def wipe(self):
        self.memory = {key: bytes(len(value)) for key, value in self.memory.items()}

    def answer(self, data):
        replies = self.receive(data)[: max(self.answers, 0)]
        self.answers -= len(replies)
        return replies

    def takes_load(self):
        self.loads -= 1
        return self.loads >= 0


class VsMidi(Device):
    channel = 4
    storing = False

    def random_memory(self):
        return {
            address: bytes(self.rng.randrange(3) for _ in range(8 if address == 32 else 15)) for address in range(33)
        }

    def receive(self, data):
        if (
            data[:4] != hx("F0 00 20 21")
            or data[4] not in (self.channel, 0x7F)
            or data[5] != 0x58
            or sum(data[5:-1]) % 128
        ):
            return []
        command, address, body = data[6], data[7], data[8:-2]
        busy, self.storing = self.storing, command == 0x20
        if command == 0x10:
            return [vs_midi([0x20, address, *self.memory[address]], self.channel)]
        # Like a slow memory, it misses a load that follows another at once.
        if command == 0x20 and len(body) == len(self.memory[address]) and (self.idle > 0.05 or not busy):
            self.memory[address] = body
        if (command, address, body) == (0x30, 2, b"\x7f"):
            self.wipe()
        return [vs_midi([0x40, 3, 0x20], self.channel)] if (command, address) == (0x30, 3) else []


class Valvetronix(Device):
    def random_memory(self):
        return {
            (function, number): self.rng.randbytes(62)
            for function, count in ((0x4C, 8), (0x65, 4))
            for number in range(count)
        }

    def receive(self, data):
        if data == IDENTITY_REQUEST:
            return [hx("F0 7E 00 06 02 42 34 01 00 00 02 00 01 00 F7")]
        if data[:6] != hx("F0 42 30 00 01 34"):
            return []
        function, body = data[6], data[7:-1]
        if function in (0x1C, 0x31) and body[0] == 0:
            kind = 0x4C if function == 0x1C else 0x65
            return [vtx([kind, 0, body[1], *korg_pack(self.memory[kind, body[1]])])]
        if function in (0x4C, 0x65) and len(body) == 73 and body[0] == 0:
            if not self.takes_load():
                return [vtx([0x24])]
            self.memory[function, body[1]] = korg_unpack(body[2:])
            return [vtx([0x23])]
        return [vtx([0x26])]


class ToneLab(Device):
    channel = 0

    def random_memory(self):
        return {"all": self.rng.randbytes(121 * 92 + 18)}

    def receive(self, data):
        if data == IDENTITY_REQUEST:
            return [bytes([0xF0, 0x7E, self.channel]) + hx("06 02 42 6D 00 10 00 00 00 01 00 F7")]
        if data[:5] != bytes([0xF0, 0x42, 0x30 + self.channel, 0x6D, 0x10]):
            return []
        if data[5] == 0x0F:
            neighbour = tonelab([0x24], self.channel + 1)
            return [neighbour, tonelab([0x50, *korg_pack(self.memory["all"])], self.channel)]
        if data[5] == 0x50 and self.takes_load():
            self.memory["all"] = korg_unpack(data[6:-1])
            return [tonelab([0x23], self.channel)]
        return [tonelab([0x24], self.channel)]


class Sd1(Device):
    SIZE = 600
    announced = None
    acknowledges = True
    sequencer_loaded = True

    def random_memory(self):
        sequences = self.rng.randbytes(self.SIZE + 11408) + bytes(2) + self.SIZE.to_bytes(4) + bytes(15)
        return {3: self.rng.randbytes(31800), 5: self.rng.randbytes(960), 11: self.rng.randbytes(287), 10: sequences}

    def receive(self, data):
        if data == IDENTITY_REQUEST:
            return [hx("F0 7E 00 06 02 0F 05 00 03 00 00 00 04 0A F7")]
        if data[:3] != hx("F0 0F 05") or data[4] != 0:
            return []
        kind, payload, announced = data[5], from_nybbles(data[6:-1]), self.announced
        self.announced = None
        if kind == 0:
            return self.command(payload)
        if kind == 1:
            return [sd1(10, self.memory[10], model=1)] if (payload, announced) == (b"\4", "ours") else []
        if (kind == 10 and (announced != len(payload) - 11429 or data[3] != 1)) or not self.takes_load():
            return [sd1(1, [0])]
        self.memory[kind] = payload
        return []

    def command(self, payload):
        if dumps := {0x07: [11], 0x08: [3, 5, 11], 0x09: [3], 0x0A: [5]}.get(payload[0]):
            return [sd1(kind, self.memory[kind]) for kind in dumps]
        if payload[0] in (0x0C, 0x0E) and not self.sequencer_loaded:
            return [sd1(1, [0])]
        if payload[0] == 0x0E:
            self.announced = "ours"
            return [sd1(0, b"\x0c" + self.SIZE.to_bytes(4))]
        if payload[0] == 0x0C:
            self.announced = int.from_bytes(payload[1:])
            return [sd1(1, [4])] * self.acknowledges
        return [sd1(1, [3])] if payload[0] == 0 and payload[1] % 96 == 23 else []


DEVICES = {"chd_vs_midi": VsMidi, "ensoniq_sd1": Sd1, "vox_tonelab_le": ToneLab, "vox_valvetronix_x": Valvetronix}


class Matrix1000(Device):
    """It acknowledges nothing, and stores a patch in whichever bank is current."""

    bank, locked = 5, False

    def random_memory(self):
        patches = {(bank, number): self.rng.randbytes(134) for bank in range(10) for number in range(100)}
        return patches | {"master": self.rng.randbytes(171) + b"\0"}

    def wipe(self):
        self.memory |= {key: bytes(len(self.memory[key])) for key in self.memory if key[0] in (0, 1, "m")}

    def receive(self, data):
        opcode, body = (data[3], data[4:-1]) if data[:3] == hx("F0 10 06") else (None, b"")
        if opcode in (0x0A, 0x0C):
            self.bank, self.locked = (body[0], True) if opcode == 0x0A else (self.bank, False)
        elif opcode in (1, 3):
            stored = bytes(low | high << 4 for low, high in zip(body[1:-1:2], body[2:-1:2], strict=True))
            if sum(stored) % 128 == body[-1] and (opcode == 3 or self.bank < 2) and not self.memory["master"][171]:
                self.memory["master" if opcode == 3 else (self.bank, body[0])] = stored
        elif opcode == 4:
            patches = [matrix(1, number, self.memory[self.bank, number]) for number in range(100)]
            splits = [matrix(2, number, b"NOSPLT".ljust(18, b"\0")) for number in range(79, -1, -1)]
            master = matrix(3, 3, self.memory["master"])
            return {0: [*patches, *splits, master], 1: patches[body[1] :][:1], 3: [master]}[body[0]]
        return []
