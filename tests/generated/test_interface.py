import copy
import pickle
import random
import shutil
import subprocess
import sys
from decimal import Decimal

import mido
import pytest

import sysex_codecs
from sysex_codecs import EncodeError, Raw, RawText, chd_vs_midi, universal
from sysex_codecs import vox_valvetronix_x as vox
from tests.support.paths import ROOT
from tests.support.wire import hx, vtx, vtx_dump, vtx_record

SAVE = hx("F0 00 20 21 7F 58 30 01 1F 58 F7")


@pytest.mark.parametrize("form", [bytes, bytearray, memoryview, list, tuple, mido.Message.from_bytes])
def test_decode_takes_every_form_of_bytes(form):
    assert sysex_codecs.decode(form(SAVE)) == chd_vs_midi.PatchSave(patch=32)


@pytest.mark.parametrize("data", [None, 5, "F0 F7", [256], [1.5], b"", object(), SAVE + SAVE, SAVE[1:]])
def test_other_input_raises_decode_error(data):
    with pytest.raises(sysex_codecs.DecodeError):
        sysex_codecs.decode(data)


def test_a_message_has_its_other_forms():
    message = chd_vs_midi.PatchSave(patch=32)
    assert bytes(message) == SAVE
    assert message.to_mido() == mido.Message("sysex", data=SAVE[1:-1])
    assert message.to_dict() == {
        "device": "chd_vs_midi",
        "message": "patch_save",
        "fields": {"device_id": "ALL", "patch": 32},
    }
    assert pickle.loads(pickle.dumps(message)) == copy.deepcopy(message) == message


def test_a_field_that_picks_a_target_has_no_default():
    with pytest.raises(TypeError, match="patch"):
        chd_vs_midi.PatchSave()
    with pytest.raises(EncodeError, match="patch: a value is needed; use 1 to 32"):
        sysex_codecs.from_dict({"device": "chd_vs_midi", "message": "patch_save"})


@pytest.mark.parametrize("patch", [0, 33, True, 1.5, "1"])
def test_an_illegal_value_is_named_with_its_path(patch):
    with pytest.raises(EncodeError, match=f"patch: {patch!r} is not allowed"):
        chd_vs_midi.PatchSave(patch=patch).encode()


def test_all_problems_are_named_at_once():
    program = vox.Program(name="x" * 17, amp=vox.Amp(gain=7.55, model="VOX AC31"), pedal2=vox.Pedal1Comp())
    with pytest.raises(EncodeError) as caught:
        vox.CurrentProgramDump(program=program).encode()
    reasons = {problem.path: problem.reason for problem in caught.value.problems}
    assert list(reasons) == ["program.name", "program.amp.model", "program.amp.gain", "program.pedal2"]
    assert "between the steps 7.5 and 7.6" in reasons["program.amp.gain"]
    assert "did you mean 'VOX AC30'" in reasons["program.amp.model"]


@pytest.mark.parametrize("gain", [4.9, 4.8 + 0.1, Decimal("4.9"), Raw(49)])
def test_a_legal_value_in_another_form_is_accepted(gain):
    assert vox.Amp(gain=gain).encode()[1] == 49


def test_shown_values_are_exact():
    gains = [vox.Amp.decode(bytes([0, stored, *bytes(11)])).gain for stored in range(101)]
    assert [repr(gain) for gain in gains] == [f"{stored // 10}.{stored % 10}" for stored in range(101)]


def test_values_outside_the_spec_are_kept_and_reported():
    data = vtx_dump(name=b"A\0", b19=255, b31=77, b33=9)
    dump = sysex_codecs.decode(data)
    assert dump.program.amp.gain == Raw(255)
    assert not isinstance(dump.program.amp.gain, int)
    assert dump.program.name == RawText("A\0".ljust(16))
    assert dump.program.pedal1 == vox.Pedal1Unknown(type=Raw(77), data=hx("00 09 00 00 00 00 00"))
    assert [problem.path for problem in dump.problems()] == ["program.name", "program.amp.gain", "program.pedal1.type"]
    assert dump.to_dict()["fields"]["program"]["amp"]["gain"] == {"raw": 255}
    assert dump.encode() == data
    with pytest.raises(sysex_codecs.DecodeError, match=r"program\.amp\.gain: the stored value 255"):
        sysex_codecs.decode(data, strict=True)
    with pytest.raises(EncodeError, match=r"Raw\(256\) does not fit"):
        vox.Amp(gain=Raw(256)).encode()


