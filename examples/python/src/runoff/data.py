"""Triangles, experiences and portfolios. All are immutable. Stored pickles name this module."""

import html
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, reduce
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._claims import Claims
from ._core import Book
from ._dicts import ClaimsDict, rows_of
from ._display import Picture
from ._frames import ByOrigin, Label, by_origin, frame_of, label, word
from ._pickling import from_state, state_of
from ._reading import Measure
from .errors import InputError, OptionError


def _one_segment(book: Book) -> _core.Experience:
    if len(book.names()) > 1:
        raise OptionError(
            f"there are {len(book.names())} segments. Read a Portfolio, or pick one with `where`."
        )
    return book.alone()


def _named_parts(segments: object) -> list[tuple[str, _core.Experience]]:
    if not isinstance(segments, Mapping) or not all(
        isinstance(one, _Segment) for one in segments.values()
    ):
        raise TypeError(
            "a Portfolio needs a dict of Experiences or Triangles. "
            "For a frame, use Portfolio.from_frame"
        )
    return [(label(name), one._core) for name, one in segments.items()]


class _Segment(Claims[_core.Experience]):
    def __getstate__(self) -> dict[str, Any]:
        return state_of(self._core)

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        self._core = from_state(state)


class Triangle(_Segment):
    """Claims by origin and lag. Zero is a value. A cell may also be unknown, or in the future."""

    def __init__(
        self,
        values: ArrayLike | Sequence[Sequence[float]] | ClaimsDict,
        *,
        cumulative: bool,
        origins: Sequence[Label] | None = None,
        lags: Sequence[Label] | None = None,
        **options: Any,
    ) -> None:
        """From an array or from rows, oldest origin first. NaN or a short row marks the future.

        Or from a dict: `{origin: row}`, `{origin: {lag: value}}` or `{(origin, lag): value}`.
        """
        if isinstance(values, Mapping):
            if origins is not None:
                raise TypeError("a dict's keys are its origins, so `origins` cannot be given")
            values, origins, lags = rows_of(values, lags)
        if not isinstance(values, np.ndarray | list | tuple) or not all(
            np.ndim(row) == 1 for row in values
        ):
            raise TypeError(
                "a Triangle needs a two-dimensional array, a list of rows or a dict. "
                "For a frame, use Triangle.from_frame"
            )
        masked = isinstance(values, np.ma.MaskedArray)
        rows = np.ma.filled(np.ma.asarray(values, float), np.nan) if masked else values
        frame = pd.DataFrame([dict(enumerate(row)) for row in rows])
        for name, given, size in (("origins", origins, len(frame)), ("lags", lags, frame.shape[1])):
            if given is not None and len(given) != size:
                raise InputError(f"there are {len(given)} labels for {size} {name}.")
        frame.index = pd.Index(
            range(1, len(frame) + 1) if origins is None else list(origins), name="origin"
        )
        frame.columns = pd.Index(range(1, frame.shape[1] + 1) if lags is None else list(lags))
        self._core = self.from_frame(
            frame, cumulative=cumulative, origins="down", labels="both", **options
        )._core

    @classmethod
    def from_array(cls, values: ArrayLike, *, cumulative: bool, **options: Any) -> Self:
        """The same as `Triangle(values, ...)`."""
        return cls(values, cumulative=cumulative, **options)

    @classmethod
    def _taken_from(cls, book: Book) -> _core.Experience:
        core = _one_segment(book)
        if core.premiums().values:
            raise OptionError("a Triangle has no premiums. Read an Experience.")
        return core.only(core.measure())

    @property
    def origins(self) -> list[str]:
        return self._core.to_plain()[0]

    @property
    def lags(self) -> list[str]:
        return self._core.to_plain()[1]

    @property
    def measure(self) -> str:
        return self._core.measure()

    @property
    def is_cumulative(self) -> bool:
        return self._core.to_plain()[6]

    def cumulative(self) -> "Triangle":
        return self._of(self._core.on_basis(True))

    def incremental(self) -> "Triangle":
        return self._of(self._core.on_basis(False))

    def to_frame(self, *, long: bool = False) -> pd.DataFrame:
        """Origins down and lags across, or with `long` a row for each past cell."""
        frame = frame_of(self._core.table(not long))
        return frame.reset_index() if long else frame

    def to_numpy(self) -> NDArray[np.float64]:
        """With NaN for unknown and future cells."""
        return np.array(self._core.to_plain()[7]).reshape(len(self.origins), -1)

    def link_ratios(self) -> pd.DataFrame:
        return frame_of(self._core.link_ratios())

    def average_factors(self) -> pd.DataFrame:
        """The usual averages of the link ratios, side by side."""
        return frame_of(self._core.average_factors())

    def plot(self) -> Picture:
        return Picture(self._core.plot())

    def plot_link_ratios(self) -> Picture:
        return Picture(self._core.plot_link_ratios())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Triangle):
            return NotImplemented
        alike = self._core.to_plain()[:7] == other._core.to_plain()[:7]
        alike = alike and self._core.same_exposure(other._core)
        return alike and np.array_equal(self.to_numpy(), other.to_numpy(), equal_nan=True)

    def __repr__(self) -> str:
        return self._core.table(True).text().rstrip()

    def _repr_html_(self) -> str:
        return self._core.table(True).html()


