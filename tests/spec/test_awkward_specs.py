"""The specs in tests/cases/specs, which each lie at an edge of the language."""

import ast
import random

import pytest

from sysexgen import SysexgenError
from sysexgen.pipeline.compiling import compile_specs
from tests.support.paths import ROOT
from tests.support.promises import check_any_bytes, check_any_values, layouts_and_classes
from tests.support.wire import hx

CASES = ROOT / "tests" / "cases" / "specs"
START = "format: 1\ndevice: acme\nframe: [F0 7D, body, F7]\n"


def load(name):
    package = compile_specs([CASES / f"{name}.yaml"]).package
    return package, getattr(package, package.DEVICES[0])


def from_fields(package, fields):
    return package.from_dict({"device": package.DEVICES[0], "message": "m", "fields": fields})


@pytest.mark.parametrize(
    "path", sorted(set(CASES.iterdir()) - {CASES / "list_unaligned.yaml"}), ids=lambda path: path.stem
)
def test_the_promises_hold(path):
    compiled, rng = compile_specs([path]), random.Random(0)
    for layout, cls in layouts_and_classes(compiled):
        assert any(list(check_any_bytes(layout, cls, compiled.package, rng, 60)))
        assert any(list(check_any_values(cls, compiled.package, rng, 60)))


def test_a_long_annotation():
    _, acme = load("by_many_cases")
    assert acme.ParameterChange(parameter="SYNC", value="EXT").encode() == hx("F0 7D 05 01 F7")


def test_an_undefined_case_has_the_size_of_its_field():
    package, acme = load("only_unknown")
    message = from_fields(package, {"fx": {"type": {"raw": 9}}, "level": 1})
    assert message.encode() == hx("F0 7D 09 00 00 00 01 F7")
    assert message.to_dict()["fields"] == {"fx": {"type": {"raw": 9}, "data": "00 00 00"}, "level": 1}
    message.fx = acme.FxUnknown(type=package.Raw(9), data=b"\0")
    with pytest.raises(package.EncodeError, match="fx: this has 1 bytes, and 3 belong here"):
        message.encode()


def test_a_form_that_would_read_back_as_another_is_refused():
    package, acme = load("by_length_overlap")
    assert acme.M(v=acme.Plain(x=2, y=5)).encode() == hx("F0 7D 02 05 F7")
    with pytest.raises(package.EncodeError, match="v: these bytes would read back as the form tagged"):
        acme.M(v=acme.Plain(x=1, y=5)).encode()


def test_checksums_are_computed_in_the_order_in_which_they_cover_each_other():
    # The xor of 01 02 is 03, and the first checksum adds the tail 10 to that.
    assert load("checksum_late")[1].M(data=b"\1\2", tail=16).encode() == hx("F0 7D 13 01 02 10 03 F7")
    assert load("checksum_false_alarm")[1].M(data=b"\3\5").encode() == hx("F0 7D 08 03 05 06 F7")


def test_checksums_that_cover_each_other_are_refused(compile_text):
    rows = (
        "[{name: a, checksum: sum, over: b}, {name: data, type: opaque, size: 0..9}, {name: b, checksum: xor, over: a}]"
    )
    with pytest.raises(SysexgenError, match="a checksum cannot cover itself, nor one that covers it"):
        compile_text(f"{START}messages: {{m: {{body: {rows}}}}}")


def test_an_empty_case_at_the_end_of_a_varying_record():
    package, acme = load("empty_cases")
    assert acme.M(r=acme.R(data=b"\1\2\3", kind=acme.KindB())).encode() == hx("F0 7D 01 02 03 01 F7")
    assert package.decode(hx("F0 7D 01 02 03 00 F7")).r == acme.R(data=b"\1\2\3", kind=acme.KindA())


def test_a_label_that_is_the_number_of_another_case(run):
    package, _ = load("numeric_tag")
    assert from_fields(package, {"algo": {"type": 1, "a": 5}}).encode() == hx("F0 7D 01 05 F7")
    for text in ("F0 7D 00 05 F7", "F0 7D 01 05 F7"):
        document = run("decode", "--spec", CASES / "numeric_tag.yaml", text).stdout
        assert run("encode", "--spec", CASES / "numeric_tag.yaml", stdin=document).stdout_bytes == hx(text)


def test_a_default_that_depends_on_another_field_is_the_same_either_way():
    _, acme = load("by_default")
    assert (acme.R().n, acme.R(mode="B").n, acme.R(mode="B", n=1).n) == (1, 0, 1)
    assert acme.R(mode="B").encode() == acme.R.from_dict({"mode": "B"}).encode() == hx("01 00")


def test_spare_bits_that_new_data_needs_are_a_problem():
    package, _ = load("spare")
    message = package.decode(hx("F0 7D 02 01 F7"))
    message.data += b"\1"
    assert [problem.path for problem in message.problems()] == ["spare_bits"]
    message.spare_bits = 0
    assert message.encode() == hx("F0 7D 00 01 01 F7")


def test_explain_takes_the_form_whose_length_fits(run):
    lines = run("explain", "--spec", CASES / "explain_by_length.yaml", "F0 7D 00 01 02 F7").stdout.splitlines()
    assert [line.split()[0] for line in lines[3:]] == ["0-1", "2", "3", "4", "5"]
    assert "!! found 00 where the constant 56 belongs" in lines[4]


