import json

import pytest

import sysex_codecs
from sysex_codecs import Raw
from sysex_codecs import vox_valvetronix_x as vox
from tests.support.wire import hx, korg_pack, vtx, vtx_record

RENAMED = {"pedal1.on": "pedal1_on", "pedal2.on": "pedal2_on", "reverb.on": "reverb_on", "amp_model": "amp.model"}
NAMES = {"device_inquiry_reply": "identity_reply", "data_load_completed": "load_completed"}


@pytest.fixture
def folder(corpus):
    return corpus / "vox-valvetronix-x"


def stored(name, value):
    """The stored number of a shown value, by the scales of the manual and its errata."""
    if isinstance(value, Raw):
        return value.value
    if isinstance(value, str):
        return value if name == "name" else list(type(value)).index(value)
    if isinstance(value, float):
        return round(value * (1000 if name == "speed" else 10))
    return value - 1 if name == "voice" else value


def stored_fields(message):
    if isinstance(message, vox.IdentityReply):
        return {
            "manufacturer": 66,
            "family_lsb": 52,
            "family_msb": 1,
            "member": 0,
            "major": message.major,
            "minor": message.minor,
        }
    if isinstance(message, vox.ParameterChange):
        [meaning] = vox.describe_change(message)
        return {
            "parameter_id": message.id,
            "sub_id": message.sub_id,
            "value": message.value,
            "parameter": meaning.path[4:],
        }
    names = {"bank": "bank", "mode": "mode", "program": "number"}
    return {key: stored(key, getattr(message, name)) for key, name in names.items() if hasattr(message, name)}


def leaves(fields, prefix=""):
    for key, value in fields.items():
        yield from leaves(value, f"{key}.") if isinstance(value, dict) else [(prefix + key, value)]


def test_every_known_case_agrees(folder):
    cases = json.loads((folder / "expected.json").read_text())["valvetronix_x"]
    assert len(cases) == 91
    for case in cases:
        decoded = (vox.Program if case["form"] == "record" else sysex_codecs).decode(hx(case["hex"]))
        assert decoded.encode() == hx(case["hex"])
        header = {} if case["form"] == "record" else stored_fields(decoded)
        assert case["form"] == "record" or NAMES.get(case["message"], case["message"]) == decoded.NAME
        for key, wanted in leaves(case["fields"]):
            if key in header:
                assert header[key] == wanted, (case["id"], key)
                continue
            value = getattr(decoded, "program", decoded)
            path = f"amp.{key}" if hasattr(value.amp, key) else RENAMED.get(key, key)
            for name in path.split("."):
                value = getattr(value, name)
            assert stored(name, value) == wanted, (case["id"], key)


def test_tone_rooms_start_decodes_whole(folder):
    data = (folder / "vtx-toneroom-startup.syx").read_bytes()
    messages = [sysex_codecs.decode(part, strict=True) for part in sysex_codecs.split(data)]
    assert len(messages) == 30
    assert b"".join(map(bytes, messages)) == data
    assert '"data"' not in json.dumps([message.to_dict() for message in messages])
    first = messages[5].program
    assert (first.name, first.amp.gain, first.pedal2.type, first.pedal2.time) == ("Anubis Clean", 4.8, "TAPE ECHO", 384)


def test_factory_presets_use_the_models_in_turn(folder):
    data = (folder / "vtx-factory-60-unpacked.bin").read_bytes()
    programs = [vox.Program.decode(data[at : at + 62], strict=True) for at in range(0, len(data), 62)]
    assert [program.amp.model for program in programs] == list(vox.AmpModel) * 3


def test_a_sibling_device_is_not_mistaken_for_it(folder):
    with pytest.raises(sysex_codecs.UnknownMessageError):
        sysex_codecs.decode(hx((folder / "sibling-tonelab-ex.hex").read_text()))


def test_there_are_16_functions():
    functions = {layout.head.split()[6] for layout in vox._CODEC.layout.messages if layout.name != "identity_reply"}
    assert functions == {"12", "10", "1C", "31", "11", "42", "40", "4C", "65", "4E", "41", "23", "24", "26", "21", "22"}


def test_the_bank_decides_which_numbers_are_legal():
    with pytest.raises(sysex_codecs.EncodeError, match="number: 12 is not allowed; use A1"):
        vox.ProgramRequest(bank="USER", number=12).encode()
    assert vox.decode(vtx([0x1C, 0, 12])).number == Raw(12)


def test_the_custom_number_limits_the_types():
    with pytest.raises(sysex_codecs.EncodeError, match=r"custom\.pedal1: .* use Pedal1Comp"):
        vox.CustomDump(custom=vox.Custom0(pedal1=vox.Pedal1Fuzz())).encode()
    data = vtx(b"\x65\0\0" + korg_pack(vtx_record(b31=9)))
    assert [problem.path for problem in vox.decode(data).problems()] == ["custom.pedal1.type"]
    assert vox.decode(data).encode() == data
