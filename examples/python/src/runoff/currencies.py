"""Claims in several currencies. docs/books.md has the method."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Unpack

from . import _core, _reading
from ._frames import Label, as_pandas, label, number, several, word
from ._options import Reading
from .data import Experience, Portfolio, Triangle, book_of
from .errors import InputError, OptionError, warn_of


@dataclass(frozen=True)
class Currencies:
    """The currency of all results, and what one unit of each other is worth in it."""

    reporting: str
    rates: Mapping[str, float] = field(default_factory=dict)
    reason: str = ""


def rates_of(currencies: object) -> _core.ExchangeRates:
    if not isinstance(currencies, Currencies) or not hasattr(currencies.rates, "items"):
        raise TypeError("currencies are such as runoff.Currencies('EUR', {'USD': 0.92})")
    return _core.ExchangeRates.make(
        word(currencies.reporting, "a currency"),
        {label(name): number(rate, "a rate") for name, rate in currencies.rates.items()},
    )


def _refuse_mixed_claims(frame: Any, currency: str, options: Reading) -> None:
    """Such a claim would be counted, and would keep a case reserve, in each currency."""
    wanted = [*several(options.get("claim") or []), currency]
    names = {label(name).strip().casefold(): name for name in frame.columns}
    *claim, column = (names.get(label(one).strip().casefold()) for one in wanted)
    if not claim or None in (*claim, column):
        return
    counts = frame.groupby(claim, observed=True)[column].nunique()
    if (counts > 1).any():
        raise InputError(
            f"claim {label(counts.idxmax())} is in several currencies. Give each part a claim "
            "number of its own, or use a review file, which keeps it as one claim."
        )


class ByCurrency(Mapping[str, Portfolio]):
    """The part of a book that is in each currency, in that currency's own units.

    A line may be in several parts, which then need the same measures, grain and date.
    """

    def __init__(self, parts: Mapping[str, Triangle | Experience | Portfolio]) -> None:
        if not isinstance(parts, Mapping) or isinstance(parts, Portfolio):
            raise TypeError("a dict is needed, with the data of each currency")
        self._parts = {label(name): Portfolio._of(book_of(one)) for name, one in parts.items()}
        self._lines = list(dict.fromkeys(line for part in self.values() for line in part))

    @classmethod
    def _in_order(cls, parts: Mapping[str, Portfolio], lines: list[str]) -> "ByCurrency":
        made = cls(parts)
        made._lines = list(dict.fromkeys(lines))
        return made

    @classmethod
    def from_frame(
        cls,
        frame: Any,
        currency: str,
        *,
        cumulative: bool,
        transactions: bool = False,
        **options: Unpack[Reading],
    ) -> "ByCurrency":
        """As `Portfolio.from_frame`, where the column `currency` has that of each row."""
        rows = as_pandas(frame)
        _refuse_mixed_claims(rows, currency, options)
        options["segment"] = [*several(options.get("segment") or []), currency]
        book = _reading.from_frame(rows, cumulative, transactions, options)
        warn_of(book.remarks())
        parts: dict[str, list[tuple[str, _core.Experience]]] = {}
        lines = []
        for k, name in enumerate(book.names()):
            line, _, own = name.rpartition(" / ")
            lines.append(line or "all")
            parts.setdefault(own, []).append((lines[-1], book.segment(k)))
        remarks = book.stored_remarks()
        books = {own: Portfolio._of(_core.Book(part, remarks)) for own, part in parts.items()}
        return cls._in_order(books, lines)

    def converted(self, currencies: Currencies) -> Portfolio:
        """All of its history at these rates, with each line's parts added up."""
        book = Portfolio._of(rates_of(currencies).convert(self._books()))
        lines = [(line, book[line]._core) for line in self._lines if line in book]
        return Portfolio._of(_core.Book.side_by_side(lines, book._core.stored_remarks()))

    def cut_back(self, diagonals: int) -> "ByCurrency":
        """As it stood so many diagonals earlier."""
        parts = {name: part.cut_back(diagonals) for name, part in self.items()}
        return self._in_order(parts, self._lines)

    def as_at(self, valuation: Label) -> "ByCurrency":
        """As it stood at the end of a year, a quarter or a month."""
        parts = {name: part.as_at(valuation) for name, part in self.items()}
        return self._in_order(parts, self._lines)

    def _books(self) -> dict[str, _core.Book]:
        return {name: part._core for name, part in self.items()}

    def __getitem__(self, currency: str) -> Portfolio:
        return self._parts[currency]

    def __iter__(self) -> Iterator[str]:
        return iter(self._parts)

    def __len__(self) -> int:
        return len(self._parts)

    def __repr__(self) -> str:
        return f"<ByCurrency of {', '.join(self)}>"


def reported_book(data: Any, currencies: Currencies | None) -> _core.Book:
    """In the reporting currency, which is that of any data but a ByCurrency."""
    if not isinstance(data, ByCurrency):
        return book_of(data)
    if currencies is None:
        raise OptionError("data by currency need `currencies`, with the rates.")
    return data.converted(currencies)._core
