"""The TypeScript package in Node.js, beside the Python codec doing the same with dicts."""

import json
import subprocess
from pathlib import Path

import sysex_codecs
from tests.benchmarks.timing import best_times, compare, process, start_comparing
from tests.support.paths import COMMAND
from tests.support.wire import vtx_dump


def typescript(bank: bytes, work: Path) -> None:
    process(COMMAND, "generate", "--target", "typescript", "--out", work, "--package", "codecs")
    start_comparing()
    for name, data in (("the bank", bank), ("a Valvetronix X program", vtx_dump())):
        plain = sysex_codecs.decode(data).to_dict()
        command = ["node", Path(__file__).with_name("time_codec.js"), work / "codecs" / "index.js"]
        result = json.loads(subprocess.run(command, input=data, capture_output=True, check=True).stdout)
        assert (result["message"], bytes(result["bytes"])) == (plain, data)
        works = [
            lambda data=data: sysex_codecs.decode(data).to_dict(),
            lambda plain=plain: sysex_codecs.from_dict(plain).encode(),
        ]
        for verb, ours, theirs in zip(("Decode", "Encode"), result["seconds"], best_times(works, 10), strict=True):
            compare(f"{verb} {name} in TypeScript", "Python, with dicts", [ours, theirs])
