import os
import pty
import random
import subprocess

import pytest

import sysex_codecs
from sysexgen import __version__
from sysexgen.cli import main
from tests.support.paths import COMMAND
from tests.support.sampling import message_classes, sample
from tests.support.wire import hx, sd1, vtx, vtx_dump, vtx_record

SAVE = "F0 00 20 21 7F 58 30 01 1F 58 F7"
BANK_HEADER = b"VTXPROG1000 " + bytes(20)


@pytest.mark.parametrize("command", main.list_commands(None))
def test_every_command_shows_an_example(run, command):
    assert f"  sysexgen {command}" in run(command, "--help").stdout.partition("Example")[2]


def test_the_version(run):
    assert run("--version").stdout == f"sysexgen {__version__}\n"


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["decode", "gone.syx"], 1, "cannot read gone.syx"),
        (["decode", "."], 1, "cannot read ."),
        (["decode"], 2, "Missing argument"),
        (["decode", vtx_dump(b19=200).hex(), "--strict"], 1, "program.amp.gain: the stored value 200"),
        (["build", "chd_vs_mid", "patch_save"], 2, "did you mean 'chd_vs_midi'"),
        (["build", "chd_vs_midi", "patch_save"], 1, "patch: a value is needed"),
        (["build", "chd_vs_midi", "patch_save", "32"], 2, "field=value"),
        (["build", "chd_vs_midi", "patch_save", "patch=33"], 1, "33 is not allowed; use 1 to 32"),
        (["build", "chd_vs_midi", "patch_save", "patch=1", "patch=2"], 1, "given twice"),
        (["build", "chd_vs_midi", "patch_save", "patch[0].x=1"], 1, "has no parts"),
        (["convert", SAVE, "-o", "a.sxy"], 2, "cannot tell a format"),
        (["convert", SAVE, "-o", "gone/a.syx"], 1, "cannot write gone/a.syx"),
        (["convert", SAVE, "-o", "a.vtxprog"], 1, "nothing here fits"),
        (["checksum", "58", "3G"], 1, "'3G' is not a byte"),
    ],
)
def test_a_failure_has_its_status_and_cause(run, tmp_path, arguments, status, cause):
    result = run(*arguments)
    assert (result.exit_code, cause in result.stderr, list(tmp_path.iterdir())) == (status, True, [])


@pytest.mark.parametrize(
    ("options", "text"),
    [
        ([], SAVE),
        (["--byte-form", "FFh"], SAVE.replace(" ", "h ") + "h"),
        (["--byte-form", "0xFF", "--delimiter", ", "], "0x" + SAVE.replace(" ", ", 0x")),
        (["--byte-form", "ff", "--delimiter", "none"], hx(SAVE).hex()),
        (["--byte-form", "$FF", "--delimiter", "comma"], "$" + SAVE.replace(" ", ",$")),
        (["--byte-form", "255"], "240 0 32 33 127 88 48 1 31 88 247"),
    ],
)
def test_build_prints_the_golden_message_in_a_form_that_reads_back(run, options, text):
    assert run("build", "chd_vs_midi", "patch_save", "patch=32", *options).stdout == text + "\n"
    assert run("convert", *text.split(" ")).stdout_bytes == hx(SAVE)


def test_no_binary_goes_to_a_terminal():
    ours, theirs = pty.openpty()
    subprocess.run([COMMAND, "convert", SAVE, "-o", "-"], stdout=theirs, check=True)
    assert os.read(ours, 100) == SAVE.encode() + b"\r\n"


def test_a_damaged_input_is_not_converted_unless_asked(run, tmp_path):
    (tmp_path / "a.syx").write_bytes(b"old")
    assert run("convert", SAVE, "F0 01", "-o", "a.syx").exit_code == 1
    assert (tmp_path / "a.syx").read_bytes() == b"old"
    assert run("convert", SAVE, "F0 01", "--skip-damaged").stdout_bytes == hx(SAVE)
    assert run("convert", SAVE.replace("1F 58", "1F 00"), "--ignore-checksum").stdout_bytes == hx(SAVE)


