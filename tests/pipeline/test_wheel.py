"""The wheel, installed away from the checkout and used as a new user would."""

import os
import subprocess
import sys
import sysconfig

from tests.support.paths import ROOT


def test_the_installed_wheel_decodes_and_generates(tmp_path):
    def run(*command, **options):
        result = subprocess.run(list(map(str, command)), cwd=tmp_path, capture_output=True, text=True, **options)
        assert result.returncode == 0, result.stderr
        return result.stdout

    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", "dist", ROOT)
    run(sys.executable, "-m", "venv", "--without-pip", "venv")
    python, command = tmp_path / "venv/bin/python", tmp_path / "venv/bin/sysexgen"
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--no-deps",
        "--no-index",
        *(tmp_path / "dist").glob("*.whl"),
    )
    # The dependencies come from this environment, but not its .pth file that points to the checkout.
    installed = {"env": os.environ | {"PYTHONPATH": sysconfig.get_path("purelib")}}
    assert (
        run(python, "-c", "import sysexgen, sysex_codecs as c; print(sysexgen.__file__, c.__file__)").count(
            str(tmp_path / "venv")
        )
        == 2
    )
    assert "note: Yamaha" in run(command, "decode", "F0 00 20 21 7F 58 30 01 1F 58 F7 F0 43 00 F7", **installed)
    assert "ensoniq_sd1: ok" in run(command, "check", **installed)
    run(command, "new", "acme", **installed)
    assert "slot: 32" in run(command, "decode", "--spec", "acme.yaml", "F0 7D 00 10 1F 51 F7", **installed)
    run(command, "generate", "acme.yaml", "--out", ".", "--package", "acme_codecs", **installed)
    run(command, "generate", "acme.yaml", "--target", "typescript", "--out", "js", **installed)
    assert (tmp_path / "js" / "custom-codecs" / "acme" / "index.d.ts").is_file()
    program = "from acme_codecs import acme; print(acme.PatchRequest(slot=32).encode().hex())"
    assert run(sys.executable, "-S", "-E", "-c", program) == "f07d00101f51f7\n"
