"""Runs the examples in the README, the guides and the reference."""

import json
import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest

import sysex_codecs
from sysexgen import read
from sysexgen.emit.docs.key_list import key_list
from tests.support import stand_ins
from tests.support.node_tools import strict_typescript, succeeds
from tests.support.paths import COMMAND, ROOT, SPECS

GUIDES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
START = {"format": "1", "device": "acme", "frame": "[F0 7D, body, F7]"}


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```$", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


@pytest.fixture
def amp(connect):
    connect(stand_ins.Valvetronix()).name = "Valvetronix X"


def run_console(text):
    environment = os.environ | {"PATH": f"{Path(COMMAND).parent}{os.pathsep}{os.environ['PATH']}"}
    for command, output in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
        result = subprocess.run(command, shell=True, env=environment, capture_output=True, text=True)
        assert (result.returncode, result.stdout) == (0, output), result.stderr


def run_typescript(text):
    Path("package.json").write_text('{"type": "module"}')
    Path("main.ts").write_text(text)
    succeeds("npm", "install", "--offline", "--no-audit", "--no-fund", "./out/sysex-codecs")
    succeeds(*strict_typescript(), "main.ts")
    assert subprocess.run(["node", "main.js"], capture_output=True).stderr == b""


def run_yaml(text, compile_text):
    if text.startswith("# document"):
        assert len(read(text.encode()).entries) == text.count("\n  - ")
    elif named := re.search(r"^# (\w+\.yaml)$", text, re.MULTILINE):
        Path(named[1]).write_text(text)
    elif text.startswith("    - {at"):
        spec = Path("acme_echo.yaml")
        spec.write_text(spec.read_text().replace("    - {at: 7", text + "    - {at: 7", 1))
    elif "messages:" in text:
        start = "".join(
            f"{key}: {value}\n" for key, value in START.items() if not re.search(f"^{key}:", text, re.MULTILINE)
        )
        assert compile_text(start + text).devices


@pytest.mark.parametrize("page", [page for page in GUIDES if blocks(page)], ids=lambda page: page.name)
def test_a_guide(page, run, compile_text, amp, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    names = {}
    for language, text in blocks(page):
        if language == "python":
            exec(text, names)
        elif language == "console":
            run_console(text)
        elif language == "ts":
            run_typescript(text)
        elif language == "yaml":
            run_yaml(text, compile_text)
        for command in re.findall("^sysexgen (.*)", text, re.MULTILINE) if language == "sh" else ():
            assert run(*shlex.split(command)).exit_code == 0, command


def test_the_reference_has_a_running_example_for_every_message():
    for page in (ROOT / "generated" / "docs" / device / "messages.md" for device in sysex_codecs.DEVICES):
        examples = [text for language, text in blocks(page) if language == "python"]
        assert len(examples) == page.read_text().count("\n## ")
        for text in examples:
            exec(text, {})


def test_the_language_guide_and_the_schema_describe_every_key():
    guide, keys = (ROOT / "docs" / "language.md").read_text(), {}

    def collect(part):
        keys.update(part.get("properties", {}))
        for value in part.values():
            if isinstance(value, dict):
                collect(value)

    collect(json.loads((SPECS / "schema.json").read_text()))
    assert len(keys) > 80
    assert [
        key for key, part in keys.items() if f"`{key}" not in guide or not ({"description", "$ref"} & set(part))
    ] == []


def test_the_list_of_keys_is_that_of_the_schema():
    assert (ROOT / "docs" / "keys.md").read_text(encoding="utf-8") == key_list()


def test_links_between_the_guides_lead_somewhere():
    links = [(page, link) for page in GUIDES for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text())]
    assert len(links) > 20
    assert [link for page, link in links if not (page.parent / link).exists()] == []
