import random

import pytest

from sysexgen import SysexgenError, read
from tests.support.wire import hx

A = hx("F0 41 10 42 12 40 00 7F 00 41 F7")
B = hx("F0 7E 7F 06 01 F7")
ZEROS = b"\xf0\x7d" + bytes(70) + b"\xf7"
HEX_NAME = b"\xf0\x7d" + bytes(14) + b"AB CD EF 01 23 4" + b"\xf7"
DUMP_START = "00000000  f0 7d 00 00 00 00 00 00  00 00 00 00 00 00 00 00  |.}..............|\n"

READABLE = {
    "lower case, one line": ("f0 41 10 42 12 40 00 7f 00 41 f7 f0 7e 7f 06 01 f7", [A, B]),
    "wrapped": ("F0 41 10 42\n\n12 40 00 7F\n00 41 F7\n", [A]),
    "a stray NUL": ("A long title with a stray NUL \0 in the middle of it\nF0 7E 7F 06 01 F7", [B]),
    "one byte to a line": ("F0\n7E\n7F\n06\n01\nF7", [B]),
    "run together and wrapped": ("F04110421240\n007F0041F7", [A]),
    "groups of four": ("F0411042 1240007F\n0041F7", [A]),
    "commas": ("F0,7E,7F,06,01,F7", [B]),
    "semicolons": ("F0;7E;7F;06;01;F7\nF0; 7E; 7F; 06; 01; F7;", [B, B]),
    "dashes": ("F0-7E-7F-06-01-F7", [B]),
    "colons": ("f0:7e:7f:06:01:f7", [B]),
    "dots": ("F0.7E.7F.06.01.F7.", [B]),
    "tabs and no-break spaces": ("F0\t7E\u00a07F\u200b 06 01 F7", [B]),
    "quoted cells": ('"F0","7E","7F","06","01","F7"', [B]),
    "dollar": ("$F0 $7E $7F $06 $01 $F7", [B]),
    "basic": ("&HF0, &H7E, &H7F, &H6, &H1, &HF7", [B]),
    "assembler": ("db 0F0h, 7Eh, 7Fh, 06h ; general\n 01h, 0F7h\ndb2: F0h 7Eh 7Fh 06h 01F7h", [B, B]),
    "no delimiter": ("0xF00x7E0x7F0x060x010xF7\nF0h7Eh7Fh06h01hF7h\n$F0$7E$7F$06$01$F7", [B, B, B]),
    "single digits": ("F0 7E 7F 6 1 F7", [B]),
    "C with comments": (
        "/* F0 01 F7\n */\nconst byte m[6] = {\n 0xF0, // start 0x10\n 0x7E, /* 7D */ 0x7F,\n 6, 1, 0xF7 };",
        [B],
    ),
    "Java": ("new byte[] {(byte)0xF0, 0x7E, 0x7F, 0x06, 0x01, (byte) 0xF7};", [B]),
    "Python bytes": (f"data = {A!r}", [A]),
    "escapes": (r'"\xF0\x7E\x7F\x06\x01\xF7"', [B]),
    "mido": ("sysex data=(126,127,6,1) time=0\nMessage('sysex', data=(126, 127, 6, 1), time=0)", [B, B]),
    "decimal": ("240 126 127\n6 1 247", [B]),
    "titles": (
        "Patch 12 - FACE A (240 bytes)\n==========\nGS reset #1: F0 41 10 42 12 40 00 7F 00 41 F7 (wait 50 ms)\n",
        [A],
    ),
    "prose about F0": (
        "Messages start with F0 and end with F7.\nAll bytes from F0 to F7, or F0...F7:\nF0 7E 7F 06 01 F7",
        [B],
    ),
    "comments": ("# F0 01 02 F7\n; old\nF0 7E 7F # head 10\n06 01 F7 ; F0 02 F7\n", [B]),
    "forum": ("> Try [code]F0 7E 7F 06 01 F7[/code] or `F0 7E 7F 06 01 F7`, see https://example.org/f1", [B, B]),
    "manual table": (
        "F0\tExclusive Status\n7E  Non Realtime Message\n7F - Device ID 10\n06 01\tInquiry\nF7\tEnd of Exclusive",
        [B],
    ),
    "table with bits": (
        "<b>F0</b>\t11110000\tStart\n7E 7F\t01111110 01111111\tAddress\n"
        "00000110\t06\tInfo\n01\t00000001\nF7\t11110111\tEnd",
        [B],
    ),
    "xxd": (
        "00000000: f041 1042 1240 007f 0041 f7f0 7e7f 0601  .A.B.@...A..~...\n"
        "00000010: f7                                       .\n",
        [A, B],
    ),
    "hexdump": ("0000000 41f0 4210 4012 7f00 4100 f0f7 7f7e 0106\n0000010 00f7\n0000011\n", [A, B]),
    "od": ("0000000 f0 41 10 42 12 40 00 7f 00 41 f7 f0 7e 7f 06 01\n0000020 f7\n0000021\n", [A, B]),
    "repeated rows": (
        DUMP_START
        + "00000010 "
        + " 00" * 16
        + "  |................|\n*\n00000040  00 00 00 00 00 00 00 00  f7  |.........|\n00000049\n",
        [ZEROS],
    ),
    "text column that looks like hex": (
        "Offset(h) 00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n\n"
        + "".join(
            f"{at:08X}  {HEX_NAME[at : at + 16].hex(' ').upper():47}  {text}\n"
            for at, text in ((0, "ð}" + "." * 14), (16, "AB CD EF 01 23 4"), (32, "÷"))
        ),
        [HEX_NAME],
    ),
    "short offsets": ("0000: F0 41 10 42 12 40 00 7F\n0008: 00 41 F7", [A]),
    "MIDI-OX": (
        " 00001AF0   1  --     F0  Buffer:    11 Bytes   System Exclusive\n"
        " SYSX: F0 41 10 42 12 40\n SYSX: 00 7F 00 41 F7\n"
        " 00001B00   1  --     90    11    40    1  F  0 Note On\n",
        [A],
    ),
    "MIDI Monitor": (
        "12:00:01.250\tFrom Port 1\tNote On\t1\tF0\t64\n12:00:01.250\tTo Port 1\tSysEx\t\tRoland 11 bytes\t"
        + A.hex(" "),
        [A],
    ),
    "ReceiveMIDI": (
        "channel  1   note-on   F0 100\n10:00:00.000   system-exclusive hex 7E 7F 06 01 dec\n"
        "sendmidi dev x hex syx 7E 7F 06 01",
        [B, B],
    ),
    "aseqdump in pieces": (
        " 20:0   System exclusive           F0 7E 7F\n 20:0   Clock\n 20:0   System exclusive           06 01 F7",
        [B],
    ),
    "clock and notes between": ("90 3C 40\nF0 7E F8 7F 06 01 F7\nC0 05", [B]),
}


