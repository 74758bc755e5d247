"""Books of claims from frames, files and chainladder-python."""

import os
from collections.abc import Mapping
from typing import Any, Literal, TypedDict, cast

import numpy as np
import pandas as pd

from . import _core
from ._frames import Label, as_pandas, assign, flag, label, naming_rows, several, to_library
from .errors import InputError, warn_of

Grain = Literal["year", "half-year", "quarter", "month"]
Measure = Literal["paid", "incurred", "case", "reported", "closed", "open"]


class Columns(TypedDict, total=False):
    """The names of a long table's columns. `value` is paid when other measures are named."""

    origin: str | None
    lag: str | None
    value: str | None
    segment: str | list[str] | None
    incurred: str | None
    case: str | None
    reported: str | None
    closed: str | None
    premium: str | None
    claim: str | None
    status: str | None
    report_date: str | None
    group: str | None
    sum_over: str | list[str] | None


class Reading(Columns, total=False):
    """How to read claims. These are the command's options, and docs/data.md describes them."""

    where: Mapping[str, Label]
    measure: Measure
    valuation: Label
    cut_back: int
    grain: Grain
    lag_grain: Grain
    lag_months: int
    fiscal_start: int
    days_a_year: float
    blank: Literal["zero", "unknown"]
    dash: Literal["zero", "unknown"]
    totals: Literal["skip", "keep"]
    origins: Literal["down", "across"]
    labels: Literal["both", "lags", "origins", "none"]
    case_column: Literal["balances", "movements"]
    closed_statuses: list[str]
    detect_filled_future: bool
    memory_budget: int
    delimiter: str
    decimal: Literal["point", "comma"]
    date_order: Literal["day-first", "month-first"]
    code_page: int
    range: str


def read_options(given: Mapping[str, Any]) -> _core.ReadOptions:
    options = _core.ReadOptions()
    for name, value in given.items():
        if name not in Reading.__optional_keys__:
            raise TypeError(_core.unknown_name("option", name, sorted(Reading.__optional_keys__)))
        if value is None or name == "valuation":
            continue
        if name == "where":
            for column, wanted in dict(value).items():
                if len(several(wanted)) != 1:
                    raise TypeError(
                        "`where` takes one value for each column. Filter the frame first"
                    )
                options.keep(label(column), label(wanted))
        elif name in Columns.__optional_keys__:
            names = [label(one) for one in several(value)]
            assign(options, {name: names if name == "sum_over" else ",".join(names)})
        else:
            assign(options if hasattr(options, name) else options.dialect, {name: value})
    if given.get("valuation") is not None:
        options.value_at(label(given["valuation"]))
    return options


def from_file(path: str | os.PathLike[str], cumulative: bool, given: Reading) -> _core.Book:
    name = os.fspath(path)
    if name.lower().endswith((".xlsx", ".xlsm", ".xls")):
        raise InputError("read a workbook with pandas.read_excel, and give that to from_frame.")
    return _core.read_file(name, flag(cumulative, "cumulative"), read_options(given))


def _columns_of(frame: pd.DataFrame, given: Reading) -> list[tuple[str, Any]]:
    """Those that the reader needs to see, with any levels of the index among them."""
    if isinstance(frame.columns, pd.MultiIndex):
        raise InputError("the frame's columns have several levels. Keep only that of the lags.")
    named = {
        label(one)
        for key, names in given.items()
        if key in Columns.__optional_keys__
        for one in several(names)
    }
    named |= {label(name) for name in given.get("where", {})}
    columns: list[tuple[str, Any]] = [(label(name), column) for name, column in frame.items()]
    # An index without a name counts only as the origins of a table that has nothing but lags.
    only_lags = not named and all(any(map(str.isdigit, name)) for name, _ in columns)
    names = ["origin"] if only_lags and frame.index.names == [None] else frame.index.names
    levels = [
        (label(name), frame.index.get_level_values(k))
        for k, name in enumerate(names)
        if name is not None and name not in frame.columns
    ]
    columns = levels + columns
    there = {name.strip().casefold() for name, _ in columns}
    if missing := sorted(name for name in named if name.strip().casefold() not in there):
        raise InputError(_core.unknown_name("column", missing[0], [name for name, _ in columns]))
    whole = given.keys() >= {"origin", "lag", "value"} and "claim" not in given
    wanted = {name.strip().casefold() for name in named} if whole else there
    return [(name, column) for name, column in columns if name.strip().casefold() in wanted]


