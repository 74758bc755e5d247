"""Severity curves for large losses, and Schnieper's method."""

import json
import math
import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal, Unpack

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import _core, _recipes
from ._display import Page, Picture
from ._frames import ByOrigin, flag, frames_of, number, whole
from ._kept import Recipe
from ._options import FileReading
from ._pickling import as_given, opened, stamped
from ._reading import source_of
from .data import Triangle
from .errors import InputError, OptionError, warn_of
from .fits import Fit
from .remarks import Remark, Remarked

Law = Literal["pareto", "generalised-pareto", "log-normal"]


class SeverityCurve(Remarked):
    """The law of a claim's whole size, given that it is above a threshold."""

    def __init__(self, core: _core.SeverityCurve) -> None:
        self._core = core

    @classmethod
    def _stated(cls, core: _core.SeverityCurve) -> "SeverityCurve":
        warn_of(core.remarks())
        return cls(core)

    @classmethod
    def pareto(cls, threshold: float, alpha: float) -> "SeverityCurve":
        return cls._stated(_core.SeverityCurve.pareto(threshold, alpha))

    @classmethod
    def generalised_pareto(cls, threshold: float, shape: float, scale: float) -> "SeverityCurve":
        return cls._stated(_core.SeverityCurve.generalised_pareto(threshold, shape, scale))

    @classmethod
    def log_normal(cls, threshold: float, mu: float, sigma: float) -> "SeverityCurve":
        """`mu` and `sigma` are those of the log of a claim, before the cut at the threshold."""
        return cls._stated(_core.SeverityCurve.log_normal(threshold, mu, sigma))

    @property
    def law(self) -> str:
        return self._core.law()

    @property
    def threshold(self) -> float:
        return self._core.threshold()

    @property
    def parameters(self) -> dict[str, float]:
        return dict(self._core.parameters())

    @property
    def remarks(self) -> list[Remark]:
        return self._core.remarks()

    def survival(self, size: float) -> float:
        """The chance that a claim is above this size."""
        return self._core.survival(size)

    def quantile(self, probability: float) -> float:
        return self._core.quantile(probability)

    def mean(self) -> float:
        """Infinite for a tail that is too heavy."""
        return self._core.layer_cost(0, math.inf)

    def limited_expected_value(self, limit: float) -> float:
        return self._core.layer_cost(0, limit)

    def layer_cost(self, *, retention: float, limit: float = math.inf) -> float:
        """For each claim above the threshold."""
        return self._core.layer_cost(retention, limit)

    def __getstate__(self) -> dict[str, Any]:
        return stamped(law=self.law, threshold=self.threshold, parameters=self.parameters)

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        make = getattr(_core.SeverityCurve, opened(state)["law"].replace("-", "_"))
        self._core = make(state["threshold"], *state["parameters"].values())

    def __repr__(self) -> str:
        return f"<SeverityCurve: {self._core.words()}>"


