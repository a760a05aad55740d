"""The table of checksums. One more is one more row."""

import operator
from dataclasses import dataclass
from functools import reduce
from typing import Literal, assert_never


@dataclass(frozen=True, eq=False)
class ChecksumMethod:
    """The low 7 bits of what `combine` makes of the bytes, or of its negative."""

    name: str
    combine: Literal["sum", "xor"]
    negated: bool = False

    def of(self, data: bytes | bytearray) -> int:
        match self.combine:
            case "sum":
                total = sum(data)
            case "xor":
                total = reduce(operator.xor, data, 0)
            case _:
                assert_never(self.combine)
        return (-total if self.negated else total) & 0x7F


CHECKSUMS = {
    method.name: method
    for method in (
        ChecksumMethod("negated_sum", "sum", negated=True),
        ChecksumMethod("sum", "sum"),
        ChecksumMethod("xor", "xor"),
    )
}
