import pytest

import sysex_codecs
from sysex_codecs import chd_vs_midi as chd
from tests.support.wire import hx, vs_midi


def patch(rate):
    settings = chd.Patch(
        vco_note_shift=41,
        vco_bend_range=2,
        vcf_control_mode="Gate",
        vcf_velocity=64,
        vca_control_mode="Gate",
        eg_retrigger_mode="Fixed rate",
        eg_retrigger_rate=rate,
        indicator_mode="Retrigger",
    )
    return chd.PatchLoad(patch=1, settings=settings)


@pytest.mark.parametrize(
    ("message", "data"),
    [
        (
            chd.GlobalLoad(
                globals=chd.Globals(midi_channel=16, vcf_cc=118, vca_cc=119, eg_break_pulse=6, calibration=64)
            ),
            "F0 00 20 21 7F 58 20 20 0F 76 77 06 40 00 00 00 26 F7",
        ),
        (patch(0x4B), "F0 00 20 21 7F 58 20 00 29 02 01 40 40 00 01 40 00 00 01 4B 03 00 00 4C F7"),
        (patch(0x48), "F0 00 20 21 7F 58 20 00 29 02 01 40 40 00 01 40 00 00 01 48 03 00 00 4F F7"),
        (chd.PatchSave(patch=32), "F0 00 20 21 7F 58 30 01 1F 58 F7"),
        (chd.FactoryReset(), "F0 00 20 21 7F 58 30 02 7F 77 F7"),
    ],
)
def test_the_manuals_examples(message, data):
    assert message.encode() == hx(data)
    assert sysex_codecs.decode(hx(data)) == message


def test_example_2_as_misprinted_is_refused_for_its_length():
    with pytest.raises(sysex_codecs.LengthError, match="patch_load takes 25 bytes, not 22"):
        sysex_codecs.decode(hx("F0 00 20 21 7F 58 20 00 29 02 01 40 40 00 00 01 4B 03 00 00 4C F7"))


def test_a_wrong_checksum_can_be_ignored():
    data = hx("F0 00 20 21 7F 58 30 01 1F 59 F7")
    with pytest.raises(sysex_codecs.ChecksumError, match="is 59, but the bytes give 58"):
        chd.decode(data)
    assert chd.decode(data, ignore_checksum=True) == chd.PatchSave(patch=32)


@pytest.mark.parametrize(
    ("body", "from_host", "from_device"),
    [
        ("30 00 04", chd.PatchSelect(patch=5), chd.ActivePatch(command="SYSTEM", patch=5)),
        ("30 00 33", chd.ActivePatchRequest(query=0x33), None),
        ("30 00 7F", chd.ActivePatchRequest(query=0x7F), chd.ActivePatch(command="SYSTEM", patch="NONE")),
        ("30 03 00", chd.FirmwareRequest(), chd.FirmwareVersion(command="SYSTEM", major=0, minor=0)),
        ("30 03 21", None, chd.FirmwareVersion(command="SYSTEM", major=2, minor=1)),
        ("40 03 20", chd.Service(address=3, data=b" "), chd.FirmwareVersion(major=2, minor=0)),
    ],
)
def test_bytes_that_mean_one_thing_each_way(body, from_host, from_device):
    for sender, wanted in (("host", from_host), ("device", from_device)):
        if wanted is None:
            with pytest.raises(sysex_codecs.UnknownMessageError):
                chd.decode(vs_midi(hx(body)), sender=sender)
        else:
            assert chd.decode(vs_midi(hx(body)), sender=sender) == wanted


@pytest.mark.parametrize(("stored", "shown"), [(0, 1), (15, 16), (0x7F, "ALL"), (0x10, sysex_codecs.Raw(0x10))])
def test_device_ids(stored, shown):
    assert chd.decode(vs_midi([0x10, 0x20], stored)) == chd.GlobalRequest(device_id=shown)


def test_no_raw_patch_number_can_reach_the_globals():
    with pytest.raises(sysex_codecs.EncodeError, match="another message"):
        chd.PatchRequest(patch=sysex_codecs.Raw(0x20)).encode()
