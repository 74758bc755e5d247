"""How each kind of fit is made, from values that can be pickled.

Stored pickles name these functions, so their names and parameters must stay.
"""

from typing import TYPE_CHECKING, Any

from . import _core
from ._frames import Rates, by_origin
from ._kept import Recipe
from ._values import values_of
from .data import Experience, Portfolio, Triangle
from .layers import ClaimBook, Layer, _layer_of
from .risk import discount_of

if TYPE_CHECKING:
    from .estimator import Estimator


def fit(estimator: "Estimator", data: Triangle | Experience) -> _core.Fit:
    return estimator._core.fit(estimator._claims(data))


def portfolio_fit(
    estimator: "Estimator", data: Portfolio, threads: int | None
) -> _core.PortfolioFit:
    return estimator._core.fit_book(estimator._book(data), threads)


def segment(whole: Recipe, place: int) -> Any:
    return whole.made().segment(place)


def elapsed(whole: Recipe) -> Any:
    return whole.made().elapsed()


def discounted(plain: Recipe, rates: Rates, timing: float) -> Any:
    return plain.made().discounted(discount_of(rates, timing))


def first(pair: Recipe) -> Any:
    return pair.made()[0]


def excess(
    claims: ClaimBook,
    name: str,
    options: dict[str, Any],
    counts: "Estimator | None",
    layer: Layer | None,
) -> tuple[_core.Fit, _core.Experience]:
    """The fit, and the triangles of its layer."""
    return _core.fit_excess(
        claims._core,
        name,
        claims.gross[name]._core,
        values_of(_core.excess_options(), options),
        None if counts is None else counts._core,
        None if layer is None else _layer_of(layer),
    )


def schnieper(
    new_claims: Triangle, moved: Triangle, sign: int, premiums: Any, last_sigma: str
) -> _core.Fit:
    options: dict[str, Any] = {"last-sigma": last_sigma}
    if premiums is not None:
        options["premiums"] = by_origin(premiums, "premiums")
    return _core.schnieper(new_claims._core, moved._core, sign, options)
