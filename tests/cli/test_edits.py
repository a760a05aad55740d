"""An edit changes what it names, says what else had to change, and destroys nothing."""

import zipfile

import pytest

from sysex_codecs import vox_valvetronix_x as vox
from tests.support.midi_files import event, midi_file, riff
from tests.support.wire import hx, korg_pack, korg_unpack, sd1, tonelab, vs_midi, vtx, vtx_dump, vtx_record

BANK_HEADER = b"VTXPROG1000 " + bytes(20)
SHORT_GLOBALS = hx("03 05 0C 00 00 00 00 00 00 00 00 01 32 33 02 34")


def save(patch):
    return vs_midi([0x30, 0x01, patch - 1])


def song(message):
    """The message is split over two events, with a note between them."""
    first, rest = event(message[1:6]), event(message[6:], "F7")
    return midi_file("00 FF 51 03 07 A1 20 00 FF 03 01 41", f"00 90 3C 40 81 00 {first} 05 3C 00 07 {rest} 10 C0 05")


def tonelab_program(name, **bytes_at):
    record = bytearray(name.ljust(8) + bytes(84))
    for offset, byte in {"b28": 26, **bytes_at}.items():
        record[int(offset[1:])] = byte
    return bytes(record)


def all_data(count, globals_):
    programs = b"".join(tonelab_program(b"P%d" % number, b42=number % 100) for number in range(count))
    return tonelab([0x50, *korg_pack(programs + bytes(92) + globals_)])


@pytest.mark.parametrize("wrapped", [bytes, riff, lambda data: bytes(16) + data])
def test_set_keeps_every_other_byte_of_a_midi_file(run, tmp_path, wrapped):
    (tmp_path / "song.mid").write_bytes(wrapped(song(save(32))))
    assert run("set", "song.mid", "patch=6", "-o", "song.mid").exit_code == 0
    assert (tmp_path / "song.mid").read_bytes() == wrapped(song(save(6)))


def test_a_message_that_grows_gets_new_lengths_in_its_midi_file(run, tmp_path):
    short, long = (tonelab([0x51, *korg_pack(data)]) for data in (SHORT_GLOBALS, SHORT_GLOBALS + hx("32 02")))
    (tmp_path / "a.mid").write_bytes(song(short))
    assert run("set", "a.mid", "form=globals", "-o", "b.mid").exit_code == 0
    assert (tmp_path / "b.mid").read_bytes() == song(long)
    assert run("set", "b.mid", "form=short_globals", "-o", "c.mid").exit_code == 0
    assert (tmp_path / "c.mid").read_bytes() == song(short)
    assert run("set", "-", "form=globals", stdin=b"\xc0\5" + short + b"\xfe").stdout_bytes == b"\xc0\5" + long + b"\xfe"
    assert (
        "inside this file's wrapper" in run("set", "-", "form=globals", "-o", "d.mid", stdin=riff(song(short))).stderr
    )


@pytest.mark.parametrize(
    ("name", "data", "arguments"),
    [
        ("a.mid", song(save(1)), ["convert"]),
        ("a.syx", song(save(1)), ["set", "patch=2"]),
        ("a.syx", hx("C0 05") + save(1), ["convert"]),
        ("a.syx", save(1) + hx("F0 01"), ["convert", "--skip-damaged"]),
        ("a.txt", f"90 3C 40\n{save(1).hex(' ')}\n".encode(), ["set", "patch=2"]),
        ("a.txt", f"# F0 7D 01 F7\n{save(1).hex(' ')}\n".encode(), ["convert"]),
        ("a.syx", BANK_HEADER + vtx_record() * 11, ["convert"]),
        ("a.vtxprog", vtx_dump() + save(1), ["convert"]),
    ],
    ids=range(8),
)
def test_no_command_replaces_its_input_with_less(run, tmp_path, name, data, arguments):
    (tmp_path / name).write_bytes(data)
    (tmp_path / f"link-{name}").symlink_to(name)
    for output in (name, f"link-{name}"):
        result = run(arguments[0], name, *arguments[1:], "-o", output)
        assert (result.exit_code, "would lose data" in result.stderr) == (1, True)
    assert (tmp_path / name).read_bytes() == data
    assert run(arguments[0], name, *arguments[1:], "-o", f"other-{name}").exit_code == 0


def test_an_input_in_a_folder_or_an_archive_is_guarded_too(run, tmp_path):
    (tmp_path / "song.mid").write_bytes(song(save(1)))
    assert "would lose data" in run("convert", ".", "-o", "song.mid").stderr
    with zipfile.ZipFile(tmp_path / "bank", "w") as archive:
        archive.writestr("a.syx", save(1))
    assert "it is an archive" in run("convert", "bank", "-o", "bank").stderr


