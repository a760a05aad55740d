"""Arithmetic on the sets of sizes that a layout can have."""

import math
from bisect import bisect_left

from ...runtime.model.sizes import Sizes
from ...runtime.model.transports import Transport

_LISTED = 64


def exactly(size: int) -> Sizes:
    return (range(size, size + 1),)


def fixed(sizes: Sizes) -> int | None:
    return sizes[0][0] if smallest(sizes) == largest(sizes) else None


def smallest(sizes: Sizes) -> int:
    return min(option[0] for option in sizes)


def largest(sizes: Sizes) -> int:
    return max(option[-1] for option in sizes)


def scaled(sizes: Sizes, times: int = 1, plus: int = 0) -> Sizes:
    return tuple(
        range(option[0] * times + plus, option[-1] * times + plus + 1, option.step * times if len(option) > 1 else 1)
        for option in sizes
    )


def added(one: Sizes, other: Sizes) -> Sizes:
    """Where both vary, this can hold sums that do not occur. Decoding checks the size of each part again."""
    if len(one) == len(one[0]) == 1:
        return scaled(other, plus=one[0][0])
    if len(other) == len(other[0]) == 1:
        return scaled(one, plus=other[0][0])
    step = math.gcd(_step(one), _step(other)) or 1
    return (range(smallest(one) + smallest(other), largest(one) + largest(other) + 1, step),)


def repeated(sizes: Sizes, counts: Sizes) -> Sizes:
    return (range(smallest(sizes) * smallest(counts), largest(sizes) * largest(counts) + 1),)


def rounded_up(sizes: Sizes, multiple: int) -> Sizes:
    low, high = (size + -size % multiple for size in (smallest(sizes), largest(sizes)))
    return (range(low, high + 1, multiple),)


def narrowed(sizes: Sizes, limits: range) -> Sizes:
    kept = (option[bisect_left(option, limits.start) : bisect_left(option, limits.stop)] for option in sizes)
    return tuple(filter(None, kept))


def _step(sizes: Sizes) -> int:
    """The widest that leads from the smallest size to all others."""
    return math.gcd(*(size - smallest(sizes) for option in sizes for size in option[:2]))


def packed(sizes: Sizes, transport: Transport) -> Sizes:
    """The sizes that data of these sizes has once it is packed.

    A packing in groups skips some sizes. Listing all the others would take too long for a wide range, so that is given
    from its least to its greatest. Decoding checks the unpacked size again.
    """
    if transport.data_size == 1:
        return scaled(sizes, len(transport.group))
    result: list[range] = []
    for option in sizes:
        if option.step > 1 and len(option) <= _LISTED:
            result += [exactly(transport.packed_size(size))[0] for size in option]
        else:
            result.append(range(transport.packed_size(option[0]), transport.packed_size(option[-1]) + 1))
    return tuple(result)


def meet(one: Sizes, other: Sizes) -> bool:
    return any(_ranges_meet(a, b) for a in one for b in other)


def within(inner: Sizes, outer: Sizes) -> bool:
    return all(any(a[0] in b and a[-1] in b and (len(a) == 1 or a.step % b.step == 0) for b in outer) for a in inner)


def _ranges_meet(one: range, other: range) -> bool:
    skipped = max(0, -(-(other[0] - one[0]) // one.step))
    period = other.step // math.gcd(one.step, other.step)
    return any(size in other for size in one[skipped : skipped + period])
