"""Runs the stand-in Valvetronix X on real ports, until it is stopped."""

import signal
import sys

import mido

from tests.support.stand_ins import Valvetronix

if __name__ == "__main__":
    amp = Valvetronix()
    signal.signal(signal.SIGINT, lambda *_: sys.exit())
    with (
        mido.open_input("in", client_name="standin-amp", virtual=True) as incoming,
        mido.open_output("out", client_name="standin-amp-reply", virtual=True) as outgoing,
    ):
        print("ready", flush=True)
        for message in incoming:
            if message.type == "sysex" and message.data == (0x7D,):
                amp.wipe()
            for reply in amp.answer(bytes(message.bytes())):
                outgoing.send(mido.Message.from_bytes(reply))