def test_an_input_can_be_replaced_when_nothing_is_lost(run, tmp_path):
    (tmp_path / "a.syx").write_bytes(save(1))
    assert run("convert", "a.syx", save(2).hex(), "-o", "a.syx").exit_code == 0
    assert (tmp_path / "a.syx").read_bytes() == save(1) + save(2)
    (tmp_path / "a.mid").write_bytes(song(save(1)[:-2] + b"\0\xf7"))
    assert run("convert", "a.mid", "--ignore-checksum", "-o", "a.mid").exit_code == 0
    assert (tmp_path / "a.mid").read_bytes() == song(save(1))


def test_a_new_type_keeps_the_knobs_that_it_shares(run):
    knobs = {"b32": 11, "b34": 22, "b35": 33, "b36": 44, "b37": 55, "b38": 66}
    result = run("set", "-", "pedal1.type=FUZZ", stdin=vtx_dump(b31=2, **knobs))
    assert (result.stdout_bytes, result.stderr) == (vtx_dump(b31=9, **knobs), "")
    program = vox.Program.decode(vtx_record(b31=2, **knobs))
    assert vox.apply_change(vox.ParameterChange(id=3, sub_id=1, value=9), program)
    assert program.encode() == vtx_record(b31=9, **knobs)


def test_values_move_to_their_new_places_and_the_rest_is_named(run):
    flanger = vtx_dump(b40=200, b42=10, b43=20, b44=1, b46=30)
    result = run("set", "-", "pedal2.type=BLACK", stdin=flanger)
    assert result.stdout_bytes == vtx_dump(b39=1, b40=200, b42=30, b43=20, b44=10)
    assert result.stderr == "message 1: drops program.pedal2.low_cut, program.pedal2.high_cut\n"
    result = run("set", "-", "pedal2.type=TREMOLO", "pedal2.duty=1", stdin=flanger)
    assert result.stdout_bytes == vtx_dump(b39=4, b40=0x72, b41=6, b42=10, b43=10)
    assert "program.pedal2.speed goes from 0.2 Hz to 1.65 Hz" in result.stderr
    assert "takes defaults for program.pedal2.shape, program.pedal2.level\n" in result.stderr


def test_a_custom_record_keeps_its_amp_under_another_number(run):
    def custom(number, **bytes_at):
        shared = {"b16": 7, "b17": 0x17, "b18": 12, "b24": 40, "b29": 2, "b42": 10, "b43": 20, "b56": 25}
        return vtx([0x65, 0, number, *korg_pack(vtx_record(bytes(16), **shared | bytes_at))])

    result = run("set", "-", "custom.number=1", "custom.pedal2.type=ORANGE 2", stdin=custom(0))
    assert result.stdout_bytes == custom(1, b31=1, b32=100, b39=3, b42=0, b44=10, b55=1)
    assert "custom.pedal1.type goes from COMP to CHORUS" in result.stderr
    assert "drops custom.pedal1.sens" in result.stderr


def test_a_longer_form_keeps_all_programs_and_a_shorter_one_is_refused(run):
    result = run("set", "-", "data.form=all_data", stdin=all_data(96, SHORT_GLOBALS))
    data = korg_unpack(result.stdout_bytes[6:-1])
    assert data[: 96 * 92] == korg_unpack(all_data(96, SHORT_GLOBALS)[6:-1])[: 96 * 92]
    assert (len(data), data[-18:-2]) == (11150, SHORT_GLOBALS)
    assert "takes defaults for data.programs[96..119], data.globals.eq_high_gain" in result.stderr
    result = run("set", "-", "form=short_all_data", stdin=all_data(120, SHORT_GLOBALS + bytes(2)))
    assert (result.exit_code, result.stdout, "drop all of data.programs[96..119]" in result.stderr) == (1, "", True)
    assert "would drop all of sequences" in run("set", "-", "form=sequence_memory", stdin=sd1(10, b"songs", 1)).stderr


def test_an_undefined_type_keeps_the_bytes(run):
    assert run("set", "-", "pedal2.type=raw:9", stdin=vtx_dump(b42=7)).stdout_bytes == vtx_dump(b39=9, b42=7)
    built = run("build", "vox_valvetronix_x", "current_program_dump", "pedal2.type=raw:9", "-o", "-").stdout_bytes
    assert korg_unpack(built[7:-1])[39:47] == b"\x09" + bytes(7)


