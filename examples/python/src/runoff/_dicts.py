"""The rows of a triangle from a dict."""

import math
import numbers
import re
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from ._frames import Label, label
from .errors import InputError

ClaimsDict: TypeAlias = Mapping[Any, Any]


def _by_origin(cells: ClaimsDict) -> dict[Any, dict[Any, Any]]:
    rows: dict[Any, dict[Any, Any]] = {}
    for (origin, lag), value in cells.items():
        rows.setdefault(origin, {})[lag] = value
    return rows


def _labelled(row: Any, origin: Label) -> dict[str, Any]:
    cells = {label(lag): value for lag, value in row.items()}
    if len(cells) < len(row):
        raise InputError(f"origin {label(origin)} has a lag twice.")
    return cells


def _lags_of(rows: Sequence[Any]) -> list[str]:
    """Numbers in order, and other labels as the longest row has them."""
    lags = [lag for row in sorted(rows, key=len, reverse=True) for lag, _ in row.items()]
    if all(isinstance(lag, numbers.Real) for lag in lags):
        lags.sort()
    return list(dict.fromkeys(map(label, lags)))


def _is_column_of_years(key: str, row: Any) -> bool:
    cells = [label(one) for one in (row.values() if isinstance(row, Mapping) else row)]
    years = len(cells) > 1 and all(re.fullmatch(r"(19|20)\d\d", one) for one in cells)
    return years and not any(map(str.isdigit, key))


def _refuse_columns(claims: ClaimsDict, lags: Sequence[str]) -> None:
    """A dict of a frame's columns would otherwise be read with a column for each origin."""
    keys = list(map(label, claims))
    named = {key.casefold() for key in keys} & {"origin", "lag"}
    dated = [any(re.search(r"(19|20)\d\d", one) for one in side) for side in (keys, lags)]
    if named or any(map(_is_column_of_years, keys, claims.values())) or dated == [False, True]:
        raise InputError(
            "a dict's keys must be origins, but these seem to be a table's columns. "
            "Use Triangle.from_frame(pd.DataFrame(...))."
        )


def rows_of(
    claims: ClaimsDict, lags: Sequence[Label] | None
) -> tuple[list[Any], list[Label], Sequence[Label] | None]:
    """The rows, their origins, and their lags: those of the dict, or else `lags`."""
    if all(isinstance(key, tuple) and len(key) == 2 for key in claims):
        claims = _by_origin(claims)
    rows = list(claims.values())
    keyed = [isinstance(row, Mapping | pd.Series) for row in rows]
    if not any(keyed) and all(np.ndim(row) == 1 for row in rows):
        _refuse_columns(claims, [])
        return rows, list(claims), lags
    if not all(keyed):
        raise TypeError("a dict needs a list for every origin, or a dict by lag for every origin")
    if lags is not None:
        raise TypeError("this dict names its lags, so `lags` cannot be given")
    found = _lags_of(rows)
    _refuse_columns(claims, found)
    cells = [_labelled(row, origin) for origin, row in claims.items()]
    return [[row.get(lag, math.nan) for lag in found] for row in cells], list(claims), found
