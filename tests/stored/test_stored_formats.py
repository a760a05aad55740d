"""What users stored with a released version opens whole. The files beside this one are never edited."""

import json
from pathlib import Path

import sysex_codecs
from sysex_codecs._runtime.classes.registry import CLASSES
from sysexgen import read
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
    """Every class and field name, and every label that a document can hold."""
    words = found.setdefault(CLASSES[layout].__name__, set())
    words.update(layout.renamed, (former.item.name for former in layout.formers))
    for name, field in layout.fields.items():
        item = getattr(field, "element", field)
        words.add(f"{name}.{item.key}" if hasattr(item, "key") else name)
        options = (
            [item.tags]
            if hasattr(item, "tags")
            else [item.values, *item.cases.values()]
            if hasattr(item, "values")
            else []
        )
        words.update(
            str(label) for values in options for label in (*values.labels.values(), *getattr(item, "picks", ()))
        )
        for inner in [case.layout for case in item.cases] if hasattr(item, "tags") else [getattr(item, "layout", None)]:
            if inner:
                vocabulary(inner, found)


def vocabulary_of(device):
    found = {}
    for layout in getattr(sysex_codecs, device)._CODEC.layout.by_name.values():
        vocabulary(layout, found)
    return found


def test_no_released_name_or_label_is_gone():
    """Taking one away breaks stored documents and programs, so it needs a migration."""
    for device, classes in json.loads((HERE / "format1_names.json").read_text()).items():
        now = vocabulary_of(device)
        assert [
            (name, word) for name, words in classes.items() for word in words if word not in now.get(name, ())
        ] == []
        assert classes.keys() <= now.keys()
