"""Simulated reserves, and the settings for measuring risk."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, Literal, cast

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import _core
from ._display import Picture
from ._frames import Rates, assign, flag, frame_of, label, number, several, word
from ._options import Simulation
from ._values import refuse_unknown, values_of
from .errors import OptionError
from .remarks import Remark, Remarked

_SIMULATION_OPTIONS = _core.simulation_options()
LEVELS = (0.75, 0.95, 0.995)


def discount_of(rates: Rates | None, timing: float = 0.5) -> _core.Discount:
    given: Any = rates
    if isinstance(given, Mapping | pd.Series):
        years, given = list(given.keys()), [rate for _, rate in given.items()]
        unlabelled = isinstance(getattr(rates, "index", None), pd.RangeIndex) and years[:1] == [0]
        if not unlabelled and years != list(range(1, len(years) + 1)):
            raise OptionError("a curve needs a spot rate for each of the years 1, 2, 3 and so on.")
    return _core.Discount(
        [] if given is None else [number(one, "a rate") for one in several(given)],
        number(timing, "timing"),
    )


@dataclass(frozen=True, eq=False)
class Dependence:
    """How segments move together.

    `correlation` holds between any two that `matrix` does not cover. The matrix is a frame with
    their names on both sides, or an array in their order. With `degrees_of_freedom` the copula is a
    t, and otherwise it is Gaussian.
    """

    correlation: float | None = None
    matrix: pd.DataFrame | NDArray[np.float64] | Sequence[Sequence[float]] | None = None
    degrees_of_freedom: float | None = None


def dependence_of(given: Dependence | float | None) -> _core.Dependence:
    if not isinstance(given, Dependence):
        given = Dependence(None if given is None else number(given, "a dependence"))
    if np.ndim(cast(Any, given.correlation)) > 0:
        raise TypeError("`correlation` is one number. Give a matrix as Dependence(matrix=...)")
    matrix, names = given.matrix, []
    if isinstance(matrix, pd.DataFrame):
        if set(matrix.index) != set(matrix.columns):
            raise OptionError(
                "a frame of correlations needs the same names in its index and its columns."
            )
        matrix, names = matrix.loc[matrix.columns], [label(name) for name in matrix.columns]
    rows = [] if matrix is None else np.atleast_2d(np.asarray(matrix, float)).tolist()
    return _core.Dependence(given.correlation, names, rows, given.degrees_of_freedom)


@dataclass(frozen=True)
class MarginRule:
    """A named rule for the risk margin, and any changes to it. See docs/risk.md."""

    rule: Literal["solvency-2", "eu-2027", "uk"] = "solvency-2"
    cost_of_capital: float | None = None
    taper: float | None = None
    least_weight: float | None = None
    confidence: float | None = None
    capital: float | None = None
    capital_basis: Literal["undiscounted", "discounted"] | None = None


def margin_of(
    given: MarginRule | str, discount: Rates | None, timing: float
) -> _core.MarginOptions:
    changes = dict(vars(given)) if isinstance(given, MarginRule) else {"rule": given}
    options = _core.MarginOptions.rule(
        word(changes.pop("rule"), "a margin's rule"), discount_of(discount, timing)
    )
    assign(options, changes)
    return options


def simulation_of(replicates: int, given: Simulation) -> _core.SimulationOptions:
    refuse_unknown(given, Simulation.__optional_keys__)
    rest: dict[str, Any] = {name: one for name, one in given.items() if one is not None}
    options = _core.SimulationOptions(
        values_of(_SIMULATION_OPTIONS, rest),
        flag(rest.get("origins", True), "origins"),
        flag(rest.get("cash_flows", False), "cash_flows"),
    )
    if "discount" in rest:
        options.discount = discount_of(rest["discount"], rest.get("timing", 0.5))
    assign(options, {"replicates": replicates, "memory_budget": rest.get("memory_budget")})
    return options


class Draws(Remarked):
    """The outcomes of a simulation. Its arrays are read-only views of the library's own memory."""

    def __init__(self, core: _core.Draws) -> None:
        self._core = core

    @property
    def total(self) -> NDArray[np.float64]:
        """The reserve in each replicate."""
        return self._core.total()

    @property
    def origins(self) -> dict[str, NDArray[np.float64]]:
        """The same by origin, or for a portfolio by segment."""
        return dict(self._core.origins())

    @property
    def periods(self) -> dict[str, NDArray[np.float64]]:
        """The same by future calendar period, if `cash_flows` was set."""
        return dict(self._core.periods())

    @property
    def remarks(self) -> list[Remark]:
        return self._core.remarks()

    def to_frame(self) -> pd.DataFrame:
        """A row for each replicate, and a column for each origin and the total."""
        start = self._core.first_replicate()
        index = pd.RangeIndex(start, start + len(self), name="replicate")
        return pd.DataFrame(self.origins | {"total": self.total}, index, copy=False)

    def summary(self, quantiles: Iterable[float] = LEVELS) -> pd.DataFrame:
        """`reserve` and `se` are the mean and the deviation of the draws."""
        return frame_of(self._core.summary(several(quantiles)), self.remarks).drop(
            columns=["process_se", "parameter_se"]
        )

    def risk(self, levels: Iterable[float] = LEVELS) -> pd.DataFrame:
        """The total's quantile, risk adjustment and tail value at risk at each level."""
        return frame_of(self._core.risk(several(levels))).rename(index=float)

    def exceedance(self, amount: float) -> float:
        """The chance that the total is above an amount, such as a booked reserve."""
        return self._core.exceedance(amount)

    def cash_flow(self) -> pd.DataFrame:
        if not self.periods:
            raise OptionError("no cash flows were kept. Simulate with cash_flows=True.")
        return frame_of(self._core.cash_flow())

    def aggregate(self, dependence: Dependence | float) -> "Draws":
        """A portfolio's draws, reordered so that its segments have this dependence."""
        return Draws(self._core.aggregate(dependence_of(dependence)))

    def allocate(self, level: float = 0.99) -> pd.DataFrame:
        """Each segment's capital by tail value at risk, alone and as a share of the total's."""
        return frame_of(self._core.allocate(level))

    def plot(self) -> Picture:
        return Picture(self._core.plot())

    def __len__(self) -> int:
        return len(self.total)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.total, dtype) if copy else np.asarray(self.total, dtype)

    def __getstate__(self) -> bytes:
        return self._core.to_bytes()

    def __setstate__(self, state: bytes) -> None:
        self._core = _core.Draws.from_bytes(state)

    def __repr__(self) -> str:
        return self._core.summary(LEVELS).text().rstrip()

    def _repr_html_(self) -> str:
        return self._core.summary(LEVELS).html()


def join(parts: Iterable[Draws]) -> Draws:
    """One run from several of the same fit, options and seed, whose ranges of replicates adjoin."""
    given = list(parts)
    if not given or not all(isinstance(part, Draws) for part in given):
        raise TypeError("join needs a list of Draws")
    return Draws(
        reduce(
            _core.Draws.followed_by,
            sorted((part._core for part in given), key=_core.Draws.first_replicate),
        )
    )
