"""Reads decoded documents, YAML or JSON. Every problem is reported with its line, all in one run."""

import re
from typing import Any

from ...common.nodes import Node, Report, Source, node_at, read_yaml
from ...runtime.errors import near_miss, quoted
from ..entries import Contents, Entry
from ..formats.stream import Scanner
from ..packages.codecs import Codecs, UnknownNameError
from ..packages.interfaces import interface_of
from .defaults import defaults_taken, paths_text

FORMAT = 1


def looks_like_document(text: str) -> bool:
    keys = (r"\bmessages[\"']?[ \t]*:[ \t]*(?:[\[\n#]|$)", r"\b(?:format|device|bytes)[\"']?[ \t]*:")
    return all(re.search(key, text) for key in keys)


def read_document(name: str, text: str, codecs: Codecs) -> Contents:
    """Raises `SysexgenError`."""
    report, source, contents = Report(), Source(name, text), Contents()

    def take(node: Node) -> None:
        if entry := _entry(node, codecs, report, contents.remarks):
            contents.entries.append(entry)

    documents = read_yaml(source, report, take)
    if documents == []:
        report.add(Node("", source, 0, 0), "the document is empty")
    for root in documents or ():
        _check_top_level(root, report)
    report.raise_findings()
    return contents


def _keys(node: Node, known: tuple[str, ...], report: Report) -> dict[str, Node] | None:
    if not isinstance(node.value, dict):
        report.add(node, f"keys such as {known[0]!r} and {known[1]!r} belong here, as sysexgen decode prints them")
        return None
    for key, value in node.value.items():
        if key not in known:
            report.add(value.key or value, f"unknown key {quoted(key)}{near_miss(key, known)}")
    return node.value


def _check_top_level(root: Node, report: Report) -> None:
    keys = _keys(root, ("format", "messages"), report)
    if keys is None:
        return
    if "format" not in keys:
        report.add(root, f"the line 'format: {FORMAT}' is missing")
    elif keys["format"].value not in (str(FORMAT), f"{FORMAT}.0"):
        # What this version made of the messages of another means nothing.
        report.findings.clear()
        report.add(keys["format"], f"this sysexgen reads format {FORMAT}, not {quoted(keys['format'].plain())}")
    elif not isinstance(keys.get("messages", root).value, list):
        report.add(keys.get("messages", root), "'messages' with a list of messages is missing")


def _entry(node: Node, codecs: Codecs, report: Report, remarks: list[str]) -> Entry | None:
    as_bytes = isinstance(node.value, dict) and "bytes" in node.value
    keys = _keys(node, ("bytes", "note", "error") if as_bytes else ("device", "message", "fields", "note"), report)
    if keys is None:
        return None
    place = f"line {node.line + 1}"
    if as_bytes:
        return _bytes_entry(keys, place, codecs, report)
    cls = _message_class(node, keys, codecs, report)
    if cls is None:
        return None
    fields = (keys["fields"].plain() if "fields" in keys else None) or {}
    try:
        message, as_meant = interface_of(cls).build(cls, fields, may_be_old=True)
        remarks += [f"in the message at {place}, {text}" for text in as_meant]
        # A record that lacks some lines may be a cut-off file.
        if defaults := defaults_taken(message, fields):
            remarks.append(f"the message at {place} takes defaults for {paths_text(defaults)}")
        return Entry(data=message.encode(), place=place, message=message)
    except codecs.homes[cls.DEVICE].EncodeError as error:
        for problem in error.problems:
            at = node_at(node, f"fields.{problem.path}")
            report.add(at.key or at if "no such field" in problem.reason else at, str(problem))
        return None


def _message_class(node: Node, keys: dict[str, Node], codecs: Codecs, report: Report) -> Any:
    key = "device"
    try:
        for key in ("device", "message"):
            if key not in keys or not isinstance(keys[key].value, str):
                raise UnknownNameError(f"the key {key!r} with a name is missing")
        key = "device"
        device = codecs.device(str(keys[key].value))
        key = "message"
        return codecs.message_class(device.name, str(keys[key].value))
    except UnknownNameError as error:
        hint = "; for a device of your own, give --spec" if key == "device" and key in keys else ""
        report.add(keys.get(key, node), f"{error}{hint}")
        return None


def _bytes_entry(keys: dict[str, Node], place: str, codecs: Codecs, report: Report) -> Entry | None:
    node = keys["bytes"]
    try:
        entry = Entry(data=bytes.fromhex(node.plain()), place=place)
    except (ValueError, TypeError):
        report.add(node, "'bytes' takes hex, as in F0 7E 7F 06 01 F7")
        return None
    scanner = Scanner()
    scanner.scan(entry.data, lambda _: place)
    if [found.data for found in scanner.entries if not found.error] == [entry.data]:
        codecs.decode(entry)
    else:
        entry.error = f"the bytes are not one whole System Exclusive message, at {place}"
    if entry.error and "error" not in keys:
        report.add(node, f"{entry.error.removesuffix(f', at {place}')}; add an 'error' key to keep damaged bytes")
    return entry
