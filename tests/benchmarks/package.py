"""The Python package against the peers, each called as its users would call it."""

import warnings
from collections.abc import Callable
from functools import partial

import chainladder as cl
import numpy as np
import pandas as pd
import runoff
from prospicio import reserving

import datasets
from harness import Timing, compare, in_turn, peer
from simulations import in_prospicio


def repeated(work: Callable[[], dict[str, float]], count: int = 2000) -> Timing:
    """For work that is too short to time once."""
    return peer(lambda: [work() for _ in range(count)], lambda found: found[0]).per(count)


def moments(totals: object) -> dict[str, float]:
    return {"reserve": float(np.mean(np.asarray(totals))), "se": float(np.std(np.asarray(totals)))}


def compare_mack() -> None:
    paid, theirs = runoff.Triangle.read(datasets.triangle(10), cumulative=True), in_prospicio()
    mack, other = runoff.Mack(), reserving.Mack(sigma_interpolation="mack")
    times = in_turn(
        partial(repeated, lambda: {"se": mack.fit(paid).total().se}),
        partial(repeated, lambda: {"se": other.fit(theirs, "values").total_standard_error}),
    )
    compare("from Python: Mack and its total error", times[0], "prospicio", times[1], 2, se=1e-9)


def compare_bootstrap() -> None:
    paid, theirs = runoff.Triangle.read(datasets.triangle(10), cumulative=True), in_prospicio()
    times = in_turn(
        partial(peer, lambda: runoff.Odp().fit(paid).simulate(100_000, threads=1).total, moments),
        partial(
            peer,
            lambda: reserving.OdpBootstrap(100_000).fit(theirs, "values").reserves,
            lambda all: {"reserve": all.mean(), "se": all.variance() ** 0.5},
            1,
        ),
    )
    compare(
        "from Python: 100,000 ODP replicates",
        times[0],
        "prospicio",
        times[1],
        25,
        reserve=0.005,
        se=0.02,
    )


def compare_frames() -> None:
    """Tools differ on zeros, so the answers are those of the triangles that always rise."""
    rows = (
        pd.read_csv(datasets.database())
        .eval("origin = origin + 1987")
        .eval("year = origin + lag - 1")
        .assign(book="all")
    )
    steps = rows["paid"] - rows.groupby(["segment", "origin"])["paid"].shift(fill_value=0)
    rising = (steps > 0).groupby(rows["segment"]).all()
    kept = rising.index[rising]

    def mine(threads: int | None) -> pd.DataFrame:
        book = runoff.Portfolio.from_frame(
            rows, segment="segment", origin="origin", lag="lag", value="paid", cumulative=True
        )
        return runoff.Mack().fit(book, threads=threads).summary()

    def theirs() -> pd.DataFrame:
        # Its total errors fail on an index of one column.
        paid = cl.Triangle(rows, "origin", "year", "paid", ["book", "segment"], cumulative=True)
        fit = cl.MackChainladder().fit(
            cl.Development(sigma_interpolation="mack").fit_transform(paid)
        )
        figures = {
            "reserve": fit.ibnr_.sum("origin").values.ravel(),
            "se": np.ravel(fit.total_mack_std_err_),
        }
        return pd.DataFrame(figures, index=paid.index["segment"])

    def answers(frame: pd.DataFrame) -> dict[str, float]:
        own = frame.rename(index=str).loc[kept.astype(str)]
        return {"reserve": own["reserve"].sum(), "se": own["se"].sum()}

    with warnings.catch_warnings(action="ignore"):
        usual, single, other = in_turn(
            *(partial(peer, partial(mine, threads), answers, 5) for threads in (None, 1)),
            partial(peer, theirs, answers, 1),
        )
    for work, timing in (
        ("from Python: 775 triangles, frame to frame", usual),
        ("the same on one thread", single),
    ):
        compare(work, timing, "chainladder-python", other, 20, reserve=1e-9, se=1e-9)
