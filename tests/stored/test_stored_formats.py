"""What users stored with a released version opens whole. The files beside this one are never edited."""

import json
from pathlib import Path

import pytest

from sysex_codecs import DEVICES
from sysexgen import read
from sysexgen.librarian.codecs import Codecs
from sysexgen.pipeline.compiling import compile_specs
from tests.support.wire import hx

HERE = Path(__file__).parent


def test_a_spec_in_format_1():
    stored = compile_specs([HERE / "format1_spec.yaml"]).package.stored
    sound = stored.Sound(
        name="AB",
        marks=2,
        effect=stored.Effect2(mode=5, gain=2.5),
        pairs=[stored.Pair(class_="010", from_=-1), stored.Pair(class_="4:1")],
        steps=[stored.Step(gate=True, note=1), stored.Step(note=7)],
        pedal="GAIN",
        heel=10.0,
        wide=0x0103,
    )
    assert sound.encode() == hx("41 C2 00  25 19  02 FF 01 00  97  09 64  C0 80  00")
    assert stored.Dump(number=2, sound=sound).encode()[5:13] == hx("21 41 42 00 25 19 02 7F")
    assert stored.build_change("pairs[1].class", "1/6").encode() == hx("F0 7D 1F 03 05 01 00 04 03 F7")


def test_a_document_in_format_1():
    entries = read(HERE / "format1_document.yaml").entries
    assert [entry.data for entry in entries] == [
        hx(line) for line in (HERE / "format1_document.hex").read_text().splitlines()
    ]


def vocabulary(layout, found):
    """Every field name, label and tag that a document can hold, by record."""
    own = found.setdefault(layout.name, {})
    for name, field in layout.fields.items():
        item = getattr(field, "element", field)
        options = (
            [item.tags]
            if hasattr(item, "tags")
            else [item.values, *item.cases.values()]
            if hasattr(item, "values")
            else []
        )
        own[f"{name}.{item.key}" if hasattr(item, "key") else name] = " | ".join(
            [*(values.allowed() for values in options), *getattr(item, "picks", ())]
        )
        for inner in (
            [case.layout for case in item.cases]
            if hasattr(item, "tags")
            else [item.layout]
            if hasattr(item, "layout")
            else []
        ):
            vocabulary(inner, found)
    return found


def vocabulary_of(device):
    found = {}
    for layout in Codecs().device(device).by_name.values():
        vocabulary(layout, found)
    return found


@pytest.mark.parametrize("device", DEVICES)
def test_no_released_name_or_value_is_gone(device):
    """A change here breaks stored documents and programs, so it needs a migration and a new format."""
    released, now = json.loads((HERE / "format1_vocabulary.json").read_text()).get(device, {}), vocabulary_of(device)
    assert {
        record: {name: now.get(record, {}).get(name) for name in fields} for record, fields in released.items()
    } == released
