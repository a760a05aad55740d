import json
import os
import pty
import random
import shlex
import subprocess
import zipfile
from pathlib import Path

import pytest

import sysexgen
from sysex_codecs import vox_valvetronix_x
from sysexgen import SysexgenError
from tests.support.paths import COMMAND
from tests.support.wire import d50, d50_name, hx, korg_pack, matrix, sd1, tonelab, vs_midi, vtx, vtx_dump, vtx_record


def sd1_program(name, level=0):
    return bytes([level]) + bytes(497) + name.ljust(11) + bytes(21)


SD1_PROGRAMS = [sd1_program(b"SOUND %d" % slot, slot) for slot in range(60)]
SD1_BANK = sd1(3, b"".join(SD1_PROGRAMS), channel=4)


def write(name, data):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_bytes(data)
    return name


def rows(run, *arguments):
    result = run("patches", "--json", *arguments)
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def test_one_row_for_each_patch(run):
    found = rows(run, write("bank.syx", SD1_BANK))
    assert [(row["slot"], row["name"]) for row in found] == [(slot, f"SOUND {slot}") for slot in range(60)]
    assert found[3] | {"fingerprint": ""} == {
        "file": "bank.syx",
        "device": "ensoniq_sd1",
        "kind": "program",
        "slot": 3,
        "name": "SOUND 3",
        "fingerprint": "",
    }
    assert [row["slot"] for row in rows(run, "bank.syx", "--name", "sound 5")] == [5, *range(50, 60)]
    assert run("patches", "bank.syx").stdout.splitlines()[3].split()[1:] == [
        *("ensoniq_sd1", "program", "3", '"SOUND', '3"', "bank.syx")
    ]
    assert rows(run, "F0 7E 7F 06 01 F7") == []


def test_a_fingerprint_ignores_name_slot_and_channel_and_nothing_else(run):
    write("all/bank.syx", SD1_BANK)
    write("all/copy.syx", sd1(2, sd1_program(b"OTHER", 7), channel=9))
    write("all/near.syx", sd1(2, SD1_PROGRAMS[7][:-1] + b"\x01"))
    with zipfile.ZipFile("all.zip", "w") as archive:
        for path in Path("all").iterdir():
            archive.write(path, path.name)
    for source in ("all", "all.zip"):
        found = rows(run, source, "--duplicates")
        assert [(row["file"], row["slot"]) for row in found] == [
            (f"{source}/bank.syx", 7),
            (f"{source}/copy.syx", None),
        ]
    assert len(rows(run, "all", "--duplicates", "--name", "other")) == 2


def test_extracted_programs_go_to_the_edit_buffer_and_overwrite_no_file(run):
    write("bank.syx", SD1_BANK)
    write("out/001_0_SOUND_0.syx", b"mine")
    assert run("extract", "bank.syx", "--out", "out").exit_code == 0
    files = sorted(Path("out").iterdir())
    assert [path.read_bytes() for path in files] == [b"mine", *(sd1(2, one, channel=4) for one in SD1_PROGRAMS)]
    assert run("extract", "bank.syx", "--out", "one", "--slot", "07").stdout == f"{Path('one/001_7_SOUND_7.syx')}\n"
    result = run("extract", "bank.syx", "--out", "none", "--slot", "60")
    assert (result.exit_code, Path("none").exists(), "no patch is in slot 60" in result.stderr) == (1, False, True)


@pytest.mark.parametrize("name", [b"../../x", b"CON", b"a\x1b[2J", b"*?<>|:\\", b"", b"-rf"])
def test_file_names_are_safe(run, name):
    run("extract", write("in.syx", vtx_dump(4, name)), "--out", "out")
    [path] = Path("out").iterdir()
    assert path.name.startswith("001_B1")
    assert path.stem.replace("_", "").replace("-", "").isalnum()
    assert path.read_bytes() == vtx(b"\x40" + korg_pack(vtx_record(name)))