class Experience(_Segment):
    """All that is known of one segment, on one calendar. Any of its parts may be absent."""

    def __init__(
        self,
        *,
        paid: Triangle | None = None,
        incurred: Triangle | None = None,
        case: Triangle | None = None,
        reported: Triangle | None = None,
        closed: Triangle | None = None,
        premiums: "ByOrigin | None" = None,
        group: str = "",
    ) -> None:
        given = {
            "paid": paid,
            "incurred": incurred,
            "case": case,
            "reported": reported,
            "closed": closed,
        }
        parts = []
        for name, triangle in given.items():
            if isinstance(triangle, Triangle):
                parts.append(triangle._core.named(name))
            elif triangle is not None:
                raise TypeError(f"{name} must be a Triangle, not {type(triangle).__name__}")
        if not parts:
            raise InputError("an experience needs at least one triangle.")
        core = reduce(_core.Experience.joined, parts).with_group(group)
        core = core.with_measure(core.measures()[0])
        if premiums is not None:
            values = by_origin(premiums, "premiums")
            origins = next(one for one in given.values() if one is not None).origins
            if not values.origins and len(values.values) != len(origins):
                raise InputError(
                    f"there are {len(values.values)} premiums for {len(origins)} origins."
                )
            core = core.with_premiums(
                _core.OriginValues(values.values, values.origins or list(origins), values.segments)
            )
        self._core = core

    @classmethod
    def _taken_from(cls, book: Book) -> _core.Experience:
        return _one_segment(book)

    @property
    def measures(self) -> list[str]:
        """Those that were given, and those that follow from them."""
        return self._core.measures()

    @property
    def premiums(self) -> "pd.Series[float]":
        """Empty if there are none."""
        premiums = self._core.premiums()
        return pd.Series(
            premiums.values, pd.Index(premiums.origins, name="origin"), float, "premium"
        )

    def __getitem__(self, measure: Measure) -> Triangle:
        return Triangle._of(self._core.only(word(measure, "a measure")))

    def __iter__(self) -> Iterator[str]:
        return iter(self.measures)

    def to_frame(self) -> pd.DataFrame:
        """A row for each past cell, with each measure's total to date and any premium."""
        long = [frame_of(self._core.only(one).on_basis(True).table(False)) for one in self.measures]
        frame = (
            long[0][["lag"]]
            .assign(
                **{
                    one: part["value"].to_numpy()
                    for one, part in zip(self.measures, long, strict=True)
                }
            )
            .reset_index()
        )
        return (
            frame.assign(premium=frame["origin"].map(self.premiums))
            if len(self.premiums)
            else frame
        )

    def __repr__(self) -> str:
        return (
            f"<Experience of {', '.join(self.measures + ['premiums'] * (len(self.premiums) > 0))}>"
        )

    def _repr_html_(self) -> str:
        return "".join(
            f"<h4>{one}</h4>{self._core.only(one).on_basis(True).table(True).html()}"
            for one in self.measures
        )


