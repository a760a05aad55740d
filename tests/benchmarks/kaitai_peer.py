"""Compiles the Kaitai Struct description with the compiler from npm."""

import json
import subprocess
from pathlib import Path

import yaml

COMPILER = "kaitai-struct-compiler@0.11.0"
_COMPILE = """
const compiler = require("kaitai-struct-compiler");
compiler.compile("python", JSON.parse(require("fs").readFileSync(0)), null, false)
  .then((files) => process.stdout.write(Object.values(files)[0]));
"""


def bank_class(work: Path) -> type:
    if not (work / "node_modules").is_dir():
        subprocess.run(["npm", "install", "--silent", "--prefix", str(work), COMPILER], check=True)
    description = json.dumps(yaml.safe_load(Path(__file__).with_name("sd1_bank.ksy").read_text()))
    code = subprocess.run(
        ["node", "-e", _COMPILE], input=description, cwd=work, stdout=subprocess.PIPE, text=True, check=True
    ).stdout
    names: dict[str, type] = {}
    exec(code, names)
    return names["Sd1Bank"]
