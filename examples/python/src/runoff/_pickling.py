"""The stored form of one segment's claims."""

from collections.abc import Mapping
from functools import reduce
from typing import Any

from . import _core
from .errors import InputError

# Format 1 has plain notes where this has remarks. Formats 1 and 2 have no exposure.
_PICKLE_FORMAT = 3


def state_of(core: _core.Experience) -> dict[str, Any]:
    """Plain values, without the measures that follow from the others."""
    measures = core.measures()
    derived = {"open"} if "closed" in measures else set()
    derived |= {"case"} if {"paid", "incurred"} <= set(measures) else set()
    premiums = core.premiums()
    return {
        "format": _PICKLE_FORMAT,
        "triangles": [core.only(one).to_plain() for one in measures if one not in derived],
        "measure": core.measure(),
        "premiums": (premiums.values, premiums.origins, premiums.segments),
        "group": core.group(),
        "exposure": core.exposure(),
    }


def from_state(state: Mapping[str, Any]) -> _core.Experience:
    if state["format"] > _PICKLE_FORMAT:
        raise InputError("this was pickled by a later runoff.")
    core = reduce(_core.Experience.joined, map(_core.Experience.from_plain, state["triangles"]))
    if "exposure" in state:
        core = core.with_exposure(state["exposure"])
    core = core.with_premiums(_core.OriginValues(*state["premiums"]))
    return core.with_measure(state["measure"]).with_group(state["group"])
