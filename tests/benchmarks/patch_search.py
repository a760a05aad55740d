"""`sysexgen patches` over 10,000 SD-1 programs, beside decoding them."""

import sys
from pathlib import Path

from tests.benchmarks.timing import duration, process
from tests.support.paths import COMMAND

DECODE = """
import pathlib, sys, sysexgen
for path in pathlib.Path(sys.argv[1]).iterdir():
    assert sysexgen.read(path).entries[0].message
"""


def patch_search(bank: bytes, work: Path) -> None:
    programs = [bank[:5] + b"\x02" + bank[6 + 1060 * slot :][:1060] + b"\xf7" for slot in range(60)]
    folders = {
        "167 banks": [bank] * 167,
        "10,000 single programs": [programs[number % 60] for number in range(10_000)],
        "1,670 banks": [bank] * 1670,
    }
    print("\n| Folder | `patches` | Peak memory | Decoding | Times as long | Target |\n" + "| --- " * 6 + "|")
    for number, (name, files) in enumerate(folders.items()):
        (folder := work / f"folder{number}").mkdir()
        for index, data in enumerate(files):
            (folder / f"{index}.syx").write_bytes(data)
        commands = ([COMMAND, "patches", folder], [sys.executable, "-c", DECODE, folder])
        rounds = ([process(*command) for command in commands] for _ in range(3))
        (ours, memory), (decoding, _) = map(min, zip(*rounds, strict=True))
        verdict = "2" + ", missed" * (ours > 2 * decoding)
        times = f"{duration(ours)} | {memory:.0f} MB | {duration(decoding)} | {ours / decoding:.2f}"
        print(f"| {name} | {times} | {verdict} |")