def test_two_programs_swap_and_all_else_stays(run):
    write("bank.syx", b"\xf8" + SD1_BANK + vtx_dump(0))
    run("extract", "bank.syx", "--out", "out", "--slot", 3, "--slot", 4)
    result = run(
        "assemble", *sorted(Path("out").iterdir(), reverse=True), "--into", "bank.syx", "--at", 3, "-o", "bank.syx"
    )
    swapped = [*SD1_PROGRAMS[:3], SD1_PROGRAMS[4], SD1_PROGRAMS[3], *SD1_PROGRAMS[5:]]
    assert Path("bank.syx").read_bytes() == b"\xf8" + sd1(3, b"".join(swapped), channel=4) + vtx_dump(0)
    assert 'replaced program 3 "SOUND 3" by "SOUND 4"' in result.stderr


def test_a_new_bank_names_its_blanks(run):
    result = run("assemble", write("one.syx", sd1(2, SD1_PROGRAMS[9], channel=2)), "--at", 58, "-o", "bank.syx")
    data = Path("bank.syx").read_bytes()
    assert (data[:6], data[6 + 58 * 1060 :][:1060]) == (hx("F0 0F 05 00 02 03"), sd1(2, SD1_PROGRAMS[9])[6:-1])
    assert "left blank: slots 0 to 57 and slot 59" in result.stderr


def test_a_device_with_single_dumps_gets_only_those(run):
    write("two.syx", b"".join(vtx(b"\x40" + korg_pack(vtx_record(name))) for name in (b"One", b"Two")))
    run("assemble", "two.syx", "--at", "b1", "-o", "out.syx")
    assert Path("out.syx").read_bytes() == vtx_dump(4, b"One") + vtx_dump(5, b"Two")
    run("assemble", "two.syx", "--at", "A2", "-o", "out.vtxprog")
    data = Path("out.vtxprog").read_bytes()
    assert (len(data), data[32 + 62 :][:124]) == (32 + 8 * 62, vtx_record(b"One") + vtx_record(b"Two"))
    settings = bytes(range(2)) + bytes(13)
    run("assemble", write("vs.syx", vs_midi(b"\x20\x05" + settings, 3)), "--at", 32, "-o", "out.syx")
    assert Path("out.syx").read_bytes() == vs_midi(b"\x20\x1f" + settings, 3)


def test_a_tonelab_program_comes_out_of_all_data_and_goes_back(run):
    programs = [(b"P%d" % slot).ljust(8) + bytes(84) for slot in range(120)]
    write("all.syx", tonelab(b"\x50" + korg_pack(b"".join(programs) + bytes(110)), 2))
    run("extract", "all.syx", "--out", "out", "--slot", "30-4")
    assert Path("out/001_30-4_P119.syx").read_bytes() == tonelab(b"\x40" + korg_pack(programs[119]), 2)
    run("assemble", "out", "--into", "all.syx", "--at", "2-1", "-o", "new.syx")
    programs[4] = programs[119]
    assert Path("new.syx").read_bytes() == tonelab(b"\x50" + korg_pack(b"".join(programs) + bytes(110)), 2)


def test_a_matrix_slot_starts_with_the_bank_that_was_selected(run):
    patches = [name.ljust(8) + bytes(126) for name in (b"A", b"B")]
    write("in.syx", b"".join(hx(f"F0 10 06 0A 0{bank} F7") + matrix(1, 42, patches[bank]) for bank in (0, 1)))
    assert [row["slot"] for row in rows(run, "in.syx")] == ["0 42", "1 42"]
    run("assemble", "in.syx", "--at", "1 98", "-o", "out.syx")
    assert Path("out.syx").read_bytes() == hx("F0 10 06 0A 01 F7") + matrix(1, 98, patches[0]) + matrix(
        1, 99, patches[1]
    )


