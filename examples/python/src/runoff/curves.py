"""Discount curves: from a table of spot rates, and with a spread."""

import dataclasses
import os
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

import pandas as pd

from . import _core
from ._frames import Label, Rates, as_pandas, label, naming_rows, number, to_library
from ._values import values_of
from .errors import OptionError, warn_of
from .risk import discount_of

_OPTIONS = _core.curve_options()


@dataclass(frozen=True, eq=False)
class Curve:
    """A review's or a line's discount rates. A risk margin leaves out the `spread`.

    Without a `timing`, it has the review's.
    """

    rates: Rates
    spread: float = 0
    _: KW_ONLY
    timing: float | None = None
    reason: str = ""


def curve_of(given: Curve | Rates | None, timing: float) -> _core.Discount:
    if not isinstance(given, Curve):
        return discount_of(given, timing)
    if given.rates is None or pd.Series(given.rates, dtype=object).empty:
        raise OptionError("a Curve needs rates.")
    discount = discount_of(given.rates, timing if given.timing is None else given.timing)
    discount.spread = number(given.spread, "a spread")
    return discount


def _in_frame(frame: pd.DataFrame, options: dict[str, Any]) -> _core.SpotCurve:
    columns: list[tuple[str, Any]] = [(label(name), one) for name, one in frame.items()]
    if frame.index.name is not None or not frame.index.equals(pd.RangeIndex(len(frame))):
        columns.insert(0, (label(frame.index.name or "term"), frame.index))
    with naming_rows(frame.index, [name for name, _ in columns]):
        return _core.SpotCurve.in_frame(to_library(columns), options)


def read_curve(
    source: Any,
    column: Label | None = None,
    *,
    sheet: str | None = None,
    rates_are: Literal["fractions", "percent"] | None = None,
    compounding: Literal["yearly", "continuous"] | None = None,
    range: str | None = None,
    delimiter: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    code_page: int | None = None,
) -> "pd.Series[float]":
    """Yearly spot rates for years 1, 2, ..., which serve wherever discount rates do.

    `source` is a CSV file, a workbook or a frame, with terms down the side, as supervisors publish
    them. A frame's terms may be its index. docs/risk.md has the options.
    """
    options = values_of(_OPTIONS, dict(locals()))
    if isinstance(source, str | os.PathLike):
        curve = _core.SpotCurve.in_file(options | {"file": os.fspath(source)})
    else:
        curve = _in_frame(as_pandas(source), options)
    warn_of(curve.remarks())
    years = pd.RangeIndex(1, len(curve.rates) + 1, name="years")
    rates = pd.Series(curve.rates, years, float, curve.heading)
    rates.attrs["date"] = curve.date()
    rates.attrs["remarks"] = [dataclasses.asdict(remark) for remark in curve.remarks()]
    return rates