def test_a_new_expression_target_moves_its_range_and_says_so(run, tmp_path):
    def dump(**bytes_at):
        return tonelab([0x40, *korg_pack(tonelab_program(b"A", **bytes_at))])

    (tmp_path / "a.syx").write_bytes(dump(b50=0x01, b52=0, b54=100))
    result = run("set", "a.syx", "expression_target=D/TIME", "-o", "b.syx")
    assert (tmp_path / "b.syx").read_bytes() == dump(b50=0x19, b52=26, b53=0x07, b54=0xD0)
    assert "program.expression_max goes from 10.0 to 2000 ms" in result.stderr
    assert "  program.expression_min: 0.0 -> 26 ms" in run("diff", "a.syx", "b.syx").stdout.splitlines()
    result = run("set", "a.syx", "expression_target=A/GAIN")
    assert (result.stdout_bytes, result.stderr) == (dump(b50=0x28, b54=100), "")
    result = run("set", "b.syx", "delay.type=STEREO DELAY")
    assert result.stdout_bytes == dump(b26=5, b54=100)
    assert "program.expression_target goes from D/TIME to OFF" in result.stderr


def test_a_slot_is_never_picked_for_the_user(run, tmp_path):
    assert "number: 'A1' is not allowed" in run("set", "-", "bank=PRESET", stdin=vtx_dump()).stderr
    (tmp_path / "s.yaml").write_text(
        "format: 1\ndevice: acme\nframe: [F0 7D, body, F7]\nmessages:\n  m:\n    body:\n"
        "      - {name: mode, labels: [A, B]}\n"
        "      - {name: time, by: mode, cases: {A: {range: 0..99, unit: ms}, B: {range: 0..99, unit: s}}}\n"
    )
    assert "5 ms means something else" in run("set", "F0 7D 00 05 F7", "mode=B", "--spec", "s.yaml").stderr
    assert "is a spec" in run("convert", "F0 7D 00 05 F7", "--spec", "s.yaml", "-o", "s.yaml").stderr


def test_diff_keeps_the_changes_of_a_program_together(run, tmp_path):
    for name, pedal in (("a", 0), ("b", 5)):
        programs = tonelab_program(b"A", b12=pedal) * 2 + tonelab_program(b"B") * 94
        (tmp_path / name).write_bytes(tonelab([0x4C, 0, 0, *korg_pack(programs)]))
    places = [line.split(".")[0].strip() for line in run("diff", "a", "b").stdout.splitlines()[1:]]
    assert places == ["programs[0]"] * 8 + ["programs[1]"] * 8


def test_short_paths_reach_through_a_form(run):
    changed = b"\x01" + SHORT_GLOBALS[1:]
    dump = tonelab([0x51, *korg_pack(SHORT_GLOBALS)])
    assert run("set", "-", "midi_channel=2", stdin=dump).stdout_bytes == tonelab([0x51, *korg_pack(changed)])
    result = run("set", "-", "globals.midi_channel=2", "programs[3].name=NEW", stdin=all_data(96, SHORT_GLOBALS))
    data = korg_unpack(result.stdout_bytes[6:-1])
    assert (data[3 * 92 : 3 * 92 + 8], data[-16:]) == (b"NEW     ", changed)


def test_a_short_path_for_all_programs_leaves_the_custom_records(run):
    custom = vtx([0x65, 0, 0, *korg_pack(vtx_record(bytes(16)))])
    result = run("set", "-", "nr_sens=1", "--all", stdin=vtx_dump(0) + vtx_dump(1) + custom)
    assert result.stdout_bytes == vtx_dump(0, b16=10) + vtx_dump(1, b16=10) + custom


def test_build_names_the_defaults_that_overwrite_stored_data(run):
    assert run("build", "chd_vs_midi", "global_load", "midi_channel=2").stderr == (
        "this overwrites the global parameters, with defaults for "
        "globals.vcf_cc, globals.vca_cc, globals.eg_break_pulse, globals.calibration\n"
    )
    assert (
        "programs[0..2], programs[3].voice1,"
        in run("build", "ensoniq_sd1", "all_programs_dump", "programs[3].name=A").stderr
    )
    assert run("build", "vox_valvetronix_x", "current_program_dump", "name=A").stderr == ""


def test_empty_slots_of_a_bank_are_named(run):
    bank = BANK_HEADER + vtx_record(b"Lead") + vtx_record(b"") * 2 + vtx_record(b"Clean") * 5
    for command in (["convert"], ["send", "--dry-run"]):
        assert "there: program_dump USER A2; program_dump USER A3\n" in run(*command, "-", stdin=bank).stderr


def test_a_blank_slot_is_tone_rooms_own(run, corpus, tmp_path):
    blank = (corpus / "vox-valvetronix-x" / "vtxprog" / "marcosmoura" / "Queen.vtxprog").read_bytes()[-62:]
    run("convert", vtx_dump(0).hex(), "-o", "a.vtxprog")
    assert (tmp_path / "a.vtxprog").read_bytes() == BANK_HEADER + vtx_record() + blank * 7
    run("build", "vox_valvetronix_x", "tone_room_bank", "programs[0].name=Test", "-o", "b.vtxprog")
    assert (tmp_path / "b.vtxprog").read_bytes() == BANK_HEADER + vtx_record() + blank * 7
