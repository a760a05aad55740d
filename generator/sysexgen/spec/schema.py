"""Checks the shape of a spec against schema.json, and says what is wrong in a spec author's words."""

import json
from functools import cache
from typing import Any

from jsonschema import Draft7Validator, ValidationError

from ..common.nodes import Node, Report
from ..common.resources import SPECS
from ..runtime.errors import either, near_miss, quoted
from ..runtime.model.checksums import CHECKSUMS
from ..runtime.model.transports import TRANSPORTS

_KEYS_LISTED = 12
_WHERE_KEYS_ARE = "the guide to the spec language lists the keys"
_SHAPES = {"object": "keys and values", "array": "a list", "string": "a single value"}


@cache
def _validator() -> Draft7Validator:
    schema = json.loads((SPECS / "schema.json").read_text(encoding="utf-8"))
    row = schema["definitions"]["row"]["properties"]
    row["transport"]["enum"], row["checksum"]["enum"] = list(TRANSPORTS), list(CHECKSUMS)
    _follow_references(schema, schema["definitions"])
    return Draft7Validator(schema)


def _follow_references(schema: Any, definitions: dict[str, Any]) -> None:
    """Resolving each reference once, not at every use, makes the check several times as fast."""
    for key, part in schema.items() if isinstance(schema, dict) else enumerate(schema):
        if isinstance(part, dict) and "$ref" in part:
            schema[key] = definitions[part["$ref"].rpartition("/")[2]]
        elif isinstance(part, dict | list):
            _follow_references(part, definitions)


def check_shape(root: Node, report: Report) -> None:
    """Report what breaks the schema, and mark those nodes as broken."""
    for error in _validator().iter_errors(root.plain()):
        node: Any = root
        for step in error.absolute_path:
            node = node.value[step]
        if error.validator == "additionalProperties":
            _unknown_keys(node, error, report)
        else:
            node.broken = True
            for cause in _causes(node, error):
                report.add(node.key or node if error.validator == "required" else node, cause)


def _unknown_keys(node: Node, error: Any, report: Report) -> None:
    assert isinstance(node.value, dict)
    known = error.schema["properties"]
    for name, value in node.value.items():
        if name not in known:
            split = value.value == "" and value.key is not None and value.line == node.line
            listing = f"the keys here are {either(known)}" if len(known) <= _KEYS_LISTED else _WHERE_KEYS_ARE
            hint = near_miss(name, known) or f"; {'quote text that holds a comma' if split else listing}"
            report.add(value.key or value, f"unknown key {quoted(name)}{hint}")
            value.broken = True


def _causes(node: Node, error: ValidationError) -> list[str]:
    wanted: Any = error.validator_value
    subject = quoted(node.key.value) if node.key else "this"
    if error.validator == "required":
        assert isinstance(node.value, dict)
        missing = [key for key in wanted if key not in node.value]
        return [f"the key {key!r} is missing" for key in missing if not near_miss(key, _strangers(node, error))]
    if error.validator == "type":
        shapes = [_SHAPES[kind] for kind in ([wanted] if isinstance(wanted, str) else wanted) if kind in _SHAPES]
        return [f"{subject} takes {either(shapes)}"]
    if error.validator == "enum":
        options = [option for option in wanted if isinstance(option, str)]
        return [f"{subject} cannot be {quoted(node.plain())}; use {either(options)}{near_miss(node.value, options)}"]
    return [f"{subject} cannot be empty"]


def _strangers(node: Node, error: Any) -> list[str]:
    return [key for key in node.value if isinstance(key, str) and key not in error.schema["properties"]]
