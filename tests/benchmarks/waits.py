"""The work around plain decoding that users wait for: checks, dicts, documents, text, and starting up."""

import json
import sys

import yaml

import sysex_codecs
from sysexgen import read
from sysexgen.librarian.documents.document_writer import json_document, yaml_document
from tests.benchmarks.timing import best_times, compare, process, start_comparing
from tests.support.paths import COMMAND
from tests.support.wire import vtx

ROUNDS = 10


def waits(bank: bytes) -> None:
    entries, message = read(bank).entries, sysex_codecs.decode(bank)
    plain = message.to_dict()
    in_yaml, in_json = ("".join(writer(entries)).encode() for writer in (yaml_document, json_document))
    rows = (", ".join(f"0x{byte:02X}" for byte in bank[at : at + 16]) for at in range(0, len(bank), 16))
    in_c = ("const unsigned char bank[] = {\n  " + ",\n  ".join(rows) + "\n};\n").encode()
    in_hex = bank.hex(" ").encode()
    assert {read(text).entries[0].data for text in (in_yaml, in_json, in_c, in_hex)} == {bank}
    assert yaml.load(in_yaml, yaml.CSafeLoader)["messages"] == json.loads(in_json)["messages"] == [plain]
    assert sysex_codecs.from_dict(plain) == message

    start_comparing()
    works = [message.problems, message.to_dict, lambda: sysex_codecs.from_dict(plain)]
    *times, decoding = best_times([*works, lambda: sysex_codecs.decode(bank)], ROUNDS)
    names = {f"`problems()`, which finds {len(message.problems())}": 3, "`to_dict`": 4, "`from_dict`": 6}
    for (name, target), seconds in zip(names.items(), times, strict=True):
        compare(name, "A plain decode", [seconds, decoding], as_long=target)
    writers = [lambda: "".join(yaml_document(entries)), lambda: yaml.dump(plain, Dumper=yaml.CSafeDumper)]
    compare("Write a YAML document", "PyYAML's C dumper", best_times(writers, ROUNDS), 8)
    readers = [lambda: read(in_yaml), lambda: yaml.load(in_yaml, yaml.CSafeLoader)]
    compare("Read it", "PyYAML's C loader", best_times(readers, ROUNDS), 3)
    readers = [lambda: read(in_json), lambda: json.loads(in_json)]
    compare("Read a JSON document", "`json.loads`", best_times(readers, ROUNDS), as_long=5)
    readers = [lambda: read(in_c), lambda: read(in_hex)]
    compare("Read a C array", "The same as plain hex", best_times(readers, ROUNDS), as_long=3)
    commands = ([COMMAND, "decode", vtx([0x41, 4, 0, 75, 0]).hex(" ")], [sys.executable, "-c", "import mido"])
    starts = list(map(min, zip(*([process(*command)[0] for command in commands] for _ in range(15)), strict=True)))
    compare("`sysexgen decode` of a parameter change, whole process", '`python -c "import mido"`', starts, as_long=2)
