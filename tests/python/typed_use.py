"""For mypy only. It fails on an ignore that is not needed, so each misuse must be caught."""

from typing import assert_type

import pandas as pd

import runoff


def use(paid: runoff.Triangle, book: runoff.Portfolio) -> None:
    mack = runoff.Mack(tail=1.05, averaging="simple", select={24: 1.1}, exclude_ratio=[(2020, 12)])
    assert_type(mack.fit(paid).summary(), pd.DataFrame)
    assert_type(mack.fit(book), runoff.PortfolioFit)
    assert_type(mack.fit(paid).total().se, float | None)
    runoff.Mack(tial=1.05)  # type: ignore[call-arg]
    runoff.Mack(averaging="median")  # type: ignore[arg-type]
    mack.fit(paid).simulate(sead=1)  # type: ignore[call-arg]
