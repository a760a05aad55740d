"""`was`, and `check --against`. Each edit is first shown to be a break, and then mended by what the report advises."""

import dataclasses
import warnings

import pytest

from sysexgen import SysexgenError
from tests.support.wire import hx

OLD = """\
format: 1
device: acme
frame: [F0 7D, body, F7]
types:
  shape: {labels: [SINE, SAW, SQUARE]}
records:
  voice:
    - {name: shape, type: shape}
    - {name: level, range: 0..99, parameter: [1]}
    - {name: mode, labels: [POLY, MONO]}
    - {name: data, type: opaque, size: 2}
    - {name: steps, count: 2}
    - {selects: fx}
    - {name: fx, type: fx}
variants:
  fx: {cases: [{when: {0: ECHO}, fields: [{name: time}]}, {when: 1, fields: [{name: depth}]}]}
parameters: {message: change, address: [id], value: value, records: [voice]}
messages:
  dump: {body: [01, {name: slot}, {name: voice, type: voice}]}
  change: {body: [02, {name: id}, {name: value}]}
"""
DATA = hx("F0 7D 01 03  01 32 01 05 06 07 08 00 09  F7")
NAMED = "{name: rate}\n    - {name: delay}"
OPAQUE = "{name: data, type: opaque, size: 2}"
SHAPES = "labels: [SINE, TRI, SAW, SQUARE]"
# The old text, the new, what the report says, and the new text with its remedy.
EDITS = [
    ("name: level,", "name: volume,", "the field level of voice is gone", "name: volume, was: level,"),
    ("name: mode,", "name: keys,", "the class VoiceMode is gone", "name: keys, was: mode,"),
    (OPAQUE, NAMED, "the field data of voice is gone", f"was: [{OPAQUE}]\n    - {NAMED}"),
    (
        "{name: steps, count: 2}",
        "{name: steps, size: 2, order: high_first}",
        "is refused (steps",
        "was: [{name: steps, count: 2}]\n    - {name: steps, size: 2, order: high_first}",
    ),
    (
        "labels: [SINE, SAW, SQUARE]",
        SHAPES,
        "a document with shape: SAW gives 02 at offset 0, not 01",
        SHAPES + ", was: {revision: 1, labels: [SINE, SAW, SQUARE]}",
    ),
    ("[POLY, MONO]}", "[POLY, SOLO]}", "VoiceMode.MONO is gone", "[POLY, SOLO], was: {labels: [POLY, MONO]}}"),
    (
        "range: 0..99,",
        "range: 0..99, labels: {0: OFF},",
        "is refused (level",
        "range: 0..99, display: {range: 0, name: OFF},",
    ),
    (
        "range: 0..99,",
        "range: 0..99, shows: 1..100,",
        "a document with level: 0 is refused",
        "range: 0..99, shows: 1..100, was: {revision: 1, range: 0..99},",
    ),
    ("  dump: {", "  voice_dump: {", "the class Dump is gone", "  voice_dump: {was: dump, "),
    (
        "fx: {cases: [{when: {0: ECHO}",
        "fx: {cases: [{when: {0: DELAY}",
        "the class FxEcho is gone",
        "fx: {was: {labels: [ECHO]}, cases: [{when: {0: DELAY}",
    ),
    ("{name: slot}", "{name: program}", "the field slot of dump is gone", "{name: program, was: slot}"),
    (
        "{name: slot}",
        "{name: bank, bits: 3}, {name: number, bits: 4}",
        "the field slot of dump is gone",
        "{was: [{name: slot}]}, {name: bank, bits: 3}, {name: number, bits: 4}",
    ),
]
WITHOUT_REMEDY = [
    ("range: 0..99,", "range: 0..50,", "a document with level: 99 is refused"),
    ("range: 0..99,", "range: 0..99, default: 5,", "a document without level gives 05"),
    (
        "opaque, size: 2}",
        "opaque, size: 2, fill: 1}",
        "new.yaml:11:14: a document of voice gives 01 at offset 3, not 00",
    ),
    ("[01, {name: slot}", "[03, {name: slot}", "gives 03 at offset 2, not 01"),
    ("[01, {name: slot}", "[01, {name: bank}, {name: slot}", "a new field of a message needs a 'default'"),
    ("{name: id}, {name: value}", "{name: value}, {name: id}", "a document with id: 127 gives"),
    (", parameter: [1]", "", "the parameter level is gone"),
    ("{when: 1, fields", "{when: 2, fields", "the class Fx1 is gone"),
    ("[POLY, MONO]}", "[POLY, MONO], members: {POLY: MONO, MONO: POLY}}", "VoiceMode.POLY was the label POLY"),
    ("fx: {cases:", "fx: {key: kind, cases:", "is refused (fx.type"),
    ("[POLY, MONO]}", "[MONO, POLY]}", "new.yaml:10:14: a document with mode: POLY gives 01 at offset 2, not 00"),
    ("device: acme", "device: other", "the device acme is gone"),
]
HARMLESS = [
    ("range: 0..99,", "range: 0..127, doc: Wider., unit: dB,"),
    ("[POLY, MONO]", "[POLY, MONO, UNISON]"),
    ("  change:", "  reset: {body: [7F]}\n  change:"),
]


