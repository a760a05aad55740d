"""Several messages that are read, written and changed as one."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from ..classes.registry import attribute_name

PlainRecord = Callable[[Any], dict[str, Any]]
"""Gives the fields of a record in JSON types."""


class Group:
    """`messages` follow each other in their input, from the index `start` on."""

    name: str

    def __init__(self, start: int, messages: list[Any]) -> None:
        self.start, self.messages = start, messages

    @property
    def header_names(self) -> list[str]:
        """The fields that are the same in all the messages that have them, such as a channel or a slot."""
        raise NotImplementedError

    @property
    def header(self) -> dict[str, Any]:
        holders = ((name, one) for name in self.header_names for one in self.messages if name in one._LAYOUT.fields)
        return {
            name: getattr(one, attribute_name(name)) for name, one in holders if not one._LAYOUT.fields[name].hidden
        }

    @property
    def records(self) -> dict[str, Any]:
        """Those that are whole, by their path. The fields of one with an empty path are the group's own."""
        raise NotImplementedError

    @property
    def missing(self) -> str:
        """In words, what a patch in it lacks."""
        raise NotImplementedError

    @property
    def packets(self) -> list[str]:
        """For a dump of an address map: the sizes of its packets, with a line for each run of addresses."""
        return []

    @property
    def other_bytes(self) -> dict[str, bytes]:
        """For such a dump too: what is in no whole record, by its address."""
        return {}

    def with_records(self, records: Mapping[str, Any]) -> list[Any]:
        """The messages with other records at these paths. One that does not change is the same object."""
        raise NotImplementedError

    def to_dict(self, plain: PlainRecord) -> dict[str, Any] | None:
        """None if that would not give the same messages again."""
        raise NotImplementedError


class BuiltGroup(NamedTuple):
    """What a group's dict gives: the messages, each record with its path and its dict, and remarks."""

    messages: list[Any]
    records: list[tuple[str, Any, Any]]
    remarks: list[str]
