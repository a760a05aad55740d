"""Records on their own, subclasses, and numbers and arrays of other libraries."""

import array
import copy
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import sysex_codecs
import sysexgen
from sysex_codecs import Raw, RawText, ensoniq_sd1, known
from sysex_codecs import vox_valvetronix_x as vox
from tests.support.wire import hx, vtx_dump

IDENTITY = hx("F0 7E 7F 06 01 F7")


def test_an_undefined_case_cannot_stand_for_a_defined_one():
    program = vox.Program(pedal2=vox.Pedal2Unknown(type=Raw(0), data=b"\xff" * 7))
    assert [problem.path for problem in program.problems()] == ["pedal2"]
    with pytest.raises(sysex_codecs.EncodeError, match="use Pedal2Flanger in place of Pedal2Unknown"):
        program.encode()


def test_an_undefined_case_on_its_own_keeps_its_number():
    assert vox.Pedal2Unknown.from_dict({}) == vox.Pedal2Unknown(type=Raw(0))
    pedal = vox.Pedal2Unknown(type=Raw(99), data=b"\1" * 7)
    assert vox.Pedal2Unknown.from_dict(pedal.to_dict()) == pedal


def test_a_record_on_its_own_keeps_the_bits_of_its_neighbours():
    wave = ensoniq_sd1.WaveBass.decode(hx("53 69 ED"))
    assert copy.copy(wave).encode() == ensoniq_sd1.WaveBass.from_dict(wave.to_dict()).encode() == hx("53 69 ED")
    assert wave == ensoniq_sd1.WaveBass.decode(hx("03 69 ED"))
    assert ensoniq_sd1.Voice.from_dict({"wave": {"class": "BASS", **wave.to_dict()}}).wave.encode() == hx("03 69 ED")
    with pytest.raises(sysex_codecs.EncodeError, match="only bits outside the fields"):
        ensoniq_sd1.WaveBass.from_dict({"_other_bits": "51 00 00"})


@pytest.mark.parametrize(
    "make", [lambda data: array.array("H", data), lambda data: memoryview(array.array("i", data)), np.array, np.uint8]
)
def test_an_array_of_wide_numbers_is_read_by_its_numbers(make):
    assert sysex_codecs.split(make(list(IDENTITY))) == [IDENTITY]


@pytest.mark.parametrize("data", [np.array([240.0, 247.0]), np.array([[240, 1], [2, 247]]), array.array("H", [496])])
def test_an_array_of_other_things_is_refused(data):
    with pytest.raises(sysex_codecs.DecodeError):
        sysex_codecs.split(data)


@pytest.mark.parametrize("gain", [np.float16(7.3), np.float32(7.3), np.float64(7.3), Decimal("7.3"), Fraction(73, 10)])
def test_any_kind_of_number_is_taken(gain):
    assert vox.Amp(gain=gain).encode()[1] == 73


@pytest.mark.parametrize(
    "gain", [np.True_, Decimal("sNaN"), Decimal("1e999"), np.complex64(1), np.array([1.0]), np.float32(7.35)]
)
def test_what_is_no_such_number_is_refused(gain):
    with pytest.raises(sysex_codecs.EncodeError, match="gain"):
        vox.Amp(gain=gain).encode()


def test_a_numpy_truth_value_is_a_switch():
    assert vox.Program(pedal2_on=np.True_).encode() == vox.Program(pedal2_on=True).encode() != vox.Program().encode()


def test_from_dict_gives_the_subclass_that_it_is_called_on():
    class MyAmp(vox.Amp):
        pass

    class MyDump(vox.ProgramDump):
        pass

    assert type(MyAmp.from_dict({"gain": 1})) is MyAmp
    assert type(MyDump.from_dict(vox.decode(vtx_dump()).to_dict())) is MyDump


def test_known_passes_values_and_refuses_raw_ones():
    assert (known(7.5), known("Lead"), known(False)) == (7.5, "Lead", False)
    for raw in (Raw(255), RawText("\0")):
        with pytest.raises(sysex_codecs.DecodeError, match="outside the spec"):
            known(raw)


def test_contents_give_the_messages_of_a_class():
    contents = sysexgen.read(IDENTITY + vtx_dump(b19=48) + vtx_dump()[:30] + vtx_dump(b19=10))
    assert [dump.program.amp.gain for dump in contents.of(vox.ProgramDump)] == [4.8, 1.0]
