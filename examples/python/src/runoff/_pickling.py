"""The format of pickles, and the stored form of one segment's claims."""

from collections.abc import Iterator, KeysView, Mapping, ValuesView
from functools import reduce
from types import MappingProxyType
from typing import Any

import numpy as np
import pandas as pd

from . import _core
from .errors import InputError

# Format 1 has plain notes where this has remarks. Formats 1 and 2 have no exposure.
_PICKLE_FORMAT = 3


def stamped(**fields: Any) -> dict[str, Any]:
    return {"format": _PICKLE_FORMAT, **fields}


def opened(state: Mapping[str, Any]) -> Mapping[str, Any]:
    if state["format"] > _PICKLE_FORMAT:
        raise InputError("this was pickled by a later runoff.")
    return state


def as_given(value: Any) -> Any:
    """An option that will be pickled later, safe from changes that its owner makes meanwhile."""
    if isinstance(value, dict | MappingProxyType):
        return {key: as_given(one) for key, one in value.items()}
    if isinstance(value, list | Iterator | KeysView | ValuesView):
        return [as_given(one) for one in value]
    if isinstance(value, set | np.ndarray | pd.Series | pd.DataFrame):
        return value.copy()
    return value


def state_of(core: _core.Experience) -> dict[str, Any]:
    """Plain values, without the measures that follow from the others."""
    measures = core.measures()
    derived = {"open"} if "closed" in measures else set()
    derived |= {"case"} if {"paid", "incurred"} <= set(measures) else set()
    premiums = core.premiums()
    return stamped(
        triangles=[core.only(one).to_plain() for one in measures if one not in derived],
        measure=core.measure(),
        premiums=(premiums.values, premiums.origins, premiums.segments),
        group=core.group(),
        exposure=core.exposure(),
    )


def from_state(state: Mapping[str, Any]) -> _core.Experience:
    triangles = opened(state)["triangles"]
    core = reduce(_core.Experience.joined, map(_core.Experience.from_plain, triangles))
    if "exposure" in state:
        core = core.with_exposure(state["exposure"])
    core = core.with_premiums(_core.OriginValues(*state["premiums"]))
    return core.with_measure(state["measure"]).with_group(state["group"])