@pytest.mark.parametrize(
    "spec",
    [
        "messages: {m: {body: [{name: blocks, type: block, count: 1..2}]}}",
        "messages: {m: {body: [{name: block, type: block, transport: seven_in_eight}]}}",
        "variants: {v: {by_length: [block]}}\nmessages: {m: {body: [{name: block, type: v}]}}",
    ],
)
def test_another_constant_inside_a_field_is_another_message(compile_text, spec):
    package = compile_text(f"{START}records: {{block: [{{ascii: AB}}, {{name: a}}]}}\n{spec}").package
    with pytest.raises(package.UnknownMessageError):
        package.decode(hx("F0 7D" + " 00" * ("transport" in spec) + " 41 43 00 F7"))


def test_another_constant_in_a_list_is_another_message():
    package, _ = load("constant_in_list")
    with pytest.raises(package.UnknownMessageError):
        package.decode(hx("F0 43 00 7E 4C 4D 20 20 38 39 37 33 53 20 01 F7"))


def test_notes_below_octave_0_say_so():
    note = load("enum_notes")[1].Note
    assert [note.C_SHARP_1, note.C_SHARP_MINUS_1, note.C_MINUS_1, note.C1] == ["C#1", "C#-1", "C-1", "C1"]
    assert [note.C_1, note.C_SHARP_1_2, len(note)] == ["C-1", "C#1", 128]


def test_symbols_that_tell_labels_apart_are_spelled_out():
    members = load("enum_names")[1].MOp
    assert [member.name for member in members][4:] == [
        *("DIV_2", "TIMES_2", "TIMES", "COMB_PLUS", "COMB_MINUS", "M7_LOWER", "M7", "MINUS_1", "PLUS_1", "N1")
    ]
    assert [members.N2, members.N2_2, members.VALUE, members.COMB, members.M7_2] == ["/2", "*2", "*", "Comb-", "M7"]


def test_a_numbered_member_keeps_its_label(compile_text):
    members = compile_text(START + 'messages: {m: {body: [{name: op, labels: [">", "`", "~"]}]}}').package.acme.MOp
    assert [members.MORE, members.VALUE, members.VALUE_2, members.VALUE_3] == [">", ">", "`", "~"]


def test_a_spec_can_name_members(compile_text):
    row = '{name: op, labels: ["/2", "*2", OFF], members: {"/2": HALF, "*2": TWICE}}'
    members = compile_text(f"{START}messages: {{m: {{body: [{row}]}}}}").package.acme.MOp
    assert [member.name for member in members] == ["HALF", "TWICE", "OFF"]
    assert members.DIV_2 is members.N2 is members.HALF


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("labels: [A], members: {B: X}", "there is no label 'B' here"),
        ("labels: [A], members: {A: half}", "'half' cannot be the name of a member"),
        ("labels: [A, B], members: {A: X, B: X}", "another label is already named X"),
        ("range: 0..1, members: {A: X}", "'members' stands beside the 'labels' that it names"),
    ],
)
def test_a_misuse_of_members(compile_text, keys, cause):
    with pytest.raises(SysexgenError, match=cause):
        compile_text(f"{START}messages: {{m: {{body: [{{name: op, {keys}}}]}}}}")


def test_a_number_stands_for_the_label_that_reads_like_it():
    package, device = load("numlabel")
    assert device.M(poles=4, shape=0).encode() == hx("F0 7D 01 01 04 F7")
    with pytest.raises(package.EncodeError, match="poles: 1 is not allowed; use 2 or 4"):
        device.M(poles=1, shape=0).encode()


def test_a_list_can_start_inside_a_byte():
    data = load("list_unaligned")[1].M(a=255, n=[0, 0, 0, 0, 0, 0, 1]).encode()
    assert data == hx("F0 7D 01 7F 40 00 00 00 00 00 00 00 40 F7")


def test_a_docstring_keeps_its_letters():
    compiled = compile_specs([CASES / "non_ascii_doc.yaml"])
    [cls] = [node for node in ast.parse(compiled.files["acme/__init__.py"]).body if isinstance(node, ast.ClassDef)]
    assert ast.get_docstring(cls).startswith("Hüllkurve in µs ± 5 \N{EN DASH} 音.")


def test_a_device_can_have_the_name_of_a_later_function(compile_text):
    package = compile_text(START.replace("acme", "known") + "messages: {m: {body: [{name: a}]}}").package
    assert package.known.M(a=1).encode() == hx("F0 7D 01 F7")


CHANGES = """
parameters: {message: m, address: [id], value: value, records: [r]}
messages: {m: {body: [{name: id}, {name: value}]}}
"""


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ("records: {r: [{name: s, count: 30, parameter: [1]}]}" + CHANGES, r"s\[0\] needs 8 bits"),
        ("records: {r: [{name: s, count: 30, range: 0..9, parameter: [120]}]}" + CHANGES, "128 in the address"),
        (
            "records: {r: [{name: s, count: 30, range: 0..9, parameter: [1], parameter_step: [0]}]}" + CHANGES,
            "the same parameter address",
        ),
        (
            "messages: {m: {body: [{name: a, count: 9}], examples: [{source: x, bytes: F0, "
            "fields: {a: {9 times: x}}}]}}",
            "'x' is not allowed",
        ),
    ],
)
def test_a_mistake_in_a_list_is_reported_once(compile_text, rest, cause):
    with pytest.raises(SysexgenError, match=cause) as error:
        compile_text(START + rest)
    assert str(error.value).count("spec.yaml:") == 1


def test_an_unknown_key_of_a_row_does_not_list_them_all(compile_text):
    with pytest.raises(SysexgenError, match="unknown key 'qqq'; the guide to the spec language lists the keys"):
        compile_text(START + "messages: {m: {body: [{name: a, qqq: 1}]}}")
