import json
import random

import pytest

import sysex_codecs
from sysex_codecs import Raw, ensoniq_sd1
from tests.support.wire import from_nybbles, hx, sd1


@pytest.fixture
def folder(corpus):
    return corpus / "ensoniq-sd1"


@pytest.fixture
def expected(folder):
    known = json.loads((folder / "expected.json").read_text())
    return {file: {key: fact["value"] for key, fact in facts.items()} for file, facts in known.items()}


def load(folder, name):
    return sysex_codecs.decode((folder / name).read_bytes())


def effect_numbers(effect):
    parameters = [getattr(effect, f"parameter{number}") for number in range(1, 9)]
    return {
        "type": list(ensoniq_sd1.EffectType).index(effect.type),
        "fx1_mix": effect.fx1_mix,
        "fx2_mix": effect.fx2_mix,
        "params": parameters,
    }


def track_numbers(track):
    same = (
        "volume",
        "timbre",
        "transpose",
        "patch_select",
        "midi_program",
        "pressure",
        "release",
        "effect_routing",
        "sustain",
        "program",
    )
    return {name: getattr(track, name) for name in same} | {
        "midi_channel": track.midi_channel - 1,
        "midi_status": ["BOTH", "LOCAL", "MIDI", "EXT"].index(track.midi_status),
        "key_low": track.low_key,
        "key_high": track.high_key,
        "pan_raw": track.pan,
        "spare": track.reserved_9,
    }


def observed(folder, file, key, wanted):
    message = load(folder, file)
    if key == "name":
        return message.program.name.ljust(11)
    if key == "pitch_table":
        return [[entry.key, entry.fine] for entry in message.program.upper.keys]
    if key == "first_presets":
        return [
            {
                "tracks": list(map(track_numbers, preset.tracks)),
                "status": preset.track_status,
                "effect": effect_numbers(preset.effect),
            }
            for preset in message.presets[: len(wanted)]
        ]
    if key == "effects_equal_to_a_program":
        for pair in wanted:
            program = load(folder, pair["bank_file"]).programs[pair["slot"]]
            assert effect_numbers(program.effect).items() <= pair.items()
        return [pair | effect_numbers(message.presets[pair["preset"]].effect) for pair in wanted]
    names = [program.name.ljust(11) for program in message.programs]
    return {
        "names": lambda: names,
        "first_names": lambda: names[:3],
        "program_count": lambda: len(names),
        "stripped_names_by_slot": lambda: {slot: names[int(slot)].strip() for slot in wanted},
        "pitch_table_slots": lambda: [
            slot for slot, program in enumerate(message.programs) if program.upper.pitch_table == "ON"
        ],
    }[key]()


def test_all_that_is_known_about_the_dumps_agrees(folder, expected):
    facts = [
        (file, key, wanted)
        for file, known in expected.items()
        if file.endswith(".syx")
        for key, wanted in known.items()
    ]
    assert len(facts) == 18
    for file, key, wanted in facts:
        assert observed(folder, file, key, wanted) == wanted, (file, key)


@pytest.mark.parametrize("options", [[], ["--json"]])
def test_every_dump_comes_back_through_a_document(folder, run, options):
    files = sorted(folder.glob("*.syx"))
    assert len(files) == 14
    for file in files:
        assert load(folder, file.name).encode() == file.read_bytes()
        document = run("decode", file, *options)
        assert (document.exit_code, "bytes" in document.stdout) == (0, False)
        assert run("encode", stdin=document.stdout).stdout_bytes == file.read_bytes(), file.name


def test_the_real_bank_breaks_the_ranges_in_27_programs(folder):
    bank = load(folder, "wire_vfx_bank_101.syx")
    out_of_range = {problem.path.split(".")[0] for problem in bank.problems() if "outside" in problem.reason}
    # The manual's range of an initial level takes in bit 7, which is a bit of its own here.
    for number, program in enumerate(bank.programs):
        voices = 6 if isinstance(program.upper, ensoniq_sd1.UpperVoices) else 4
        if any(program.encode()[83 * voice + at] > 127 for voice in range(voices) for at in (0, 14, 28)):
            out_of_range.add(f"programs[{number}]")
    # The 27th has a bit set above a voice mask, which is kept as a reserved bit.
    assert (len(out_of_range), "programs[58]" in out_of_range, bank.programs[58].reserved_511) == (26, False, 1)


