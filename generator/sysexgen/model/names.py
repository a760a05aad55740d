"""Python names for what a spec names, and the names that are taken."""

import keyword
import re
import sys
import unicodedata
from collections.abc import Iterable

from ..common.nodes import Node
from .reading import SpecMistakeError

RECORD_METHODS = frozenset({"decode", "encode", "from_dict", "problems", "to_dict", "to_mido"})
PACKAGE_NAMES = frozenset({"annotations", "decode", "describe", "from_dict", "import_module", "split"})
_MODULE_NAMES = frozenset(
    {"Any", "ClassVar", "False", "None", "Raw", "RawText", "Self", "StrEnum", "True", "TypeAlias"}
)


def camel(name: str) -> str:
    return "".join(word.capitalize() for word in name.split("_"))


def words_of(label: str) -> str:
    """A label in letters, digits and underscores. It can be empty or start with a digit."""
    plain = unicodedata.normalize("NFKD", label).encode("ascii", "ignore").decode()
    plain = re.sub("^-", "MINUS ", plain).replace("+", " PLUS ").replace("#", " SHARP ").replace("'", "")
    return "_".join(re.findall("[A-Z0-9]+", plain.upper()))[:40].rstrip("_")


def member_names(labels: Iterable[str]) -> dict[str, str]:
    members: dict[str, str] = {}
    taken: set[str] = set()
    for label in labels:
        words = words_of(label)
        members[label] = unique(words if words[:1].isalpha() else f"N{words}" if words else "VALUE", taken)
    return members


def unique(wanted: str, taken: set[str]) -> str:
    name, number = wanted, 1
    while name in taken:
        number += 1
        name = f"{wanted}_{number}"
    taken.add(name)
    return name


def module_name_fault(name: str, *, top_level: bool = False) -> str:
    """Why a device or a package cannot have this name, or nothing."""
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name) or keyword.iskeyword(name):
        return f"{name!r} cannot be the name of a Python module"
    if top_level and (name in sys.stdlib_module_names or name in ("sysexgen", "mido", "docs")):
        return f"{name!r} is the name of another package or folder"
    if not top_level and (name in PACKAGE_NAMES or name in ("bool", "str", "object", "list", "builder")):
        return f"{name!r} is a name that the generated package needs for itself"
    return ""


class ClassNames:
    """Hands out the class names of one module."""

    def __init__(self) -> None:
        self._taken: dict[str, Node] = {}

    def claim(self, class_name: str, node: Node) -> str:
        if class_name in _MODULE_NAMES:
            raise SpecMistakeError(node, f"this would be the class {class_name}, a name that generated code needs")
        # Pages and files are named after classes, and some file systems ignore case.
        earlier = self._taken.setdefault(class_name.lower(), node)
        if earlier is not node:
            raise SpecMistakeError(node, f"this and {earlier.place} would both be the class {class_name}; rename one")
        return class_name

    def free(self, class_name: str, node: Node) -> str:
        """The name, with a number if it is taken."""
        name, number = class_name, 1
        while name.lower() in self._taken or name in _MODULE_NAMES:
            number += 1
            name = f"{class_name}{number}"
        return self.claim(name, node)
