"""One suite over every message of the committed package."""

import json
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sysex_codecs
import sysexgen
from sysexgen.pipeline.example_runs import from_todays_fields
from sysexgen.runtime.classes.registry import attribute_name
from sysexgen.runtime.wire.interpreter import read_fields
from tests.support.promises import check_any_bytes, check_any_values, layouts_and_classes
from tests.support.sampling import message_classes, sample

CLASSES = message_classes(sysex_codecs)
every_message = pytest.mark.parametrize("cls", CLASSES, ids=lambda cls: f"{cls.DEVICE}.{cls.NAME}")


def rounds(cls):
    return 2 if cls._LAYOUT.sizes[0][0] > 5000 else 25


def dispatched(cls, data):
    if hasattr(cls._LAYOUT, "extension") or cls._LAYOUT.fallback:
        return cls.decode(data)
    sender = "device" if cls._LAYOUT.direction == "from_device" else "host"
    return getattr(sysex_codecs, cls.DEVICE).decode(data, sender=sender, strict=True)


@every_message
def test_the_examples_of_the_spec_hold_in_both_directions(cls, bundled):
    [device] = [device for device in bundled.devices if device.name == cls.DEVICE]
    assert device.examples[cls.NAME]
    for example in device.examples[cls.NAME]:
        message = from_todays_fields(sysex_codecs, cls, example.fields)
        assert message.encode() == example.data
        assert dispatched(cls, example.data) == message


@every_message
def test_legal_values_survive(cls):
    rng = random.Random(cls.NAME)
    for _ in range(rounds(cls)):
        message = sample(cls, rng)
        assert message.problems() == []
        assert dispatched(cls, message.encode()) == message
        assert sysex_codecs.from_dict(json.loads(json.dumps(message.to_dict()))) == message


@every_message
def test_changed_bytes_are_refused_or_come_back_as_they_are(cls):
    rng, survivors = random.Random(cls.NAME), 0
    for _ in range(rounds(cls)):
        original = sample(cls, rng).encode()
        for changes in (0, 1, 1, 3, len(original) // 3):
            data = bytearray(original)
            for _ in range(changes):
                data[rng.randrange(min(len(data) - 1, 6), len(data))] = rng.getrandbits(
                    rng.choice([4, 4, 4, 7, 8] if changes < 4 else [4])
                )
            if changes == 1 and rng.random() < 0.3:
                data[-2:-1] = rng.choice([b"", b"\0\0", b"\0\0\0"])
            try:
                message = cls.decode(data)
            except sysex_codecs.DecodeError:
                continue
            survivors += 1
            assert message.encode() == data
            assert sysex_codecs.from_dict(message.to_dict()).encode() == data
    assert survivors >= rounds(cls)


@settings(max_examples=1500)
@given(
    st.sampled_from(
        ["", "F0", "F0 7E 00 06", "F0 00 20 21 7F 58", "F0 0F 05 00 00", "F0 42 30 6D 10", "F0 42 30 00 01 34", "B0"]
    ),
    st.binary(max_size=12) | st.lists(st.integers(0, 0x50), max_size=12).map(bytes),
    st.sampled_from([b"\xf7", b""]),
)
def test_any_bytes_are_refused_or_come_back_as_they_are(start, middle, end):
    data = bytes.fromhex(start) + middle + end
    for decode in (sysex_codecs.decode, sysex_codecs.vox_tonelab_le.decode):
        try:
            message = decode(data)
        except sysex_codecs.DecodeError:
            continue
        assert message.encode() == data


@every_message
def test_any_wrong_value_raises_only_encode_error(cls):
    rng = random.Random(cls.NAME)
    for item in cls._LAYOUT.fields.values():
        message = sample(cls, rng)
        for wrong in (None, object(), "?\n" * 300, -(10**5000), float("nan"), [[]], {}, sysex_codecs.Raw(-1), 1j):
            setattr(message, attribute_name(item.name), wrong)
            with pytest.raises(sysex_codecs.EncodeError, match=item.name):
                message.encode()
            assert {problem.path.partition("[")[0] for problem in message.problems()} >= {item.name}


def test_every_class_keeps_the_promises_and_agrees_with_the_interpreter(bundled, examples):
    rng, decoded, encoded = random.Random(0), [], []
    for compiled in (bundled, examples):
        for layout, cls in layouts_and_classes(compiled):
            count = 6 if layout.sizes[0][0] < 1000 else int(layout.sizes[0][0] < 20_000)
            decoded += check_any_bytes(layout, cls, compiled.package, rng, count)
            encoded += check_any_values(cls, compiled.package, rng, count)
    assert min(outcomes.count(kind) for outcomes in (decoded, encoded) for kind in (True, False)) > 200


def test_real_dumps_decode_as_the_interpreter_reads_them(bundled, corpus):
    layouts = {
        (device.name, name): layout for device in bundled.devices for name, layout in device.layout.by_name.items()
    }
    files = [path for path in sorted(corpus.rglob("*")) if path.suffix in (".syx", ".hex", ".vtxprog")]
    entries = [entry for file in files for entry in sysexgen.read(file).entries if entry.message]
    banks = [entry for entry in entries if len(entry.data) > 20_000]
    assert len(entries) > 100
    for entry in [entry for entry in entries if len(entry.data) <= 20_000] + banks[:2]:
        message = entry.message
        assert read_fields(layouts[message.DEVICE, message.NAME], entry.data) == message.to_dict()["fields"]