def test_set_changes_fields_and_nothing_else(run, tmp_path):
    def file(**changes):
        dump = vtx_dump(1, b47=5, b20=200, **changes)
        return hx("C0 05") + vtx_dump(0) + dump[:30] + b"\xf8" + dump[30:] + hx("F0 43 00 F7 00 00")

    (tmp_path / "a.syx").write_bytes(file())
    assert "2 messages have these fields" in run("set", "a.syx", "amp.gain=7.5", "-o", "a.syx").stderr
    assert run("set", "a.syx", "amp.gain=7.5", "program.name=1984", "-m", 2, "-o", "a.syx").exit_code == 0
    assert (tmp_path / "a.syx").read_bytes() == file(b19=75, name=b"1984")


def test_set_changes_a_type_before_its_fields(run):
    fuzz = run("set", vtx_dump(b33=0, b34=9).hex(), "pedal1.drive=5", "pedal1.type=fuzz").stdout_bytes
    assert fuzz == vtx_dump(b31=9, b32=50, b35=9)
    assert run("set", fuzz.hex(), "pedal1.type=FAT DIST", "amp.gain=raw:255").stdout_bytes == vtx_dump(
        b31=7, b32=50, b35=9, b19=255
    )


def test_set_reaches_into_lists(run):
    changed = run(
        "set", "-", "presets[19].track_status=13,14,15", "presets[0].tracks[2].program=NONE", stdin=sd1(5, bytes(960))
    )
    assert changed.stdout_bytes == sd1(5, bytes(32) + b"\xff" + bytes(912) + b"\x0d\x0e\x0f" + bytes(12))
    assert (
        "use presets[0] to presets[19]"
        in run("set", "-", "presets[20].track_status=1,2,3", stdin=sd1(5, bytes(960))).stderr
    )


def test_diff_pairs_messages_and_shows_values(run, tmp_path):
    (tmp_path / "a").write_bytes(vtx_dump(0) + vtx_dump(1) + vtx([0x12]))
    (tmp_path / "b").write_bytes(vtx_dump(1, b"New", b19=75, b40=200, b47=1))
    assert run("diff", "a", "a").stdout == ""
    assert run("diff", "a", "b").stdout.splitlines() == [
        'only in a: message 1, vox_valvetronix_x program_dump bank=USER number=A1 "Test"',
        'message 2 and 1, vox_valvetronix_x program_dump bank=USER number=A2 "Test"',
        "  program.name: 'Test' -> 'New'",
        "  program.amp.gain: 0.0 -> 7.5",
        "  program.pedal2.speed: 0.1 Hz -> 0.2 Hz",
        "  program.reserved_47[0]: 00 -> 01",
        "only in a: message 3, vox_valvetronix_x mode_request",
    ]


def test_list_shows_the_names_inside_a_bank(run):
    lines = run(
        "list", "-", stdin=sd1(3, b"".join(bytes(498) + b"SOUND %-5d" % slot + bytes(21) for slot in range(60)))
    ).stdout.splitlines()
    assert (lines[0].split(), lines[60].split(None, 1)) == (
        ["1", "ensoniq_sd1", "all_programs_dump", "channel=1"],
        ["programs[59]", '"SOUND 59"'],
    )


def rows(result):
    return [" ".join(line.split()) for line in result.stdout.splitlines()]


def test_explain_follows_bits_through_the_packing(run):
    explained = rows(run("explain", vtx_dump(b39=5, b40=0xB0, b41=4, b17=4).hex()))
    assert "49-56 20 30 04 10110000 00000100 program.pedal2.time 1200 ms" in explained
    assert "25,29 00 04 .....1.. program.pedal2_on True" in explained


@pytest.mark.parametrize(
    ("data", "reached", "fault"),
    [
        (hx(SAVE.replace("1F 58", "1F 59")), "patch 32", "!! negated_sum, should be 58"),
        (vtx_dump(b19=48)[:40], "program.amp.gain 4.8", "!! the bytes end before"),
        (
            sd1(4, bytes(48)).replace(bytes(30), bytes(29) + b"\x55", 1),
            "preset.tracks[0].program 0",
            "a nybble is 00 to 0F",
        ),
        (vtx([0x77]), "Valvetronix X", "!! vox_valvetronix_x has 10, 11"),
    ],
    ids=range(4),
)
def test_explain_shows_how_far_it_got(run, data, reached, fault):
    explained = rows(run("explain", "-", stdin=data))
    assert any(row.endswith(reached) for row in explained)
    assert any(fault in row for row in explained[3:])


