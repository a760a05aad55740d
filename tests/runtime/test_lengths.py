"""Each way to know a length, in one layout that is put together by hand."""

import pytest

from sysexgen.compiler.layouts import sequence_builder
from sysexgen.runtime.errors import DecodeError, Refusal
from sysexgen.runtime.model.checksums import CHECKSUMS
from sysexgen.runtime.model.items import Blob, ByteCount, Checksum, Position
from sysexgen.runtime.model.layouts import Counted, Layout, Remainder, Run, Terminated
from sysexgen.runtime.model.scales import Values
from sysexgen.runtime.wire.cursor import join_segments, split_segments
from sysexgen.runtime.wire.interpreter import read_fields
from tests.support.wire import hx


def blob(name):
    return Blob(name=name, size=0, sizes=(range(6),))


EMPTY = Run(size=0, items=())
LAYOUT = Layout(
    name="all_kinds",
    sizes=(range(3, 19),),
    segments=(
        Run(size=1, items=(ByteCount(name="n", values=Values(bits=8), over=(Position(0, 1), Position(2, 0))),)),
        Counted(item=blob("counted"), counter="n"),
        EMPTY,
        Terminated(item=blob("ended"), terminator=0),
        EMPTY,
        Remainder(item=blob("rest")),
        Run(size=1, items=(Checksum(method=CHECKSUMS["sum"], over=(Position(0, 0), Position(6, 0))),)),
    ),
)
DATA = hx("02 00 05  06 07 00  00 08  1C")
PARTS = [hx("02"), hx("00 05"), b"", hx("06 07"), b"", hx("00 08"), hx("1C")]


def test_reading():
    assert read_fields(LAYOUT, DATA) == {"counted": "00 05", "ended": "06 07", "rest": "00 08"}
    assert split_segments(LAYOUT, DATA) == PARTS


def test_writing_fills_in_the_count_and_the_checksum():
    assert join_segments(LAYOUT, [b"\0", *PARTS[1:-1], b"\0"]) == DATA
    with pytest.raises(Refusal, match="ended cannot hold the byte 00"):
        join_segments(LAYOUT, [*PARTS[:3], b"\0", *PARTS[4:]])


@pytest.mark.parametrize("text", ["09 01 00 0A", "00 01 02 03", "00 00 01 01 01 01 01 01 06"])
def test_a_count_past_the_end_no_terminator_and_too_much(text):
    for read in (read_fields, split_segments):
        with pytest.raises(DecodeError):
            read(LAYOUT, hx(text))


def test_generated_code_takes_a_length_from_a_field(compile_text, monkeypatch):
    monkeypatch.setattr(sequence_builder, "Remainder", lambda item: Counted(item=item, counter="n"))
    rows = "[F0 7D, {name: n, counts: data}, {name: data, type: opaque, size: 0..5}, {name: last}, F7]"
    package = compile_text(f"format: 1\ndevice: acme\nmessages: {{m: {{body: {rows}}}}}").package
    assert package.acme.M(data=b"\5\6", last=7).encode() == hx("F0 7D 02 05 06 07 F7")
    assert package.decode(hx("F0 7D 02 05 06 07 F7")).data == b"\5\6"
    with pytest.raises(package.LengthError, match="the parts of this take 6 bytes, but 7 are there"):
        package.decode(hx("F0 7D 01 05 06 07 F7"))
