"""Data frames and other Python values, to and from the library's."""

import dataclasses
import datetime
import json
import numbers
import re
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence, Set
from contextlib import contextmanager
from typing import Any, TypeAlias, Union

import numpy as np
import pandas as pd

from . import _core
from .errors import InputError, Piece
from .remarks import Remark, notes_of

Label: TypeAlias = str | int | datetime.date | pd.Period
ByOrigin: TypeAlias = "Mapping[Any, float] | pd.Series[Any] | Iterable[float]"
ByCell: TypeAlias = "pd.DataFrame | Mapping[Any, float | None]"
Rates: TypeAlias = Union[float, Sequence[float], "pd.Series[float]"]


def label(value: object) -> str:
    """As it would stand in a file: 2019.0 is 2019, and a date has no time."""
    if isinstance(value, str):
        return value
    if isinstance(value, pd.Period):
        # pandas names a fiscal period by its end, and runoff by its start.
        fiscal = "-" in value.freqstr and not value.freqstr.endswith("-DEC")
        return label(value.start_time) if fiscal else str(value)
    if isinstance(value, datetime.datetime):
        return value.strftime("%Y-%m-%d %H:%M:%S").removesuffix(" 00:00:00")
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    if isinstance(value, float) and _is_widened_period(value):
        return str(np.float32(value))
    return str(value)


def _is_widened_period(value: float) -> bool:
    """pandas hands out a float32's 2023.3 as 2023.300048828125."""
    return abs(value) < 10_000 and len(str(value)) > 13 and float(np.float32(value)) == value


def number(value: object, name: str) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}")
    return float(value)


def whole(value: object, name: str) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be a whole number, not {type(value).__name__}")
    return int(value)


def flag(value: object, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False")
    return bool(value)


def word(value: object, name: str) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be text, not {type(value).__name__}")
    return value


def several(value: Any) -> list[Any]:
    """One value is a list of one."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def assign(target: object, options: Mapping[str, object]) -> None:
    """Sets the members of one of the library's sets of options. None leaves one as it is."""
    for name, value in options.items():
        try:
            if value is not None:
                setattr(target, name, value)
        except TypeError:
            raise TypeError(f"{name} cannot be {value!r:.60}") from None


def by_origin(values: Any, name: str) -> _core.OriginValues:
    """From a dict or a Series by origin or by (segment, origin), or from numbers in order."""
    if isinstance(values, str | Set | pd.DataFrame) or not isinstance(values, Iterable):
        raise TypeError(f"{name} must be a dict or a Series by origin, not {type(values).__name__}")
    in_order = isinstance(values, pd.Series) and values.index.equals(pd.RangeIndex(len(values)))
    if in_order or not hasattr(values, "items"):
        return _core.OriginValues([number(one, name) for one in values], [], [])
    pairs = list(values.items())
    keys = [tuple(map(label, key)) if isinstance(key, tuple) else (label(key),) for key, _ in pairs]
    if len(set(keys)) < len(keys):
        raise InputError(f"{name} has an origin twice.")
    segments = [" / ".join(key[:-1]) for key in keys if len(key) > 1]
    return _core.OriginValues(
        [number(one, name) for _, one in pairs], [key[-1] for key in keys], segments
    )


def _local_values(column: Any) -> Any:
    """Those of a polars column. NumPy has no zones, and would give times in UTC."""
    zoned = getattr(column.dtype, "time_zone", None)
    return (column.dt.replace_time_zone(None) if zoned else column).to_numpy()


def as_pandas(frame: Any) -> pd.DataFrame:
    if type(frame).__module__.startswith("polars") and hasattr(frame, "get_columns"):
        frame = pd.DataFrame({column.name: _local_values(column) for column in frame.get_columns()})
    if not isinstance(frame, pd.DataFrame):
        raise TypeError(f"a pandas or polars DataFrame is needed, not {type(frame).__name__}")
    if frame.empty:
        raise InputError("the frame is empty.")
    return frame


def _as_typed(widened: "np.ndarray[Any, Any]") -> "np.ndarray[Any, Any]":
    """Widened float32 values, with the fewest decimals, up to four, that give the same ones."""
    narrow, typed = widened.astype(np.float32), widened
    for decimals in range(4, -1, -1):
        rounded = widened.round(decimals)
        typed = np.where(rounded.astype(np.float32) == narrow, rounded, typed)
    return typed


def _numbers_in(column: Any) -> "np.ndarray[Any, Any] | None":
    """None for text, and for whole numbers so long that a float would lose their last digits."""
    if column.dtype.kind not in "iuf":
        return None
    masked = not isinstance(column.dtype, np.dtype)
    values = np.ascontiguousarray(
        column.to_numpy(float, na_value=np.nan) if masked else column.to_numpy(), float
    )
    if column.dtype.kind == "f" and column.dtype.itemsize == 4:
        return _as_typed(values)
    too_long = column.dtype.kind != "f" and ((values >= 2**53) | (values <= -(2**53))).any()
    return None if too_long else values


def _cell_text(value: object) -> str:
    """A number among text, such as Decimal("1.300"), must not seem to have a thousands mark."""
    text = label(value)
    doubtful = isinstance(value, numbers.Number) and re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text)
    return text + "0" if doubtful else text


