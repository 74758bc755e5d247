"""Spreads a book's segments, its lines' reviews and a long simulation over Dask workers.

Data and choices are pickled going out, and fits, reviews and draws coming back. Run it with
a long CSV file of cumulative claims: python spread.py examples/data/book.csv region
"""

import sys
from itertools import pairwise
from typing import Any

import pandas as pd
from distributed import Client

import runoff


def fit_of(claims: runoff.Experience, estimator: runoff.Estimator) -> runoff.Fit:
    return estimator.fit(claims)


def review_of(
    name: str, claims: runoff.Experience, judgement: runoff.Line, **options: Any
) -> runoff.Review:
    return runoff.review(runoff.Portfolio({name: claims}), judgement, threads=1, **options)


def draws_of(
    span: tuple[int, int], estimator: runoff.Estimator, claims: runoff.Experience, seed: int
) -> runoff.Draws:
    first, end = span
    return estimator.fit(claims).simulate(end - first, first_replicate=first, seed=seed, threads=1)


def summaries(client: Client, estimator: runoff.Estimator, book: runoff.Portfolio) -> pd.DataFrame:
    """For a method that fits each segment alone. The consensus needs the whole book at once."""
    futures = client.map(fit_of, list(book.values()), estimator=estimator)
    fits: list[runoff.Fit] = client.gather(futures)
    return pd.concat([fit.summary() for fit in fits], keys=list(book), names=["segment"])


def reviews(
    client: Client, book: runoff.Portfolio, judgement: runoff.Line, **options: Any
) -> dict[str, runoff.Review]:
    """A review of each line alone, with all its tables and pages. `options` are `runoff.review`'s.

    The reserves add up to the book's. Ranges and margins do not: they need one review of the whole.
    """
    futures = client.map(review_of, list(book), list(book.values()), judgement=judgement, **options)
    return dict(zip(book, client.gather(futures), strict=True))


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
        by_line = reviews(client, book, runoff.Line({"paid": runoff.Mack()}), discount=0.03)
        print(pd.concat(review.summary().drop("total") for review in by_line.values()))
        print(simulate(client, runoff.Odp(), book.sum(), replicates=1_000_000, parts=8))


if __name__ == "__main__":
    main(*sys.argv[1:])
