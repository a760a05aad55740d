"""Paths such as `programs[3].amp.gain`."""

import re
from typing import Any

from ..errors import Refusal, quoted

Steps = tuple[str | int, ...]
"""The attributes and indexes that lead from a record to something in it."""

_STEP = r"[^.\[\]]+(?:\[[0-9]{1,9}\])*"


def join_path(path: str, name: str) -> str:
    return f"{path}.{name}" if path else name


def is_within(path: str, outer: str) -> bool:
    return path == outer or path.startswith((f"{outer}.", f"{outer}["))


def path_keys(path: str) -> list[str | int]:
    if not re.fullmatch(rf"{_STEP}(?:\.{_STEP})*", path):
        raise Refusal(f"{quoted(path)} is not a path; write it as in programs[0].name")
    return [int(index) if index else name for name, index in re.findall(r"([^.\[\]]+)|\[([0-9]+)\]", path)]


def value_at(root: Any, steps: Steps) -> Any:
    for step in steps:
        root = root[step] if isinstance(step, int) else getattr(root, step)
    return root
