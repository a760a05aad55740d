"""The SD-1's spec has changed since 0.1.0. What users wrote or stored with that keeps its bytes."""

import json
import random
from importlib import import_module
from pathlib import Path

import pytest

import sysex_codecs
import sysexgen
from sysex_codecs import Raw
from sysex_codecs import ensoniq_sd1 as sd1
from tests.support.wire import hx

pytestmark = pytest.mark.filterwarnings("ignore:.*before a correction")


@pytest.fixture
def old(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parent / "release_0_1_0_package.zip")
    return import_module("codecs_0_1_0")


def test_every_real_dump_as_0_1_0_decoded_it(old, corpus, tmp_path):
    files = sorted((corpus / "ensoniq-sd1").glob("*.syx"))
    assert len(files) >= 14
    for file in files:
        data, message = file.read_bytes(), old.decode(file.read_bytes())
        assert sysex_codecs.from_dict(json.loads(json.dumps(message.to_dict()))).encode() == data
        for name in ("a.yaml", "a.json"):
            sysexgen.write(tmp_path / name, [message])
            contents = sysexgen.read(tmp_path / name)
            assert [entry.data for entry in contents.entries] == [data]
            assert all("is from before a correction" in remark for remark in contents.remarks)
            text = (tmp_path / name).read_text()
            assert bool(contents.remarks) == ("SAWTOOTH" in text or "SQUARE" in text)


@pytest.mark.parametrize("name", ["Voice", "Envelope", "SequenceHeader", "Wave12"])
def test_any_record_as_0_1_0_decoded_it(old, name):
    rng, cls = random.Random(0), getattr(old.ensoniq_sd1, name)
    for _ in range(200):
        record = cls.decode(rng.randbytes(len(cls().encode())))
        assert getattr(sd1, name).from_dict(record.to_dict()).encode() == record.encode()


def test_the_lfo_shapes():
    shapes = ["TRIANGLE", "SINE", "SINE/TRI", "POS/SIN", "POS/TRI", "SAWTOOTH", "SQUARE"]
    assert [sd1.Voice(lfo_shape=shape).encode()[68] >> 4 for shape in (*shapes, 6)] == [0, 1, 2, 3, 4, 5, 6, 6]
    assert sd1.build_change("voice1.lfo_shape", sd1.LfoShape.SAWTOOTH).value == 5


def test_the_command_line_and_new_documents_use_the_corrected_shapes(run):
    data = run("build", "ensoniq_sd1", "program_dump", "voice2.lfo_shape=SAWTOOTH").stdout
    assert sd1.decode(hx(data)).program.encode()[83 + 68] >> 4 == 5
    document = run("decode", data).stdout.replace("lfo_shape: TRIANGLE", "lfo_shape: SQUARE", 1)
    result = run("encode", stdin=document)
    program = sd1.decode(result.stdout_bytes).program.encode()
    assert (program[68] >> 4, program[83 + 68] >> 4, result.stderr) == (6, 5, "")


def test_a_program_written_for_0_1_0():
    wave = sd1.Wave12(data=hx("B1 08"))
    assert (wave.velocity_start_mod, wave.start_index, wave.data) == (-79, 8, hx("B1 08"))
    assert (isinstance(wave, sd1.WaveUndocumented), wave.class_, sd1.Voice().wave_number + 1) == (True, 12, 1)
    header = sd1.SequenceHeader(punch_out=[0, 0, 1, 127], flags=0x7D, song=True, tempo=253)
    assert (header.punch_out_time, header.loop, header.click) == (383, True, False)
    header.punch_in[2] = 3
    assert header.encode()[1:2] + header.encode()[18:27] == hx("FB  00 00 03 00  00 00 01 7F  FD")
    assert sd1.SequenceHeader.decode(header.encode()).tempo == -3
    assert sd1.Envelope(initial_level=Raw(255)).encode()[0] == 255
    assert (
        sd1.Envelope.decode(b"\x9a" + bytes(13)).initial_level,
        sd1.Envelope.decode(b"\x9a" + bytes(13)).problems(),
    ) == (26, [])


def test_changes_can_be_listed_for_a_program_with_old_values():
    after = sd1.Program(voice1=sd1.Voice(env1=sd1.Envelope(initial_level=Raw(130)), lfo_shape=6))
    changes = sd1.list_changes(sd1.Program(), after)
    assert [(one.page, one.value) for one in changes.messages] == [(20, 2), (19, 6)]
    assert [problem.path for problem in changes.left_out] == ["voice1.env1.reserved_0"]


def test_an_old_path_can_still_be_set(run):
    data = run("build", "ensoniq_sd1", "sequence_dump", "header.punch_out_time=256").stdout
    assert sd1.decode(run("set", data, "header.punch_out[3]=5").stdout_bytes).sequence.header.punch_out_time == 261


def test_a_new_sequence_dump_has_a_header_table_and_an_old_one_keeps_its_zeros(old, run):
    table = (11408).to_bytes(4) + bytes(4) + b"".join((128 + 188 * slot).to_bytes(2) for slot in range(60))
    assert sd1.SequenceMemory().encode()[252:380] == sd1.SequenceMemory().undocumented == table
    built = run("build", "ensoniq_sd1", "all_sequences_dump", "current_sequence=1").stdout
    assert sd1.decode(hx(built)).sequences.header_table == table
    zeros = old.ensoniq_sd1.SequenceMemory()
    assert sd1.SequenceMemory.from_dict(zeros.to_dict()).encode() == zeros.encode()
    for memory in (sd1.SequenceMemory(), sd1.SequenceMemory.decode(zeros.encode())):
        assert sd1.SequenceMemory.from_dict(memory.to_dict()) == memory


def test_a_later_sampled_class_in_a_real_bank(corpus):
    wave = sd1.decode((corpus / "ensoniq-sd1" / "disk_bank_sd1_int.syx").read_bytes()).programs[0].voice4.wave
    assert wave == sd1.Wave12(direction="FORWARD", velocity_start_mod=-79, start_index=8)
