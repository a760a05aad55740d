"""Paths such as `programs[3].amp.gain`."""

import re

from ..errors import Refusal, quoted

_STEP = r"[^.\[\]]+(?:\[[0-9]{1,9}\])*"


def join_path(path: str, name: str) -> str:
    return f"{path}.{name}" if path else name


def path_keys(path: str) -> list[str | int]:
    if not re.fullmatch(rf"{_STEP}(?:\.{_STEP})*", path):
        raise Refusal(f"{quoted(path)} is not a path; write it as in programs[0].name")
    return [int(index) if index else name for name, index in re.findall(r"([^.\[\]]+)|\[([0-9]+)\]", path)]
