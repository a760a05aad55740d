import json
import random
import shutil
from pathlib import Path

from tests.support.node_tools import strict_typescript, succeeds
from tests.support.sampling import message_classes, sample


def test_it_installs_and_its_types_catch_mistakes(run):
    compiler = strict_typescript()
    generate = ("generate", "--target", "typescript", "--out", "out", "--package", "@acme/codecs")
    assert (run(*generate).exit_code, run(*generate, "--check").exit_code) == (0, 0)
    assert "dependencies" not in json.loads(Path("out/@acme/codecs/package.json").read_text())
    Path("package.json").write_text('{"type": "module"}')
    succeeds("npm", "install", "--offline", "--no-audit", "--no-fund", "--install-links", "./out/@acme/codecs")
    shutil.copy(Path(__file__).with_name("typed_use.ts"), "main.ts")
    succeeds(*compiler, "main.ts")
    assert succeeds("node", "main.js") == "384\nA2 7.5 current_program_dump 0\npatch 1\n"


def test_what_python_decodes_has_the_types(nodes):
    """The dict of a random value of each message, written as a typed constant."""
    rng = random.Random(0)
    for node in (nodes["examples"], nodes["random"]):
        values = (
            json.dumps(sample(cls, rng).to_dict())
            for cls in message_classes(node.package)
            if cls._LAYOUT.sizes[0][0] < 2000
        )
        lines = [f"export const value{index}: Message = {text};" for index, text in enumerate(values)]
        (node.folder / "values.ts").write_text("\n".join(['import type { Message } from "./index.js";', *lines]))
        succeeds(*strict_typescript(), "--noEmit", "values.ts", cwd=node.folder)


def test_both_targets_share_a_folder_and_names_are_checked(run):
    run("new", "acme")
    for target in ("python", "typescript", "python"):
        assert run("generate", "acme.yaml", "--target", target, "--out", "out", "--package", "codecs2").exit_code == 0
    assert [Path("out/codecs2", name).exists() for name in ("__init__.py", "index.js")] == [True, True]
    assert run("generate", "acme.yaml", "--target", "typescript", "--package", "../x").exit_code == 2