def test_renaming_changes_only_the_name(folder):
    before = (folder / "wire_vfx_bank_101.syx").read_bytes()
    bank = sysex_codecs.decode(before)
    bank.programs[7].name = "NEW NAME"
    payload = bytearray(from_nybbles(before[6:-1]))
    payload[7 * 530 + 498 : 7 * 530 + 509] = b"NEW NAME   "
    assert bank.encode() == before[:6] + sd1(3, payload)[6:]


def test_a_drum_map_stays_opaque(folder):
    data = (folder / "disk_program_drum_map.syx").read_bytes()
    assert sysex_codecs.decode(data).program.upper == ensoniq_sd1.DrumMap(data=from_nybbles(data[6:-1])[332:498])


@pytest.mark.parametrize("name", ["country", "class_pno"])
def test_real_sequence_headers_decode_inside_a_dump(folder, expected, name):
    disk = (folder / f"disk_sixty_sequences_{name}.bin").read_bytes()
    size = int.from_bytes(disk[11282:11286])
    data = sd1(10, bytes(size + 128) + disk[:11301], model=1)
    dump = sysex_codecs.decode(data)
    headers = {
        str(number): slot.header
        for number, slot in enumerate(dump.sequences.slots)
        if isinstance(slot.header, ensoniq_sd1.SequenceHeader)
    }
    assert 252 + sum(header.data_size for header in headers.values()) == size
    assert all(header.name.startswith("$") == header.song for header in headers.values())
    assert dump.encode() == data
    if known := expected.get(f"disk_sixty_sequences_{name}.bin"):
        assert {number: header.data_size for number, header in headers.items()} == known["sequence_sizes_by_slot"]
        assert (len(data) - 7) // 2 == known["sysex_payload_bytes"]
        assert headers["55"].name == "VERSE"


@pytest.mark.parametrize("model", [0, 1])
@pytest.mark.parametrize("kind", [9, 10])
@pytest.mark.parametrize("size", [0, 100, 12000, 310704])
def test_a_sequence_dump_that_does_not_fit_the_layout_stays_opaque(model, kind, size):
    payload = random.Random(size).randbytes(size)
    dump = sysex_codecs.decode(sd1(kind, payload, model))
    assert (dump.sequence if kind == 9 else dump.sequences) == ensoniq_sd1.OpaqueSequences(payload=payload)
    assert dump.encode() == sd1(kind, payload, model)


def test_no_dump_is_longer_than_the_manual_says():
    with pytest.raises(sysex_codecs.LengthError, match="621415 bytes, not 621417"):
        sysex_codecs.decode(sd1(10, bytes(310705)))


def test_the_manuals_buttons():
    assert ensoniq_sd1.ButtonDown(button="Up Arrow").encode() == hx("F0 0F 05 00 00 00 00 00 00 0E F7")
    assert ensoniq_sd1.ButtonUp(button="Up Arrow").encode() == hx("F0 0F 05 00 00 00 00 00 06 0E F7")
    assert sysex_codecs.decode(sd1(0, [0, 92 + 96])) == ensoniq_sd1.ButtonUp(button="Stop")
    assert sysex_codecs.decode(sd1(0, [0, 23])) == ensoniq_sd1.ButtonDown(button=Raw(23))


def test_every_command_type_has_a_message():
    lengths = {0: 1, 1: 5, 11: 4, 12: 4}
    assert (
        len(
            {
                sysex_codecs.decode(sd1(0, bytes([command]) + bytes(lengths.get(command, 0)))).NAME
                for command in range(15)
            }
        )
        == 15
    )


def test_a_byte_that_is_no_nybble_is_refused():
    with pytest.raises(sysex_codecs.DecodeError, match="a nybble is 00 to 0F"):
        sysex_codecs.decode(hx("F0 0F 05 00 00 01 00 14 F7"))


@pytest.mark.parametrize(
    ("wave_class", "wave"),
    [
        (2, ensoniq_sd1.WaveBass(direction="REVERSE", velocity_start_mod=-56, start_index=9)),
        (6, ensoniq_sd1.WaveTranswave(mod_source="ENV1", mod_amount=-56, start_index=9)),
        (9, ensoniq_sd1.WaveMultiWave(direction="REVERSE", loop_length=200, loop_start=9)),
    ],
)
def test_wave_bytes_are_read_by_class(wave_class, wave):
    voice = bytes(75) + bytes([wave_class << 4 | 1, 200, 9]) + bytes(5)
    assert ensoniq_sd1.Voice.decode(voice).wave == wave
