"""How messages are told apart: by the bytes that they can start with, and by length."""

from collections.abc import Iterable
from itertools import combinations, groupby

from ..common.nodes import Node, Report
from ..runtime.items import Constant, Item, Number
from ..runtime.layout import Layout, Nested, Packed
from ..runtime.protocol import MessageLayout, head_options
from ..runtime.transports import Nybbles
from . import sizes
from .context import Context
from .reading import SpecMistakeError

_Places = dict[int, frozenset[int]]
_ANY = frozenset(range(256))
_DATA = frozenset(range(128))
_MAX_HEAD = 512


def build_head(context: Context, layout: Layout, identifying: dict[str, frozenset[int]]) -> str:
    items, byte_bits, waiting = layout.items, layout.byte_bits, dict(identifying)
    places = _places(context, items[:-1] if closes(items[-1]) and byte_bits == 7 else items, waiting)
    for item in layout.fields.values():
        if item.name in waiting:
            cause = "a field can identify a message only at a fixed offset, on the wire or in nybbles"
            raise SpecMistakeError(context.nodes[item], cause)
    if byte_bits == 7:
        places = {offset: options & _DATA if offset else options for offset, options in places.items()}
    anything = _DATA if byte_bits == 7 else _ANY
    length = max((offset + 1 for offset, options in places.items() if options != anything), default=0)
    return " ".join(_place_text(places.get(offset, anything), anything) for offset in range(length))


def closes(item: Item) -> bool:
    return isinstance(item, Constant) and item.data == b"\xf7" and not item.mask


def in_head(item: Item, around: Iterable[Packed]) -> bool:
    """Whether the head covers an item of a message, inside the transports `around`."""
    offset = item.start + item.size
    for packed in reversed(list(around)):
        if packed.start < 0 or not isinstance(packed.transport, Nybbles):
            return False
        offset = packed.start + 2 * offset
    return item.start >= 0 and offset <= _MAX_HEAD


def _places(context: Context, items: tuple[Item, ...], identifying: dict[str, frozenset[int]]) -> _Places:
    places: _Places = {}
    for item in items:
        if 0 <= item.start < _MAX_HEAD:
            for offset, options in _places_of(context, item, identifying).items():
                places[item.start + offset] = places.get(item.start + offset, _ANY) & options
    return places


def _places_of(context: Context, item: Item, identifying: dict[str, frozenset[int]]) -> _Places:
    if isinstance(item, Constant):
        if not item.mask:
            return {offset: frozenset({byte}) for offset, byte in enumerate(item.data)}
        pairs = enumerate(zip(item.data, item.mask, strict=True))
        return {offset: frozenset(byte for byte in _ANY if byte & mask == bits) for offset, (bits, mask) in pairs}
    if isinstance(item, Number) and item.name in identifying:
        patterns = identifying.pop(item.name)
        return {0: frozenset(byte for byte in _ANY if item.read(bytes([byte]) * (item.start + 1)) in patterns)}
    if isinstance(item, Nested):
        return _places(context, item.layout.items, {})
    if not (isinstance(item, Packed) and isinstance(item.transport, Nybbles)):
        return {}
    places = {}
    for offset, options in _places(context, item.items, identifying).items():
        high, low = frozenset(byte >> 4 for byte in options), frozenset(byte & 15 for byte in options)
        if len(high) * len(low) != len(options):
            raise SpecMistakeError(
                context.nodes[item], "in nybbles, 'identifies' takes whole sixteens, as in 0x00..0x5F"
            )
        places[2 * offset], places[2 * offset + 1] = (low, high) if item.transport.low_first else (high, low)
    return places


def _place_text(options: frozenset[int], anything: frozenset[int]) -> str:
    if options == anything:
        return "??"
    runs = [[byte for _, byte in run] for _, run in groupby(enumerate(sorted(options)), lambda pair: pair[1] - pair[0])]
    return ",".join(f"{run[0]:02X}" + (f"-{run[-1]:02X}" if len(run) > 1 else "") for run in runs)


def common_head(messages: list[MessageLayout]) -> str:
    shared = []
    for places in zip(*(message.head.split() for message in messages), strict=False):
        if len(set(places)) > 1:
            break
        shared.append(places[0])
    return " ".join(shared)


def check_told_apart(messages: list[tuple[str, MessageLayout, Node]], report: Report) -> None:
    """Takes (device, message, place) for one device or for a whole package."""
    heads = {message: head_options(message.head) for _, message, _ in messages}
    for (one_device, one, _), (device, other, node) in combinations(messages, 2):
        if one.fallback != other.fallback or not all(a & b for a, b in zip(heads[one], heads[other], strict=False)):
            continue
        apart = {one.direction, other.direction} == {"to_device", "from_device"}
        if not apart and sizes.meet(one.sizes, other.sizes) and (device == one_device or other.head.startswith("F0")):
            first = one.name if device == one_device else f"{one_device} {one.name}"
            remedy = "a constant, 'identifies' on a field, opposite directions, or 'fallback: true' on one of them"
            report.add(node, f"{other.name} cannot be told apart from {first}; they need {remedy}")
