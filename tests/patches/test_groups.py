import json
import random
import re
from itertools import pairwise
from pathlib import Path

import pytest
import yaml

import sysexgen
from tests.support.paths import SPECS
from tests.support.wire import d50, d50_name, hx, roland

MEMORY = 2 << 14
JV = ("--spec", SPECS / "examples" / "roland.yaml")


def patch(name, level=0):
    return bytes([level]) + bytes(383) + d50_name(name) + bytes(46)


def jv(slot, name=b"Pad", area=0x11):
    base = area << 21 | slot << 14
    tones = (roland(0x6A, base + (0x10 + 2 * tone << 7), [tone] * 129, digits=4) for tone in range(4))
    return [roland(0x6A, base, name.ljust(12) + bytes(60), digits=4), *tones]


def messages_in(data):
    return re.findall(rb"\xf0[^\xf7]*\xf7", data)


def test_a_name_that_straddles_two_packets_changes_just_those(run):
    memory = b"".join(patch(f"P{slot}", slot) for slot in range(64))
    Path("bank.syx").write_bytes(d50(MEMORY, memory, packet=168))
    run("set", "bank.syx", "patches[1].name=Across two packets", "-o", "new.syx")
    renamed = memory[:832] + d50_name("Across two packets") + memory[850:]
    assert Path("new.syx").read_bytes() == d50(MEMORY, renamed, packet=168)
    pairs = zip(*(messages_in(Path(name).read_bytes()) for name in ("bank.syx", "new.syx")), strict=True)
    assert [index for index, (old, new) in enumerate(pairs) if old != new] == [4, 5]
    assert run("diff", "bank.syx", "new.syx").stdout.splitlines()[1:] == [
        "  patches[1].name: 'P1' -> 'Across two packets'"
    ]


@pytest.mark.parametrize("seed", range(8))
def test_packets_that_are_cut_anywhere_come_back_and_hold_the_same_patches(run, seed):
    rng, first = random.Random(seed), 60 + seed % 2
    memory = bytes(rng.randrange(128) for _ in range(448 * 3)) + rng.randbytes(500).translate(bytes(range(16)) * 16)
    start, cuts = MEMORY + first * 448, [0]
    while cuts[-1] < len(memory):
        cuts.append(cuts[-1] + rng.choice([1, 40, 128, 255, 256]))
    packets = [d50(start + at, memory[at:end]) for at, end in pairwise(cuts)]
    data = b"".join(rng.sample(packets, len(packets)) if seed > 3 else packets)
    Path("in.syx").write_bytes(data)
    for flags in ([], ["--json"], ["--ungrouped"]):
        assert run("encode", stdin=run("decode", "in.syx", *flags).stdout).stdout_bytes == data
    found = list(sysexgen.find_patches(data))[:3]
    assert b"".join(one.record.encode() for one in found) == memory[: 448 * 3]
    assert [one.slot for one in found] == [f"8-{number}" for number in range(first - 55, first - 52)]


def test_edit_buffers_and_a_bank_in_one_file_stay_apart(run):
    data = d50(0, patch("One"), 64) + d50(0, patch("Two"), 64) + d50(MEMORY, patch("Three") + patch("Four"))
    assert run("list", "-", stdin=data).stdout.splitlines() == [
        ' 1-7  roland_d50 memory device_id=1 "One"',
        '8-14  roland_d50 memory device_id=1 "Two"',
        "15-18  roland_d50 memory device_id=1",
        '        patches[0]    "Three"',
        '        patches[1]    "Four"',
    ]
    changed = run("set", "-", "name=New", "--message", 9, stdin=data).stdout_bytes
    assert changed == data.replace(d50(0, patch("Two"), 64), d50(0, patch("New"), 64))


def test_single_writes_are_no_dump(run):
    data = b"".join(d50(at, [1]) for at in range(100))
    assert len(run("list", "-", stdin=data).stdout.splitlines()) == 100


def test_a_missing_packet_is_named_and_nothing_is_lost(run):
    packets = messages_in(d50(MEMORY, patch("A") + patch("B") + patch("C")))
    data = b"".join(packets[:2] + packets[3:])
    for command in ("list", "decode", "patches"):
        assert "in messages 1-5, patches[1] lacks 256 of its 448 bytes" in run(command, "-", stdin=data).stderr
    document = run("decode", "-", stdin=data).stdout
    [group] = yaml.safe_load(document)["messages"]
    assert (list(group["fields"]["patches"]), list(group["rest"])) == (["0", "2"], ["02 03 40", "02 06 00"])
    assert run("encode", stdin=document).stdout_bytes == data


