"""Runs the command line with its clock as fast as that of the stand-ins."""

import sys
import time

SPEED = 10


def hurry():
    monotonic, sleep = time.monotonic, time.sleep
    time.monotonic, time.sleep = lambda: monotonic() * SPEED, lambda seconds: sleep(seconds / SPEED)


if __name__ == "__main__":
    from sysexgen.cli import main

    hurry()
    main(sys.argv[1:])
