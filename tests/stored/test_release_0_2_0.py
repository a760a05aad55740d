"""Programs, specs, dicts, documents and packages of 0.2.0 keep working. Its archive is never edited."""

import json
from importlib import import_module
from pathlib import Path
from zipfile import ZipFile

import pytest

import sysex_codecs
import sysexgen
from sysexgen.pipeline.breaking.device_comparison import check_against
from sysexgen.pipeline.compiling import compile_specs
from tests.support import stand_ins
from tests.support.public_names import broken_since

ARCHIVE = Path(__file__).with_name("release_0_2_0.zip")


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    with ZipFile(ARCHIVE) as archive:
        archive.extractall(folder := tmp_path_factory.mktemp("release"))
    return folder


@pytest.fixture
def package(monkeypatch):
    monkeypatch.syspath_prepend(ARCHIVE)
    return import_module("codecs_0_2_0")


def check_messages(folder, package):
    pairs = json.loads((folder / "dicts.json").read_text())
    assert [package.from_dict(plain).encode().hex() for _, plain in pairs] == [data for data, _ in pairs]
    entries = sysexgen.read(folder / "document.txt", packages=[package]).entries
    assert [entry.data.hex() for entry in entries] == [data for data, _ in pairs]


def test_no_name_argument_or_flag_is_gone(stored):
    assert broken_since((stored / "names.txt").read_text().splitlines()) == []


@pytest.mark.parametrize("name", ["specs", "specs/examples", "random"])
def test_its_specs_give_the_same_bytes(stored, name, bundled, examples):
    compiled = compile_specs([stored / name])
    check_messages(stored / name, compiled.package)
    if today := {"specs": bundled, "specs/examples": examples}.get(name):
        check_against(today, compiled, expects_all=True)


def test_its_dicts_and_documents_give_the_same_bytes_with_todays_devices(stored):
    check_messages(stored / "specs", sysex_codecs)


@pytest.mark.parametrize("name", ["groups.yaml", "groups.json"])
def test_its_groups_give_the_same_packets(stored, name, package):
    for packages in ([], [package]):
        entries = sysexgen.read(stored / name, packages=packages).entries
        assert b"".join(entry.data for entry in entries) == (stored / "groups.syx").read_bytes()


def test_its_package_finds_patches_with_the_same_fingerprints(stored, package):
    damage = []
    old, new = (
        list(sysexgen.find_patches(stored / "groups.syx", packages=own, on_error=damage.append))
        for own in ([package], [])
    )
    assert ["lacks 445" in str(error) for error in damage] == [True, True]
    assert [(patch.name, isinstance(patch.record, package.Record)) for patch in old] == [("Stored", True)] * 3
    assert [patch.fingerprint for patch in old] == [patch.fingerprint for patch in new]


@pytest.mark.parametrize("name", stand_ins.DEVICES)
def test_its_package_backs_up_and_restores_through_a_document(package, connect, name, tmp_path):
    device = stand_ins.DEVICES[name]()
    memory, cable = dict(device.memory), connect(device)
    session = sysexgen.Session(cable, cable, packages=[package])
    sysexgen.write(tmp_path / "backup.yaml", session.backup(name))
    backup = sysexgen.read(tmp_path / "backup.yaml", packages=[package]).of(package.Message)
    device.wipe()
    session.send(backup, verify=True)
    assert device.memory == memory
