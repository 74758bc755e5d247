"""What an estimator found. Figures are worked out when they are asked for."""

import html
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any, Literal, Unpack

import pandas as pd

from . import _core, _recipes
from ._display import Picture
from ._frames import Label, Rates, frame_of, frames_of, label
from ._kept import Kept, Recipe, answer_of, answers_of, kept
from ._options import Simulation
from ._pickling import as_given
from .data import Experience, Portfolio
from .errors import FitError, OptionError, warn, warn_of
from .remarks import Remark, Remarked
from .risk import (
    Dependence,
    Draws,
    MarginRule,
    dependence_of,
    discount_of,
    margin_of,
    simulation_of,
)

# What an unpickled fit answers without being made again.
_KEPT = ("method", "warnings", "total", "summary", "cash_flow", "details")


class _Shown(Remarked):
    __slots__ = ()

    def _summary(self) -> tuple[_core.Table, list[Remark], str]:
        raise NotImplementedError

    @property
    def remarks(self) -> list[Remark]:
        return self._summary()[1]

    def _doubts(self, remarks: list[Remark]) -> list[str]:
        return [str(remark) for remark in remarks if remark.level == "warning"]

    def __repr__(self) -> str:
        table, remarks, _ = self._summary()
        return "\n".join([table.text().rstrip(), *self._doubts(remarks)])

    def _repr_html_(self) -> str:
        table, remarks, _ = self._summary()
        return table.html() + "".join(f"<p>{html.escape(one)}</p>" for one in self._doubts(remarks))


class Fit(_Shown):
    """A forecast of one segment."""

    __slots__ = ("_core", "_data", "_discounted", "_recipe")

    def __init__(
        self, core: _core.Fit, data: _core.Experience, recipe: Recipe, discounted: bool = False
    ) -> None:
        self._core = core
        self._data = data
        self._recipe = recipe
        self._discounted = discounted

    def __getstate__(self) -> tuple[Any, ...]:
        core = kept(self._core, _KEPT, self._recipe)
        return core, Experience._of(self._data), self._recipe, self._discounted

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._core, data, self._recipe, self._discounted = state
        self._data = data._core

    def _summary(self) -> tuple[_core.Table, list[Remark], str]:
        return self._core.summary()

    def _changed(self, core: _core.Fit, recipe: Recipe, discounted: bool) -> "Fit":
        warn_of(core.warnings(), self._core.warnings())
        return Fit(core, self._data, recipe, discounted)

    def _undiscounted(self) -> _core.Fit:
        if self._discounted:
            raise OptionError(
                "this fit is discounted already. Use the fit that it came from: "
                "`simulate` and `risk_margin` take `discount`."
            )
        return self._core

    @property
    def method(self) -> str:
        return self._core.method()

    def total(self) -> _core.Reserve:
        """The total line alone, which is much quicker than a summary."""
        return self._core.total()

    def summary(self) -> pd.DataFrame:
        """A row for each origin, and one called "total". `attrs` has the notes and conventions."""
        table, remarks, conventions = self._summary()
        warn_of(remarks, self._core.warnings())
        return frame_of(table, remarks, conventions)

    def cash_flow(self) -> pd.DataFrame:
        """The reserve and its errors by future calendar period."""
        if self._data.measure() == "incurred":
            warn("not_payments", "These are the movements of incurred, and not payments.")
        return frame_of(self._core.cash_flow())

    def square(self) -> pd.DataFrame:
        """The cumulative triangle, completed by the forecast."""
        return frame_of(self._core.square(self._data))

    def details(self) -> dict[str, pd.DataFrame]:
        """The estimates behind the forecast, such as its "factors" or "coefficients"."""
        return frames_of(self._core.details())

    def factors(self) -> pd.DataFrame:
        details = self.details()
        if "factors" not in details:
            raise OptionError(
                f"{self.method} has no development factors. "
                f"Its details() are: {', '.join(details) or 'none'}."
            )
        return details["factors"]

    def bridge(self) -> pd.DataFrame:
        """For the consensus: the steps from plain paid chain ladder's reserve to its own."""
        details = self.details()
        if "bridge" not in details:
            raise self._no_bridge()
        return details["bridge"]

    def _no_bridge(self) -> OptionError:
        return OptionError("this fit has no bridge. Only an undiscounted consensus has one.")

    def tests(self) -> dict[str, pd.DataFrame]:
        """Mack's "tests" of the link ratios, or the "statistics" of a regression."""
        return frames_of(self._core.tests())

    def residuals(self) -> pd.DataFrame:
        return frame_of(self._core.residuals())

    def one_year(self) -> pd.DataFrame:
        """The error of each future year's development result. `year_1` is the one-year view."""
        table, remarks = self._core.one_year()
        warn_of(remarks)
        return frame_of(table, remarks)

    def discounted(self, rates: Rates, timing: float = 0.5) -> "Fit":
        """Present values, at one yearly rate or at spot rates for years 1, 2, ..."""
        rates = as_given(rates)
        core = self._undiscounted().discounted(discount_of(rates, timing))
        return self._changed(core, Recipe(_recipes.discounted, self._recipe, rates, timing), True)

    def elapsed(self) -> "Fit":
        """Without the accidents still to happen in an origin that has not ended."""
        recipe = Recipe(_recipes.elapsed, self._recipe)
        return self._changed(self._core.elapsed(), recipe, self._discounted)

    def risk_margin(
        self, rule: MarginRule | str = "solvency-2", *, discount: Rates | None = None
    ) -> float:
        margin, remarks = self._undiscounted().risk_margin(margin_of(rule, discount, 0.5))
        warn_of(remarks)
        return margin

    def simulate(self, replicates: int = 10_000, **options: Unpack[Simulation]) -> Draws:
        """The distribution of the reserve. The draws depend on the seed, and not on the threads."""
        draws = self._undiscounted().simulate(simulation_of(replicates, options))
        warn_of(draws.remarks(), self._core.warnings())
        return Draws(draws)

    def plot(self) -> Picture:
        """Each origin's past and its forecast."""
        return Picture(self._core.plot(self._data))

    def plot_bridge(self, origin: Label = "total") -> Picture:
        """One row of `bridge()` as a waterfall."""
        picture = self._core.plot_bridge(label(origin))
        if picture is None:
            raise self._no_bridge()
        return Picture(picture)

    def plot_cash_flow(self) -> Picture:
        return Picture(self._core.plot_cash_flow())

    def plot_residuals(
        self, against: Literal["origin", "lag", "calendar", "fitted"] = "lag"
    ) -> Picture:
        return Picture(self._core.plot_residuals(against))


