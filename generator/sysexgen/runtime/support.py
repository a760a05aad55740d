"""The names that generated modules use, in one place."""

from .context import values_in
from .dispatch import DeviceCodec, Sender
from .framing import Data
from .items import Blob, ByteCount, Checksum, Constant, Number, Piece, Selector, Target, Text
from .layout import Case, Choice, Layout, Nested, Packed, Repeat, encode_as
from .parameters import Changes, Meaning, ParameterInfo, Parameters
from .protocol import (
    Announcement,
    Bank,
    Call,
    Channel,
    DeviceLayout,
    Failure,
    FileLayout,
    MessageLayout,
    ParameterScheme,
)
from .record import Message, Record
from .transports import MIRRORED, NYBBLES, NYBBLES_LOW_FIRST, SEVEN_IN_EIGHT, SEVEN_IN_EIGHT_REVERSED
from .values import Span, Values

__all__ = [
    "MIRRORED",
    "NYBBLES",
    "NYBBLES_LOW_FIRST",
    "SEVEN_IN_EIGHT",
    "SEVEN_IN_EIGHT_REVERSED",
    "Announcement",
    "Bank",
    "Blob",
    "ByteCount",
    "Call",
    "Case",
    "Changes",
    "Channel",
    "Checksum",
    "Choice",
    "Constant",
    "Data",
    "DeviceCodec",
    "DeviceLayout",
    "Failure",
    "FileLayout",
    "Layout",
    "Meaning",
    "Message",
    "MessageLayout",
    "Nested",
    "Number",
    "Packed",
    "ParameterInfo",
    "ParameterScheme",
    "Parameters",
    "Piece",
    "Record",
    "Repeat",
    "Selector",
    "Sender",
    "Span",
    "Target",
    "Text",
    "Values",
    "encode_as",
    "values_in",
]
