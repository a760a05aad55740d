"""Tells whether a column of numbers beside the bytes counts the lines or the bytes."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

Verdict = Literal["counts", "skips", "constant", "times", "rises", "other"]


class Numbered(NamedTuple):
    """A row's number, its line in the file, and how many bytes of the message stand before it and in it."""

    number: str
    line: int
    before: int
    size: int


def what_it_does(column: Sequence[Numbered]) -> Verdict:
    """`counts` is for line numbers, offsets and lengths, and `skips` for those with a gap. `times` are none of them."""
    numbers = [row.number.lower().removeprefix("0x") for row in column]
    if len(numbers[0]) == 1 and any(len(number) > 1 and number.startswith("0") for number in numbers):
        return "other"
    fits = max(_fits(column, numbers), key=lambda fit: sum(fit) / len(fit), default=[False])
    if all(fits):
        return "counts"
    if len(set(numbers)) == 1:
        return "skips" if len(fits) > 2 and 2 * sum(fits) > len(fits) else "constant"
    if len(fits) > 1 and 2 * sum(fits) >= len(fits):
        return "skips"
    values = _values(numbers, 16)
    if not values or values != sorted(values):
        return "other"
    width = max(column[0].size, 1)
    offsets = width > 3 and any(
        all((later - earlier) % width == 0 for earlier, later in pairwise(in_base))
        for base in (16, 10, 8)
        if (in_base := _values(numbers, base))
    )
    return "times" if values[0] >= 0x1000 and not offsets else "rises"


def _fits(column: Sequence[Numbered], numbers: list[str]) -> Iterator[list[bool]]:
    """For each thing that the numbers might count, which rows agree."""
    for base in (10, 16, 8):
        if values := _values(numbers, base):
            pairs = zip(pairwise(values), pairwise(column), strict=True)
            steps = [(later - earlier, row, next_row) for (earlier, later), (row, next_row) in pairs]
            yield [step in (1, next_row.line - row.line) for step, row, next_row in steps]
            yield [step == next_row.before - row.before for step, row, next_row in steps]
            yield [value == row.size for value, row in zip(values, column, strict=True)]


def _values(numbers: list[str], base: int) -> list[int]:
    try:
        return [int(number, base) for number in numbers]
    except ValueError:
        return []
