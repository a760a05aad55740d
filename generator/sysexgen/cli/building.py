"""Builds a message from the words on the command line."""

from ..librarian.entries import Entry
from ..librarian.messages.editing import built
from ..librarian.packages.codecs import Codecs
from .console import remark
from .options import (
    names_from_the_call,
    split_assignments,
)


def build_entry(codecs: Codecs, device: str, name: str, fields: tuple[str, ...]) -> Entry:
    remarks: list[str] = []
    with names_from_the_call():
        message = built(codecs.message_class(device, name), split_assignments(fields), remarks)
    for text in remarks:
        remark(text)
    return Entry(data=message.encode(), message=message)