@pytest.fixture
def against(run, tmp_path):
    def against(before, after, old=OLD):
        assert old.count(before) == 1
        (tmp_path / "old.yaml").write_text(old)
        (tmp_path / "new.yaml").write_text(old.replace(before, after))
        assert run("check", "new.yaml").exit_code == 0, run("check", "new.yaml").stderr
        return run("check", "new.yaml", "--against", "old.yaml")

    return against


@pytest.mark.parametrize(("before", "after", "cause"), [edit[:3] for edit in EDITS] + WITHOUT_REMEDY)
def test_a_break_is_reported_with_its_line(against, before, after, cause):
    result = against(before, after)
    assert (result.exit_code, cause in result.stderr, ".yaml:" in result.stderr) == (1, True, True), result.stderr
    assert result.stderr.count("^\n") <= 4


@pytest.mark.parametrize(("before", "after"), [edit[::3] for edit in EDITS] + HARMLESS)
def test_a_safe_edit_passes_and_old_programs_and_documents_work(against, run, compile_text, before, after):
    result = against(before, after)
    assert result.exit_code == 0, result.stderr
    document = run("decode", "--spec", "old.yaml", DATA.hex()).stdout
    assert run("encode", "--spec", "new.yaml", stdin=document).stdout_bytes == DATA
    assert run("set", "--spec", "new.yaml", DATA.hex(), "slot=4", "data=00 01", "mode=POLY").stdout_bytes == hx(
        "F0 7D 01 04  01 32 00 00 01 07 08 00 09  F7"
    )
    acme = compile_text(OLD.replace(before, after)).package.acme
    voice = acme.Voice(mode=acme.VoiceMode.MONO, data=b"\5\6", steps=[7, 8], fx=acme.FxEcho(time=9))
    dump = acme.Dump(slot=3, voice=voice)
    assert (dump.encode()[:4], dump.encode()[6:], dump.slot, voice.data) == (DATA[:4], DATA[6:], 3, b"\5\6")
    assert dataclasses.replace(voice, data=b"\1\2").encode()[3:5] == b"\1\2"
    assert acme.build_change("level", 50).id == 1


def test_old_names_stay_out_of_new_output(compile_text):
    acme = compile_text(OLD.replace(*EDITS[2][::3]).replace(*EDITS[0][::3])).package.acme
    voice = acme.Voice(level=3, data=b"\5\6")
    assert (voice.volume, voice.rate, voice.delay) == (3, 5, 6)
    assert not any(old in str(shown) for old in ("level", "data") for shown in (voice, voice.to_dict()))
    with pytest.raises(ValueError, match="data: this is an earlier name for the bytes of rate, and disagrees"):
        acme.Voice.from_dict({"data": "05 06", "rate": 1})
    with pytest.raises(ValueError, match="level: this is an earlier name of volume; give only one"):
        acme.Voice.from_dict({"level": 1, "volume": 1})
    with pytest.raises(TypeError, match="data is an earlier name for rate; give only one"):
        acme.Voice(data=b"\5\6", rate=1)
    with pytest.raises(ValueError, match="data: 1 bytes are given"):
        voice.data = b"\0"