class SeverityStudy(Remarked):
    """A fitted curve, with the evidence for its threshold and its law."""

    def __init__(self, core: _core.SeverityStudy) -> None:
        self._core = core

    @property
    def curve(self) -> SeverityCurve:
        return SeverityCurve(self._core.curve())

    @property
    def remarks(self) -> list[Remark]:
        return self._core.remarks()

    def tables(self) -> dict[str, pd.DataFrame]:
        """Of "parameters", any "layers", "quantiles", "curves" and "thresholds"."""
        return frames_of(self._core.tables())

    def covariance(self) -> pd.DataFrame:
        names = list(self.curve.parameters)
        cells = np.reshape(self._core.covariance(), (len(names), -1))
        return pd.DataFrame(cells, index=names, columns=names)

    def draw(self, count: int, seed: int = 1) -> list[SeverityCurve]:
        """Curves whose parameters are drawn from their error."""
        drawn = self._core.draws(whole(count, "count"), whole(seed, "seed"))
        return [SeverityCurve(one) for one in drawn]

    def plot_mean_excess(self) -> Picture:
        return Picture(self._core.plot_mean_excess())

    def plot_by_threshold(self) -> Picture:
        return Picture(self._core.plot_by_threshold())

    def plot_quantiles(self) -> Picture:
        return Picture(self._core.plot_quantiles())

    def report(self) -> Page:
        return Page(self._core.html())

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON."""
        return dict(json.loads(self._core.json()))

    def __repr__(self) -> str:
        return f"{self._core.curve().words()}\n{self.tables()['parameters']}"


def _amounts_and_limits(
    losses: ArrayLike, limits: ArrayLike | None
) -> tuple[list[float], list[float]]:
    amounts = np.asarray(losses, dtype=float)
    if amounts.ndim != 1:
        raise TypeError("losses must be one column of numbers, or the path of a file")
    indexes = [one.index for one in (losses, limits) if isinstance(one, pd.Series)]
    if len(indexes) == 2 and not indexes[0].equals(indexes[1]):
        raise InputError("the losses and their limits have different indexes.")
    tops = np.asarray(math.inf if limits is None else limits, dtype=float)
    if tops.shape not in ((), amounts.shape) or (tops <= 0).any():
        raise InputError("`limits` needs a positive number, or NaN, for each loss.")
    return amounts.tolist(), np.broadcast_to(tops, amounts.shape).tolist()


def severity(
    losses: ArrayLike | str | os.PathLike[str],
    *,
    threshold: float | None = None,
    curve: Law = "generalised-pareto",
    layers: Iterable[str] = (),
    limits: ArrayLike | None = None,
    censor_at: float | None = None,
    cumulative: bool | None = None,
    index: float = 0,
    **reading: Unpack[FileReading],
) -> SeverityStudy:
    """Fits a curve to amounts, or to a file as `runoff severity` reads it.

    A layer is written "800000xs200000". An amount that has reached its own one of `limits`, or
    `censor_at`, is censored. A listing needs `claim` and `cumulative`, and may take an `index`.
    """
    options: dict[str, Any] = {"curve": curve}
    if named := [layers] if isinstance(layers, str) else list(layers):
        options["layer"] = named
    if threshold is not None:
        options["threshold"] = number(threshold, "threshold")
    if censor_at is not None:
        options["censor-at"] = number(censor_at, "censor_at")

    if isinstance(losses, str | os.PathLike):
        if limits is not None:
            raise OptionError("a file's limits are a column: give `policy_limit`.")
        source = source_of(reading, FileReading.__optional_keys__)
        totals = bool(reading.get("claim")) and flag(cumulative, "cumulative")
        rate = number(index, "index")
        core = _core.study_of_file(os.fspath(losses), totals, source, options, rate)
    elif reading or index or cumulative is not None:
        raise OptionError("the options for reading, and `index`, are for a file.")
    else:
        core = _core.study_of_amounts(*_amounts_and_limits(losses, limits), options)
    warn_of(core.remarks())
    return SeverityStudy(core)


def schnieper(
    new_claims: Triangle,
    *,
    changes: Triangle | None = None,
    decreases: Triangle | None = None,
    premiums: "ByOrigin | None" = None,
    last_sigma: Literal["mack", "log-linear"] = "mack",
) -> Fit:
    """Schnieper's method. Known claims move by `changes`, or fall by `decreases`.

    `premiums` may be any measure of exposure. Default: those that were read with `new_claims`.
    """
    moved = decreases if changes is None else changes
    if moved is None or (changes is not None and decreases is not None):
        raise OptionError("give one of `changes` and `decreases`.")
    if not all(isinstance(one, Triangle) for one in (new_claims, moved)):
        raise TypeError("the new claims and the changes must be Triangles")
    sign = 1 if decreases is None else -1
    recipe = Recipe(_recipes.schnieper, new_claims, moved, sign, as_given(premiums), last_sigma)
    core = recipe.made()
    warn_of(core.warnings(), [*new_claims.remarks, *moved.remarks])
    return Fit(core, _core.schnieper_incurred(core), recipe)