def _without_none(given: Reading) -> Reading:
    return cast(Reading, {name: one for name, one in given.items() if one is not None})


def from_frame(source: Any, cumulative: bool, transactions: bool, given: Reading) -> _core.Book:
    options, given = read_options(given), _without_none(given)
    frame = as_pandas(source)
    columns = _columns_of(frame, given)
    cells = to_library(columns)

    def read(as_totals: bool) -> _core.Book:
        with naming_rows(frame.index, [name for name, _ in columns]):
            return _core.read_frame(cells, as_totals, options)

    book = read(flag(cumulative, "cumulative"))
    notes = book.notes() if len(book.names()) > 1 else book.alone().notes()
    added = any("Summed the rows" in note for note in notes)
    if added and not (flag(transactions, "transactions") or "claim" in given):
        # In a file, increments for one cell are added. Read as totals, they are found and named.
        try:
            read(True)
        except InputError as error:
            if " again on " in str(error):
                raise InputError(
                    f"{str(error).split('. ')[0]}. If the rows are transactions to be added up, "
                    "give transactions=True. If they are of several segments, name their column."
                ) from None
    if "blank" not in given and (cell := book.first_unknown()):
        raise InputError(
            f"{cell} is in the past, but is NaN or absent. Fill it in, or say what it means: "
            "blank='zero' or blank='unknown'."
        )
    if "blank" not in given:
        lacking = ("no values yet", "no rows for origin")
        warn_of(_core.warning_mark + note for note in notes if any(one in note for one in lacking))
    return book


def from_chainladder(triangle: Any, given: Reading) -> _core.Book:
    if not all(hasattr(triangle, name) for name in ("val_to_dev", "is_cumulative", "key_labels")):
        raise TypeError(f"a chainladder Triangle is needed, not {type(triangle).__name__}")
    if triangle.is_cumulative is None or triangle.is_pattern or triangle.is_ultimate:
        raise InputError(
            "the chainladder Triangle must be of past claims, with cumulative=True or False."
        )
    fitted = "ldf_" in vars(triangle)
    triangle = triangle.val_to_dev().set_backend("numpy")
    past = np.asarray(triangle.valuation <= triangle.valuation_date).reshape(
        triangle.shape[2:], order="F"
    )
    origins, lags = past.nonzero()
    cells = triangle.values[:, :, past]
    count = len(cells)
    frame = pd.DataFrame(
        {label(name): cells[:, k].ravel() for k, name in enumerate(triangle.columns)}
    )
    if len(triangle.columns) > 1 and not given.get("value"):
        raise InputError(f"give `value`, as one of the columns {', '.join(frame.columns)}.")
    options: Reading = {
        "origin": "origin",
        "lag": "age in months",
        "value": frame.columns[0],
        "blank": "zero",
    }
    frame["origin"] = np.tile(np.array([label(one) for one in triangle.origin])[origins], count)
    frame["age in months"] = np.tile(np.asarray(triangle.development)[lags], count)
    for key in triangle.key_labels:
        frame[key] = np.repeat(triangle.index[key].to_numpy(), len(origins))
    if count > 1 and not given.get("sum_over"):
        options["segment"] = list(triangle.key_labels)
    options |= _without_none(given)
    for name in {options.get("value"), options.get("premium")} - {None, *frame.columns}:
        raise InputError(
            _core.unknown_name("column", label(name), list(map(label, triangle.columns)))
        )
    if fitted:
        warn_of([_core.warning_mark + "Only the claims are taken, and not the fitted factors."])
    if premium := options.get("premium"):
        # It stands in every cell, and the latest holds.
        frame[premium] = (
            frame.groupby([*triangle.key_labels, "origin"])[premium].transform("last").fillna(0)
        )
    if "blank" not in given and frame[options["value"]].hasnans:
        warn_of(
            [
                _core.warning_mark
                + "chainladder stores a zero as missing, so missing past cells are taken as zero. "
                "Confirm that with blank='zero', or give blank='unknown'."
            ]
        )
    return from_frame(frame, bool(triangle.is_cumulative), False, options)