def to_library(columns: Iterable[tuple[Hashable, Any]]) -> _core.Frame:
    frame = _core.Frame()
    for name, column in columns:
        if (values := _numbers_in(column)) is not None:
            frame.add(label(name), values)
            continue
        try:
            codes, levels = pd.factorize(column)
        except TypeError:
            raise TypeError(f"column {name!r} must hold numbers, dates or text") from None
        frame.add(label(name), codes.astype(float), [_cell_text(one) for one in levels.tolist()])
    return frame


@contextmanager
def naming_rows(index: "pd.Index[Any]", columns: list[str]) -> Iterator[None]:
    """The reader counts lines and columns as in a file. This gives them the frame's own names."""

    def rename(piece: Piece) -> str:
        if isinstance(piece, str):
            return piece
        row, column = piece[0] - 2, piece[1] - 1
        if row >= len(index) or column >= len(columns):
            return f"line {piece[0]}"
        words = f"row {label(index[row])}" if row >= 0 else "the row of names"
        if row >= 0 and not index.is_unique:
            words += f" (position {row})"
        return words + (f", column {columns[column]!r}" if column >= 0 else "")

    try:
        yield
    except InputError as error:
        if error._pieces:
            error.args = ("".join(map(rename, error._pieces)),)
        raise


def frame_of(
    table: _core.Table, remarks: list[Remark] | None = None, conventions: str = ""
) -> pd.DataFrame:
    """The table's first column is the index. An absent figure is NaN."""
    columns: list[tuple[str, Any]] = table.columns()
    index = pd.Index(columns[0][1], name=columns[0][0])
    keys, cells = [key for key, _ in columns[1:]], [one for _, one in columns[1:]]
    # A dict needs distinct keys, and a table's need not be.
    distinct = len(set(keys)) == len(keys)
    frame = pd.DataFrame(
        dict(zip(keys if distinct else range(len(keys)), cells, strict=True)), index, copy=False
    )
    if not distinct:
        frame.columns = pd.Index(keys)
    if remarks is not None:
        frame.attrs["notes"] = notes_of(remarks)
        # Plain values, since pandas writes these to Parquet as JSON.
        frame.attrs["remarks"] = [dataclasses.asdict(remark) for remark in remarks]
    if conventions:
        frame.attrs["conventions"] = json.loads(conventions)
    return frame


def frames_of(tables: Iterable[tuple[str, _core.Table]]) -> dict[str, pd.DataFrame]:
    return {name: frame_of(table) for name, table in tables}
