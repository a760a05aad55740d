"""What the recipes' examples cannot show: bytes that are kept, edits, and damage. Sums are worked out here."""

import json

import pytest
import yaml

from tests.support.recipes import START
from tests.support.wire import hx


@pytest.fixture
def message(compile_text):
    def message(*rows, more=""):
        package = compile_text(f"{START}{more}\nmessages: {{m: {{body: [{', '.join(rows)}]}}}}").package
        package.acme.M.package = package
        return package.acme.M

    return message


def framed(text):
    return hx(f"F0 7D {text} F7")


def through_json(record):
    return type(record).from_dict(json.loads(json.dumps(record.to_dict())))


def summing_to(total, size):
    return bytes([127] * (total // 127) + [total % 127]).ljust(size, b"\0")


@pytest.mark.parametrize(
    ("keys", "total", "size", "stored"),
    [
        ("checksum: sum, plus: 0xA5", 4198, 87, "0B"),
        ("checksum: sum, plus: 0xA5", 22143, 511, "24"),
        ("checksum: negated_sum, plus: 0x7F", 3541, 244, "2A"),
        ("checksum: negated_sum", 31629, 502, "73"),
        ("checksum: sum, size: 2, order: high_first", 4045, 192, "1F 4D"),
        ("checksum: sum, size: 2, order: high_first", 16384 + 4045, 192, "1F 4D"),
    ],
    ids=["K1", "K5000", "Proteus 2000", "DX7II", "Elektron", "Elektron past 14 bits"],
)
def test_sums_of_real_dumps(message, keys, total, size, stored):
    cls = message(f"{{name: data, type: opaque, size: {size}}}", f"{{over: data, {keys}}}")
    assert cls(data=summing_to(total, size)).encode()[2 + size : -1] == hx(stored)


def test_a_matrix_patch_sums_before_it_is_split(message):
    cls = message(
        "{name: data, type: opaque, size: 134, transport: nybbles_low_first}",
        "{checksum: sum, over: data, unpacked: true}",
    )
    assert cls(data=summing_to(2647, 134)).encode()[-2] == 0x57


def test_the_elektron_length_is_that_of_the_message_less_ten(message):
    cls = message(
        "00*8", "{name: data, type: opaque, size: 192}", "00 00", "{counts: data, plus: 5, size: 2, order: high_first}"
    )
    assert (len(data := cls(data=bytes(192)).encode()), data[-3:-1]) == (207, hx("01 45"))


def test_the_sy22s_own_sum_is_covered_by_the_usual_one(message):
    cls = message(
        "{name: parts, type: part, count: 2}",
        "{name: own, checksum: negated_sum, over: parts, words: numbers, size: 2, order: high_first, keep: 8}",
        "{checksum: negated_sum, over: parts..own}",
        more="records: {part: [{name: wide, size: 2, order: high_first}, {name: narrow}]}",
    )
    data = framed("01 05 02 00 07 01 00 70 00")
    assert (-(133 + 2 + 7 + 1) % 256, sum(data[2:-1]) % 128) == (0x71, 0)
    with pytest.raises(cls.package.ChecksumError, match="offset 8 is 70, but the bytes give 71"):
        cls.decode(data)
    assert cls.decode(framed("01 05 02 00 07 01 00 71 7F")).parts[0].wide == 133


def test_a_checksum_that_always_passes_stays_until_an_edit(compile_text):
    rows = "F0 3E 00 00 41, {name: data, count: 4}, {checksum: sum, over: data, always: 0x7F}, F7"
    package = compile_text(f"format: 1\ndevice: acme\nmessages: {{card: {{body: [{rows}]}}}}").package
    card = package.decode(data := hx("F0 3E 00 00 41 00 00 00 00 7F F7"), strict=True)
    assert card.encode() == through_json(card).encode() == data
    card.data[0] = 5
    assert card.encode() == hx("F0 3E 00 00 41 05 00 00 00 05 F7")
    with pytest.raises(package.ChecksumError):
        package.decode(hx("F0 3E 00 00 41 00 00 00 00 7E F7"))


def test_an_advisory_checksum_is_computed_anew_even_if_an_edit_leaves_the_sum(recipe):
    package = recipe("Checksums that need not match")
    tuning = package.decode(data := framed("02 01 02 55"))
    assert tuning.encode() == through_json(tuning).encode() == data
    assert package.decode(data, ignore_checksum=True).encode() == framed("02 01 02 03")
    tuning.data.reverse()
    assert tuning.encode() == framed("02 02 01 03")
    assert package.decode(tuning.encode()) == tuning


def test_a_wrong_checksum_in_an_entry_names_its_place(recipe):
    package = recipe("Entries that vary")
    data = framed("01 00 01 0D 73 00 02 01 02 7C")
    with pytest.raises(
        package.ChecksumError, match=r"blocks\[1\]: the checksum at offset 11 is 7C, but the bytes give 7D"
    ):
        package.decode(data)
    with pytest.raises(package.ChecksumError):
        package.acme.Block.decode(hx("00 01 0D 74"))
    assert package.decode(data, ignore_checksum=True).encode()[-2] == 0x7D
    with pytest.raises(package.LengthError, match=r"blocks\[1\] is cut off"):
        package.decode(framed("01 00 01 0D 73 00 05 01 02 7D"))


def test_a_wrong_checksum_does_not_make_bytes_another_form(message):
    more = "records: {known: [{name: a}, {checksum: sum, over: a}], other: [{name: data, type: opaque, size: 0..9}]}\n"
    cls = message(
        "{name: v, type: v}",
        more=more.replace("known: [", "known: [01, ") + "variants: {v: {by_length: [known, other]}}",
    )
    with pytest.raises(cls.package.ChecksumError):
        cls.decode(framed("01 05 06"))


def test_bytes_after_a_terminator_outlast_a_rename(message):
    cls = message("{name: name, type: text, size: 9, terminator: 0}")
    organ = cls.decode(data := framed("4F 72 67 61 6E 20 49 00 7F"))
    assert (organ.name, organ.problems(), through_json(organ).encode()) == ("Organ I", [], data)
    for name, wanted in (("Bass", "42 61 73 73 00 00 00 00 7F"), ("Nine long", "4E 69 6E 65 20 6C 6F 6E 67")):
        organ.name = name
        assert organ.encode() == framed(wanted)


def test_of_two_codes_that_read_alike_the_stored_one_is_kept(recipe):
    package = recipe("Character tables")
    bank = package.decode(data := framed("02 42 4E 4B 30 3A 20 30 30"))
    assert (bank.name, through_json(bank).encode()) == ("BNK0: 00", data)
    bank.name = "BAK0: 00"
    assert bank.encode() == framed("02 42 01 4B 30 3A 20 30 30")
    flagged = package.decode(framed("03 41 1A 7E"))
    assert flagged.name == "Ba"
    flagged.name = "C"
    assert flagged.encode() == framed("03 42 3E 7E")
    with pytest.raises(package.EncodeError, match="name: 'A!' has the character '!'"):
        package.acme.Table(name="A!").encode()


def test_solaris_characters_have_their_high_byte_first(message):
    cls = message("{name: name, type: text, size: 4, character: {size: 2, order: high_first}}")
    assert cls.decode(framed("00 49 00 4E 00 49 00 54")).name == "INIT"
    odd = cls.decode(data := framed("7F 49 00 4E 00 49 00 54"))
    assert (len(odd.problems()), through_json(odd).encode()) == (1, data)


@pytest.mark.parametrize(
    ("transport", "sent", "data"),
    [
        ("bit_stream_low_first", "15 4A 01 0E 50 78 21 4D", hx("15 65 C0 01 C5 87 9A")),
        ("seven_then_top_bits_reversed", "53 59 4E 54 48 20 42 00 41 53 53 00", b"SYNTH BASS"),
    ],
    ids=["Voyager", "MKS-70"],
)
def test_packed_bytes_of_real_dumps(message, transport, sent, data):
    cls = message(f"{{name: data, type: opaque, size: 1..99, transport: {transport}}}")
    assert (cls.decode(framed(sent)).data, cls(data=data).encode()) == (data, framed(sent))


def test_an_andromeda_program_leaves_three_spare_bits(message):
    cls = message("{name: data, type: opaque, size: 2048, transport: bit_stream_low_first}")
    assert cls(data=b"\xff" * 2048).encode() == framed("7F " * 2340 + "0F")
    assert cls.decode(data := framed("7F " * 2341)).encode() == data


def test_filler_is_kept_and_follows_a_rename(recipe):
    package = recipe("Filler")
    sound = package.decode(data := framed("04 10 5A 61 70 00 48 11 22"))
    assert through_json(sound).encode() == data
    sound.name = "Zaps"
    assert sound.encode() == framed("05 20 5A 61 70 73 00 48 11")
    sound.name = "Zapped"
    assert sound.encode() == framed("07 00 5A 61 70 70 65 64 00 01 48 11 22 00 00 00 00")
    with pytest.raises(package.LengthError, match="the byte count says 5, but 4 bytes are there"):
        package.decode(framed("05 10 5A 61 70 00 48 11 22"))
    with pytest.raises(ValueError, match="ended has no terminator"):
        recipe("Text that ends early").decode(framed("41 " * 20))


def test_a_value_from_three_bytes(message):
    rows = [f"{{bit: 6, part_of: bend, weight: {weight}}}, {{bit: other, type: reserved}}" for weight in (1, 4)]
    cls = message(rows[0], "{name: a}", "{bit: 2, name: bend, weight: 2}", "{bit: other, type: reserved}", rows[1])
    assert [cls(a=9, bend=bend).encode() for bend in (1, 2, 4)] == [
        framed(text) for text in ("40 09 00 00", "00 09 04 00", "00 09 00 40")
    ]


def test_minus_zero_is_kept(recipe):
    package = recipe("Sign and magnitude")
    tune = package.decode(data := framed("40 00 00"))
    assert (tune.steps, tune.detune, tune.encode()) == (package.Raw(0x40), 0, data)


def test_a_record_from_the_wire_goes_into_a_transport_and_back(recipe):
    package = recipe("One record, packed and plain")
    voice = package.decode(framed("01 63 12")).voice
    assert package.acme.Bank(voices=[voice, voice]).encode() == framed("02" + " 06 03 01 02" * 2)
    first, second = package.decode(framed("02 06 03 01 02 0F 0F 00 00")).voices
    assert package.acme.Single(voice=first).encode() == framed("01 63 12")
    with pytest.raises(package.EncodeError, match=r"voice\.level: Raw\(255\) does not fit"):
        package.acme.Single(voice=second).encode()


def test_bytes_that_would_read_back_with_other_ends_are_refused(message):
    cls = message("{name: a, type: text, size: 0..4, terminator: 0}", "{name: b, type: text, size: 0..4}")
    wrong = cls(a=cls.package.RawText("A\0B\0"), b="")
    assert "would read back with another end" in wrong.problems()[-1].reason
    with pytest.raises(cls.package.EncodeError, match="the bytes of a would read back"):
        wrong.encode()


def test_changes_carry_whole_bytes_and_narrower_numbers(recipe):
    acme = recipe("Parameter changes").acme
    patch = acme.Patch(bend=True)
    assert acme.build_change("detune", -5).encode() == framed("06 0C 7B")
    assert acme.build_change("vibrato", True, patch).encode() == framed("06 07 03")
    with pytest.raises(ValueError, match="its change also sets bend; pass the program"):
        acme.build_change("vibrato", True)
    changes = acme.list_changes(patch, acme.Patch(vibrato=True, detune=-31))
    assert ([one.encode() for one in changes.messages], changes.left_out) == (
        [framed("06 0C 61"), framed("06 07 02")],
        [],
    )
    assert all(acme.apply_change(change, patch) for change in changes.messages)
    assert patch.encode() == hx("E1 02")


def test_a_value_in_nybbles(compile_text):
    acme = compile_text(
        START
        + "parameters: {message: m, address: [id], value: value, records: [r]}\n"
        + "records: {r: [{name: depth, size: 2, order: low_first, parameter: [1], "
        + "range: 12768..52768, shows: -20000..20000}]}\n"
        + "messages: {m: {body: [{name: id}, {name: value, size: 2, order: high_first, transport: nybbles}]}}"
    ).package.acme
    assert acme.build_change("depth", 13).encode() == framed("01 08 00 00 0D")
    assert str(acme.describe_change(acme.decode(framed("01 08 00 00 0D")))[0]) == "depth = 13"


def test_paths_go_through_lists_of_lists(recipe, run, tmp_path):
    recipe("Lists of lists")
    result = run("set", "--spec", tmp_path / "spec.yaml", "F0 7D 01 02 03 04 05 06 F7", "grid[1][0]=9", "--hex")
    assert result.stdout == "F0 7D 01 02 03 09 05 06 F7\n"


def test_the_characters_of_a_name_can_be_any_number_of_addresses_apart(compile_text, run):
    compile_text(f"""{START}
parameters: {{message: change, address: [number, source], value: value, records: [patch]}}
records: {{patch: [{{name: name, type: text, size: 3, parameter: [4, 0], parameter_step: [2, 0]}}]}}
messages:
  dump: {{body: [01, {{name: patch, type: patch}}]}}
  change: {{body: [10, {{name: number}}, {{name: source}}, {{name: value}}]}}
""")
    built = run("build", "--spec", "spec.yaml", "acme", "name=Hi").stdout
    assert hx(built) == framed("10 04 00 48") + framed("10 06 00 69") + framed("10 08 00 20")
    assert "room for 3" in run("build", "--spec", "spec.yaml", "acme", "name=Hello").stderr


def test_a_text_to_the_end_can_be_a_whole_document(message, run, tmp_path):
    message("{name: json, type: text, size: 0..100000, characters: [0x0A, 0x20..0x7E]}")
    text = json.dumps({"controls": [{"name": f"Cutoff: #{number}"} for number in range(900)]}, indent=1)
    (tmp_path / "in.syx").write_bytes(data := framed(text.encode().hex()))
    document = run("decode", "--spec", "spec.yaml", "in.syx").stdout
    assert yaml.safe_load(document)["messages"][0]["fields"]["json"] == text
    assert run("encode", "--spec", "spec.yaml", "-", "-o", "out.syx", stdin=document).exit_code == 0
    assert (tmp_path / "out.syx").read_bytes() == data
    assert len(run("list", "--spec", "spec.yaml", "in.syx").stdout) < 100
