"""Saved results against those of another run. docs/audit.md says what is compared."""

import json
import os
from typing import Any

import pandas as pd

from . import _core
from ._frames import frames_of, number
from ._kept import kept
from .remarks import Remark, Remarked

TOLERANCE = _core.usual_check_tolerance()


class ReviewCheck(Remarked):
    """Whether anything differs, and where."""

    def __init__(self, core: _core.ReviewCheck) -> None:
        self._core = core

    @property
    def differs(self) -> bool:
        """Whether the version, an input, a figure or any words do."""
        return self._core.differs()

    @property
    def verdict(self) -> str:
        return self._core.verdict()

    @property
    def remarks(self) -> list[Remark]:
        return self._core.remarks()

    def tables(self) -> dict[str, pd.DataFrame]:
        """The "inputs", and where any differ, all the "lines", "figures" and "words"."""
        return frames_of(self._core.tables())

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON, with every difference."""
        return dict(json.loads(self._core.json()))

    def __getstate__(self) -> dict[str, Any]:
        return {"_core": kept(self._core, ["differs", "verdict", "remarks", "tables", "json"])}

    def __bool__(self) -> bool:
        raise TypeError("a check is neither true nor false. Test its `differs`")

    def __repr__(self) -> str:
        return self.verdict


def check_review(
    results: str | os.PathLike[str],
    review_file: str | os.PathLike[str] | None = None,
    *,
    tolerance: float = TOLERANCE,
    threads: int | None = None,
) -> ReviewCheck:
    """Runs the review file that made some results again, as `runoff review --check` does.

    For results that were made from keywords, run the review again and call its `check`.
    """
    name = os.fspath(review_file or "")
    return ReviewCheck(
        _core.check_review(os.fspath(results), name, number(tolerance, "tolerance"), threads)
    )
