import os
import time
from pathlib import Path

import mido
import pytest
from click.testing import CliRunner
from hypothesis import settings

from sysexgen.cli import main
from sysexgen.pipeline.compiling import compile_specs
from tests.support import stand_ins
from tests.support.paths import SPECS
from tests.support.recipes import recipe_text

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpus():
    if "SYSEX_CORPUS" not in os.environ:
        pytest.skip("SYSEX_CORPUS is not set, so the real dumps are not at hand")
    return Path(os.environ["SYSEX_CORPUS"])


@pytest.fixture(scope="session")
def bundled():
    return compile_specs([SPECS])


@pytest.fixture(scope="session")
def examples():
    return compile_specs([SPECS / "examples"])


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs the command line in an empty folder. A traceback fails the test."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=None):
        return CliRunner().invoke(main, [str(argument) for argument in arguments], input=stdin, catch_exceptions=False)

    return run


@pytest.fixture
def clock(monkeypatch):
    """Waiting takes no time."""
    clock = stand_ins.Clock()
    for name in ("monotonic", "sleep"):
        monkeypatch.setattr(time, name, getattr(clock, name))
    return clock


@pytest.fixture
def connect(monkeypatch, clock):
    """Plugs a stand-in into the only port of a mido backend."""
    monkeypatch.setenv("MIDO_BACKEND", "the.one.patched.below")

    def connect(device):
        cable = stand_ins.Cable(device, clock)
        for side in ("input", "output"):
            monkeypatch.setattr(mido, f"get_{side}_names", lambda: [cable.name], raising=False)
            monkeypatch.setattr(mido, f"open_{side}", lambda name: cable, raising=False)
        return cable

    return connect


@pytest.fixture
def compile_text(tmp_path):
    def compile_text(text):
        (tmp_path / "spec.yaml").write_text(text, encoding="utf-8")
        return compile_specs([tmp_path / "spec.yaml"])

    return compile_text


@pytest.fixture
def recipe(compile_text):
    """The package of a recipe in the docs. Its spec is left as spec.yaml."""
    return lambda heading: compile_text(recipe_text(heading)).package
