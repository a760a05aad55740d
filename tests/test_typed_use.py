"""The Python in the guides and the reference passes `mypy --strict`. `make lint` checks the example program."""

import re
import subprocess
import sys

import sysex_codecs
from tests.support.paths import ROOT
from tests.support.wire import vtx_dump

MISTAKES = """
import sysexgen
from sysex_codecs import known, vox_valvetronix_x as vox

vox.Amp().gain + 1
known(vox.Amp().gain).upper()
vox.decode(b"").program
sysexgen.read(b"").of(vox.ProgramDump)[0].programme
"""


def test_the_snippets_pass_and_mistakes_do_not(tmp_path, run):
    guides = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    blocks = {page: re.findall(r"(?ms)^```python\n(.*?)^```", page.read_text()) for page in guides}
    programs = {f"guide_{page.stem.replace('-', '_')}": "\n".join(texts) for page, texts in blocks.items() if texts}
    for device in sysex_codecs.DEVICES:
        page = (ROOT / "generated" / "docs" / device / "messages.md").read_text()
        programs |= {f"{device}_{n}": text for n, text in enumerate(re.findall(r"(?ms)^```python\n(.*?)^```", page))}
    tutorial = (ROOT / "docs" / "tutorial.md").read_text()
    spec, missing_row, *_ = re.findall(r"(?ms)^```yaml\n(.*?)^```", tutorial)
    (tmp_path / "acme_echo.yaml").write_text(spec.replace("    - {at: 7", missing_row + "    - {at: 7", 1))
    assert run("generate", "acme_echo.yaml", "--out", ".", "--package", "acme_codecs").exit_code == 0
    for name, text in {**programs, "mistakes": MISTAKES}.items():
        (tmp_path / f"{name}.py").write_text(text)
    command = [sys.executable, "-m", "mypy", "--strict", *(f"{name}.py" for name in (*programs, "mistakes"))]
    output = subprocess.run(command, capture_output=True, text=True, check=False).stdout
    assert len(programs) > 70
    assert set(re.findall(r"(?m)^(\S+:\d+): error", output)) == {f"mistakes.py:{line}" for line in (5, 6, 7, 8)}, output


def test_the_example_program_changes_what_it_says(tmp_path):
    # Byte 23 is the volume, 39 the type of pedal 2, and 40 and 41 its time.
    (tmp_path / "in.syx").write_bytes(vtx_dump(b23=48, b39=5, b40=100))
    subprocess.run(
        [sys.executable, ROOT / "examples" / "louder.py", "in.syx", "out.syx", "120"], cwd=tmp_path, check=True
    )
    assert (tmp_path / "out.syx").read_bytes() == vtx_dump(b23=58, b39=5, b40=500 % 256, b41=500 // 256)
