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


def close(book: runoff.Portfolio, rows: pd.DataFrame) -> None:
    euro = runoff.read_curve("rates.csv", "Euro", rates_are="percent")
    runoff.Mack().fit(book["motor"]).discounted(euro)
    money = runoff.ByCurrency.from_frame(rows, "ccy", cumulative=True, segment="line")
    quarter = runoff.review(
        money,
        runoff.Line({"paid": runoff.Mack()}, expenses=runoff.Expenses(past={2024: 90.0})),
        {"marine": runoff.Line(discount=runoff.Curve(euro, spread=0.004), expenses=False)},
        currencies=runoff.Currencies("EUR", {"USD": 0.92}),
        groups={"personal": ["motor", "home"], "other": runoff.Group(["marine"])},
        ifrs17=runoff.Ifrs17(booked_history=book),
        allocation=runoff.Allocation(money, basis="case"),
    )
    assert_type(quarter.accounts()["development"], pd.DataFrame)
    assert_type(quarter.s19().to_frame(), pd.DataFrame)
    assert_type(quarter.board_paper(), runoff.Page)
    assert_type(runoff.check_review("results.json").differs, bool)
    runoff.Allocation(book, basis="paid")  # type: ignore[arg-type]
    runoff.review(book, runoff.Line(), currencies={"USD": 0.92})  # type: ignore[arg-type]
