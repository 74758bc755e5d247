"""The choices that lead from a review to the books. Their fields are a review file's keys."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

from ._frames import ByOrigin, Label
from .currencies import ByCurrency
from .data import Portfolio, Triangle


@dataclass(frozen=True)
class Group:
    """Lines that are subtotalled, with a range of their own."""

    lines: Sequence[Label]
    reason: str = ""


@dataclass(frozen=True, eq=False)
class Expenses:
    """Claims handling, as a `ratio` to claims or from the `past` expenses of each calendar period.

    `past` is a dict or a Series by period, or by (line, period). See docs/books.md.
    """

    ratio: float | None = None
    _: KW_ONLY
    past: "ByOrigin | None" = None
    basis: Literal["kittel", "paid"] | None = None
    unreported: float | None = None
    reason: str = ""


@dataclass(frozen=True, eq=False)
class Ifrs17:
    """The accounts for incurred claims. See docs/accounts.md.

    A history has the ultimates that were booked before runoff was used, in the reporting currency.
    It is a Portfolio or a dict of triangles by line, or for a book of one line a Triangle.
    """

    years: int | None = None
    _: KW_ONLY
    booked_history: Triangle | Portfolio | Mapping[Any, Triangle] | None = None
    net_booked_history: Triangle | Portfolio | Mapping[Any, Triangle] | None = None
    reason: str = ""


@dataclass(frozen=True, eq=False)
class Allocation:
    """Spreads each origin's IBNR over units, to the cent. See docs/ledger.md.

    `units` are the review's data again, read with such as `segment=["line", "branch"]`. `premiums`
    replace theirs, and are in the reporting currency, by (line, unit, origin). In a book of one
    line, both may leave the line out.
    """

    units: Portfolio | ByCurrency
    _: KW_ONLY
    basis: Literal["premium", "case", "blend"] | None = None
    premium_weight: float | None = None
    premiums: "ByOrigin | None" = None
    lines: Label | Sequence[Label] | None = None
    reason: str = ""
