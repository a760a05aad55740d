"""Real dumps of the example devices. Names and checksums are worked out here, without the codecs."""

import re
from typing import NamedTuple

import pytest

from tests.support.paths import SPECS
from tests.support.wire import korg_pack, korg_unpack

EXAMPLES = SPECS / "examples"


def messages_in(data):
    return re.findall(rb"\xf0[\x00-\x7f]*\xf7", data)


def k1(data):
    record = b"New name  " + data[8 + 88 + 10 : 8 + 88 + 87]
    return data[: 8 + 88] + record + bytes([(0xA5 + sum(record)) % 128]) + data[8 + 176 :]


def k5000(data):
    tone = data[10:49] + b"New name" + data[57 : 9 + 82 + 5 * 86]
    return data[:9] + bytes([(0xA5 + sum(tone)) % 128]) + tone + data[9 + 82 + 5 * 86 :]


def digitone(data):
    packed = bytearray(data[10:-5])
    for offset, code in enumerate(b"New name".ljust(16, b"\0"), 12):
        packed[offset // 7 * 8 + 1 + offset % 7] = code
    return data[:10] + packed + bytes(divmod(sum(packed) % 16384, 128)) + data[-3:]


def voyager(data):
    number, at = sum(byte << 7 * index for index, byte in enumerate(data[5:-1])), 8 * (3 + 128 + 84)
    number &= ~(int.from_bytes(b"\x7f" * 24, "little") << at)
    number |= int.from_bytes(b"New name".ljust(24), "little") << at
    return data[:5] + bytes(number >> 7 * index & 127 for index in range(len(data) - 6)) + b"\xf7"


def morpheus(data):
    preset = "New name".ljust(12).encode("utf-16-le") + data[32:-2]
    return data[:8] + preset + bytes([sum(preset) % 128, 0xF7])


def pro800(data):
    preset = korg_unpack(data[11:-1])
    return data[:11] + korg_pack(preset[:150] + b"New name\0" + preset[159:]) + b"\xf7"


def tempest(data):
    sound = b"New name\0" + korg_unpack(data[5:-1])[data[4] :]
    return data[:4] + b"\x09" + korg_pack((sound + bytes(7))[: 9 + 128 + 3]) + b"\xf7"


def matrix1000(data):
    nybbles = bytes(half for code in b"New name" for half in (code & 15, code >> 4)) + data[21:-2]
    return data[:5] + nybbles + bytes([(sum(nybbles[::2]) + 16 * sum(nybbles[1::2])) % 128, 0xF7])


def dx7(data):
    voices = data[6 : 6 + 128 + 118] + b"New name  " + data[6 + 256 : -2]
    return data[:6] + voices + bytes([-sum(voices) % 128, 0xF7])


class Dump(NamedTuple):
    file: str
    first_name: str
    names: int
    message: int
    path: str
    renamed: object


DUMPS = [
    Dump("k1_singles_and_banks", "Fretless 1", 98, 2, "singles[1].name", k1),
    Dump("k5000_single", "PowerK5K", 1, 0, "name", k5000),
    Dump("digitone_sounds", "DEEP CHORD", 124, 0, "name", digitone),
    Dump("voyager_bank", "Tasty Moog  Bass", 128, 0, "presets[1].name", voyager),
    Dump("morpheus", "Mph:Z-Synth", 272, 0, "name", morpheus),
    Dump("pro800_presets", "Organ I", 100, 0, "name", pro800),
    Dump("tempest_sounds", "/S/Toms/Zap~Mid", 452, 0, "name", tempest),
    Dump("matrix1000_bank0", "BNK0: 00", 100, 0, "name", matrix1000),
    Dump("matrix1000_all_data", "BNK9: 00", 180, 0, "name", matrix1000),
    Dump("dx7_rom1a", "BRASS   1", 32, 0, "voices[1].name", dx7),
]


@pytest.mark.parametrize("dump", DUMPS, ids=lambda dump: dump.file)
def test_a_dump_lists_its_names_survives_yaml_and_is_renamed(dump, corpus, run, tmp_path):
    file = corpus / "other-devices" / f"{dump.file}.syx"
    device = {"k1": "kawai_k1", "k5000": "kawai_k5000"}.get(word := dump.file.split("_")[0], word)
    specs = [] if word in ("matrix1000", "dx7") else ["--spec", *EXAMPLES.glob(f"*{device}.yaml")]
    listed = run("list", *specs, file)
    names = re.findall(r'"(.*)"', listed.stdout)
    assert (listed.exit_code, listed.stderr, names[0], len(names)) == (0, "", dump.first_name, dump.names)

    document = run("decode", "--strict", *specs, file)
    assert run("encode", *specs, "-", "-o", "again.syx", stdin=document.stdout).exit_code == document.exit_code == 0
    assert (tmp_path / "again.syx").read_bytes() == file.read_bytes()

    message = messages_in(file.read_bytes())[dump.message]
    assert run("set", *specs, "-", f"{dump.path}=New name", "-o", "new.syx", stdin=message).exit_code == 0
    assert (tmp_path / "new.syx").read_bytes() == dump.renamed(message) != message


def test_the_k5000_single_has_five_sources_and_three_wave_kits(corpus, examples):
    single = examples.package.decode((corpus / "other-devices" / "k5000_single.syx").read_bytes()).single
    assert [source.wave for source in single.sources] == [2 * 128 + 0x66, 3 * 128 + 0x0C, 512, 512, 512]
    assert (len(single.wave_kits), len(single.encode()), single.encode()[0]) == (3, 2930, 0x24)


def test_one_folder_loads_all_examples_and_each_is_short(run):
    listed = run("devices", "--spec", EXAMPLES).stdout
    for file in EXAMPLES.glob("*.yaml"):
        assert f"\n{file.stem} " in f"\n{listed}"
        assert len(file.read_text().splitlines()) <= 45 or file.stem in ("roland", "yamaha_dx7")