class PortfolioFit(_Shown, Mapping[str, Fit]):
    """A Fit for each segment, by name. Asking for one that failed raises its FitError."""

    def __init__(
        self, core: _core.PortfolioFit, data: Portfolio, threads: int | None, recipe: Recipe
    ) -> None:
        self._core = core
        self._data = data
        self._threads = threads
        self._recipe = recipe

    def _kept_segment(self, place: int) -> Kept:
        return kept(self._core.segment(place), _KEPT, Recipe(_recipes.segment, self._recipe, place))

    def __getstate__(self) -> dict[str, Any]:
        core: object = self._core
        if not isinstance(core, Kept):
            answers = answers_of(core, [("summary", None, self._threads, False)])
            for place in range(len(self)):
                answers["segment", place] = answer_of(partial(self._kept_segment, place))
            core = Kept(answers, self._recipe)
        return vars(self) | {"_core": core}

    def _summary(self) -> tuple[_core.Table, list[Remark], str]:
        return self._core.summary(None, self._threads, False)

    def __getitem__(self, name: Label) -> Fit:
        place = self._data._place(name)
        try:
            core = self._core.segment(place)
        except FitError as error:
            error.add_note(f"This is the segment {label(name)!r}.")
            raise
        warn_of(core.warnings())
        return Fit(core, self._data[name]._core, Recipe(_recipes.segment, self._recipe, place))

    def __contains__(self, name: object) -> bool:
        return name in self._data

    def __iter__(self) -> Iterator[str]:
        return iter(self._data)

    def __len__(self) -> int:
        return len(self._data)

    def summary(
        self, dependence: Dependence | float | None = None, *, one_year: bool = False
    ) -> pd.DataFrame:
        """A row for each segment, and one called "total". `error` says why any has no figures.

        `one_year` adds `one_year_se`, the error of next year's development result.
        """
        joint = None if dependence is None else dependence_of(dependence)
        table, remarks, conventions = self._core.summary(joint, self._threads, one_year)
        warn_of(remarks, self._data._core.remarks())
        return frame_of(table, remarks, conventions)

    def by_origin(self) -> pd.DataFrame:
        """The summaries of the segments that were fitted, under their names."""
        frames = {}
        for name in self:
            try:
                frames[name] = self[name].summary()
            except FitError as error:
                warn("segments_left_out", f"{name} is left out: {error}")
        if not frames:
            raise FitError("no segment could be fitted.")
        return pd.concat(frames, names=["segment"])

    def elapsed(self) -> "PortfolioFit":
        recipe = Recipe(_recipes.elapsed, self._recipe)
        return PortfolioFit(self._core.elapsed(), self._data, self._threads, recipe)

    def risk_margin(
        self,
        rule: MarginRule | str = "solvency-2",
        *,
        discount: Rates | None = None,
        dependence: Dependence | float | None = None,
    ) -> float:
        """The segments move together as in `summary(dependence, one_year=True)`."""
        joint = None if dependence is None else dependence_of(dependence)
        margin, remarks = self._core.risk_margin(margin_of(rule, discount, 0.5), joint)
        warn_of(remarks)
        return margin

    def simulate(self, replicates: int = 10_000, **options: Unpack[Simulation]) -> Draws:
        """The segments are independent, unless their method joins them. See `Draws.aggregate`."""
        draws = self._core.simulate(simulation_of(replicates, options))
        warn_of(draws.remarks(), self._data._core.remarks())
        return Draws(draws)
