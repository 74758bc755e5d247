"""The comparisons. Name some on the command line, or none for all."""

import sys

import glum
import pandas as pd

import datasets
from harness import compare, growth, heading, in_r, ours, peer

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


def rating() -> None:
    table = pd.read_csv(datasets.policies(1_000_000))
    levels = table[list(datasets.FACTORS)].astype("category")
    rate, duration = table["cost"] / table["duration"], table["duration"]
    family = glum.TweedieDistribution(1.5)

    def fit() -> glum.GeneralizedLinearRegressor:
        model = glum.GeneralizedLinearRegressor(family=family, link="log", alpha=0, drop_first=True)
        return model.fit(levels, rate, sample_weight=duration)

    theirs = peer(fit, lambda m: {"deviance": family.deviance(rate, m.predict(levels), duration)})
    usual = ours("policies/1000000")
    heading(*RATIOS)
    compare("Tweedie rating, 1,000,000 policies", usual, "glum", theirs, 5, deviance=1e-8)
    if path := datasets.motorcycles():
        given, estimated = ours("motorcycles/given"), ours("motorcycles/estimated")
        compare("Tweedie, motorcycles", given, "R glm", in_r("tweedie", path), 20, deviance=1e-7)
        compare("its power", estimated, "mgcv tw", in_r("power", path), 50, power=1e-3)
    else:
        print("Set RUNOFF_REFERENCE_DIR for the comparisons on the motorcycle policies.")

    datasets.policies(10_000_000)
    large = ours("policies/10000000", runs=1)
    growth("Tweedie rating, 1,000,000 policies", usual, large, first=True)
    print(f"\nThe larger table, coded, is {large.answers['coded_bytes'] / 1e6:.0f} MB.")
    clusters = ours("clusters", runs=1)
    print(
        f"100,000 clusters take {clusters.seconds:.1f} s and {clusters.peak_megabytes:.0f} MB;",
        f"their variance of 0.09 is estimated as {clusters.answers['variance']:.3f}.",
    )


COMPARISONS = {one.__name__: one for one in (bootstrap, glm, reading, segments, rating)}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(COMPARISONS):
        raise SystemExit(f"unknown: {', '.join(unknown)}. Choose from {', '.join(COMPARISONS)}.")
    for chosen in sys.argv[1:] or COMPARISONS:
        COMPARISONS[chosen]()
