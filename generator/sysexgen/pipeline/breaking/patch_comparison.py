"""Finds the groups, areas and kinds of patch that documents or programs could name, and that are gone or have moved."""

from ...common.nodes import Report
from ...runtime.model.messages import DeviceLayout
from ...runtime.patches.extents import extents_of
from .sides import Side


def compare_patches(old: Side, new: Side, report: Report) -> None:
    place, before, now = new.device.nodes[new.device.layout], _named(old.device.layout), _named(new.device.layout)
    for name, address in before.items():
        if name not in now:
            report.add(place, f"the {name} is gone; keep its name")
        elif now[name] != address:
            report.add(place, f"the {name} lies at other addresses now, so stored documents would give other bytes")


def _named(device: DeviceLayout) -> dict[str, object]:
    areas = [area for one in device.maps for area in one.areas]
    return {
        **{f"kind of patch {kind.name}": None for kind in device.patches},
        **{f"group {way.name}": None for kind in device.patches for way in kind.ways if way.carriers[1:]},
        **{f"map {one.name}": None for one in device.maps},
        **{
            f"area {path}": (area.address + place * area.stride, extents_of(area.layout))
            for area in areas
            for place, path in enumerate(area.paths)
            if area.numbers or place in (0, 1)
        },
    }
