"""Paths to the records that patches are made of, and checks that two records have the same values."""

from dataclasses import replace

from ...common.nodes import Node
from ...runtime.errors import Refusal
from ...runtime.model.layouts import AnyField, Choice, Layout, Nested, Repeat
from ...runtime.model.sizes import Sizes
from ...runtime.values.paths import is_within, join_path, path_keys
from .. import scalars
from ..context import Context
from ..scalars import SpecMistakeError

INLINE_IT = "put the patch's rows there with 'inline'"


def field_at(context: Context, layout: Layout, node: Node) -> AnyField:
    """The path leads through records, and through lists by index."""
    item: AnyField = Nested(layout=layout)
    try:
        keys = path_keys(scalars.text(node))
    except Refusal as refusal:
        raise SpecMistakeError(node, str(refusal)) from None
    for key in keys:
        if isinstance(item, Repeat) and isinstance(key, int) and not item.sizes and key < item.counts[0][0]:
            item = item.element
        elif not isinstance(item, Nested) or isinstance(key, int):
            raise SpecMistakeError(node, f"{item.name or 'an entry'} has no part {key}")
        elif key not in item.layout.fields:
            raise context.unknown(replace(node, value=key), f"field of {item.layout.name} named", item.layout.fields)
        else:
            item = item.layout.fields[key]
    return item


def record_at(context: Context, layout: Layout, node: Node) -> Layout:
    item = field_at(context, layout, node)
    if not isinstance(item, Nested):
        raise SpecMistakeError(node, "a part is one record of the patch, such as 'common' or 'tones[0]'")
    return item.layout


def records_at(context: Context, layout: Layout, node: Node) -> tuple[Layout, Sizes]:
    """The record at a path, and its counts if there is a list. Each form of a variant on the way must have it."""
    name, _, rest = scalars.text(node).partition(".")
    if name not in layout.fields:
        raise context.unknown(replace(node, value=name), f"field of {layout.name} named", layout.fields)
    item = layout.fields[name]
    if rest and (isinstance(item, Nested) or (isinstance(item, Choice) and item.by_length)):
        forms = [item.layout] if isinstance(item, Nested) else [form for _, form in item.cases]
        found = [records_at(context, form, replace(node, value=rest)) for form in forms]
        if len({(held, bool(counts)) for held, counts in found}) > 1:
            raise SpecMistakeError(node, f"the forms of {name} have different things there")
        return found[0][0], tuple(option for _, counts in found for option in counts)
    inner = item.element if isinstance(item, Repeat) else item
    if rest and isinstance(inner, Nested):
        raise SpecMistakeError(node, f"a path cannot lead into the entries of {name}; end it there, and {INLINE_IT}")
    if rest or not isinstance(inner, Nested):
        raise SpecMistakeError(node, f"{name} is neither a record nor a list of records")
    return inner.layout, item.counts if isinstance(item, Repeat) else ()


def holder_of_record(message: Layout, record: Layout, node: Node) -> Node | None:
    """The name of the message's one field that is this record, or a list of it."""
    inner = {name: item.element if isinstance(item, Repeat) else item for name, item in message.fields.items()}
    names = [name for name, item in inner.items() if _is_record(item, record)]
    if names[1:]:
        raise SpecMistakeError(
            node, f"{names[0]} and {names[1]} both hold a {record.written_name}; say which with 'into'"
        )
    return replace(node, value=names[0]) if names else None


def _is_record(item: AnyField, record: Layout) -> bool:
    return isinstance(item, Nested) and item.layout.written_name == record.written_name


def check_same_fields(one: Layout, other: Layout, node: Node, path: str = "") -> None:
    """A patch goes from one layout to another by the names of its fields, so neither may lack any."""
    for first, second in ((one, other), (other, one)) if one is not other else ():
        for name, item in first.fields.items():
            if not item.is_reserved and not getattr(item, "is_incidental", False):
                if name not in second.fields:
                    wraps = any(_is_record(own, first) for own in second.fields.values())
                    cause = f"{second.name} lacks the field {join_path(path, name)} of {first.name}"
                    raise SpecMistakeError(node, f"{cause}; {INLINE_IT}" if wraps else cause)
                if first is one:
                    _check_alike(item, second.fields[name], node, join_path(path, name))


def _check_alike(one: AnyField, other: AnyField, node: Node, path: str) -> None:
    if isinstance(one, Repeat) and isinstance(other, Repeat) and one.counts == other.counts:
        _check_alike(one.element, other.element, node, f"{path}[0]")
    elif isinstance(one, Nested) and isinstance(other, Nested):
        check_same_fields(one.layout, other.layout, node, path)
    elif type(one) is not type(other) or isinstance(one, Repeat):
        raise SpecMistakeError(node, f"{path} is not the same kind of field, or list, in the two records")


def check_covered(patch: Layout, parts: list[str], node: Node) -> None:
    """Each field of the patch must travel in exactly one message."""
    for index, part in enumerate(parts):
        if other := next((one for one in parts[:index] if is_within(one, part) or is_within(part, one)), None):
            raise SpecMistakeError(node, f"two messages carry {max(part, other, key=len)}")
    if absent := _not_covered(Nested(layout=patch), "", parts):
        raise SpecMistakeError(node, f"no message carries {absent}; each needs a 'part'")


def _not_covered(item: AnyField, path: str, parts: list[str]) -> str:
    if path in parts or (path and not any(is_within(part, path) for part in parts)):
        return "" if path in parts else path
    if isinstance(item, Repeat):
        inner: list[tuple[AnyField, str]] = [(item.element, f"{path}[{index}]") for index in range(item.counts[0][0])]
    else:
        assert isinstance(item, Nested)
        inner = [(one, join_path(path, name)) for name, one in item.layout.fields.items()]
    return next(filter(None, (_not_covered(one, here, parts) for one, here in inner)), "")
