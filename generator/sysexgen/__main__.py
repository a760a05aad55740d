"""`python -m sysexgen`."""

from .cli import main

main(prog_name="sysexgen")