class Portfolio(Claims[_core.Book], Mapping[str, Experience]):
    """An Experience for each segment, by name."""

    def __init__(self, segments: Mapping[Any, Experience | Triangle]) -> None:
        self._core = _core.Book(_named_parts(segments), [])

    @classmethod
    def side_by_side(cls, lines: Mapping[Any, Experience | Triangle]) -> Self:
        """Lines that may differ in grain, for a review. They then cannot be added up or fitted."""
        return cls._of(_core.Book.side_by_side(_named_parts(lines), []))

    @classmethod
    def _taken_from(cls, book: Book) -> _core.Book:
        return book

    @cached_property
    def _places(self) -> dict[str, int]:
        return {name: k for k, name in enumerate(self._core.names())}

    def __getitem__(self, name: Label) -> Experience:
        return Experience._of(self._core.segment(self._place(name)))

    def _place(self, name: Label) -> int:
        if label(name) not in self._places:
            raise KeyError(_core.unknown_name("segment", label(name), list(self)))
        return self._places[label(name)]

    def __contains__(self, name: object) -> bool:
        return label(name) in self._places

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)

    def with_premiums(
        self, premiums: "pd.Series[Any] | Mapping[tuple[Any, Any], float]", *, listing: bool = False
    ) -> "Portfolio":
        """From a Series or a dict by (segment, origin).

        A segment of a `listing` starts at its first claim. Its earlier origins that have a
        premium are then added, as free of claims.
        """
        given = by_origin(premiums, "premiums")
        if len(given.segments) != len(given.values):
            raise InputError("a portfolio's premiums must be by segment and origin.")
        own: dict[str, dict[str, float]] = {name: {} for name in self}
        for name, origin, value in zip(given.segments, given.origins, given.values, strict=True):
            own.get(name, {})[origin] = value
        aligned = self._core.is_aligned()
        if listing and not aligned:
            raise OptionError("give a listing its premiums before it is put beside other grains.")
        book = self._core.with_claim_free_origins(given) if listing else self._core
        parts = [
            (name, book.segment(k).with_premiums(by_origin(own[name], "premiums")))
            for k, name in enumerate(self)
        ]
        make = _core.Book if aligned else _core.Book.side_by_side
        return self._of(make(parts, self._core.stored_remarks()))

    def sum(self) -> Experience:
        """All the segments as one."""
        return Experience._of(self._core.sum())

    def to_frame(self) -> pd.DataFrame:
        frames = {name: experience.to_frame() for name, experience in self.items()}
        return (
            pd.concat(frames, names=["segment", None]).reset_index("segment").reset_index(drop=True)
        )

    def __getstate__(self) -> dict[str, Any]:
        notes, aligned = self._core.stored_remarks(), self._core.is_aligned()
        return {"segments": dict(self), "notes": notes, "aligned": aligned}

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        make = _core.Book if state.get("aligned", True) else _core.Book.side_by_side
        self._core = make(_named_parts(state["segments"]), state["notes"])

    def __repr__(self) -> str:
        names = list(self)
        more = ", ..." if len(names) > 8 else ""
        return f"<Portfolio of {len(names)} segments: {', '.join(names[:8])}{more}>"

    def _repr_html_(self) -> str:
        names = html.escape(repr(self)[1:-1])
        if not self._core.is_aligned():
            return f"<p>{names}. Their periods differ.</p>"
        return f"<p>{names}. Their sum:</p>{self.sum()._repr_html_()}"


def book_of(data: Triangle | Experience | Portfolio) -> _core.Book:
    """One segment is a book with the one name "all"."""
    if not isinstance(data, Claims):
        raise TypeError(
            f"a Triangle, an Experience or a Portfolio is needed, not {type(data).__name__}"
        )
    return data._core if isinstance(data, Portfolio) else _core.Book([("all", data._core)], [])
