"""Writes the data that runoff and its peers are timed on. A file that is there is kept."""

import os
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from harness import data_file


def stored(name: str, make: Callable[[], pd.DataFrame]) -> Path:
    path = data_file(name)
    if not path.exists():
        draft = path.with_suffix(".part")
        make().to_csv(draft, index=False)
        draft.rename(path)
    return path


def shipped(name: str, column: str | None = None) -> NDArray[np.float64]:
    """A sample of chainladder-python, by segment, origin and lag. Only this needs that package."""
    import chainladder

    sample = chainladder.load_sample(name)
    return np.asarray((sample[column] if column else sample).values[:, 0])


def triangle(size: int, made_up: bool = False) -> Path:
    """Cumulative and wide. Size 10 is Taylor and Ashe's, unless it is to be made up."""

    def make() -> pd.DataFrame:
        if size == 10 and not made_up:
            cells = shipped("genins")[0]
        else:
            random = np.random.default_rng(size)
            steps = np.arange(size)
            means = np.outer(random.uniform(1000, 2000, size), np.exp(-3 * steps / size))
            cells = random.gamma(20, means / 20).cumsum(axis=1)
            cells[np.add.outer(steps, steps) >= size] = np.nan
        labels = range(1, size + 1)
        return pd.DataFrame(cells, index=labels, columns=labels).reset_index(names="origin")

    return stored(f"triangle_{size}", make)


def broken(size: int) -> Path:
    """Increments whose trends change at three lags and one origin."""

    def make() -> pd.DataFrame:
        steps = np.arange(size)
        origin, lag = np.meshgrid(steps / size, steps / size, indexing="ij")
        bends = ((0, 20), (0.1, -28), (0.4, 5), (0.7, -3))
        logs = sum(slope * np.maximum(0, lag - start) for start, slope in bends) + np.maximum(
            0, origin - 0.5
        )
        cells = np.random.default_rng(size).gamma(20, 50 * np.exp(logs))
        cells[np.add.outer(steps, steps) >= size] = np.nan
        return pd.DataFrame(cells, index=steps + 1, columns=steps + 1).reset_index(names="origin")

    return stored(f"broken_{size}", make)


def transactions(rows: int) -> Path:
    """Payments on ten years of claims, in no order."""

    def make() -> pd.DataFrame:
        random = np.random.default_rng(rows)
        lost = random.integers(0, 3652, rows)
        paid = lost + (random.beta(1, 3, rows) * (3652 - lost)).astype(int)
        days = np.datetime_as_string(np.datetime64("2015-01-01") + np.arange(3653)).astype(object)
        amounts = random.gamma(0.6, 2000, rows).round(2)
        columns = {"loss_date": days[lost], "payment_date": days[paid], "amount": amounts}
        return pd.DataFrame({"claim": np.arange(rows)} | columns)

    return stored(f"transactions_{rows}", make)


def quarterly_review(rows: int) -> Path:
    """A review file of 20 lines by 40 quarters, from payments in no order."""

    def make() -> pd.DataFrame:
        payments = pd.read_csv(transactions(rows))
        lines = np.random.default_rng(20).integers(1, 21, rows)
        return payments.assign(line=[f"line-{line}" for line in lines])

    data = stored(f"lines_{rows}", make)
    path = data.with_suffix(".toml")
    keys = (
        "format = 1",
        "[data]",
        f'file = "{data.name}"',
        'basis = "incremental"',
        'segment = "line"',
        'origin = "loss_date"',
        'lag = "payment_date"',
        'value = "amount"',
        'grain = "quarter"',
        "[defaults]",
        "weights = { mack = 0.5, odp = 0.5 }",
        "[defaults.methods.mack]",
        "[defaults.methods.odp]",
    )
    path.write_text("\n".join(keys) + "\n")
    return path


def listing(rows: int, claims: int) -> Path:
    """Transactions with each claim's case reserve and status after them, in no order."""

    def make() -> pd.DataFrame:
        random = np.random.default_rng(rows + claims)
        claim = random.integers(0, claims, rows)
        lost = random.integers(0, 3652, claims)[claim]
        dated = lost + (random.beta(1, 5, rows) * (3652 - lost)).astype(int)
        days = np.datetime_as_string(np.datetime64("2015-01-01") + np.arange(3653)).astype(object)
        closed = random.random(rows) < 0.3
        return pd.DataFrame(
            {
                "claim": np.char.add("C", claim.astype(str)),
                "loss_date": days[lost],
                "transaction_date": days[dated],
                "paid": random.gamma(0.6, 2000, rows).round(2),
                "case": np.where(closed, 0, random.gamma(1, 3000, rows).round()),
                "status": np.where(closed, "closed", "open"),
            }
        )

    return stored(f"listing_{rows}_{claims}", make)


