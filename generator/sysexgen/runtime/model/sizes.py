"""The sizes or counts that something can have."""

from ..errors import either

Sizes = tuple[range, ...]
"""The very first is the default."""


def fits(size: int, sizes: Sizes) -> bool:
    return any(size in option for option in sizes)


def sizes_text(sizes: Sizes, *, with_steps: bool = False) -> str:
    def text(option: range) -> str:
        steps = f" in steps of {option.step}" if with_steps and option.step > 1 else ""
        return f"{option[0]} to {option[-1]}{steps}" if len(option) > 1 else str(option[0])

    widest = [a for a in dict.fromkeys(sizes) if not any(a != b and a[0] in b and a[-1] in b for b in sizes)]
    return either(map(text, sorted(widest or sizes, key=lambda option: option[0])))
