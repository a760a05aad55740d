"""Turns up the volume of every Valvetronix X program in a file, and puts its delay in time with a tempo.

Usage: python louder.py INPUT OUTPUT BPM
"""

import sys

import sysexgen
from sysex_codecs import SysexError, known
from sysex_codecs import vox_valvetronix_x as vox


def edit(program: vox.Program, bpm: float) -> None:
    program.amp.volume = min(known(program.amp.volume) + 1, 10.0)
    match program.pedal2:
        case vox.Pedal2Delay() as delay:
            delay.time = round(60_000 / bpm)
        case _:
            pass


def main(source: str, target: str, bpm: str) -> None:
    contents = sysexgen.read(source)
    for dump in contents.of(vox.ProgramDump):
        edit(dump.program, float(bpm))
        print(f"{dump.number}: {known(dump.program.name).upper()} at volume {dump.program.amp.volume}")
    sysexgen.write(target, contents.entries)


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except (SysexError, sysexgen.SysexgenError) as error:
        sys.exit(str(error))
