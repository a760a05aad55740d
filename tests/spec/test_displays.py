import pytest
import yaml

from sysex_codecs import EncodeError, chd_vs_midi, describe, ensoniq_sd1
from sysexgen import SysexgenError
from tests.support.wire import hx, sd1, vs_midi

START = "format: 1\ndevice: acme\nframe: [F0 7D, body, F7]\n"
WORD = "size: 2, order: high_first"


@pytest.fixture
def with_field(compile_text):
    return lambda keys: compile_text(f"{START}messages: {{m: {{body: [{{name: a, {keys}}}]}}}}").package


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ("display: {notes: C4}", {0: "C-1", 1: "C#-1", 60: "C4", 127: "G9"}),
        ("display: {notes: C3}", {0: "C-2", 69: "A3"}),
        ("display: {pan: 64}", {0: "L64", 63: "L1", 64: "C", 127: "R63"}),
        ("range: -3..3, display: {pan: 0}", {-3: "L3", 0: "C"}),
        ("range: 0..7, display: {flags: [A, B, C]}", {0: "none", 5: "A+C"}),
        ("range: 0..2, shows: 1..3, display: {names: [LO, MID, HI]}", {1: "LO", 3: "HI"}),
        ('display: {shows: -200..196, unit: "%"}', {0: "-200 %", 1: "-197 %", 64: "0 %", 127: "196 %"}),
        ("range: 0..4, display: {shows: 1.00..0.00, unit: s}", {1: "0.75 s", 4: "0.00 s"}),
        (f"{WORD}, display: {{shows: -100.00..99.99, unit: cents}}", {0: "-100.00 cents", 8192: "0.00 cents"}),
    ],
)
def test_a_display_stands_beside_its_number_and_is_taken_for_it(with_field, keys, shown):
    package = with_field(keys)
    for number, display in shown.items():
        assert package.describe(package.acme.M)["a"].displays[number] == display
        assert package.decode(package.acme.M(a=display.swapcase()).encode()).a == number


def test_a_display_of_several_values_is_no_input(with_field):
    package = with_field(
        f"{WORD}, display: [{{range: 492..532, name: dead zone}}, {{range: 0..99, shows: 0..9, unit: dB}}]"
    )
    displays = package.describe(package.acme.M)["a"].displays
    assert (displays[500], displays.get(533), len(displays)) == ("dead zone", None, 141)
    for text, ends in (("dead zone", "492 to 532"), ("1 dB", "6 to 16")):
        with pytest.raises(package.EncodeError, match=f"stands for several values, from {ends}"):
            package.acme.M(a=text).encode()


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("labels: [A], display: {name: B}", "this has only labels"),
        ("display: {name: A, pan: 3}", "has one of"),
        ("display: {shows: 0..9}", "'shows' and 'unit' go together"),
        ("display: {range: 0..2, names: [A, B]}", "2 names for 3 stored numbers"),
        ("display: [{range: 0..2, name: A}, {range: 2..3, name: B}]", "an earlier part"),
        ("display: {names: [A, 7]}", "'7' could be taken for a value"),
        ("unit: ms, display: {shows: 0..9, unit: ms}", "'0 ms' could be taken for a value"),
        ("display: {notes: D4}", "what the maker calls note 60"),
        ("display: {flags: [A]}", "a name for each bit"),
        (f"{WORD}, display: {{pan: 64}}", "up to 4096 numbers"),
        ("type: text, size: 1, display: {name: A}", "does not apply to text"),
    ],
)
def test_a_misuse_of_display(with_field, keys, cause):
    with pytest.raises(SysexgenError, match=cause):
        with_field(keys)


def test_the_scales_of_the_vs_midi():
    fields = describe(chd_vs_midi.Globals)
    assert dict(fields["eg_break_pulse"].displays) == {value: f"{(value + 2) / 2} ms" for value in range(59)}
    assert dict(fields["calibration"].displays) == {v: f"{round((v - 64) * 100 / 63)} cents" for v in range(128)}


