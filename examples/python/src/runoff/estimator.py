"""Estimators, which hold options only, and what composes or compares them."""

from collections.abc import Mapping
from functools import partial
from typing import Any, ClassVar, Literal, overload

import pandas as pd

from . import _core, _recipes
from ._catalogue import class_name
from ._core import Book
from ._core import Experience as Claims
from ._frames import frame_of, label, number, several
from ._kept import Recipe
from ._pickling import as_given
from ._values import refuse_unknown, values_of
from .data import Experience, Portfolio, Triangle, book_of
from .errors import warn_of
from .fits import Fit, PortfolioFit
from .risk import simulation_of


class Estimator:
    """A reserving method with its options."""

    _core: _core.Estimator
    _incurred = False
    _seeded = False
    _recipe: tuple[str, Any, int] | None = None
    name: str
    description = ""

    @overload
    def fit(self, data: Triangle | Experience) -> Fit: ...
    @overload
    def fit(self, data: Portfolio, *, threads: int | None = None) -> PortfolioFit: ...
    def fit(
        self, data: Triangle | Experience | Portfolio, *, threads: int | None = None
    ) -> Fit | PortfolioFit:
        """Forecasts a triangle, an experience, or each segment of a portfolio."""
        if isinstance(data, (Triangle, Experience)):
            claims, recipe = self._claims(data), Recipe(_recipes.fit, self, data)
            core = recipe.made()
            if doubts := core.warnings():
                warn_of(doubts, claims.remarks())
            return Fit(core, claims, recipe)
        recipe = Recipe(_recipes.portfolio_fit, self, data, threads)
        return PortfolioFit(recipe.made(), data, threads, recipe)

    def _claims(self, data: Triangle | Experience) -> Claims:
        return data._core.with_measure("incurred") if self._incurred else data._core

    def _book(self, data: Triangle | Experience | Portfolio) -> Book:
        return book_of(data).with_measure("incurred") if self._incurred else book_of(data)


class CatalogueMethod(Estimator):
    """The base of the classes in `runoff.methods`."""

    _entry: ClassVar[_core.MethodEntry]
    _specs: ClassVar[dict[str, _core.OptionSpec]]

    def __init__(self, **options: Any) -> None:
        options = as_given(options)
        self._options = {name: value for name, value in options.items() if value is not None}
        self.name, self.description, self._seeded = (
            self._entry.name,
            self._entry.summary,
            self._entry.seeded,
        )
        known = [*self._specs, *["seed"] * self._seeded]
        refuse_unknown(self._options, known, f"in {type(self).__name__}, ")
        values = values_of((self._specs[one] for one in options if one in self._specs), options)
        self._recipe = (self.name, values, self._options.get("seed", 1))
        self._core = _core.Estimator.make(*self._recipe)

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), **self._options), ()

    def __repr__(self) -> str:
        options = ", ".join(f"{name}={value!r}" for name, value in self._options.items())
        return f"{type(self).__name__}({options})"


def checked(estimator: object) -> Estimator:
    if not isinstance(estimator, Estimator):
        raise TypeError(f"an estimator such as runoff.Mack() is needed, not {estimator!r:.60}")
    return estimator


class _OnIncurred(Estimator):
    _incurred = True

    def __init__(self, estimator: Estimator) -> None:
        self._plain = checked(estimator)
        self._recipe = estimator._recipe
        self._core, self._seeded, self.description = (
            estimator._core,
            estimator._seeded,
            estimator.description,
        )
        self.name = f"{estimator.name} on incurred"

    def __reduce__(self) -> tuple[Any, ...]:
        return on_incurred, (self._plain,)

    def __repr__(self) -> str:
        return f"on_incurred({self._plain!r})"


def on_incurred(estimator: Estimator) -> Estimator:
    """The same method, fitted to the incurred triangle of an experience."""
    return _OnIncurred(estimator)


class _Mixture(Estimator):
    name = "blend"

    def __init__(
        self,
        first: Estimator,
        second: Estimator,
        weight: float | str,
        origins: dict[str, float],
        correlation: float,
    ) -> None:
        self._parts = (first, second, weight, origins, correlation)
        one, other = (
            part._core.on_incurred() if part._incurred else part._core
            for part in (checked(first), checked(second))
        )
        developed = weight == "developed"
        self._core = _core.Estimator.blend(
            one,
            other,
            0.5 if developed else number(weight, "weight"),
            origins,
            developed,
            correlation,
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return blend, self._parts

    def __repr__(self) -> str:
        return "blend({!r}, {!r}, weight={!r}, origins={!r}, correlation={!r})".format(*self._parts)


def blend(
    first: Estimator,
    second: Estimator,
    weight: float | Literal["developed"] = 0.5,
    origins: Mapping[Any, float] | None = None,
    correlation: float = 1,
) -> Estimator:
    """A weighted mean of any two estimators, each with its own options.

    `weight` is the first's, or the share that it says is developed. `origins` gives the first's
    weight for single origins. `correlation` is that of the two methods' errors.
    """
    weights = {
        label(origin): number(one, "a weight")
        for origin, one in dict({} if origins is None else origins).items()
    }
    return _Mixture(first, second, weight, weights, correlation)


def catalogue() -> pd.DataFrame:
    """The methods: each one's class, its name in the command, and what it is."""
    rows = [(class_name(method), method.name, method.summary) for method in _core.catalogue()]
    return pd.DataFrame(rows, columns=["class", "name", "summary"]).set_index("class")


def backtest(
    estimators: Estimator | list[Estimator] | Mapping[str, Estimator],
    data: Triangle | Experience | Portfolio,
    *,
    diagonals: int | None = None,
    by_segment: bool = False,
    one_year: bool = False,
    replicates: int | None = None,
    seed: int = 1,
    threads: int | None = None,
) -> pd.DataFrame:
    """Cuts the data back, refits, and compares each forecast with what happened.

    There is a row for each method, or with `by_segment` for each method and segment. With
    `replicates`, ranges are scored on draws. `one_year` also refits a year after the cut, and
    tests the one-year range on the change. docs/portfolios.md describes the columns.
    """
    if isinstance(estimators, Mapping):
        given = list(estimators.items())
    else:
        given = [(checked(one).name, one) for one in several(estimators)]
        if len(dict(given)) < len(given):
            given = [(repr(one), one) for _, one in given]
    names, frames = [], []
    for name, estimator in given:
        seeded = checked(estimator)._seeded
        count = replicates or 10_000 * seeded
        simulation = simulation_of(count, {"seed": seed}) if count else None
        book = estimator._book(data)
        test = estimator._core.backtest(book, diagonals, simulation, threads, one_year)
        warn_of(test.remarks(), data.remarks)
        names.append(name)
        frames.append(frame_of(test.segments() if by_segment else test.statistics()))
    frame = pd.concat(frames, keys=names, names=["method"])
    return frame if by_segment else frame.droplevel(1)