def test_explain_marks_any_damage_to_any_message(run):
    rng, marked = random.Random(0), 0
    for cls in message_classes(sysex_codecs):
        data = sample(cls, rng).encode()
        for _ in range(4 if len(data) < 2000 else 1):
            at = rng.randrange(2, min(len(data), 700) + 1)
            damaged = data[:at] + rng.choice(
                [b"", b"\xf7", b"\x7f" + data[at + 1 : 700], b"\x90" + data[at:700], data[at - 1 : 700]]
            )
            result = run("explain", "-", stdin=damaged)
            if "no System Exclusive" in result.stderr or "not MIDI" in result.stderr:
                continue
            assert result.stdout.startswith("message 1: ")
            if result.exit_code and "\nread as " in result.stdout:
                marked += 1
                assert "!! " in result.stdout, damaged.hex()
            elif (
                not result.exit_code and "no spec matches" not in result.stdout and "kept as it is" not in result.stderr
            ):
                assert "!! " not in result.stdout, damaged.hex()
    assert marked > 50


@pytest.mark.parametrize(
    ("words", "checksum"),
    [
        ("58h 30h 01h 1Fh", "58"),
        ("40 1D 23 00", "00"),
        ("01 03 --method xor", "02"),
        ("7F 02 --method sum", "01"),
        (SAVE[:-6], "58"),
        (SAVE[:-5] + "00 F7", "58"),
    ],
)
def test_checksum(run, words, checksum):
    assert run("checksum", *words.split()).stdout == checksum + "\n"


def test_devices_goes_down_to_fields_and_ranges(run):
    assert len(run("devices").stdout.splitlines()) == len(sysex_codecs.DEVICES) > 5
    assert "patch_save to device 11 bytes Stores the edit buffer as a patch." in rows(run("devices", "chd_vs_midi"))
    assert "patch (needed) 1 to 32" in rows(run("devices", "chd_vs_midi", "patch_save"))
    assert "program.pedal2.time 30 30 to 1200 ms [if type is TAPE ECHO, ANALOG DELAY]" in rows(
        run("devices", "vox_valvetronix_x", "program_dump")
    )
    for cls in message_classes(sysex_codecs):
        assert run("devices", cls.DEVICE, cls.NAME).stdout.startswith(f"{cls.DEVICE} {cls.NAME}: ")


def test_a_bank_file_converts_to_messages_and_back(run, tmp_path):
    records = [vtx_record(b"Slot %d" % slot) for slot in range(11)]
    (tmp_path / "bank").write_bytes(BANK_HEADER + b"".join(records))
    result = run("convert", "bank")
    assert result.stdout_bytes == b"".join(vtx_dump(slot, b"Slot %d" % slot) for slot in range(8))
    assert "programs[10] 'Slot 10' is left out" in result.stderr
    run("convert", "-", "-o", "back.VTXPROG", stdin=result.stdout_bytes)
    assert (tmp_path / "back.VTXPROG").read_bytes() == BANK_HEADER + b"".join(records[:8])
    assert "written blank: program_dump USER A1" in run("convert", vtx_dump(3).hex(), "-o", "one.vtxprog").stderr
    assert "two different messages" in run("convert", (vtx_dump() + vtx_dump(b19=1)).hex(), "-o", "two.vtxprog").stderr
    assert "a damaged .vtxprog file" in run("list", "-", stdin=BANK_HEADER + bytes(70)).stdout


def test_real_files_come_back_byte_for_byte(run, corpus, tmp_path):
    folder = corpus / "vox-valvetronix-x"
    files = [*folder.rglob("*.vtxprog"), folder / "vtx-toneroom-startup.syx"]
    assert sorted(file.stat().st_size for file in files) == [528, 528, 714, 714, 1218]
    for file in files:
        assert run("encode", "-o", f"copy{file.suffix}", stdin=run("decode", file).stdout).exit_code == 0
        assert (tmp_path / f"copy{file.suffix}").read_bytes() == file.read_bytes()