def test_the_names_of_the_sd1():
    voice = describe(ensoniq_sd1.Voice)
    waves = voice["wave_number"].displays
    assert (len(waves), waves[20], waves[88], waves[167]) == (168, "SAXOPHONE", "1+2 HARMS", "DRUM-MAP")
    assert (voice["wave"].displays[12], voice["mixer_scaler"].displays[10]) == ("PIANO-SOUND", "x1.5")
    assert (voice["mixer_shape"].displays[15], voice["scaling_low_key"].displays[21]) == ("SMOOTHER", "A0")
    assert describe(ensoniq_sd1.Envelope)["velocity_curve"].displays[4] == "LINEAR"
    assert describe(ensoniq_sd1.Program)["patch1_voices"].displays[0b100011] == "V1+V2+V6"
    with pytest.raises(EncodeError, match="did you mean 'SAXOPHONE'"):
        ensoniq_sd1.Voice(wave_number="SAXOFONE").encode()


def test_documents_explain_diff_and_set(run, tmp_path):
    (tmp_path / "a.syx").write_bytes(vs_midi([0x20, 0x20, 15, 118, 119, 6, 64, 0, 0, 0]))
    document = run("decode", "a.syx").stdout
    assert "eg_break_pulse: 6  # 4.0 ms\n" in document
    assert yaml.safe_load(document)["messages"][0]["fields"]["globals"]["calibration"] == 64
    assert run("encode", stdin=document).stdout_bytes == (tmp_path / "a.syx").read_bytes()
    assert "6 (4.0 ms)" in run("explain", "a.syx").stdout
    run("set", "a.syx", "eg_break_pulse=30ms", "-o", "b.syx")
    assert (tmp_path / "b.syx").read_bytes() == vs_midi([0x20, 0x20, 15, 118, 119, 58, 64, 0, 0, 0])
    assert "eg_break_pulse: 6 (4.0 ms) -> 58 (30.0 ms)" in run("diff", "a.syx", "b.syx").stdout


def test_a_display_in_a_list_and_hostile_text_stay_comments(run, tmp_path):
    row = '{name: a, count: 2, display: {range: 0..1, names: ["x: [1, #", "{{ y }}"]}}'
    (tmp_path / "s.yaml").write_text(f"{START}messages: {{m: {{body: [{row}]}}}}")
    document = run("decode", "--spec", "s.yaml", "F0 7D 01 00 F7").stdout
    assert "- 0  # x: [1, #\n" in document
    assert run("encode", "--spec", "s.yaml", stdin=document).stdout_bytes == hx("F0 7D 01 00 F7")


def test_a_wave_outside_its_class_is_a_problem_and_a_class_change_picks_one(run, tmp_path):
    voice = ensoniq_sd1.Voice(wave=ensoniq_sd1.WaveBrass(), wave_number=84)
    assert voice.encode()[74:76] == hx("54 10")
    assert [str(problem) for problem in voice.problems()] == [
        "wave_number: 84 (SAWTOOTH) does not go with the wave class BRASS, which has 15 to 22"
    ]
    assert ensoniq_sd1.Voice(wave=ensoniq_sd1.Wave12()).wave_number == 141
    program = ensoniq_sd1.Program(voice1=voice)
    (tmp_path / "a.syx").write_bytes(ensoniq_sd1.ProgramDump(program=program).encode())
    for assignments, wanted in (
        (["pan=1"], 84),
        (["wave.class=BASS"], 23),
        (["wave.class=BASS", "wave_number=25"], 25),
    ):
        result = run("set", "a.syx", *(f"voice1.{text}" for text in assignments))
        assert ensoniq_sd1.decode(result.stdout_bytes).program.voice1.wave_number == wanted
        assert ("goes from 84 (SAWTOOTH) to 23 (PICK-BASS)" in result.stderr) == (wanted == 23)
    assert "0 (STRINGS) does not go with" in run("set", "a.syx", "voice1.wave_number=strings").stderr
    assert ensoniq_sd1.apply_change(ensoniq_sd1.decode(sd1(0, [1, 0, 7, 1, 0, 12])), program)
    assert program.voice1.wave_number == 141
