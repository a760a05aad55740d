"""Programs, dicts, documents and packages of 0.1.0 keep working. 0.1.0 wrote the files, and they are never edited."""

import gzip
import json
from importlib import import_module
from pathlib import Path

import pytest

import sysex_codecs
import sysexgen
from tests.support import stand_ins
from tests.support.public_names import broken_since
from tests.support.wire import hx

HERE = Path(__file__).parent


def stored(name):
    return gzip.decompress((HERE / name).read_bytes())


@pytest.fixture(scope="module")
def messages():
    """Random values for every message and file of the bundled devices."""
    return [
        (bytes.fromhex(entry["hex"]), entry["dict"]) for entry in json.loads(stored("format1_every_message.json.gz"))
    ]


@pytest.fixture
def package(monkeypatch):
    """The bundled devices and format1_spec.yaml, as 0.1.0 generated them."""
    monkeypatch.syspath_prepend(HERE / "release_0_1_0_package.zip")
    return import_module("codecs_0_1_0")


def test_no_name_argument_or_flag_is_gone():
    assert broken_since(stored("release_0_1_0_names.txt.gz").decode().splitlines()) == []


@pytest.mark.filterwarnings("ignore:.*before a correction")
def test_dicts_give_the_same_bytes(messages):
    for data, fields in messages:
        message = sysex_codecs.from_dict(fields)
        assert message.encode() == data
        assert message.DEVICE == "ensoniq_sd1" or type(message).decode(data).to_dict() == fields


def test_a_document_of_every_message_gives_the_same_bytes(messages):
    entries = sysexgen.read(stored("format1_every_message.yaml.gz")).entries
    assert [entry.data for entry in entries] == [data for data, _ in messages]


@pytest.mark.parametrize("suffix", [".yaml", ".json", ".syx", ".mid", ".txt"])
def test_a_generated_package_is_written_and_read(package, messages, suffix, tmp_path):
    exclusive = [(data, package.from_dict(fields)) for data, fields in messages if data[0] == 0xF0]
    exclusive.append((hx("F0 7D 1F 03 05 01 00 04 03 F7"), package.stored.build_change("pairs[1].class", "1/6")))
    sysexgen.write(tmp_path / f"all{suffix}", [message for _, message in exclusive])
    entries = sysexgen.read(tmp_path / f"all{suffix}", packages=[package]).entries
    assert [entry.data for entry in entries] == [data for data, _ in exclusive]
    assert all(isinstance(entry.message, package.Message) for entry in entries)


@pytest.mark.parametrize("name", stand_ins.DEVICES)
def test_a_session_restores_through_a_generated_package(package, connect, name):
    device = stand_ins.DEVICES[name]()
    memory, cable = dict(device.memory), connect(device)
    session = sysexgen.Session(cable, cable, packages=[package])
    backup = list(session.backup(name))
    assert all(isinstance(message, package.Message) for message in backup)
    device.wipe()
    session.send(backup, verify=True)
    assert device.memory == memory


def test_a_session_reports_a_refusal_through_a_generated_package(package, connect):
    cable = connect(stand_ins.Sd1(loads=0))
    dump = package.ensoniq_sd1.AllPresetsDump.decode(hx("F0 0F 05 00 00 05") + bytes(1920) + hx("F7"))
    with pytest.raises(sysexgen.RefusedError, match="refused"):
        sysexgen.Session(cable, cable, packages=[package]).send([dump], channel=1)


def test_a_package_of_a_later_release_is_called_that(compile_text, tmp_path):
    package = compile_text("format: 1\ndevice: acme\nmessages: {m: {body: [F0 7D F7]}}").package
    import_module(f"{package.__name__}._runtime.interface").VERSION += 1
    with pytest.raises(sysexgen.SysexgenError, match="a later sysexgen generated the package"):
        sysexgen.write(tmp_path / "a.yaml", [package.acme.M()])