def test_a_dx7_voice_is_unpacked_and_says_what_it_loses(run):
    def dump(kind, data):
        return bytes([0xF0, 0x43, 0, kind, len(data) >> 7, len(data) & 127, *data, -sum(data) % 128, 0xF7])

    packed = bytearray(118) + b"BELL      "
    packed[12], packed[111], packed[13] = 9 << 3 | 5, 1 << 3 | 6, 0x40
    voice = bytearray(145) + b"BELL      "
    voice[20], voice[13], voice[136], voice[135] = 9, 5, 1, 6
    result = run("extract", write("bank.syx", dump(9, packed * 32)), "--out", "out", "--slot", 1)
    assert Path("out/001_1_BELL.syx").read_bytes() == dump(0, voice)
    assert "operators[0].reserved_13" in result.stderr
    assert len({row["fingerprint"] for row in rows(run, "bank.syx", "out")}) == 1
    run("assemble", "bank.syx", "-o", "again.syx")
    assert Path("again.syx").read_bytes() == dump(9, packed * 32)
    voice[135] = 9
    result = run("assemble", write("odd.syx", dump(0, voice)), "-o", "odd_bank.syx")
    assert (result.exit_code, "feedback: Raw(9) does not fit" in result.stderr) == (1, True)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("bank.syx one.syx", "61 patches do not fit the 60 slots 0 to 59"),
        ("bank.syx --at 1", "60 patches do not fit the 59 slots 1 to 59"),
        ("one.syx --at 60", "there is no slot '60'; there are 0 to 59"),
        ("one.syx one.syx --into bank.syx --at 59", "2 patches do not fit; bank.syx has room for 1: slot 59"),
        ("one.syx --into bank.syx --at A1", "bank.syx has no slot 'A1'"),
        ("one.syx amp.syx", "a bank is for one device"),
        ("amp.syx --into bank.syx", "bank.syx holds no program of vox_valvetronix_x"),
        ("amp.syx --at 'PRESET 3'", "there is no slot"),
        ("one.syx cut.syx", "an input is damaged"),
        ("one.syx --into cut.syx", "cut.syx is damaged"),
        ("one.syx other.syx", "other.syx: there is no patch in it"),
        ("part.syx", "temporary lacks 64 of its 448 bytes"),
        ("one.syx gone.syx", "cannot read gone.syx"),
        ("out.syx", "out.syx is an input"),
    ],
)
def test_what_does_not_fit_is_refused(run, arguments, cause):
    files = {"bank": SD1_BANK, "one": sd1(2, SD1_PROGRAMS[0]), "amp": vtx_dump(), "cut": SD1_BANK + SD1_BANK[:99]}
    for name, data in (files | {"other": hx("F0 7D 01 F7"), "part": d50(0, bytes(384)), "out": vtx_dump(3)}).items():
        write(f"{name}.syx", data)
    result = run(
        "assemble",
        *shlex.split(arguments),
        "-o",
        "out.syx",
    )
    assert (result.exit_code, Path("out.syx").read_bytes()) == (1, vtx_dump(3))
    assert cause in result.stderr


def test_a_search_goes_on_after_damage(run):
    write("all/a.syx", SD1_BANK[:99])
    write("all/b.syx", vtx_dump(1))
    result = run("patches", "all", "--json")
    assert (result.exit_code, [row["slot"] for row in json.loads(result.stdout)]) == (1, ["A2"])
    errors = []
    assert [patch.slot for patch in sysexgen.find_patches("all", on_error=errors.append)] == ["A2"]
    with pytest.raises(SysexgenError, match=r"a\.syx: cut off"):
        list(sysexgen.find_patches("all"))
    assert len(errors) == 1


