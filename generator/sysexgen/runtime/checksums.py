"""Seven-bit checksums, by their names in specs."""

import operator
from collections.abc import Callable
from functools import reduce

CHECKSUMS: dict[str, Callable[[bytes], int]] = {
    "negated_sum": lambda data: -sum(data) & 0x7F,
    "sum": lambda data: sum(data) & 0x7F,
    "xor": lambda data: reduce(operator.xor, data, 0) & 0x7F,
}
