"""Runs npm, Node.js and the TypeScript compiler."""

import subprocess

import pytest

from tests.support.paths import ROOT


def strict_typescript():
    tsc = ROOT / "node_modules" / ".bin" / "tsc"
    if not tsc.exists():
        pytest.skip("TypeScript is not installed; run npm ci")
    return [tsc, "--strict", "--module", "nodenext", "--target", "es2022"]


def succeeds(*command, cwd=None):
    result = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout
