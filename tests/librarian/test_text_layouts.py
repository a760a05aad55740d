"""Text gives the bytes that its author meant, or a refusal, and never other bytes."""

import random

import pytest

from sysexgen import SysexgenError, read
from tests.support.text_layouts import LAYOUTS, MARGINS, random_messages, written
from tests.support.wire import hx

M = hx("F0 43 10 01 06 05 F7")
PLAIN = M.hex(" ").upper()


def outcome(text):
    """The messages, or the first cause of a refusal."""
    try:
        entries = read(text.encode()).entries
    except SysexgenError as error:
        return str(error)
    return next((entry.error for entry in entries if entry.error), [entry.data for entry in entries])


@pytest.mark.parametrize("layout", LAYOUTS)
def test_random_messages_in_a_layout_with_any_margin(layout):
    rng = random.Random(layout)
    for margin in [*MARGINS] * 6:
        messages = random_messages(rng)
        text = written(messages, layout, margin, rng)
        found = outcome(text)
        must_read = margin in ("none", "cat -n", "Arduino", "ISO") and "*\n" not in text
        assert found == messages or (isinstance(found, str) and not must_read), text


@pytest.mark.parametrize("layout", ["hexdump -C", "xxd", "od", "MIDI Monitor's window", "MIDI-OX", "statements", "CSV"])
def test_a_lost_row_is_noticed_where_the_layout_counts(layout):
    rng = random.Random(layout)
    for _ in range(20):
        lines = LAYOUTS[layout]([b"\xf0\x7d" + bytes(rng.choices(range(128), k=130)) + b"\xf7"], rng)
        del lines[rng.choice([index for index in range(2, len(lines) - 2) if "Buffer" not in lines[index]])]
        assert isinstance(outcome("\n".join(lines)), str), lines


READ = [
    "10 F0 43 10\n11 01 06\n12 05 F7",
    "1) F0 43 10\n   01 06 05 F7",
    "Patch 1 F0 43 10\n01 06 05 F7",
    "1 F0 43 10\n01 06 05 F7",
    "00 00 F0 43 10\n01 06 05 F7",
    "90 3C 40 F0 43 10\n01 06 05 F7",
    "00000000: F0 43 10\n01 06 05 F7",
    "0: F0 43 10\n3: 01 06 05 F7",
    "I (123) midi: F0 43 10\nI (125) midi: 01 06 05 F7",
    "F0 43 10\t1\n01 06\t2\n05 F7\t3",
    "{0xF0, 'C', B00010000, 0b1, 6, 5, 0xF7}",
    "bytes([0xF0, 0x43]) + b'\\x10\\x01\\x06\\x05\\xf7'",
    "'\\xf0C\\x10\\x01\\x06\\x05\\xf7'",
    'echo -e "\\xF0 \\x43 \\x10 \\x01 \\x06 \\x05 \\xF7"',
    '"F0 43 10 " +\n "01 06 05 F7"',
    "F0 43 10 | 01 06 | 05 F7",
    "F0 43 **10** <01> [06 05] F7",
    "F0 43 10\n-----\n01 06 05 F7",
    "F0 - Start\n43 - Yamaha\n10 - Ch 1\n01 06 - Address\n05 - Data\nF7 - End",
    "Start: F0\nMaker: 43\nCh 1: 10\nAddress: 01 06\nData: 05\nEnd: F7",
    "1\tF0\tStart\n2\t43\tYamaha\n3\t10\tChannel\n4-5\t01 06\tAddress\n6\t05\tData\n7\tF7\tEnd",
    "F0 43 10 % the head\n01 06 -- the address\n05 F7",
    "\n".join(f"Serial.write(0x{byte:X});" for byte in M),
    '{"type":"sysex","data":[67,16,1,6,5],"time":0}',
    "sendmidi dev x dec syx 67 16 1 6 5",
    "0000000 240  67  16   1   6   5 247\n0000007",
    "fef0431001 0605f7",
    f"{PLAIN} (240 67 16 1 6 5 247)",
    f"#define START 0xF0\n#define END 0xF7\n{PLAIN}",
    f"On F0 64\nOff F7 64\n1 F0 64 Note On\n{PLAIN}",
    f"192.168.1.247 {PLAIN}",
    f"0.240 90 3C 40\n0.247 {PLAIN}",
    "240\t144 60 64\n247\t240 67 16 1 6 5 247",
    "Received: 4-F0-43-10\nReceived: 4-1-6-5\nReceived: 5-F7-0-0",
    "[4, 240, 67, 16, 4, 1, 6, 5, 5, 247, 0, 0]",
    "09 90 3C 40 04 F0 43 10 0F F8 00 00 04 01 06 05 05 F7 00 00 00 00 00 00",
    "ffff8800 3575914555 S Bo:1:005:2 -115 12 = 04f04310 04010605 05f70000\nffff8800 3575914556 C Bo:1:005:2 0 12 >",
    f"C0 04 {PLAIN}",
]


