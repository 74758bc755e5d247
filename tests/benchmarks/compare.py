"""The comparisons. Name some on the command line, or none for all."""

import sys

import pandas as pd

import datasets
from harness import compare, growth, heading, ours, peer

REPLICATES = 200_000
RATIOS = ("work", "runoff", "against", "its time", "ratio", "target")


def bootstrap() -> None:
    datasets.triangle(10)
    heading(*RATIOS)
    for kept, work, target in ((0, "by origin", 15), (1, "with cash flows", 6)):
        one = ours(f"bootstrap/10/{kept}/1").per(REPLICATES)
        plain = ours(f"plain_bootstrap/10/{kept}").per(REPLICATES)
        name = f"ODP bootstrap {work}, a replicate"
        compare(name, one, "plain loop", plain, target, reserve=0.003, se=0.015)
        two = ours(f"bootstrap/10/{kept}/2").per(REPLICATES)
        compare("the same on two threads", two, "one thread", one, 1.8, reserve=0, se=0)


def glm() -> None:
    datasets.triangle(240)
    heading(*RATIOS)
    large = ours("estimator/gamma/240")
    work = f"gamma GLM with errors, 240 x 240, in {large.peak_megabytes:.0f} MB"
    compare(work, large, "dense IRLS", ours("dense_gamma/240", runs=1), 50, reserve=1e-8)


def reading() -> None:
    def pivot() -> pd.DataFrame:
        dates = ["loss_date", "payment_date"]
        path = datasets.transactions(10_000_000)
        rows = pd.read_csv(
            path, usecols=[*dates, "amount"], parse_dates=dates, date_format="%Y-%m-%d"
        )
        rows["origin"] = rows["loss_date"].dt.year
        rows["lag"] = rows["payment_date"].dt.year - rows["origin"]
        return rows.pivot_table("amount", "origin", "lag", aggfunc="sum")

    datasets.transactions(1_000_000)
    pandas = peer(pivot, lambda cells: {"sum": cells.sum().sum(), "cell": cells.iloc[2, 1]}, runs=2)
    large = ours("transactions/10000000")
    heading(*RATIOS)
    compare("10,000,000 transactions", large, "pandas", pandas, 3, sum=1e-10, cell=1e-10)
    growth("transactions, 1 and 10 million", ours("transactions/1000000"), large, first=True)


def segments() -> None:
    for count in (1000, 10_000):
        datasets.portfolio(count)
    for method in ("mack", "credibility", "own_variances"):
        small, large = (ours(f"segments/{method}/{count}") for count in (1000, 10_000))
        growth(f"reading 1,000 segments and fitting {method}", small, large, method == "mack")


COMPARISONS = {one.__name__: one for one in (bootstrap, glm, reading, segments)}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(COMPARISONS):
        raise SystemExit(f"unknown: {', '.join(unknown)}. Choose from {', '.join(COMPARISONS)}.")
    for chosen in sys.argv[1:] or COMPARISONS:
        COMPARISONS[chosen]()