@pytest.mark.parametrize(("text", "messages"), READABLE.values(), ids=READABLE)
def test_ways_to_write_hex(text, messages):
    assert [(entry.data, entry.error) for entry in read(text.encode()).entries] == [(data, "") for data in messages]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "shift_jis"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, line_end):
    text = "Reset §1\nF0 7E 7F\n06 01 F7\n".replace("\n", line_end)
    assert [(entry.data, entry.place) for entry in read(text.encode(encoding)).entries] == [(B, "line 2")]


UNCLEAR = {
    "F0 42 3n 6D 10 12 F7": "'3n' is not a byte",
    "F0 OF 05 00 F7": "'OF' is not a byte",
    "FO 41 10 42 F7": "do not start with F0",
    "F0 41 10 ... F7": "an ellipsis",
    "F0 41 10 (checksum) F7": "'checksum' is not a byte",
    "F0 41 00-7F 10 F7": "'-' is not a byte",
    "F0 41 127 F7": "'127' is not a byte",
    "F0411042123F7": "odd number of hex digits",
    "0xF0, 41, 0x10, 0xF7": "could be hex or decimal",
    "240, 65, 300, 247": "not a decimal byte",
    "F0 41 10 42": "cut off after 4 bytes",
    "F0 41 90 42 F7": "the byte 90",
    "12:00:01.250\tFrom Port 1\tSysEx\t\tKorg 81 bytes\tF0 42 30 00 01…": "an ellipsis",
    "12:00:01.250\tFrom Port 1\tSysEx\t\tKorg 81 bytes\tF0 42 30 00 01 F7": "says 81 bytes but shows 6",
    "system-exclusive hex 41 10 42": "cut off",
    "system-exclusive 41 10 42": "hex or decimal",
}


@pytest.mark.parametrize(("text", "cause"), UNCLEAR.items())
def test_what_is_unclear_is_reported_with_its_line_and_hides_nothing(text, cause):
    before, unclear, after = read(f"{B.hex(' ')}\n{text}\n{A.hex(' ')}\n".encode()).entries
    assert (before.data, before.error, after.data, after.error) == (B, "", A, "")
    assert cause in unclear.error
    assert "line 2" in unclear.error


def test_a_missing_row_of_a_hex_viewer_is_noticed():
    [entry] = read((DUMP_START + "00000030  00 00 f7  |...|\n").encode()).entries
    assert "rows are missing, at line 2" in entry.error


def test_every_form_in_the_corpus_gives_the_same_eight_messages(corpus):
    files = sorted((corpus / "forms").iterdir())
    assert len(files) == 16
    for file in files:
        entries = read(file).entries
        assert (len(entries), b"".join(entry.data for entry in entries)) == (
            8,
            (corpus / "forms" / "clean.syx").read_bytes(),
        ), file.name
        assert all(entry.message for entry in entries)


def test_mangled_text_gives_whole_messages_or_errors():
    rng, texts, seen = random.Random(0), [text for text, _ in READABLE.values()] + list(UNCLEAR), 0
    for _ in range(4000):
        text = list(rng.choice(texts) + "\n" + rng.choice(texts))
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(text))
            text[at : at + rng.randrange(3)] = rng.choice(
                ["", " ", "\n", "F0", "F7", "*", ";", "#", "\\", "'", "é", "²", "0", "240", "/*"]
            )
        try:
            entries = read("".join(text).encode()).entries
        except SysexgenError:
            continue
        for entry in entries:
            seen += 1
            assert entry.error or (entry.data[0], entry.data[1:-1].isascii(), entry.data[-1]) == (0xF0, True, 0xF7)
    assert seen > 4000
