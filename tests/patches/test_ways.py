"""Patches that share their message with the edit buffer, or travel in blocks. The bytes follow from the recipes."""

import json
from pathlib import Path

import pytest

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