@pytest.mark.parametrize("text", READ)
def test_what_is_clear_is_read(text):
    assert outcome(text) == [M]


REFUSED = {
    "F0 43 10\n     2\t01 06\n     3\t05 F7": "line number",
    "F0 43 10\n\n2\n\n01 06 05 F7": "page number",
    "F0 43 10\n[12]\n01 06 05 F7": "in brackets",
    "1: F0 43 10\n2: 01 06\n4: 05 F7": "missing",
    "10 F0 43 10\n33 01 06\n21 05 F7": "not clear what the numbers",
    "F0 43 10 12:00:01\n01 06 05 F7": "':' is not a byte",
    "{0xF0, 0x43, 0x10+1, 0xF7}": "'+' is not a byte",
    "{0xF0, 0x43, 1<<4, 0xF7}": "'<<' is not a byte",
    "{0xF0, 0x43, 0x08*2, 0xF7}": "'*' is not a byte",
    "{0xF0, 0x43, 0x10 |\n 0x01, 0xF7}": "'|' is not a byte",
    "{0xF0, 0x43, 0x0110, 0xF7}": "'0x0110' is not a byte",
    "{0xF0, 0x43,\n  checksum,\n 0xF7}": "'checksum' is not a byte",
    "{0xF0, 0x43,\n#ifdef X\n0x06,\n#else\n0x07,\n#endif\n0xF7}": "preprocessor",
    "{0xF0, id, dev, cmd, 0xF7}": "'id' is not a byte",
    "([240, 67, 16], 12)\n([1, 6, 5, 247], 13)": "outside the brackets",
    "\\xf0C\\x10\\xf7": "'C' is not a byte",
    "F0 43 $1 F7": "'$1' is not a byte",
    "F0 43 {0} F7": "in brackets",
    "F0 43 10 (16) F7": "in brackets",
    "F0 43 '1' F7": "in quotes",
    "F0 43 a 05 F7": "'a' is not a byte",
    "F0 43 Ch 1 F7": "'Ch' is not a byte",
    "F0 43 FF F7": "the byte FF",
    "F0, 43, , 05, F7": "is empty",
    "F0 43 00*99999999 F7": "at most 16 MiB",
    "F0 Start\n43 Yamaha\nF7 End": "'Start' is not a byte",
    "F0\t240\n43\t67\n10\t17\nF7\t247": "different bytes",
    "Start is F0\nMaker is 43\nDevice is 10\nEnd is F7": "is not clear",
    "sendmidi dev x hex syx 43 10 zz 06 05": "'zz' is not a byte",
    "04 F0 43 10 04 01 06 05": "USB-MIDI packet",
    "ffff8800 35759 S Bo:1:005:2 -115 48 = 04f04310 04010605": "only the start of this transfer",
    "4D 54 68 64 00 00 00 06 00 00 00 01 00 60 4D 54 72 6B 00 00 00 0D 00 F0 03 43 10 F7": "those of a MIDI file",
}


@pytest.mark.parametrize(("text", "cause"), REFUSED.items())
def test_what_is_left_over_is_named_with_its_line(text, cause):
    found = outcome(f"{text}\n\n{PLAIN}\n")
    assert cause in found
    assert "line " in found


def test_repetitions_and_several_messages_on_a_line():
    assert outcome("F0 7D (00 7F)*2 01*3 F7") == [hx("F0 7D 00 7F 00 7F 01 01 01 F7")]
    assert outcome("[240, 125] + [1, 2] * 2 + [247]") == [hx("F0 7D 01 02 01 02 F7")]
    assert outcome("sendmidi hex syx 43 10 syx 43 11") == [hx("F0 43 10 F7"), hx("F0 43 11 F7")]


def test_a_text_column_in_windows_1252_is_not_taken_for_raw_bytes():
    row = "00000000  F0 7D 41 01 42 F7                                ð}A.B÷\r\n"
    assert [entry.data for entry in read(row.encode("cp1252")).entries] == [hx("F0 7D 41 01 42 F7")]
