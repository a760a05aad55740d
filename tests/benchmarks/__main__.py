"""Measures the codecs beside their peers, on seeded data. Run it with `make bench`."""

import os
import platform
import random
from pathlib import Path
from tempfile import TemporaryDirectory

import mido

import sysex_codecs
from sysex_codecs import ensoniq_sd1, vox_valvetronix_x
from sysexgen.runtime.model.transports import TRANSPORTS
from sysexgen.runtime.wire.packing import packer
from tests.benchmarks import agreement, kaitai_peer
from tests.benchmarks.construct_peers import SD1_BANK, VTX_COMPILED
from tests.benchmarks.patch_search import patch_search
from tests.benchmarks.timing import best_times, compare, process, start_comparing
from tests.benchmarks.typescript import typescript
from tests.benchmarks.waits import waits
from tests.support.paths import COMMAND, ROOT
from tests.support.sampling import sample
from tests.support.wire import sd1


def seeded_bank(rng: random.Random) -> bytes:
    """Like a factory bank: six voices in all but two programs, and values outside the spec in every other."""
    programs = [sample(ensoniq_sd1.Program, rng) for _ in range(60)]
    for slot, program in enumerate(programs):
        program.upper = sample(ensoniq_sd1.PitchTable if slot < 2 else ensoniq_sd1.UpperVoices, rng)
        program.voice1.env1.attack_time = sysex_codecs.Raw(255) if slot % 2 else 0
    return ensoniq_sd1.AllProgramsDump(programs=programs).encode()


def codecs(bank: bytes, rng: random.Random) -> None:
    (work := ROOT / ".benchmarks").mkdir(exist_ok=True)
    kaitai = kaitai_peer.bank_class(work)
    dump = sample(vox_valvetronix_x.ProgramDump, rng, hidden_too=False).encode()
    change = vox_valvetronix_x.build_change("amp.gain", 7.5).encode()
    stream = (bank + dump * 200 + change * 200) * 122

    def construct_decode() -> object:
        return SD1_BANK.parse(packer(TRANSPORTS["nybbles"]).unpack(bank[6:-1]))

    def kaitai_decode() -> object:
        return kaitai.from_bytes(packer(TRANSPORTS["nybbles"]).unpack(bank[6:-1]))

    def construct_encode() -> bytes:
        return bank[:6] + packer(TRANSPORTS["nybbles"]).pack(SD1_BANK.build(theirs)) + b"\xf7"

    def construct_both_ways() -> bytes:
        return (
            dump[:9]
            + packer(TRANSPORTS["seven_in_eight"]).pack(
                VTX_COMPILED.build(VTX_COMPILED.parse(packer(TRANSPORTS["seven_in_eight"]).unpack(dump[9:-1])))
            )
            + b"\xf7"
        )

    ours, theirs = sysex_codecs.decode(bank), construct_decode()
    agreement.check_bank(ours, theirs)
    agreement.check_bank(ours, kaitai_decode().programs)
    agreement.check_program(
        sysex_codecs.decode(dump).program, VTX_COMPILED.parse(packer(TRANSPORTS["seven_in_eight"]).unpack(dump[9:-1]))
    )
    assert (construct_encode(), construct_both_ways()) == (bank, dump)
    assert sysex_codecs.split(stream[:200_000])[:-1] == [
        bytes(message.bytes()) for message in mido.parse_all(stream[:200_000])
    ]

    start_comparing()
    decoding = best_times([lambda: sysex_codecs.decode(bank), construct_decode, kaitai_decode], 20)
    compare("Decode a 60-program SD-1 bank", "Construct, compiled", decoding[:2], 30)
    compare("The same", "Kaitai Struct", decoding[::2], 15)
    compare("Encode that bank", "Construct, compiled", best_times([ours.encode, construct_encode], 20), 25)
    compare(
        "Decode and encode a Valvetronix X program",
        "Construct, compiled",
        best_times([lambda: sysex_codecs.decode(dump).encode(), construct_both_ways], 30),
        8,
    )
    compare(
        f"Split a {len(stream) / 1e6:.0f} MB stream",
        "`mido.parse_all`",
        best_times([lambda: sysex_codecs.split(stream), lambda: mido.parse_all(stream)], 1),
        50,
    )
    compare(
        "Decode a parameter change",
        "`mido.Message.from_bytes`",
        best_times([lambda: sysex_codecs.decode(change), lambda: mido.Message.from_bytes(change)], 30),
        1,
    )


def commands(bank: bytes, rng: random.Random, work: Path) -> None:
    size = 310704 - 11429
    sequences = sd1(10, rng.randbytes(size + 128) + b"\xff" * 11280 + bytes(2) + size.to_bytes(4) + bytes(15), model=1)
    print("\n| Input | `decode` to YAML | Peak | `encode` from it | Peak |\n" + "| --- " * 5 + "|")
    for name, data in (
        ("1 bank", bank),
        ("10 banks", bank * 10),
        ("100 banks", bank * 100),
        ("The largest sequence dump", sequences),
    ):
        (work / "in.syx").write_bytes(data)
        rounds = range(5 if len(data) < 630_000 else 1)
        decoding = min(process(COMMAND, "decode", work / "in.syx", out=work / "in.yaml") for _ in rounds)
        encoding = min(process(COMMAND, "encode", work / "in.yaml", "-o", work / "out.syx") for _ in rounds)
        assert (work / "out.syx").read_bytes() == data
        print(
            f"| {name} | "
            + " | ".join(f"{seconds:.2f} s | {megabytes:.0f} MB" for seconds, megabytes in (decoding, encoding))
            + " |"
        )
    seconds = min(process(COMMAND, "generate", "--out", work / f"out{number}")[0] for number in range(5))
    count = len(sysex_codecs.DEVICES)
    print(f"\n`sysexgen generate`: {seconds:.2f} s for all {count} devices, {seconds / count:.2f} s for each.")


if __name__ == "__main__":
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    seeded = random.Random(0)
    data = seeded_bank(seeded)
    codecs(data, seeded)
    waits(data)
    with TemporaryDirectory() as folder:
        typescript(data, Path(folder))
        commands(data, seeded, Path(folder))
        patch_search(data, Path(folder))