def sheet(rows: int) -> Path:
    """`transactions` as a workbook, with real dates."""
    import openpyxl

    path = data_file(f"sheet_{rows}").with_suffix(".xlsx")
    if not path.exists():
        frame = pd.read_csv(transactions(rows), parse_dates=["loss_date", "payment_date"])
        book = openpyxl.Workbook(write_only=True)
        page = book.create_sheet()
        page.append(list(frame.columns))
        for claim, lost, paid, amount in frame.itertuples(index=False):
            page.append([claim, lost.date(), paid.date(), amount])
        book.save(draft := path.with_suffix(".part"))
        draft.rename(path)
    return path


def upper_triangles(cells: NDArray[np.float64]) -> pd.DataFrame:
    """A long table of the past, from squares by segment, origin and lag."""
    segment, origin, lag = np.indices(cells.shape).reshape(3, -1)
    rows = {"segment": segment, "origin": origin + 1, "lag": lag + 1, "paid": cells.ravel()}
    return pd.DataFrame(rows)[origin + lag < cells.shape[1]]


def portfolio(segments: int) -> Path:
    """Cumulative 10 x 10 triangles in one long file."""

    def make() -> pd.DataFrame:
        random = np.random.default_rng(segments)
        means = 1000 * random.uniform(0.5, 0.8, (segments, 1, 1)) ** np.arange(10)
        increments = random.gamma(20, means / 20, (segments, 10, 10))
        return upper_triangles(increments.cumsum(axis=2).round(2))

    return stored(f"portfolio_{segments}", make)


FACTORS = {"a": 30, "b": 25, "c": 20, "d": 12, "e": 8, "f": 5}


def policies(rows: int) -> Path:
    """Six factors of 100 levels in all, one claim in ten years, and a broker for ten policies."""

    def make() -> pd.DataFrame:
        random = np.random.default_rng(rows)
        table = {name: random.integers(0, size, rows) for name, size in FACTORS.items()}
        effect = sum(random.normal(0, 0.2, size)[table[name]] for name, size in FACTORS.items())
        broker = np.arange(rows) // 10
        effect += random.normal(0, 0.3, rows // 10)[broker]
        duration = random.uniform(0.1, 1, rows).round(3)
        claims = random.poisson(0.1 * duration * np.exp(effect / 2))
        cost = random.gamma(claims, 2000 * np.exp(effect / 2)).round(2)
        return pd.DataFrame(table | {"broker": broker, "duration": duration, "cost": cost})

    return stored(f"policies_{rows}", make)


def database() -> Path:
    """The paid triangles of the CAS database (Meyers and Shi), as chainladder-python ships them."""

    def make() -> pd.DataFrame:
        return upper_triangles(np.nan_to_num(shipped("clrd", "CumPaidLoss")))

    return stored("database", make)


def from_reference(name: str, file: str, rows: str) -> Path | None:
    """Some rows of a reference file, if the reference data are at hand."""
    source = Path(os.environ.get("RUNOFF_REFERENCE_DIR", "")) / file
    if not source.exists():
        print(f"\nSet RUNOFF_REFERENCE_DIR for the comparisons on {file}.")
        return None
    return stored(name, lambda: pd.read_csv(source).query(rows))


def motorcycles() -> Path | None:
    """The Wasa policies."""
    return from_reference("motorcycles", "motorcycle/policies.csv", "duration >= 0")


def usable() -> Path | None:
    """The CAS squares with positive payments and premiums up to 1997, and some outcome."""
    lists = from_reference("usable_names", "cas/lists.csv", "usable == 1")
    if lists is None:
        return None
    names = pd.read_csv(lists)["segment"].tolist()
    return from_reference("usable", "cas/all_squares.csv", f"segment in {names}")


def meyers() -> Path | None:
    """Meyers's 200 triangles, as they stood in 1997."""
    return from_reference("meyers", "cas/squares.csv", "origin + lag <= 1998")
