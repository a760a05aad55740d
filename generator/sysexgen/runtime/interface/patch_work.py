"""The part of the interface that is about groups of messages, address maps and patches. It loads on first use."""

from collections.abc import Sequence
from typing import Any

from ..errors import EncodeError, Problem, Refusal
from ..model.messages import DeviceLayout
from ..model.patch_kinds import edit_buffer_carriers
from ..patches.carriers import converted, is_carrier
from ..patches.finding import FoundPatch, PatchFinder
from ..patches.map_parameters import MapParameters
from ..patches.memory import memories
from ..patches.storing import NewBank, held_as, new_bank, single_messages, single_ways


class PatchAccess(PatchFinder):
    """What writes can raise `EncodeError`, and notes in `lost` the reserved bits that find no place."""

    def __init__(self, device: DeviceLayout) -> None:
        super().__init__(device)
        self.map_parameters = MapParameters(device)

    def overwrites(self, message: Any) -> str:
        if message._LAYOUT.address_field:
            return memories(self.device)[message.NAME].overwrites(message)
        is_played = any(is_carrier(carrier, message) for carrier in edit_buffer_carriers(self.device.patches))
        return "" if is_played else str(message._LAYOUT.overwrites)

    def travels_alone(self, patch: FoundPatch) -> bool:
        return bool(single_ways(self.device, patch.kind))

    def single(self, patch: FoundPatch, lost: list[str]) -> list[Any]:
        try:
            return single_messages(self.device, patch, lost)
        except Refusal as refusal:
            raise EncodeError(Problem("", None, str(refusal))) from None

    def bank(self, patches: list[FoundPatch], at: object, extension: str, lost: list[str]) -> NewBank:
        try:
            return new_bank(self.device, patches, at, extension, lost)
        except Refusal as refusal:
            raise EncodeError(Problem("", at, str(refusal))) from None

    def in_place_of(self, pairs: Sequence[tuple[FoundPatch, FoundPatch]], lost: list[str]) -> dict[int, Any]:
        """By index, the messages that change when the second patch of each pair takes the place of the first."""
        return self.replaced(
            [(old, converted(new.held, held_as(self.device, old.kind, old.way), lost)) for old, new in pairs]
        )
