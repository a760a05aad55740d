import json
import random
import re

import pytest
import yaml

from sysexgen import SysexgenError, read
from tests.support.wire import hx, korg_pack, sd1, tonelab, vtx, vtx_dump, vtx_record

EDITED = """format: 1
messages:
  - device: vox_valvetronix_x
    message: current_program_dump
    fields:
      program:
        name: NAME
        pedal1_on: On
        pedal2_on: off
        amp: {model: vox ac30, gain: 7, bias_shift: OFF}
        pedal2: {type: tape echo, time: 0100 ms}
"""


@pytest.mark.parametrize("name", ["1984", "NO", "010", "4:1", "null", "1e3"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_document_is_forgiving_where_the_meaning_is_plain(name, encoding):
    [entry] = read(EDITED.replace("NAME", name).replace("\n", "\r\n").encode(encoding)).entries
    assert entry.data == vtx(b"\x40" + korg_pack(vtx_record(name.encode(), b17=2, b18=6, b19=70, b39=5, b40=100)))


def test_every_problem_is_reported_with_its_line_in_one_run(run, tmp_path):
    broken = EDITED.replace("gain: 7", "gain: 11").replace("pedal1_on", "pedal1on").replace("pedal2_on: off", "name: X")
    (tmp_path / "a.yaml").write_text(broken + "  - {device: chd_vs_midi, message: patch_sav}\n  - {bytes: F0 01}\n")
    result = run("encode", "a.yaml", "-o", "a.syx")
    causes = dict(re.findall(r"^a\.yaml:(\d+):\d+: (.*)", result.stderr, re.MULTILINE))
    assert list(causes) == ["8", "9", "10", "12", "13"]
    assert "did you mean 'pedal1_on'" in causes["8"]
    assert "given twice" in causes["9"]
    assert "program.amp.gain: 11 is not allowed; use 0.0 to 10.0" in causes["10"]
    assert "did you mean 'patch_save'" in causes["12"]
    assert (result.exit_code, (tmp_path / "a.syx").exists()) == (1, False)


def test_a_document_pasted_from_a_web_page():
    pasted = "```yaml\n" + EDITED.replace(" ", "\xa0") + "```\n"
    assert read(pasted.encode()).entries[0].message.program.pedal2.time == 100


def test_null_in_json_is_no_name(run):
    document = run("decode", "-", "--json", stdin=vtx_dump()).stdout
    assert "null is no value" in run("encode", stdin=document.replace('"Test"', "null")).stderr


def test_defaults_are_never_filled_in_silently(run):
    assert "takes defaults for program.nr_sens" in run("encode", stdin=EDITED).stderr


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("[1]", "keys such as"),
        ("format: 2\nmessages: []", "reads format 1"),
        ("messages: []", "format: 1"),
    ],
)
def test_what_is_no_document(run, text, cause):
    result = run("encode", stdin=text)
    assert (result.exit_code, cause in result.stderr) == (1, True)


def test_unknown_and_damaged_messages_pass_through_a_document(run):
    data = hx("F0 00 20 21 7F 58 30 01 1F 58 F7  F0 43 70 4C 00 00 F7  F0 00 20 21 7F 58 30 01")
    result = run("decode", "-", stdin=data)
    assert result.exit_code == 1
    assert result.stdout == (
        "format: 1\nmessages:\n"
        "  - device: chd_vs_midi\n    message: patch_save\n    fields: {device_id: ALL, patch: 32}\n"
        "  - bytes: F0 43 70 4C 00 00 F7\n    note: Yamaha; no spec matches\n"
        "  - bytes: F0 00 20 21 7F 58 30 01\n    error: cut off after 8 bytes, at offset 18\n"
    )
    assert run("encode", stdin=result.stdout).stdout_bytes == data


@pytest.mark.parametrize("name", [b"NO", b"1984", b" x: #", b"\x1b[2J\x07\x7f", b"\x9b\x85\n\"'", b"~", b""])
def test_names_survive_any_yaml_reader_and_never_reach_the_terminal_raw(run, name):
    data = vtx_dump(name=name)
    as_yaml, as_json = run("decode", "-", stdin=data).stdout, run("decode", "-", "--json", stdin=data).stdout
    assert yaml.safe_load(as_yaml) == json.loads(as_json)
    assert run("encode", stdin=as_yaml).stdout_bytes == run("encode", stdin=as_json).stdout_bytes == data
    others = [
        run(command, "-", *more, stdin=data).stdout
        for command, *more in (["list"], ["explain"], ["diff", vtx_dump().hex()])
    ]
    assert all(re.fullmatch("[ -~\n]+", text) for text in (as_yaml, as_json, *others))


def test_a_change_is_explained_with_the_earlier_dump(run):
    speed, to_delay = vtx(hx("41 06 00 74 03")), vtx(hx("41 03 02 05 00"))
    playing = vtx(b"\x40" + korg_pack(vtx_record()))
    data = speed + playing + vtx_dump(b39=4) + speed + to_delay + speed + vtx(hx("4E 00 01")) + speed
    notes = [entry.get("note") for entry in json.loads(run("decode", "-", "--json", stdin=data).stdout)["messages"]]
    assert notes[3:6] == ["pedal2.speed = 0.5 Hz", "pedal2.type = TAPE ECHO", "pedal2.time = 500 ms"]
    assert notes[0] == notes[7]
    assert "pedal2.speed = 0.5 Hz if pedal2.type is FLANGER, BLACK" in notes[0]
    assert "or pedal2.time = 500 ms if pedal2.type is TAPE ECHO or ANALOG DELAY" in notes[0]


def test_mangled_documents_give_messages_or_errors(run):
    rng, refused = random.Random(0), 0
    data = vtx_dump(b31=99, name=b"\0") + sd1(4, bytes(48)) + tonelab([0x51, *bytes(21)]) + hx("F0 01 F7 F0 02")
    words = re.split(r"([\w.-]+)", run("decode", "-", stdin=data).stdout)
    for _ in range(300):
        text = list(words)
        text[rng.randrange(len(text))] = rng.choice(
            [rng.choice(words), "", "[]", "{}", "{raw: x}", "{raw: [1]}", "*a", "\t", "\x01", "1e99", "-"]
        )
        try:
            entries = read("".join(text).encode()).entries
        except SysexgenError as error:
            refused += bool(re.match(r"the input:\d+:\d+: ", str(error)))
        else:
            assert all(entry.message is None or entry.message.encode() == entry.data for entry in entries)
    assert refused > 150
