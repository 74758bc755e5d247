"""The excess of large claims, claim by claim."""

from typing import Any

from . import _recipes
from ._kept import Recipe
from ._pickling import as_given
from .errors import OptionError, warn_of
from .estimator import Estimator
from .fits import Fit
from .layers import ClaimBook, Layer


def project_excess(
    claims: ClaimBook,
    threshold: float,
    *,
    layer: Layer | None = None,
    segment: str | None = None,
    counts: Estimator | None = None,
    **options: Any,
) -> Fit:
    """Forecasts what is paid above a threshold, or in a higher `layer`.

    `counts` forecasts the numbers of claims that first pass the threshold. The options, such as
    `index`, are those of docs/methods/large-claims.md.
    """
    gross = claims.gross
    if segment is None:
        if len(gross) > 1:
            raise OptionError(f"name the `segment`, one of {', '.join(gross)}.")
        segment = next(iter(gross))
    options = as_given({"threshold": threshold, **options})
    recipe = Recipe(_recipes.excess, claims, segment, options, counts, layer)
    core, data = recipe.made()
    warn_of(core.warnings())
    return Fit(core, data, Recipe(_recipes.first, recipe))
