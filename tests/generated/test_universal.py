"""The universal messages. The spec's own examples cover each layout; these are the real files, and what is derived."""

import wave
from functools import reduce
from operator import xor

import pytest

import sysex_codecs
from sysex_codecs import universal
from sysexgen import read
from tests.support.wire import hx


def messages_of(corpus, name):
    return [entry.message for entry in read(corpus / "standard" / name, strict=True).entries]


def test_real_general_midi_files(corpus):
    assert messages_of(corpus, "gm1_on.mid") + messages_of(corpus, "gm_off.mid") == [
        universal.GmOn(),
        universal.GmOff(),
    ]
    assert messages_of(corpus, "master_volume_song.mid") == [universal.MasterVolume(volume=16383)]
    on, *tunings = messages_of(corpus, "master_fine_tuning.mid")
    assert (on, [one.tuning + 8192 for one in tunings]) == (universal.Gm2On(), [0, 4096, 8192, 12288, 16383, 8192])


def test_real_scale_tunings(corpus):
    found = [(one.timing, one.channels, one.offsets[:2]) for one in messages_of(corpus, "mts_scale_octave.mid")[::2]]
    times = ("REAL TIME", "NON REAL TIME")
    assert found == [(time, 0xFFFF, pair) for pair in ([62, -62], [5079, -5080]) for time in times]


def test_a_real_tuning_dump_keeps_its_wrong_checksum_until_it_is_edited(corpus, run, tmp_path):
    file = corpus / "standard" / "mts_carlos_super.syx"
    [dump] = messages_of(corpus, file.name)
    assert (dump.program, dump.name, round(dump.pitches[1] / 163.84, 2)) == (8, "carlos_super.mid", 104.96)
    document = run("decode", file)
    assert "the checksum at offset 406 is 02, but the bytes give 7D" in document.stderr
    assert run("encode", "-", "-o", "same.syx", stdin=document.stdout).exit_code == document.exit_code == 0
    assert (tmp_path / "same.syx").read_bytes() == file.read_bytes()
    assert run("set", file, "name=Mine", "-o", "mine.syx").exit_code == 0
    mine = (tmp_path / "mine.syx").read_bytes()
    assert (mine[6:22], mine[22:406], mine[406]) == (
        b"Mine".ljust(16),
        file.read_bytes()[22:406],
        reduce(xor, mine[1:406]),
    )


def test_a_real_sample_dump_holds_the_sound_of_its_wave_file(corpus):
    header, *packets = messages_of(corpus, "sds_finger_snap.sds")
    assert (header.bits, header.period, header.length, len(packets)) == (16, 22675, 53248, 1332)
    assert [one.packet for one in packets] == [number % 128 for number in range(1332)]
    data = packets[0].data
    words = [((data[at] << 14 | data[at + 1] << 7 | data[at + 2]) >> 5) - 32768 for at in range(0, 120, 3)]
    with wave.open(str(corpus / "standard" / "sds_finger_snap.wav")) as sound:
        assert words == memoryview(sound.readframes(40)).cast("h").tolist()


@pytest.mark.parametrize(
    ("data", "fields"),
    [
        ("02", {"command": "STOP", "cue": {"form": "number_only", "number": ""}}),
        ("05 31 00 32", {"command": "LOAD", "cue": {"form": "with_list", "number": "1", "list": "2"}}),
        ("01 31 2E 2E 32 00", {"command": "GO", "cue": {"form": "with_list", "number": "1..2", "list": ""}}),
        ("07 05", {"command": "FIRE", "macro": 5}),
        ("08", {"command": "ALL_OFF"}),
        ("11 32", {"command": "STANDBY_+", "list": "2"}),
        ("15", {"command": "START_CLOCK", "list": ""}),
        ("1D 35 39 00", {"command": "OPEN_CUE_PATH", "path": "59", "path_as_read": "35 39 00"}),
        ("20 01 02", {"command": {"raw": 0x20}, "data": "01 02"}),
    ],
)
def test_show_control_commands(data, fields):
    message = sysex_codecs.decode(whole := hx(f"F0 7F 01 02 01 {data} F7"))
    assert (message.to_dict()["fields"]["command"], message.encode()) == (fields, whole)


def test_machine_control_has_room_for_48_bytes():
    stop, locate = universal.Action(action=universal.MachineAction.STOP), universal.Locate()
    assert len(universal.MachineControl(commands=[locate] * 6).encode()) == 53
    with pytest.raises(sysex_codecs.EncodeError, match="this has 54 bytes, and machine_control takes 6 to 53"):
        universal.MachineControl(commands=[*[locate] * 6, stop]).encode()
    other = sysex_codecs.decode(hx("F0 7F 7F 06 40 02 4F 00 01 F7")).commands
    assert other == [universal.OtherCommand(code=0x40, data=hx("4F 00")), stop]


def test_list_says_what_short_messages_do(run):
    result = run("list", "F0 7E 7F 09 01 F7 F0 7F 7F 04 03 00 60 F7 F0 7F 7F 06 44 06 01 61 25 34 10 00 02 F7")
    assert result.stdout.splitlines() == [
        "   1  universal gm_on device_id=ALL",
        "   2  universal master_fine_tuning device_id=ALL tuning=4096  (50.000 cents)",
        "   3  universal machine_control device_id=ALL  (locate 30 FPS 1 37 52 16 0; PLAY)",
    ]
