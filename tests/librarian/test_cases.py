"""The files in tests/cases/inputs, each of which stands for a kind of input that is easily misread."""

import csv
import re
import subprocess

import pytest

from tests.support.paths import ROOT
from tests.support.wire import hx

FOLDER = ROOT / "tests" / "cases" / "inputs"
ROWS = {row["file"]: row for row in csv.DictReader((FOLDER / "expected.tsv").open(encoding="utf-8"), delimiter="\t")}


@pytest.mark.parametrize("name", sorted(ROWS.keys() - {"od-an.txt"}))
def test_a_case_gives_its_messages_or_a_refusal(run, name):
    result, row = run("convert", FOLDER / name, "--hex"), ROWS[name]
    if result.exit_code == 0:
        assert (" / ".join(result.stdout.splitlines()), "read" in row["verdict"]) == (row["messages"], True)
    else:
        assert (result.exit_code, result.stdout, "refuse" in row["verdict"]) == (1, "", True)
        assert re.search(r"at (line|offset) \d|archive|no System Exclusive", result.stderr)


def test_od_without_offsets_is_refused_since_other_messages_give_the_same_text(run):
    def od(data, *options):
        return subprocess.run(["od", "-tx1", *options], input=data, capture_output=True, check=True).stdout

    message = hx(ROWS["od-an.txt"]["messages"])
    shorter = message[:16] + message[32:]
    assert od(message, "-An") == od(shorter, "-An") == (FOLDER / "od-an.txt").read_bytes()
    result = run("convert", FOLDER / "od-an.txt", "--hex")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "run od or hexdump with -v, at line 3" in result.stderr
    for options in (["-An", "-v"], [], ["-Ax"], ["-Ad"]):
        assert run("convert", "-", stdin=od(message, *options)).stdout_bytes == message


def test_a_midi_file_that_is_mostly_text_reads_back(run):
    assert run("convert", FOLDER / "ascii-payload.syx", "-o", "a.mid").exit_code == 0
    assert run("convert", "a.mid").stdout_bytes == (FOLDER / "ascii-payload.syx").read_bytes()
