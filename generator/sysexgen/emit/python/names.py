"""The Python names of a device's classes, and the names in a spec that Python cannot have."""

import keyword
import re
import sys
from functools import lru_cache

from ...common.nodes import Node
from ...compiler.device import Device, LabelSet, Naming, Variant
from ...runtime.model.items import Field
from ...runtime.model.layouts import Layout
from ...runtime.model.messages import MessageLayout
from ...runtime.model.scales import Values
from .literals import string_literal
from .member_names import member_names

_RECORD_METHODS = frozenset({"decode", "encode", "from_dict", "problems", "to_dict", "to_mido"})
_PACKAGE_NAMES = frozenset({"annotations", "decode", "describe", "from_dict", "import_module", "split"})
_MODULE_NAMES = frozenset(
    {"Any", "ClassVar", "False", "None", "Raw", "RawText", "Self", "StrEnum", "True", "TypeAlias"}
)


class PythonNames:
    """Names are handed out in the order in which the spec uses things, so an edit further on renames nothing."""

    def __init__(self, device: Device) -> None:
        self.mistakes: list[tuple[Node, str]] = []
        self._device = device
        self._classes: dict[object, str] = {}
        # Pages are named after classes, and some file systems ignore case.
        self._nodes_by_lower_case: dict[str, Node] = {}
        for naming in device.namings:
            self._add(naming)
        self.aliases: dict[str, object] = {}
        """What each earlier name of a class stands for."""
        for naming in device.namings:
            self._add_aliases(naming)
        self.members = {labels: member_names(labels) for labels in device.labels}
        if fault := module_name_fault(device.name):
            self.mistakes.append((device.nodes[device.layout], fault))
        attributes = [
            (name, node)
            for item, node in device.nodes.items()
            if isinstance(item, Field)
            for name in (item.name, *item.was)
        ]
        unstored = {id(device.nodes[item]) for item in device.group_docs}
        attributes += [(variant.key, device.nodes["variant", name]) for name, variant in device.variants.items()]
        for name, node in attributes:
            if name in _RECORD_METHODS and id(node) not in unstored:
                self.mistakes.append((node, f"{name!r} is a method of every generated class; choose another name"))

    def class_name(self, thing: Layout | Variant | LabelSet) -> str:
        if isinstance(thing, MessageLayout | Variant):
            return self._classes["variant" if isinstance(thing, Variant) else "message", thing.name]
        return self._classes[thing]

    def all_names(self, thing: object) -> list[str]:
        """For the `thing` of a `Naming`: its name, and then its earlier ones."""
        return [self._classes[thing], *(alias for alias, target in self.aliases.items() if target == thing)]

    def member(self, labels: LabelSet, label: str) -> str:
        return f"{self._classes[labels]}.{self.members[labels].by_label[label]}"

    def literal(self, values: Values, shown: object, module: str = "") -> str:
        """A shown value as code. `module` goes before the name of an enum."""
        labels = self._device.value_types[values].labels
        if not isinstance(shown, str):
            return repr(shown)
        return f"{module}.{self.member(labels, shown)}".lstrip(".") if labels else string_literal(shown)

    def _add_aliases(self, naming: Naming) -> None:
        for name in map(_camel_case, naming.earlier_words):
            if name not in _MODULE_NAMES and name not in self._classes.values():
                self.aliases.setdefault(name, naming.thing)
            if naming.by_the_spec and name not in self.all_names(naming.thing):
                self.mistakes.append((naming.node, f"its earlier class name {name} stands for something else now"))

    def _add(self, naming: Naming) -> None:
        wanted = name = _camel_case(naming.words)
        number = 1
        while not naming.by_the_spec and (name.lower() in self._nodes_by_lower_case or name in _MODULE_NAMES):
            number += 1
            name = f"{wanted}{number}"
        if name in _MODULE_NAMES:
            self.mistakes.append((naming.node, f"this would be the class {name}, a name that generated code needs"))
        elif earlier := self._nodes_by_lower_case.get(name.lower()):
            self.mistakes.append((naming.node, f"this and {earlier.place} would both be the class {name}; rename one"))
        self._nodes_by_lower_case.setdefault(name.lower(), naming.node)
        self._classes[naming.thing] = name


def _camel_case(words: str) -> str:
    return "".join(word.capitalize() for word in words.split("_"))


@lru_cache(maxsize=64)
def names_of(device: Device) -> PythonNames:
    return PythonNames(device)


def module_name_fault(name: str, *, top_level: bool = False) -> str:
    """Why a device or a package cannot have this name, or nothing."""
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name) or keyword.iskeyword(name):
        return f"{name!r} cannot be the name of a Python module"
    if top_level and (name in sys.stdlib_module_names or name in ("sysexgen", "mido", "docs")):
        return f"{name!r} is the name of another package or folder"
    if not top_level and (name in _PACKAGE_NAMES or name in ("bool", "str", "object", "list", "builder")):
        return f"{name!r} is a name that the generated package needs for itself"
    return ""
