import pytest

import sysex_codecs
from sysex_codecs import oberheim_matrix1000 as matrix1000
from sysexgen import read
from tests.support import stand_ins
from tests.support.wire import hx, matrix

# By patch: keyboard mode, DCO 1 frequency, detune, VCF frequency, VCF by envelope 1, bus 0, and the checksum.
KNOWN = {
    0: (1, 36, -14, 25, 45, (1, 63, 11), 0x15),
    1: (1, 0, 17, 60, 51, (13, -10, 14), 0x2B),
    5: (1, 12, 2, 55, 54, (20, 56, 10), 0x04),
    13: (3, 0, 13, 22, -13, (15, 50, 9), 0x6E),
    50: (1, 12, 2, 95, -52, (13, -28, 19), 0x41),
    99: (0, 0, 16, 17, 49, (17, 55, 21), 0x7A),
}
# The parameter number of each byte from offset 8 to 103, as the manual's patch table gives them.
NUMBERS = [48, 0, 5, 3, 7, 6, 10, 15, 13, 17, 16, 12, 20, 8, 9, 18, 19, 2, 21, 24, 25, 26, 30, 27, 44, 46, 47]
NUMBERS += [base + step for base in (80, 90) for step in (0, 6, 7, 2, 3, 8, 4)]
NUMBERS += [base + step for base in (50, 60, 70) for step in (7, 0, 1, 2, 3, 4, 5, 9, 8)]
NUMBERS += [*range(33, 39), *range(40, 44), 1, 4, 11, 14, 22, 23, 28, 29, 56, 66, 76, 85, 95, 45, 31, 32, 81, 91]


def stored(label):
    return list(type(label)).index(label)


def test_known_values_of_a_real_bank(corpus):
    entries = read(corpus / "other-devices" / "matrix1000_bank0.syx", strict=True).entries
    for number, wanted in KNOWN.items():
        patch = entries[number].message.patch
        bus = stored(patch.buses[0].source), patch.buses[0].amount, stored(patch.buses[0].destination)
        values = (stored(patch.keyboard_mode), patch.dco1.frequency, patch.dco2.detune, patch.vcf.frequency)
        assert (*values, patch.vcf_frequency_by_envelope1, bus, entries[number].message.encode()[-2]) == wanted
    assert [entry.message.patch.name for entry in entries] == [f"BNK0: {number:02}" for number in range(100)]


def test_a_real_master_block(corpus):
    [dump] = read(corpus / "other-devices" / "matrix1000_all_data.syx", strict=True).of(matrix1000.MasterDump)
    master = dump.master
    assert (master.vibrato_speed, master.vibrato_amplitude_source, master.vibrato_amplitude_amount) == (
        40,
        "LEVER 2",
        63,
    )
    assert (master.basic_channel, master.pedal1_controller, master.pedal2_controller) == (1, 4, 64)
    assert (master.bend_range, master.bank_lock, master.units, master.group_enables) == (2, False, 1, [255] * 125)


@pytest.mark.parametrize(("offset", "number"), list(enumerate(NUMBERS, 8)))
def test_each_parameter_sets_its_own_byte(offset, number):
    blank = matrix1000.Patch()
    patch, wanted = matrix1000.Patch(), bytearray(blank.encode())
    value, wanted[offset] = (0x7B, 0xFB) if offset == 19 or offset >= 86 else (1, 1)
    change = hx(f"F0 10 06 06 {number:02X} {value:02X} F7")
    assert matrix1000.apply_change(sysex_codecs.decode(change), patch)
    assert patch.encode() == wanted
    assert [one.encode() for one in matrix1000.list_changes(blank, patch).messages] == [change]


def test_parameters_by_name():
    assert matrix1000.build_change("vcf.frequency", 100).encode() == hx("F0 10 06 06 15 64 F7")
    patch = matrix1000.Patch(dco2=matrix1000.Dco2(pulse=True))
    assert matrix1000.build_change("dco2.noise", True, patch).encode() == hx("F0 10 06 06 10 05 F7")
    assert {info.address[0] for info in matrix1000.list_parameters()} == set(range(99)) - {39, 49, 89}


def test_backup_and_restore_put_each_bank_in_its_place(run, connect, tmp_path):
    device = stand_ins.Matrix1000()
    before = dict(device.memory)
    connect(device)
    assert run("backup", "oberheim_matrix1000", "-o", "all.syx").exit_code == 0
    banks = [[hx(f"F0 10 06 0A 0{bank} F7"), *(matrix(1, n, before[bank, n]) for n in range(100))] for bank in (0, 1)]
    wanted = [*banks[0], *banks[1], hx("F0 10 06 0C F7"), matrix(3, 3, before["master"])]
    assert (tmp_path / "all.syx").read_bytes() == b"".join(wanted)
    device.wipe()
    result = run("send", "all.syx", "--yes", "--verify")
    assert (result.exit_code, device.memory == before, device.locked) == (0, True, False)
    assert "read 201 back unchanged" in result.stderr
    assert "same slot" not in result.stderr


def test_a_reply_that_repeats(run, connect, tmp_path):
    connect(stand_ins.Matrix1000())
    assert run("request", "oberheim_matrix1000", "bank_request", "-o", "bank.syx").exit_code == 0
    assert len((tmp_path / "bank.syx").read_bytes()) == 31291
    connect(stand_ins.Matrix1000(answers=57))
    result = run("request", "oberheim_matrix1000", "bank_request", "-o", "short.syx")
    assert (result.exit_code, len((tmp_path / "short.partial.syx").read_bytes())) == (1, 57 * 275)
    assert "only 57 of 100 patch_dump came in" in result.stderr


def test_a_reply_whose_number_varies_ends_in_silence(run, connect, tmp_path):
    (tmp_path / "acme.yaml").write_text(
        "format: 1\ndevice: acme\nframe: [F0 10 06, body, F7]\nmessages:\n"
        "  ask: {body: [04 00 00], replies: [{message: patch, count: 1..128}]}\n"
        "  patch: {body: [01, {name: data, type: opaque, size: 270}]}\n"
    )
    connect(stand_ins.Matrix1000(answers=57))
    assert run("request", "--spec", "acme.yaml", "acme", "ask", "-o", "some.syx").exit_code == 0
    assert len((tmp_path / "some.syx").read_bytes()) == 57 * 275


def test_a_damaged_reply_fails_a_backup_although_the_spec_is_tolerant(run, connect, tmp_path):
    device = stand_ins.Matrix1000()
    sound = device.receive
    device.receive = lambda data: [one[:-2] + bytes([one[-2] ^ (one[4] == 7), 0xF7]) for one in sound(data)]
    connect(device)
    result = run("backup", "oberheim_matrix1000", "-o", "all.syx")
    assert (result.exit_code, (tmp_path / "all.syx").exists()) == (1, False)
    assert "a damaged message came: oberheim_matrix1000 patch_dump: the checksum" in result.stderr
