"""Displays: what a front panel shows for a number. The value stays a number, and several can share one display."""

import re
from bisect import bisect_left, bisect_right
from typing import NamedTuple


class Names(NamedTuple):
    """For the stored numbers `first` to `last`: a name for each, or one for all."""

    first: int
    last: int
    names: tuple[str, ...]

    def text(self, stored: int) -> str:
        return self.names[stored - self.first if len(self.names) > 1 else 0]

    def stored_for(self, text: str) -> list[int]:
        indexes = [index for index, name in enumerate(self.names) if _plain(name) == _plain(text)]
        if indexes and len(self.names) == 1:
            return sorted({self.first, self.last})
        return [self.first + index for index in indexes]

    def summary(self) -> str:
        return f"{self.names[0]} to {self.names[-1]}" if len(self.names) > 1 else self.names[0]


class RoundedScale(NamedTuple):
    """The stored numbers `first` to `last` run evenly from `start` to `end`, both in units of the last decimal."""

    first: int
    last: int
    start: int
    end: int
    decimals: int
    unit: str

    def text(self, stored: int) -> str:
        return f"{self._scaled(stored) / 10**self.decimals:.{self.decimals}f} {self.unit}"

    def stored_for(self, text: str) -> list[int]:
        """The first and the last that show this."""
        found = re.fullmatch(rf"([-+]?[0-9]{{1,15}}(?:\.[0-9]{{0,9}})?){re.escape(_plain(self.unit))}", _plain(text))
        wanted = float(found[1]) * 10**self.decimals if found else 0.5
        if abs(wanted - round(wanted)) > 1e-6:
            return []
        numbers = range(self.first, self.last + 1)[:: 1 if self.start <= self.end else -1]
        low, high = (find(numbers, round(wanted), key=self._scaled) for find in (bisect_left, bisect_right))
        return sorted({numbers[low], numbers[high - 1]}) if low < high else []

    def summary(self) -> str:
        return self.text(self.first) + (f" to {self.text(self.last)}" if self.first < self.last else "")

    def _scaled(self, stored: int) -> int:
        """Halves round up."""
        steps = max(self.last - self.first, 1)
        return self.start + (2 * (self.end - self.start) * (stored - self.first) + steps) // (2 * steps)


Display = Names | RoundedScale


def display_of(displays: tuple[Display, ...], stored: int) -> str:
    return next((part.text(stored) for part in displays if part.first <= stored <= part.last), "")


def _plain(text: str) -> str:
    return "".join(text.split()).casefold().replace("\N{MINUS SIGN}", "-")
