"""Patches that share their message with the edit buffer, or travel in blocks. The bytes follow from the recipes."""

import json
from pathlib import Path

import pytest

from tests.support.recipes import START
from tests.support.wire import hx

SHARED = "One message for the edit buffer and the slots"


@pytest.fixture
def acme(run):
    return lambda command, *arguments: run(command, "--spec", "spec.yaml", *arguments)


def dump(place, name="4869"):
    return hx(f"F0 7D 10 {place} {name} 05 F7")


def test_a_dump_is_for_the_edit_buffer_or_for_a_slot_and_never_both(recipe, acme):
    recipe(SHARED)
    Path("in.syx").write_bytes(dump("01 05") + dump("7F 00") + dump("7F 01"))
    assert [row["slot"] for row in json.loads(acme("patches", "in.syx", "--json").stdout)] == [None, "2 5"]


def test_only_a_dump_for_a_slot_overwrites(recipe, acme):
    recipe(SHARED)
    Path("in.syx").write_bytes(dump("01 05"))
    [file] = acme("extract", "in.syx", "--out", "out").stdout.split()
    assert Path(file).read_bytes() == dump("7F 00")
    assert "overwrites a sound" not in acme("send", "--dry-run", file).output
    assert "overwrites a sound" in acme("send", "--dry-run", "in.syx").output


def test_the_slots_end_before_the_edit_buffer(recipe, acme):
    recipe(SHARED)
    Path("in.syx").write_bytes(dump("7F 00") + dump("7F 00", "4F4B"))
    assert acme("assemble", "in.syx", "--at", "1 127", "-o", "out.syx").exit_code == 0
    assert Path("out.syx").read_bytes() == dump("00 7F") + dump("01 00", "4F4B")
    assert "do not fit" in acme("assemble", "in.syx", "--at", "8 127", "-o", "more.syx").stderr


def test_a_patch_in_a_block_keeps_its_count_and_checksum(recipe, acme):
    recipe("Patches in blocks")
    first, second = "04 04 01 0C 08 67", "04 04 02 00 01 79"
    Path("in.syx").write_bytes(hx(f"F0 7D 09 {first} {second} F7"))
    files = acme("extract", "in.syx", "--out", "out").stdout.split()
    assert [Path(file).read_bytes() for file in files] == [hx(f"F0 7D 08 {block} F7") for block in (first, second)]
    assert acme("assemble", *reversed(files), "-o", "out.syx").exit_code == 0
    assert Path("out.syx").read_bytes() == hx(f"F0 7D 09 {second} {first} F7")


def test_a_kind_that_travels_only_in_a_bank_does_not_hold_up_the_others(compile_text, acme):
    compile_text(f"""{START}
patches:
  single: {{record: single, edit_buffer: play, stored: [all]}}
  multi: {{record: multi, stored: [all]}}
records: {{single: [{{name: level}}], multi: [{{name: split}}]}}
messages:
  play: {{body: [01, {{name: single, type: single}}]}}
  all: {{body: [02, {{name: singles, type: single, count: 2}}, {{name: multis, type: multi, count: 3}}]}}
""")
    result = acme("extract", "F0 7D 02 11 12 21 22 23 F7", "--out", "out")
    assert [Path(file).read_bytes() for file in result.stdout.split()] == [hx(f"F0 7D 01 {n} F7") for n in (11, 12)]
    assert (result.exit_code, "left out 3 of the kind acme multi" in result.stderr) == (1, True)