def test_reserved_bytes_show_only_when_they_differ():
    assert "reserved_47" not in vox.Program().to_dict()
    program = vox.Program.decode(vtx_record(b47=1))
    assert program.to_dict()["reserved_47"] == "01 00 00 00 00 00 00 00"
    assert "reserved" not in repr(program)


def test_the_spare_bit_of_a_short_last_group_is_kept():
    data = bytearray(vtx_dump())
    data[9 + 64] |= 0x40
    assert sysex_codecs.decode(data).encode() == data
    with pytest.raises(EncodeError, match="overlap"):
        vox.CurrentProgramDump(program=vox.Program(), spare_bits=1).encode()


def test_a_variant_sets_its_selector_and_can_be_matched():
    program = vox.Program(pedal1=vox.Pedal1GoldDrive(drive=5.0))
    assert program.encode()[31:34] == bytes([3, 50, 0])
    match vox.Program.decode(program.encode()).pedal1:
        case vox.Pedal1Overdrive(drive=drive) as pedal:
            assert (drive, pedal.type) == (5.0, "GOLD DRIVE")
        case other:
            pytest.fail(f"{other} is no overdrive")


def test_fields_can_be_asked_for():
    gain = sysex_codecs.describe(vox.Amp)["gain"]
    assert (gain.minimum, gain.maximum, gain.step, gain.offset, gain.bits) == (0.0, 10.0, 0.1, 1, ((1, 0, 8),))
    assert sysex_codecs.describe(vox.Pedal2TapeEcho)["time"].unit == "ms"
    assert sysex_codecs.describe(vox.Program)["reverb_on"].bits == ((17, 4, 1),)
    assert sysex_codecs.describe(vox.Program)["reverb"].labels == ("ROOM", "SPRING", "HALL", "PLATE")
    assert sysex_codecs.describe(vox.ProgramRequest(bank="PRESET", number=0))["number"].maximum == 59


@pytest.mark.parametrize(
    ("reply", "device", "version"),
    [
        ("F0 7E 00 06 02 42 34 01 00 00 03 00 01 00 F7", "vox_valvetronix_x", (1, 3)),
        ("F0 7E 00 06 02 42 6D 00 10 00 04 00 02 00 F7", "vox_tonelab_le", (2, 4)),
        ("F0 7E 00 06 02 0F 05 00 01 00 00 00 02 0A F7", "ensoniq_sd1", (2, 10)),
    ],
)
def test_an_identity_reply_names_its_device(reply, device, version):
    message = sysex_codecs.decode(hx(reply))
    assert (message.DEVICE, (message.major, message.minor)) == (device, version)


def test_any_other_identity_reply_is_universal():
    reply = sysex_codecs.decode(hx("F0 7E 10 06 02 00 20 29 01 02 03 00 04 05 06 07 F7"))
    assert reply == universal.IdentityReply(
        device_id=17, manufacturer=[0, 0x20, 0x29], family=257, member=3, version=[4, 5, 6, 7]
    )


def test_split_drops_real_time_bytes_and_keeps_damage():
    stream = hx("C0 01 F0 01 F8 02 F7 90 3C 40 F0 03 F0 04 F7 F0 05 B0 07 00 F0 06")
    assert sysex_codecs.split(stream) == [hx("F0 01 02 F7"), hx("F0 03"), hx("F0 04 F7"), hx("F0 05"), hx("F0 06")]


def test_a_splitter_agrees_with_split_however_the_stream_is_cut():
    rng = random.Random(1)
    for _ in range(500):
        stream = bytes(rng.choices(hx("F0 F0 F7 F8 90 01 01 02"), k=rng.randrange(20)))
        splitter, found, at = sysex_codecs.Splitter(), [], 0
        while at < len(stream):
            step = rng.randrange(4)
            found, at = found + splitter.feed(stream[at : at + step]), at + step
        assert found + splitter.flush() == sysex_codecs.split(stream)


def test_the_package_runs_alone_and_loads_devices_on_first_use(tmp_path):
    shutil.copytree(ROOT / "generated" / "sysex_codecs", tmp_path / "sysex_codecs")
    program = f"""
import sys, sysex_codecs
assert sysex_codecs.decode({vtx([0x23])!r}).encode() == {vtx([0x23])!r}
print([name for name in sysex_codecs.DEVICES if f"sysex_codecs.{{name}}" in sys.modules], sysex_codecs.__file__)"""
    result = subprocess.run(
        [sys.executable, "-S", "-E", "-c", program], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert result.stdout.strip() == f"['vox_valvetronix_x'] {tmp_path / 'sysex_codecs' / '__init__.py'}"
