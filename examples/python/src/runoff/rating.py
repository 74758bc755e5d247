"""Tariffs from tables of policies."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from typing import Any, Literal

import pandas as pd

from . import _core
from ._frames import Label, as_pandas, frame_of, label, naming_rows, number, several, to_library
from .errors import InputError, OptionError, warn_of
from .remarks import Remark, Remarked


def _columns(policies: pd.DataFrame, needed: set[str]) -> tuple[_core.Frame, list[str]]:
    """A last column of row numbers keeps a row that is all NaN from being passed over as blank."""
    columns = [(label(name), column) for name, column in policies.items() if label(name) in needed]
    for name in needed - {name for name, _ in columns}:
        raise InputError(
            _core.unknown_name("column", name, [label(one) for one in policies.columns])
        )
    rows = ("row number", pd.RangeIndex(len(policies)))
    return to_library([*columns, rows]), [name for name, _ in columns]


class Tariff(Remarked):
    """A fitted rating model."""

    def __init__(self, core: _core.Tariff | _core.TwoTariffs, needed: set[str]) -> None:
        self._core = core
        self._needed = needed

    def _by_model(self, table: Any) -> pd.DataFrame:
        if isinstance(self._core, _core.Tariff):
            return frame_of(table(self._core))
        parts = {"frequency": self._core.frequency, "severity": self._core.severity}
        return pd.concat(
            {name: frame_of(table(part)) for name, part in parts.items()}, names=["model"]
        )

    @property
    def remarks(self) -> list[Remark]:
        return self._core.remarks()

    def relativities(self) -> pd.DataFrame:
        """With 95% intervals. With `counts`, those of the frequency and then of the severity."""
        return self._by_model(_core.Tariff.relativities)

    def cluster_effects(self) -> pd.DataFrame:
        return self._by_model(_core.Tariff.cluster_effects)

    def coefficients(self) -> pd.DataFrame:
        return frame_of(self._core.coefficients())

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON, which also has the power, the dispersion and the deviance."""
        return dict(json.loads(self._core.json()))

    def premiums(self, policies: Any) -> "pd.Series[float]":
        """The expected cost of each row of a frame."""
        frame = as_pandas(policies)
        columns, names = _columns(frame, self._needed)
        with naming_rows(frame.index, names):
            amounts, remarks = self._core.premiums(columns)
        warn_of(remarks)
        return pd.Series(amounts, frame.index, name="premium")

    def __repr__(self) -> str:
        return repr(self.relativities())

    def _repr_html_(self) -> str:
        return self.relativities().to_html()


@dataclass(frozen=True)
class Rating:
    """A GLM of policies with a log link. docs/methods/rating.md describes the options.

    `bands` gives each banded column its cuts, and `bases` a column its base level. `random` names a
    column whose levels get random effects. With `counts`, there are two models: of those counts in
    `family`, and a gamma of the cost of each claim.
    """

    response: str
    factors: Sequence[str] = ()
    numeric: Sequence[str] = ()
    bands: Mapping[str, Sequence[float]] = field(default_factory=dict)
    interactions: Sequence[Sequence[str]] = ()
    bases: Mapping[str, Label] = field(default_factory=dict)
    exposure: str | None = None
    exposure_as: Literal["offset", "weight"] = "offset"
    family: Literal["tweedie", "gamma", "poisson", "odp", "negative-binomial"] | None = None
    power: float | None = None
    random: str | None = None
    counts: str | None = None
    balance: bool = False

    def fit(self, policies: Any) -> Tariff:
        """From a pandas or polars frame with a row for each policy."""
        bases = {name: label(level) for name, level in self.bases.items()}
        products = [
            one.split(":") if isinstance(one, str) else list(one)
            for one in several(self.interactions)
        ]
        factors = [*several(self.factors), *(name for names in products for name in names)]
        terms = {name: _core.Term.factor(name, bases.get(name)) for name in factors}
        terms |= {
            name: _core.Term.banded(name, list(cuts), bases.get(name))
            for name, cuts in self.bands.items()
        }
        for name in bases.keys() - terms.keys():
            raise OptionError(f"`bases` names {name!r}, which is not a factor or banded.")
        terms |= {name: _core.Term.numeric(name) for name in several(self.numeric)}
        chosen = [
            *terms.values(),
            *(reduce(_core.Term.times, map(terms.__getitem__, names)) for names in products),
        ]

        family = self.family or ("poisson" if self.counts else "tweedie")
        model = _core.Rating(
            self.counts or self.response,
            chosen,
            family,
            None if self.power is None else number(self.power, "power"),
            self.exposure_as,
            self.balance,
        )
        model.exposure, model.cluster = self.exposure, self.random
        needed = {name for name in (*terms, self.exposure, self.random) if name}
        frame = as_pandas(policies)
        columns, names = _columns(frame, needed | {self.response, self.counts or self.response})
        with naming_rows(frame.index, names):
            core = (
                model.fit_with_cost(columns, self.response) if self.counts else model.fit(columns)
            )
        warn_of(core.remarks())
        return Tariff(core, needed)
