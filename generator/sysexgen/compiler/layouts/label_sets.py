"""The sets of labels that become enums, and the names that a spec gives to their members."""

import re
from collections.abc import Iterable

from ...common.nodes import Node
from ...runtime.errors import near_miss, quoted
from .. import scalars
from ..context import Context
from ..device import LabelSet
from ..scalars import SpecMistakeError


def new_label_set(context: Context, texts: Iterable[str], members: Node | None) -> LabelSet:
    labels = LabelSet(list(texts))
    for label, node in scalars.mapping(members).items() if members else ():
        name = scalars.text(node)
        if not re.fullmatch(r"[A-Z][A-Z0-9]*(_[A-Z0-9]+)*", name) or len(name) > scalars.MAX_NAME:
            rule = f"a capital, then capitals, digits and single underscores, at most {scalars.MAX_NAME} in all"
            raise SpecMistakeError(node, f"{quoted(name)} cannot be the name of a member; use {rule}")
        if name in labels.members.values():
            raise SpecMistakeError(node, f"another label is already named {name}")
        labels.members[label] = name
        context.named_members.append((labels, scalars.key_of(node)))
    return labels


def check_named_members(context: Context) -> None:
    """This comes last, since a field that picks targets gets their labels when its record is finished."""
    for labels, node in context.named_members:
        if node.value not in labels.texts:
            context.report.add(
                node, f"there is no label {quoted(node.value)} here{near_miss(node.value, labels.texts)}"
            )