def test_a_document_can_leave_out_its_packets_and_names_each_mistake(run):
    start = "format: 1\nmessages:\n  - device: roland_d50\n    group: memory\n"
    data = run("encode", stdin=start + "    fields: {patches: {63: {name: Last}}}\n").stdout_bytes
    assert [message[5:8] for message in messages_in(data)] == [hx("03 5C 40"), hx("03 5E 40")]
    assert messages_in(data)[1][8 + 128 :][:18] == d50_name("Last")
    wrong = "    packets: [300 from 02 00 00]\n    fields:\n      patchs: []\n"
    wrong += "      patches:\n        64: {}\n        2: {key_mode: X}\n"
    errors = re.findall(r"(?m)^standard input:(\d+):\d+: (\S+)", run("encode", stdin=start + wrong).stderr)
    assert errors == [("5", "packets:"), ("7", "patchs:"), ("9", "patches[64]:"), ("10", "patches[2].key_mode:")]
    assert "did you mean 'memory'" in run("encode", stdin=start.replace("memory", "memry")).stderr


def test_strict_looks_into_a_dump(run):
    result = run("decode", "--strict", "-", stdin=d50(0, patch("A", 99)))
    assert (result.exit_code, "temporary.upper.partial1.wg.coarse: the stored value 99" in result.stderr) == (1, True)


def test_only_stored_areas_count_as_overwritten(run):
    lines = run("send", "--dry-run", "-", stdin=d50(5, [1]) + d50(MEMORY + 64 * 448 - 1, [0, 0])).stdout.splitlines()
    assert ["overwrites" in lines[0], lines[1].endswith("(overwrites stored patches and stored reverbs)")] == [
        False,
        True,
    ]


def test_a_move_takes_all_five_messages_along(run):
    Path("in.syx").write_bytes(b"".join(jv(0) + jv(1, b"Other")))
    assert run("list", "in.syx", *JV).stdout.splitlines()[1] == '6-10  roland stored_patch device_id=16 patch=2 "Other"'
    moved = run("set", "in.syx", "patch=9", "name=New", "--message", 7, *JV).stdout_bytes
    assert moved == b"".join(jv(0) + jv(8, b"New"))
    document = json.loads(run("decode", "in.syx", "--json", *JV).stdout)
    document["messages"][0]["fields"]["patch"] = 128
    assert run("encode", *JV, stdin=json.dumps(document)).stdout_bytes == b"".join(jv(127) + jv(1, b"Other"))
    assert "now in messages 1-2, the patch lacks" in run("set", "in.syx", "tone=3", "-m", 2, *JV).stderr


def test_a_run_goes_to_the_edit_buffer_and_back(run):
    Path("in.syx").write_bytes(b"".join(jv(5)))
    run("extract", "in.syx", "--out", "out", *JV)
    assert Path("out/001_6_Pad.syx").read_bytes() == b"".join(jv(0, area=3))
    assert run("assemble", "out", "--at", 100, *JV).stdout_bytes == b"".join(jv(99))


def test_a_run_that_lacks_a_message_says_so(run):
    data = b"".join(jv(0)[:2] + jv(0)[3:] + jv(1)[1:])
    result = run("decode", "-", *JV, stdin=data)
    assert re.findall(r"messages (\S+), the patch lacks (.*)", result.stderr) == [
        ("1-4", "tones[1]"),
        ("5-8", "common"),
    ]
    assert run("encode", *JV, stdin=result.stdout).stdout_bytes == data


def test_only_the_ends_of_a_reface_voice_have_the_slot(run):
    def bulk(body):
        covered = b"\x05" + hx(body)
        return hx("F0 43 00 7F 1C 00") + bytes([len(covered), *covered, -sum(covered) % 128, 0xF7])

    middle = bulk("30 00 00" + "41" * 10 + "00" * 28) + b"".join(bulk(f"31 0{n} 00" + f"0{n}" * 28) for n in range(4))
    spec = ("--spec", SPECS / "examples" / "yamaha_reface_dx.yaml")
    stored = run("assemble", "-", "--at", 32, *spec, stdin=bulk("0E 0F 00") + middle + bulk("0F 0F 00")).stdout_bytes
    assert stored == bulk("0E 00 1F") + middle + bulk("0F 00 1F")
    assert run("set", "-", "number=2", *spec, stdin=stored).stdout_bytes == bulk("0E 00 01") + middle + bulk("0F 00 01")
