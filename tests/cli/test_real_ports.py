"""The installed command through real ports, on a JACK server that needs no sound card."""

import os
import shutil
import signal
import subprocess
import sys
import time
from importlib.util import find_spec

import pytest

from tests.support.paths import COMMAND, ROOT
from tests.support.stand_ins import Valvetronix
from tests.support.wire import korg_pack, vtx

pytestmark = pytest.mark.skipif(
    not (shutil.which("jackd") and find_spec("rtmidi")), reason="JACK or python-rtmidi is not installed"
)


@pytest.fixture
def environment():
    server = f"sysexgen-test-{os.getpid()}"
    environment = os.environ | {
        "MIDO_BACKEND": "mido.backends.rtmidi/UNIX_JACK",
        "JACK_DEFAULT_SERVER": server,
        "JACK_NO_START_SERVER": "1",
        "JACK_NO_AUDIO_RESERVATION": "1",
    }
    quiet = {"env": environment, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    processes = [
        subprocess.Popen(
            ["jackd", "--no-realtime", "--sync", "--timeout", "5000", "-n", server, "-d", "dummy"], **quiet
        )
    ]
    try:
        subprocess.run(["jack_wait", "--wait", "--timeout", "30", "--server", server], check=True, **quiet)
        processes.append(
            subprocess.Popen(
                [sys.executable, "-m", "tests.support.jack_amp"], cwd=ROOT, env=environment, stdout=subprocess.PIPE
            )
        )
        assert processes[-1].stdout.readline() == b"ready\n"
        time.sleep(0.2)
        yield environment
    finally:
        for process in reversed(processes):
            process.send_signal(signal.SIGINT)
            try:
                process.communicate(timeout=5)
            except subprocess.TimeoutExpired:
                process.kill()
                process.communicate()


def test_backup_wipe_send_backup(environment, tmp_path):
    def run(*arguments, ports=("--port", "standin-amp", "--timeout", "10")):
        result = subprocess.run(
            [COMMAND, *arguments, *ports], env=environment, cwd=tmp_path, capture_output=True, text=True, timeout=120
        )
        assert result.returncode == 0, result.stderr
        return result.stdout

    memory = b"".join(
        vtx([function, 0, number, *korg_pack(record)]) for (function, number), record in Valvetronix().memory.items()
    )
    assert "standin-amp" in run("ports", ports=())
    run("backup", "vox_valvetronix_x", "-o", "one.syx")
    run("send", "F0 7D F7", "--yes")
    run("backup", "vox_valvetronix_x", "-o", "wiped.syx")
    run("send", "one.syx", "--yes")
    run("backup", "vox_valvetronix_x", "-o", "two.syx")
    assert [(tmp_path / f"{name}.syx").read_bytes() == memory for name in ("one", "wiped", "two")] == [
        True,
        False,
        True,
    ]