@pytest.mark.parametrize(("count", "value"), [("", "x"), (", count: 2", ["x", "x"])])
def test_an_earlier_name_quotes_a_value_that_is_not_the_record_in_its_place(compile_text, count, value):
    rows = "[{name: a}]" if count else "[{name: a}, {name: b}]"
    spec = OLD.replace(OPAQUE, f"was: [{OPAQUE}]\n    - {{name: pair, type: pair{count}}}")
    voice = compile_text(spec.replace("records:\n", f"records:\n  pair: {rows}\n")).package.acme.Voice(pair=value)
    with pytest.raises(ValueError, match="data: 'x' is not allowed; use Pair"):
        _ = voice.data


def test_a_corrected_label_means_what_it_meant_when_it_was_written(against, compile_text):
    second = OLD.replace(*EDITS[4][::3])
    acme = compile_text(second).package.acme
    with pytest.warns(UserWarning, match="shape: SAW is from before a correction of the spec, and is TRI now"):
        assert acme.Voice.from_dict({"shape": "SAW"}).encode()[0] == 1
    with warnings.catch_warnings(action="error"):
        assert acme.Voice.from_dict({"shape": "SINE"}).encode()[0] == 0
        assert acme.Voice.from_dict(acme.Voice().to_dict() | {"shape": "SAW"}).encode()[0] == 2
    assert acme.Voice(shape="SAW").encode()[0] == 2
    with pytest.raises(ValueError, match="this spec has voice up to revision 2"):
        acme.Voice.from_dict({"_revision": 3})
    again = "labels: [SINE, TRI, RAMP, SAW, SQUARE], was: [{revision: 1, labels: [SINE, SAW, SQUARE]}"
    assert against(EDITS[4][3], again + "]", second).exit_code == 1
    again += f", {{revision: 2, {SHAPES}}}]"
    assert against(EDITS[4][3], again, second).exit_code == 0
    third = compile_text(second.replace(EDITS[4][3], again)).package.acme
    with pytest.warns(UserWarning, match="before a correction"):
        assert [third.Voice.from_dict({"shape": "SAW", "_revision": n}).encode()[0] for n in (1, 2, 3)] == [1, 2, 3]


@pytest.mark.parametrize(
    ("before", "after", "cause"),
    [
        ("labels: [SINE, SAW, SQUARE]", SHAPES + ", was: {labels: [SINE, SAW]}", "SAW stands for other bits today"),
        ("name: level,", "name: level, was: shape,", "the earlier name 'shape' already stands for something else"),
        ("name: level,", "name: level, was: Old,", "'Old' cannot be a name"),
        ("name: level,", "name: level, was: {bits: 3},", "does not apply to earlier values"),
        ("name: level,", "name: level, revision: 1,", "'revision' does not apply to a number"),
        ("name: data,", "name: data, was: {range: 0..3},", "only a number has earlier values"),
        (
            "{selects: fx}",
            "was: [{name: old}]\n    - {selects: fx}",
            "must be plain fields in the place of all its bits",
        ),
        (OPAQUE, f"was: [{{name: old, type: opaque, size: 0..2}}]\n    - {OPAQUE}", "of fixed size"),
        ("  dump: {", "  dump: {was: change, ", "its earlier class name Change stands for something else"),
        ("  dump: {", "  dump: {was: {name: a}, ", "here, 'was' takes only names"),
        ("opaque, size: 2}", "opaque, size: 2, default: 01}", "give 2 bytes"),
        ("range: 0..99,", "expected: {by: mode, cases: {A: 1}},", "there is no variant field here named 'mode'"),
        ("range: 0..99,", "range: 0..9, expected: {by: fx, cases: {ECHO: 10}},", "give stored numbers of level"),
        ("records: [voice]}", "records: [voice], side_effects: [{after: level}]}", "needs 'sets', 'resets' or 'last'"),
        ("records: [voice]}", "records: [voice], side_effects: [{after: levle, last: true}]}", "did you mean 'level'"),
        ("records: [voice]}", "records: [voice], side_effects: [{after: level, sets: {level: 100}}]}", "is no value"),
    ],
)
def test_a_misuse(compile_text, before, after, cause):
    with pytest.raises(SysexgenError, match=cause):
        compile_text(OLD.replace(before, after))
