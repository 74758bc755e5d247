"""Spreads a book's segments, and a long simulation's replicates, over Dask workers.

Estimators and data are pickled on the way out, and summaries and draws on the way back. Run it with
a long CSV file of cumulative claims: python spread.py examples/data/book.csv region
"""

import sys
from itertools import pairwise

import pandas as pd
from distributed import Client

import runoff


def summary_of(claims: runoff.Experience, estimator: runoff.Estimator) -> pd.DataFrame:
    return estimator.fit(claims).summary()


def draws_of(
    span: tuple[int, int], estimator: runoff.Estimator, claims: runoff.Experience, seed: int
) -> runoff.Draws:
    first, end = span
    return estimator.fit(claims).simulate(end - first, first_replicate=first, seed=seed, threads=1)


def summaries(client: Client, estimator: runoff.Estimator, book: runoff.Portfolio) -> pd.DataFrame:
    """For a method that fits each segment alone. The consensus needs the whole book at once."""
    futures = client.map(summary_of, list(book.values()), estimator=estimator)
    frames: list[pd.DataFrame] = client.gather(futures)
    return pd.concat(frames, keys=list(book), names=["segment"])


def simulate(
    client: Client,
    estimator: runoff.Estimator,
    claims: runoff.Experience,
    replicates: int,
    parts: int,
    seed: int = 1,
) -> runoff.Draws:
    """A replicate depends on the seed and its number alone, so these are one process's draws."""
    spans = list(pairwise(replicates * k // parts for k in range(parts + 1)))
    futures = client.map(draws_of, spans, estimator=estimator, claims=claims, seed=seed)
    return runoff.join(client.gather(futures))


def main(path: str, segment: str) -> None:
    book = runoff.Portfolio.read(path, cumulative=True, segment=segment, value="paid")
    with Client(n_workers=2, threads_per_worker=1, dashboard_address=None) as client:
        print(summaries(client, runoff.Mack(), book).xs("total", level="origin"))
        print(simulate(client, runoff.Odp(), book.sum(), replicates=1_000_000, parts=8))


if __name__ == "__main__":
    main(*sys.argv[1:])
