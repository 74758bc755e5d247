"""A review as Solvency II's template S.19.01. docs/ledger.md says what is in it."""

import os
from typing import Any

import pandas as pd

from . import _core
from ._frames import frame_of, frames_of
from ._kept import Kept, kept
from .remarks import Remark, Remarked


def kept_template(core: _core.SolvencyTemplate) -> Kept:
    return kept(core, ["remarks", "cells", "sheets", "save_cells", "save_sheets"])


class SolvencyTemplate(Remarked):
    """S.19.01.01 for each line, and S.19.01.21 for the total."""

    def __init__(self, core: _core.SolvencyTemplate) -> None:
        self._core = core

    @property
    def remarks(self) -> list[Remark]:
        return self._core.remarks()

    def to_frame(self) -> pd.DataFrame:
        """A row for each cell, under its table, row and column codes."""
        return frame_of(self._core.cells()).reset_index()

    def tables(self) -> dict[str, pd.DataFrame]:
        """Each triangle as the template lays it out, by such as "gross paid motor"."""
        return frames_of(self._core.sheets())

    def save(self, path: str | os.PathLike[str]) -> None:
        """Those triangles as a workbook if the name ends in ".xlsx", or else the cells as CSV."""
        name = os.fspath(path)
        if name.lower().endswith(".xlsx"):
            self._core.save_sheets(name)
        else:
            self._core.save_cells(name)

    def __getstate__(self) -> dict[str, Any]:
        return {"_core": kept_template(self._core)}

    def __repr__(self) -> str:
        return f"<SolvencyTemplate of {len(self._core.sheets())} triangles>"
