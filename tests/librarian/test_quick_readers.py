"""The quick readers and the writer of YAML, beside the general ones."""

import io
import json
import random

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from sysexgen import SysexgenError, read
from sysexgen.librarian.documents import document_reader
from sysexgen.librarian.documents.document_writer import json_document, yaml_document
from sysexgen.librarian.documents.yaml_lines import yaml_lines
from sysexgen.librarian.formats.text.reader import read_text
from sysexgen.librarian.formats.text.uniform import read_uniform
from sysexgen.librarian.packages.codecs import Codecs
from tests.support.text_layouts import pieces
from tests.support.wire import hx, vtx_dump

DATA = vtx_dump(0, b"One: #1", b19=200) + hx("F0 7D 01 F7") + vtx_dump(1, b"Two") + hx("F0 7E 7F 06 01 F7")
WORDS = st.sampled_from(["on", "No", "null", "~", "1e3", "0x1F", "a: b", "a, b", " a", "- a", "A/B", "2026-01-01", ""])
SCALARS = WORDS | st.text() | st.text("ab ", min_size=100, max_size=200) | st.integers() | st.booleans()
KEYS = st.from_regex(r"[a-z][a-z0-9_]{0,20}|on|yes|a\[1\]", fullmatch=True)
VALUES = st.recursive(SCALARS, lambda inner: st.lists(inner, max_size=40) | st.dictionaries(KEYS, inner), max_leaves=60)


@given(st.dictionaries(KEYS, VALUES, min_size=1))
def test_pyyaml_reads_what_was_written(mapping):
    assert yaml.safe_load("- " + "\n  ".join(yaml_lines(mapping))) == [mapping]


def outcome(reader, *arguments):
    try:
        contents = reader("doc", *arguments, Codecs())
    except SysexgenError as error:
        return str(error)
    return [(entry.data, entry.place, entry.error) for entry in contents.entries], contents.remarks


@pytest.mark.parametrize("writer", [yaml_document, json_document])
@pytest.mark.parametrize("piece", [1, 700, 1 << 22])
def test_a_document_reads_alike_in_pieces_and_after_any_slip(writer, piece, monkeypatch):
    monkeypatch.setattr(document_reader, "_PIECE", piece)
    lines, rng = "".join(writer(read(DATA).entries)).split("\n"), random.Random(piece)
    slips = ["null", "!!str 5", "&a 1", "*a", "{", "]", ",", "\t", "true", '"', "\xa0", "---", "[[[1]]]", "7.50", "```"]
    for _ in range(80):
        edited, at = list(lines), rng.randrange(len(lines))
        key, colon, value = lines[at].partition(": ")
        slip = rng.choice(slips) + "," * value.endswith(",")
        edited[at : at + 1] = rng.choice([[], [lines[at]] * 2, [key + colon + slip], [lines[at], slip], [lines[at]]])
        text = "\n".join(edited)
        data = text.replace("\n", rng.choice(["\n", "\r\n"])).encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
        wanted = outcome(document_reader._read_with_places, text)
        assert outcome(document_reader.read_document_file, io.BytesIO(data)) == wanted


@pytest.mark.parametrize("writer", [yaml_document, json_document])
def test_what_decode_writes_needs_no_general_reader(writer, monkeypatch):
    text = "".join(writer(read(DATA).entries))
    monkeypatch.delattr(document_reader, "read_yaml")
    monkeypatch.setattr(document_reader, "_PIECE", 100)
    assert b"".join(entry.data for entry in read(text.encode()).entries) == DATA


def test_json_on_one_line_and_with_other_characters():
    document = json.loads("".join(json_document(read(DATA).entries)))
    document["messages"][1]["note"] = "\U0001f3b8"
    assert b"".join(entry.data for entry in read(json.dumps(document).encode()).entries) == DATA


def test_uniform_texts_read_as_they_do_word_by_word():
    rng = random.Random(0)
    forms = [
        ("", "{:02X}", " ", "", ""),
        ("\n", "{:02x}", " ", " ", "\n\n"),
        ("#include <stdint.h>\n// A bank\nconst uint8_t bank[1234] = {\n", "0x{:02X}", ", ", ",", "\n};\n"),
        ("unsigned char a_syx[] = {\n", "0x{:02x}", ", ", ",", "\n};\nunsigned int a_syx_len = 1200;\n"),
        ("dump = [", "0x{:02X}", ",", ",", "]"),
    ]
    for _ in range(300):
        bodies = [
            bytes(rng.choices([0, 1, 2, 4, 15, 0x10, 0x7F], k=rng.randint(1, 40))) for _ in range(rng.randint(1, 4))
        ]
        messages = [b"\xf0" + body + b"\xf7" for body in bodies]
        start, form, separator, row_end, end = rng.choice(forms)
        rows = pieces(b"".join(messages), rng.choice([1, 4, 16, 1000]))
        text = start + f"{row_end}\n".join(separator.join(map(form.format, row)) for row in rows) + end
        quick, general = read_uniform(text), read_text(text)
        assert [entry.data for entry in quick.entries] == messages
        assert (quick.entries, quick.remarks) == (general.entries, general.remarks), text
