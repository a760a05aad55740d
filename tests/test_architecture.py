import ast
import subprocess
import sys
from importlib.util import resolve_name

import pytest

import sysex_codecs
import sysexgen
from tests.support.paths import ROOT

SOURCE = ROOT / "generator" / "sysexgen"
MAY_IMPORT = {
    "runtime": set(),
    "common": set(),
    "spec": {"common", "runtime"},
    "model": {"common", "runtime", "spec"},
    "emit": {"common", "runtime", "model"},
    "pipeline": {"common", "runtime", "spec", "model", "emit"},
    "librarian": {"common", "runtime"},
}


def imports_of(layer):
    for path in (SOURCE / layer).rglob("*.py"):
        package = ".".join(path.relative_to(SOURCE.parent).parts[:-1])
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                yield resolve_name("." * node.level + (node.module or ""), package)
            elif isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_go_one_way(layer):
    used = {name.split(".")[1] for name in imports_of(layer) if name.startswith("sysexgen.")}
    assert used - {layer} <= MAY_IMPORT[layer]
    assert "sysex_codecs" not in {name.split(".")[0] for name in imports_of(layer)}


def test_the_runtime_needs_only_the_standard_library():
    assert {name.split(".")[0] for name in imports_of("runtime")} - sys.stdlib_module_names == {"sysexgen"}


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["decode", "F0 7E 7F 06 01 F7"], {"jinja2", "jsonschema", "mido", "rich"}),
        (["check", str(ROOT / "specs" / "universal.yaml")], {"sysex_codecs"}),
    ],
)
def test_a_command_imports_only_what_it_needs(arguments, unwanted):
    program = (
        f"import sys; from sysexgen.cli import main; main({arguments!r}, standalone_mode=False); print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert "sysexgen.cli" in loaded
    assert unwanted.isdisjoint(loaded)


@pytest.mark.parametrize("package", [sysexgen, sysex_codecs])
def test_every_public_name_is_in_the_guides(package):
    guides = "".join(path.read_text() for path in (ROOT / "docs").glob("*.md"))
    assert [name for name in package.__all__ if not getattr(package, name) or name not in guides] == []
