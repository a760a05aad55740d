"""A spec that passes `check` gives code that imports, passes mypy, and keeps the promises."""

import ast
import json
import random
import re
import subprocess
import sys

import markdown
import pytest

from sysexgen.emit.docs.pages import doc_files
from sysexgen.pipeline.compiling import compile_specs
from tests.support.random_specs import random_spec
from tests.support.sampling import message_classes, sample

SPEC_COUNT = 40


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    folder = tmp_path_factory.mktemp("random")
    for seed in range(SPEC_COUNT):
        (folder / f"{seed}.yaml").write_text(random_spec(seed), encoding="utf-8")
    return compile_specs([folder])


def test_the_code_passes_mypy_and_ruff(compiled, tmp_path):
    for name, text in compiled.files.items():
        (tmp_path / "random_codecs" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "random_codecs" / name).write_text(text)
    for command in (
        ["mypy", "--strict", "random_codecs"],
        ["ruff", "check", "--isolated", "--select", "E4,E7,E9,F,B", "random_codecs"],
    ):
        result = subprocess.run([sys.executable, "-m", *command], cwd=tmp_path, capture_output=True, text=True)
        assert result.returncode == 0, result.stdout


def test_values_and_bytes_survive(compiled):
    package, rng, survivors = compiled.package, random.Random(0), 0
    assert len(package.DEVICES) == SPEC_COUNT
    for cls in message_classes(package):
        for _ in range(10):
            message = sample(cls, rng)
            data = bytearray(message.encode())
            assert package.decode(data, strict=True) == message
            assert package.from_dict(json.loads(json.dumps(message.to_dict()))) == message
            data[rng.randrange(5, len(data))] = rng.getrandbits(rng.choice([4, 7]))
            try:
                changed = package.decode(data)
            except package.DecodeError:
                continue
            survivors += 1
            assert package.from_dict(changed.to_dict()).encode() == data
    assert survivors > 200


def test_text_from_a_spec_stays_text(compiled, monkeypatch):
    monkeypatch.setitem(sys.modules, "random_codecs", compiled.package)
    for device in compiled.devices:
        assert device.doc in ast.get_docstring(ast.parse(compiled.files[f"{device.name}/__init__.py"]))
    pages = doc_files(compiled.devices, "random_codecs")
    for name, text in pages.items():
        if name.endswith((".md", ".svg", ".html")):
            page = markdown.markdown(text, extensions=["tables", "fenced_code"]) if name.endswith(".md") else text
            assert not re.search("<script>|<b>|\\b49\\b.*\\{% raw", page), name
        for code in re.findall(r"```python\n(.*?)\n```\n", text, re.DOTALL):
            exec(code, {})
    unknowns = markdown.markdown(pages["device0/errata.md"])
    assert "<li>{% raw %}{{ 7 * 7 }}</li>" in unknowns
    assert "<li>&lt;script&gt;alert(1)&lt;/script&gt;</li>" in unknowns
