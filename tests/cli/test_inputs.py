"""Folders, archives, typed bytes, and inputs that cannot be read."""

import io
import os
import random
import resource
import subprocess
import zipfile

import pytest

import sysexgen
from sysexgen.cli import main
from sysexgen.librarian.files import archives
from tests.support.paths import COMMAND, SPECS
from tests.support.wire import hx, vs_midi, vtx_dump

SAVE = vs_midi([0x30, 0x01, 0x1F])
WRONG_CHECKSUM = SAVE[:-2] + b"\0\xf7"
COLLECTION = {
    "patch 10.syx": vtx_dump(2),
    "Patch 2.SYX": vtx_dump(1),
    "patch 1.txt": vtx_dump(0).hex(" ").encode(),
    "README.txt": b"My patches, made over many years. " * 9 + b"\nThe request is F0 42 3n 10 F7.\n",
    "cover.jpg": b"\xff\xd8\xff" + SAVE,
    "editor.dat": random.Random(0).randbytes(5000),
    "empty": b"",
    "spec.yaml": (SPECS / "universal.yaml").read_bytes(),
    "a/deep/b.syx": vtx_dump(3),
    "a/._b.syx": b"\0\5\x16\7" + SAVE,
}
IN_ORDER = b"".join(map(vtx_dump, range(4)))


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


@pytest.fixture(params=["folder", "archive"])
def collect(request, tmp_path):
    def collect(files):
        for name, data in files.items() if request.param == "folder" else [("../patches", zipped(files))]:
            path = tmp_path / "patches" / name if request.param == "folder" else tmp_path / "patches"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)
        return "patches"

    return collect


def test_a_collection_is_read_in_order_with_one_remark(run, collect):
    result = run("convert", collect(COLLECTION))
    assert (result.exit_code, result.stdout_bytes) == (0, IN_ORDER)
    assert result.stderr == (
        "patches: passed over 6 files without System Exclusive data: "
        "cover.jpg, editor.dat, empty, README.txt, spec.yaml, a/._b.syx\n"
    )
    assert run("list", "patches").stdout.splitlines()[-2] == "patches/a/deep/b.syx:"
    assert run("diff", "patches", IN_ORDER.hex()).stdout == ""
    assert "set changes one file" in run("set", "patches", "name=A").stderr


def test_damage_in_a_collection_is_not_passed_over(run, collect):
    files = {"a.syx": vtx_dump()[:-9], "b.zip": zipped({"c.syx": SAVE})[:-9], "d.zip": zipped({"e.syx": SAVE})}
    result = run("list", collect(files))
    assert (result.exit_code, "patches/d.zip/e.syx:" in result.stdout) == (1, True)
    assert "a.syx: cut off" in result.stderr
    assert "b.zip: this ZIP archive is damaged" in result.stderr
    assert run("convert", "patches").exit_code == 1


def test_a_collection_without_messages_is_an_error(run, collect):
    result = run("list", collect({"notes.txt": b"nothing"}))
    assert (result.exit_code, "holds a message: notes.txt" in result.stderr) == (1, True)


def test_links_and_pipes_in_a_folder_hold_nothing_up(run, tmp_path):
    (tmp_path / "a.syx").write_bytes(SAVE)
    (tmp_path / "loop").symlink_to(".")
    os.mkfifo(tmp_path / "pipe")
    with (tmp_path / "video").open("wb") as file:
        file.truncate(1 << 29)
    result = run("convert", ".")
    assert (result.exit_code, result.stdout_bytes) == (0, SAVE)


@pytest.mark.parametrize(
    ("limit", "value", "cause"),
    [
        ("MAX_FILES", 2, "limit of 2 files"),
        ("MAX_UNPACKED_BYTES", 500, "unpacks to more"),
        ("MAX_NESTING", 1, "nested"),
    ],
)
def test_the_limits_of_an_archive(run, monkeypatch, limit, value, cause):
    monkeypatch.setattr(archives, limit, value)
    result = run("convert", "-", stdin=zipped({"a.syx": SAVE, "b.zip": zipped({"c.syx": SAVE * 100})}))
    assert (result.exit_code, result.stdout, cause in result.stderr) == (1, "", True)


def test_a_member_that_does_not_unpack_is_named(run):
    data = bytearray(zipped({"a.syx": vtx_dump()}))
    data[45] ^= 0xFF
    assert "cannot unpack standard input/a.syx" in run("list", "-", stdin=bytes(data)).stderr


def test_list_goes_on_after_a_file_that_it_cannot_read(run, tmp_path):
    (tmp_path / "a.txt").write_text("nothing")
    (tmp_path / "b.syx").write_bytes(SAVE)
    result = run("list", "gone.syx", "a.txt", "b.syx")
    assert (result.exit_code, result.stdout.split()[:4]) == (1, ["b.syx:", "1", "chd_vs_midi", "patch_save"])
    assert [line.split(":")[0] for line in result.stderr.splitlines()] == ["cannot read gone.syx", "a.txt"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("41 10 42", "the typed bytes '41 10 42' do not start with F0"),
        ("7E 7F 06 01 F7", "do not start with F0"),
        ("cafe", "and no file has that name"),
        ("F0 42 3n 10 F7", "'3n' is not a byte"),
        ("F0 42 gone.syx", "cannot read gone.syx"),
    ],
)
def test_typed_bytes_are_called_that(run, words, cause):
    result = run("decode", *words.split())
    assert (result.exit_code, cause in result.stderr) == (1, True)


def test_a_file_named_like_a_byte_does_not_break_typed_bytes(run, tmp_path):
    (tmp_path / "01").mkdir()
    assert run("convert", "F0", "7D", "01", "00*2", "F7").stdout_bytes == hx("F0 7D 01 00 00 F7")


def test_every_command_that_decodes_can_ignore_a_checksum(run):
    never_decode = {"build", "checksum", "devices", "ports", "new", "check", "generate", "site"}
    for command in set(main.list_commands(None)) - never_decode:
        assert "--ignore-checksum" in run(command, "--help").stdout
    typed = WRONG_CHECKSUM.hex()
    for arguments in (["explain"], ["diff", SAVE.hex()], ["set", "patch=1"], ["send", "--dry-run"], ["list"]):
        arguments.insert(1, typed)
        assert (run(*arguments).exit_code, run(*arguments, "--ignore-checksum").exit_code) == (1, 0)
    result = run("encode", "--ignore-checksum", stdin=f"format: 1\nmessages: [{{bytes: {typed}}}]")
    assert (result.stdout_bytes, "corrected the checksum" in result.stderr) == (SAVE, True)


def test_too_little_memory_is_one_line(tmp_path):
    (tmp_path / "a.syx").write_bytes(b"\xf0\x7d" + bytes(60 << 20) + b"\xf7")
    result = subprocess.run(
        [COMMAND, "decode", tmp_path / "a.syx"],
        capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (300 << 20,) * 2),
    )
    assert (result.returncode, result.stderr) == (1, b"there is not enough memory for this input\n")


@pytest.mark.parametrize("name", ["a\0.syx", "a\ud800.syx"])
def test_a_name_that_no_file_can_have_is_refused(run, name):
    result = run("decode", name)
    assert (result.exit_code, "this is not a file name" in result.stderr) == (1, True)
    with pytest.raises(sysexgen.SysexgenError, match="this is not a file name"):
        sysexgen.read(name)
