"""The large claims and named events of a listing, and the triangles of any layer."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Unpack

import pandas as pd

from . import _core, _reading
from ._frames import as_pandas, flag, naming_rows, number, to_library, whole
from ._options import FileReading, Reading
from ._pickling import from_state, opened, stamped, state_of
from .currencies import Currencies, rates_of
from .data import Portfolio
from .errors import InputError, OptionError, warn_of


@dataclass(frozen=True)
class Layer:
    """The part of each claim between two points.

    With an `index`, a yearly rate, the points are those of claims whose origin starts in
    `base_year`, by default the latest. Other origins' are moved by the index.
    """

    lower: float = 0
    upper: float | None = None
    index: float = 0
    base_year: int | None = None

    def __post_init__(self) -> None:
        self._made()

    @classmethod
    def capped(cls, at: float, index: float = 0) -> "Layer":
        return cls(0, at, index)

    @classmethod
    def excess(cls, over: float, index: float = 0) -> "Layer":
        return cls(over, None, index)

    @classmethod
    def between(cls, lower: float, upper: float, index: float = 0) -> "Layer":
        return cls(lower, upper, index)

    def _made(self) -> _core.Layer:
        return _core.Layer(
            number(self.lower, "lower"),
            None if self.upper is None else number(self.upper, "upper"),
            number(self.index, "index"),
            None if self.base_year is None else whole(self.base_year, "base_year"),
        )


def _layer_of(layer: object) -> _core.Layer:
    if not isinstance(layer, Layer):
        raise TypeError(f"a Layer is needed, such as Layer.excess(1e5), not {type(layer).__name__}")
    return layer._made()


class ClaimBook:
    """What `read_claim_book` gives. Without `segment`, each portfolio has the one segment "all"."""

    def __init__(self, core: _core.ClaimBook) -> None:
        self._core = core

    @property
    def gross(self) -> Portfolio:
        """The triangles of all the claims."""
        return Portfolio._of(self._core.gross())

    @property
    def events(self) -> Portfolio:
        """The triangles of the claims of named events."""
        return Portfolio._of(self._core.events())

    def layer(self, layer: Layer) -> Portfolio:
        """The triangles of a layer. Claims of named events are in none."""
        return Portfolio._of(self._core.layer(_layer_of(layer)))

    def cut_back(self, diagonals: int) -> "ClaimBook":
        """As it stood so many diagonals earlier."""
        return ClaimBook(self._core.cut_back(whole(diagonals, "diagonals")))

    def to_frame(self) -> pd.DataFrame:
        """A row for each kept claim at each past lag, with its totals to date."""
        rows = [
            (*claim[:5], *state)
            for claim in self._core.claims()
            for state in zip(claim[5], claim[6], claim[7], claim[8], strict=True)
        ]
        fixed = ["segment", "claim", "origin", "event", "limit"]
        frame = pd.DataFrame(rows, columns=[*fixed, "lag", "paid", "incurred", "closed"])
        frame = frame.astype({"limit": float})
        absent = {"paid", "incurred"} - set(self._core.gross().segment(0).measures())
        return frame.drop(columns=sorted(absent))

    def __getstate__(self) -> dict[str, Any]:
        plain = self._core.to_plain()
        claims = {name: (state_of(axes), parts) for name, (axes, parts) in plain.items()}
        return stamped(gross=self.gross, claims=claims)

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        stored = opened(state)["claims"]
        claims = {name: (from_state(axes), parts) for name, (axes, parts) in stored.items()}
        self._core = _core.ClaimBook.from_plain(state["gross"]._core, claims)

    def __repr__(self) -> str:
        return f"<ClaimBook of {len(self._core.claims())} kept claims>"


def _from_frame(
    source: Any,
    cumulative: bool,
    layer: _core.Layer | None,
    given: FileReading,
    options: _core.Source,
) -> _core.ClaimBook:
    frame = as_pandas(source)
    columns = _reading.columns_of(frame, _reading.without_none(given))
    with naming_rows(frame.index, [name for name, _ in columns]):
        return _core.read_frame_claims(to_library(columns), cumulative, options, layer)


def read_claim_book(
    source: Any,
    layer: Layer | None,
    *,
    cumulative: bool,
    currency: str | None = None,
    in_currency: str | None = None,
    currencies: Currencies | None = None,
    **options: Unpack[FileReading],
) -> ClaimBook:
    """From a file, a list of files or a frame, of transactions or of cumulative snapshots.

    `layer` is the lowest that will be wanted. Claims that never reach half its threshold are not
    kept one by one, and with None only the events are. The options are those of `Portfolio.read`,
    and need `claim`. The result also serves as the `claims` of `review`.

    `currencies` converts the amounts, from the column `currency` or from the one `in_currency`.
    """
    lowest = None if layer is None else _layer_of(layer)
    cumulative = flag(cumulative, "cumulative")
    paths = [source] if isinstance(source, str | os.PathLike) else source
    is_frame = not isinstance(paths, list | tuple)
    reading = _reading.source_of(options, (Reading if is_frame else FileReading).__optional_keys__)
    if (currencies is None) != (currency is None and in_currency is None):
        raise OptionError("`currencies` goes with either `currency` or `in_currency`.")
    if currencies is not None:
        rates_of(currencies).convert_on_reading(reading, currency, in_currency)
    if is_frame:
        core = _from_frame(source, cumulative, lowest, options, reading)
    elif not paths:
        raise InputError("there are no files to read.")
    else:
        names = [os.fspath(one) for one in paths]
        core = _core.read_file_claims(names, cumulative, reading, lowest)
    gross = core.gross()
    warn_of(gross.remarks() if options.get("segment") else gross.alone().remarks())
    return ClaimBook(core)
