"""How the benchmark measures, and how it prints a time."""

import os
import subprocess
import sys
import time
from collections.abc import Callable

from tests.support.paths import ROOT

# A small go-between, because on Linux a child's peak memory starts from that of its parent.
MEASURE = """
import os, subprocess, sys, time
started = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[2:], stdout=open(sys.argv[1], "wb")).pid, 0)
print(time.perf_counter() - started, usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10))
sys.exit(status != 0)
"""


def best_times(works: list[Callable[[], object]], rounds: int) -> list[float]:
    """The works take turns, so that a busy moment slows them all."""
    best = [float("inf")] * len(works)
    for _ in range(rounds):
        for index, work in enumerate(works):
            started, calls = time.perf_counter(), 0
            while not calls or time.perf_counter() - started < 0.05:
                work()
                calls += 1
            best[index] = min(best[index], (time.perf_counter() - started) / calls)
    return best


def process(*command: object, out: object = os.devnull) -> tuple[float, float]:
    """The seconds and the peak megabytes of a whole process, with byte code cached as in an installation."""
    environment = {
        name: value for name, value in os.environ.items() if name not in ("PYTHONDONTWRITEBYTECODE", "PYTHONUNBUFFERED")
    }
    result = subprocess.run(
        [sys.executable, "-c", MEASURE, *map(str, (out, *command))],
        env=environment,
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stderr
    seconds, megabytes = map(float, result.stdout.split())
    return seconds, megabytes


def duration(seconds: float) -> str:
    return (
        f"{seconds * 1e6:.1f} µs"
        if seconds < 1e-3
        else f"{seconds * 1e3:.1f} ms"
        if seconds < 1
        else f"{seconds:.2f} s"
    )


def start_comparing() -> None:
    print("\n| Work | sysexgen | Against | Its time | Result | Target |\n" + "| --- " * 6 + "|")


def compare(work: str, peer: str, times: list[float], as_fast: float = 0, *, as_long: float = 0) -> None:
    """The target is to be so many times `as_fast` as the peer, or to take at most so many times `as_long`."""
    ours, theirs = times
    ratio, words = (ours / theirs, "as long") if as_long else (theirs / ours, "as fast")
    is_missed = ratio > as_long if as_long else ratio < as_fast
    target = f"at most {as_long:g}" if as_long else f"{as_fast:g}" if as_fast else "none"
    verdict = f"{target}, missed" if is_missed else target
    print(f"| {work} | {duration(ours)} | {peer} | {duration(theirs)} | {ratio:.1f} times {words} | {verdict} |")
