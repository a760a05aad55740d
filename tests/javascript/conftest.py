import json
import shutil
import subprocess
from pathlib import Path

import pytest

from sysexgen.emit.javascript.npm_package import typescript_files
from sysexgen.pipeline.compiling import compile_specs
from tests.support.paths import ROOT
from tests.support.random_specs import write_random_spec


class Node:
    """A package for npm, beside the Python package of the same specs."""

    def __init__(self, compiled, folder):
        self.package, self.devices, self.folder = compiled.package, compiled.devices, folder
        for name, text in typescript_files(compiled.devices, "codecs").items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")

    def call(self, calls):
        command = ["node", Path(__file__).with_name("run_calls.js"), self.folder / "index.js"]
        text = json.dumps(calls, default=lambda data: {"hex": data.hex()})
        result = subprocess.run(command, input=text, capture_output=True, text=True)
        assert result.returncode == 0, result.stderr
        return json.loads(result.stdout, object_hook=lambda one: bytes.fromhex(one["hex"]) if "hex" in one else one)

    def agrees(self, pairs):
        """Each pair is a call and what Python gives, or the name of its error."""
        assert pairs
        for (call, wanted), result in zip(pairs, self.call([call for call, _ in pairs]), strict=True):
            is_error = isinstance(result, dict) and "error" in result
            assert (result["error"] if is_error else result) == wanted, (call, result)


@pytest.fixture(scope="session")
def nodes(bundled, examples, tmp_path_factory):
    if not shutil.which("node"):
        pytest.skip("Node.js is not on the PATH")
    folder = tmp_path_factory.mktemp("specs")
    for seed in range(200, 224):
        write_random_spec(folder, seed)
    random = compile_specs([folder, ROOT / "tests" / "stored" / "format1_spec.yaml"])
    specs = {"bundled": bundled, "examples": examples, "random": random}
    return {name: Node(compiled, tmp_path_factory.mktemp(name)) for name, compiled in specs.items()}


@pytest.fixture(params=["bundled", "examples", "random"])
def node(request, nodes):
    return nodes[request.param]
