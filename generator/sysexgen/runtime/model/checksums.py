"""The table of checksums. One more is one more row."""

import operator
from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce
from typing import Literal, assert_never


@dataclass(frozen=True, eq=False)
class ChecksumMethod:
    """What `combine` makes of some numbers, or its negative."""

    name: str
    combine: Literal["sum", "xor"]
    negated: bool = False

    def of(self, numbers: Iterable[int], plus: int = 0, bits: int = 7) -> int:
        match self.combine:
            case "sum":
                total = sum(numbers)
            case "xor":
                total = reduce(operator.xor, numbers, 0)
            case _:
                assert_never(self.combine)
        return (plus - total if self.negated else plus + total) & (1 << bits) - 1


CHECKSUMS = {
    method.name: method
    for method in (
        ChecksumMethod("negated_sum", "sum", negated=True),
        ChecksumMethod("sum", "sum"),
        ChecksumMethod("xor", "xor"),
    )
}