def test_from_python_with_an_edit(run):
    first, second = sysexgen.find_patches(vtx_dump(1, b"Two") + vtx_dump(0, b"One"))
    assert (first.slot, first.name, isinstance(first.record, vox_valvetronix_x.Program)) == ("A1", "One", True)
    first.record.amp.gain = 7.5
    remarks = sysexgen.assemble([second, first], "out.syx", into=vtx_dump(6) + vtx_dump(7))
    assert Path("out.syx").read_bytes() == vtx_dump(6, b"Two") + vtx_dump(7, b"One", b19=75)
    assert remarks[0] == 'replaced program B3 "Test" by "Two"'
    [path] = sysexgen.extract([first], "out")
    assert path.read_bytes() == vtx(b"\x40" + korg_pack(vtx_record(b"One", b19=75)))


def test_a_d50_bank_without_reverbs_says_so(run):
    patch = bytes(384) + d50_name("Pad") + bytes(46)
    result = run("assemble", write("one.syx", d50(0, patch)), "--at", "1-2", "-o", "bank.syx")
    memory = b"".join(entry.data[8:-2] for entry in sysexgen.read("bank.syx").entries)
    assert (len(memory), memory[448:896]) == (64 * 448, patch)
    assert "a whole dump also has reverbs" in result.stderr


def test_a_terminal_gets_a_bar_that_leaves_nothing_behind(run):
    """The second input is a pipe that stays open until the bar is there, so no speed is assumed."""
    write("one.syx", vtx_dump())
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        [COMMAND, "patches", "one.syx", "-"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=theirs
    ) as process:
        shown = b""
        while b"1 of 2 files" not in shown:
            shown += os.read(ours, 4096)
        output, _ = process.communicate(vtx_dump(1))
    assert (b"[##########----------]  50%" in shown, output.count(b"\n")) == (True, 2)
    assert os.read(ours, 4096).endswith(b" \r")
    os.close(ours)
    os.close(theirs)


def test_parameters_by_name_in_build_and_set(run):
    assert hx(run("build", "vox_valvetronix_x", "amp.gain=7.5").stdout) == vtx(hx("41 04 00 4B 00"))
    both = run("build", "vox_tonelab_le", "parameter_change", "channel=3", "delay.type=echo plus", "delay.time=1000 ms")
    assert [line[:17] for line in both.stdout.splitlines()] == ["F0 42 32 6D 10 41"] * 2
    assert both.stdout.split()[-3:-1] == [f"{1000 >> 7:02X}", f"{1000 & 127:02X}"]
    assert "--program" in run("build", "vox_valvetronix_x", "pedal2.speed=1").stderr
    write("echo.syx", vtx_dump(b39=5, b40=30))
    assert hx(run("build", "vox_valvetronix_x", "pedal2.time=1200", "--program", "echo.syx").stdout) == vtx(
        hx("41 06 00 30 09")
    )
    assert "did you mean 'amp.gain'" in run("build", "vox_valvetronix_x", "parameter_change", "amp.gan=1").stderr
    assert run("set", "echo.syx", "name[1]=o").stdout_bytes == vtx_dump(name=b"Tost", b39=5, b40=30)
    write("log.syx", vtx(hx("41 04 00 01 00")) + vtx(hx("41 04 01 01 00")))
    assert run("set", "log.syx", "amp.treble=2").stdout_bytes == vtx(hx("41 04 00 01 00")) + vtx(hx("41 04 01 14 00"))


def test_any_order_of_any_part_of_a_bank_comes_back(run):
    rng = random.Random(0)
    patches = list(sysexgen.find_patches(SD1_BANK))
    for _ in range(5):
        chosen, at = rng.sample(range(60), rng.randint(1, 30)), rng.randint(0, 30)
        sysexgen.assemble([patches[slot] for slot in chosen], "out.syx", into=SD1_BANK, at=at)
        wanted = [*SD1_PROGRAMS[:at], *(SD1_PROGRAMS[slot] for slot in chosen), *SD1_PROGRAMS[at + len(chosen) :]]
        assert Path("out.syx").read_bytes() == sd1(3, b"".join(wanted), channel=4)
