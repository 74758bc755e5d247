"""The comparisons with other software. `run` starts it."""

import sys
from functools import partial

import chainladder as cl
import glum
import numpy as np
import pandas as pd
from prospicio import reserving

import datasets
import listing
import simulations
from harness import Timing, compare, duration, growth, heading, in_r, in_turn, ours, peer, row

REPLICATES = 200_000
PYTHON = "chainladder-python"
RATIOS = ("work", "runoff", "against", "its time", "ratio", "target")


def python_bootstrap(paid: cl.Triangle, runs: int = 3) -> Timing:
    """10,000 reserves by origin. Its resampled triangles carry their own process noise."""

    def draw() -> cl.Triangle:
        sampler = cl.BootstrapODPSample(n_sims=10_000, random_state=1)
        return cl.Chainladder().fit(sampler.fit_transform(paid)).ibnr_

    def answers(reserves: cl.Triangle) -> dict[str, float]:
        totals = np.nansum(reserves.values, axis=(1, 2, 3))
        return {"reserve": totals.mean(), "se": totals.std()}

    return peer(draw, answers, runs)


def bootstrap() -> None:
    datasets.triangle(10)
    heading(*RATIOS)
    for kept, work, target in ((0, "by origin", 18), (1, "with cash flows", 6)):
        names = (f"bootstrap/10/{kept}/1", f"bootstrap/10/{kept}/2", f"plain_bootstrap/10/{kept}")
        timings = in_turn(*(partial(ours, name) for name in names), rounds=8)
        one, two, plain = (timing.per(REPLICATES) for timing in timings)
        name = f"ODP bootstrap {work}, a replicate"
        if not kept:
            theirs = python_bootstrap(cl.load_sample("genins")).per(10_000)
            compare(name, one, PYTHON, theirs, 500, reserve=0.01, se=0.05)
        compare(name, one, "plain loop", plain, target, reserve=0.003, se=0.015)
        compare("the same on two threads", two, "one thread", one, 1.8, reserve=0, se=0)


def python_mack(paid: cl.Triangle) -> Timing:
    """Its answers are sums over the triangles whose every increment is positive."""
    steps = np.diff(np.nan_to_num(paid.values[:, 0]), prepend=0)
    past = np.add.outer(range(10), range(10)) < 10
    rising = (steps[:, past] > 0).all(axis=1)

    def fit() -> dict[str, cl.Triangle]:
        model = cl.MackChainladder().fit(
            cl.Development(sigma_interpolation="mack").fit_transform(paid)
        )
        return {
            "reserve": model.ibnr_,
            "origins": model.mack_std_err_,
            "se": model.total_mack_std_err_,
        }

    return peer(fit, lambda all: {name: np.nansum(all[name].values[rising]) for name in all})


def mack() -> None:
    datasets.triangle(10)
    datasets.database()
    heading(*RATIOS)
    for work, name, paid, target in (
        ("Mack with all errors, 10 x 10", "estimator/mack/10", cl.load_sample("genins"), 20_000),
        ("Mack on 775 triangles", "database", cl.load_sample("clrd")["CumPaidLoss"], 50),
    ):
        mine, theirs = in_turn(partial(ours, name, runs=10), partial(python_mack, paid), rounds=6)
        compare(work, mine, PYTHON, theirs, target, reserve=1e-9, se=1e-9)


def clark() -> None:
    paid = simulations.in_prospicio()

    def fit() -> dict[str, float]:
        found = reserving.ClarkLdf(curve="loglogistic").fit(paid, "values")
        return {"reserve": found.total_reserve, "se": found.total_standard_error}

    mine, theirs = in_turn(
        partial(ours, "estimator/clark/10", runs=10), partial(peer, fit, dict, 30)
    )
    heading(*RATIOS)
    compare("Clark with errors, 10 x 10", mine, "prospicio", theirs, 50, reserve=1e-3, se=1e-3)


def settlement() -> None:
    if not (path := datasets.meyers()):
        return
    rows = pd.read_csv(path).eval("valuation = origin + lag - 1")
    paid = cl.Triangle(rows, "origin", "valuation", "paid", "segment", cumulative=True)
    sample = [python_bootstrap(paid.iloc[k], runs=1).seconds for k in range(0, 200, 40)]
    theirs = Timing(200 * float(np.mean(sample)), {"fits": 200})
    heading(*RATIOS)
    against = f"200 bootstraps in {PYTHON}, scaled from 5"
    compare("200 settlement rate fits", ours("settlement", runs=1), against, theirs, 1, fits=0)


def consensus() -> None:
    if not datasets.usable():
        return
    heading(*RATIOS)
    mine, theirs = ours("ranges/consensus"), ours("ranges/settlement", runs=1)
    compare("352 consensus fits with ranges", mine, "the settlement rate's", theirs, 100, fits=0)


def glm() -> None:
    heading(*RATIOS)
    for size, target in ((10, 120), (120, 1000)):
        in_glm = partial(in_r, "gamma", datasets.triangle(size))
        mine, theirs = in_turn(partial(ours, f"estimator/gamma/{size}", runs=10), in_glm)
        work = f"gamma GLM with errors, {size} x {size}"
        compare(work, mine, "R glm, fit alone", theirs, target, reserve=1e-4)
    datasets.triangle(240)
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

    def pandas() -> Timing:
        return peer(pivot, lambda cells: {"sum": cells.sum().sum(), "cell": cells.iloc[2, 1]}, 1)

    datasets.transactions(10_000_000)
    large, theirs = in_turn(partial(ours, "transactions/10000000"), pandas, rounds=2)
    heading(*RATIOS)
    compare("10,000,000 transactions", large, "pandas", theirs, 3, sum=1e-10, cell=1e-10)
    growth("transactions, 1 and 10 million", ours("transactions/1000000"), large, first=True)


def listings() -> None:
    heading(*RATIOS)
    listing.compare_listing()
    listing.compare_sheet()
    listing.memory()


def segments() -> None:
    for count in (1000, 10_000):
        datasets.portfolio(count)
    for method in ("mack", "credibility", "own_variances"):
        small, large = (ours(f"segments/{method}/{count}") for count in (1000, 10_000))
        growth(f"reading 1,000 segments and fitting {method}", small, large, method == "mack")


def refits() -> None:
    simulations.compare_refits()
    simulations.compare_searches()


def prospicio() -> None:
    heading(*RATIOS)
    simulations.compare_bootstraps()
    simulations.compare_settlement()


def python() -> None:
    import package  # Only this part needs runoff's own Python package.

    heading(*RATIOS)
    package.compare_mack()
    package.compare_bootstrap()
    package.compare_frames()


def review() -> None:
    for count in (10, 100):
        datasets.portfolio(count)
    small, large = in_turn(*(partial(ours, f"quarter/{count}", runs=1) for count in (10, 100)))
    growth("a review of 10 lines, with 100,000 replicates each", small, large, first=True)


def what_if() -> None:
    sizes = (30, 300, 3000)
    for count in sizes:
        datasets.portfolio(count)
    names = (f"what_if/30/10000/{rest}" for rest in ("0/0", "1/0", "1/8"))
    plain, scenarios, replay = in_turn(*(partial(ours, name, runs=1) for name in names))
    heading("a review of 30 lines", "time", "times the plain one's", "at most")
    for work, timing, most in (("ten scenarios", scenarios, 5), ("and --replay 8", replay, 12)):
        row(work, duration(timing.seconds), f"{timing.seconds / plain.seconds:.1f}", str(most))
    for work, name in (("both", "what_if/{}/1000/1/8"), ("own tails", "own_tails/{}")):
        timings = in_turn(*(partial(ours, name.format(count), runs=1) for count in sizes))
        for k in (0, 1):
            growth(f"{work}, {sizes[k]} lines", timings[k], timings[k + 1], first=k == 0)


def click() -> None:
    path = datasets.quarterly_review(1_000_000)
    mine, command = in_turn(
        partial(ours, "click/iterations:100", runs=1),
        partial(simulations.whole_command, f"review {path} --threads 1"),
    )
    heading(*RATIOS)
    compare("a click's new reserve", mine, "the whole command", command, 20, reserve=0)


def rating() -> None:
    table = pd.read_csv(datasets.policies(1_000_000))
    levels = table[list(datasets.FACTORS)].astype("category")
    rate, duration = table["cost"] / table["duration"], table["duration"]
    family = glum.TweedieDistribution(1.5)

    def fit() -> glum.GeneralizedLinearRegressor:
        model = glum.GeneralizedLinearRegressor(family=family, link="log", alpha=0, drop_first=True)
        return model.fit(levels, rate, sample_weight=duration)

    def in_glum() -> Timing:
        return peer(fit, lambda m: {"deviance": family.deviance(rate, m.predict(levels), duration)})

    usual, theirs = in_turn(partial(ours, "policies/1000000"), in_glum, rounds=2)
    heading(*RATIOS)
    compare("Tweedie rating, 1,000,000 policies", usual, "glum", theirs, 5, deviance=1e-8)
    if path := datasets.motorcycles():
        given, estimated = ours("motorcycles/given"), ours("motorcycles/estimated")
        compare("Tweedie, motorcycles", given, "R glm", in_r("tweedie", path), 20, deviance=1e-7)
        compare("its power", estimated, "mgcv tw", in_r("power", path), 50, power=1e-3)

    datasets.policies(10_000_000)
    large = ours("policies/10000000")
    growth("Tweedie rating, 1,000,000 policies", usual, large, first=True)
    print(f"\nThe larger table, coded, is {large.answers['coded_bytes'] / 1e6:.0f} MB.")
    clusters = ours("clusters", runs=1)
    print(
        f"100,000 clusters take {clusters.seconds:.1f} s and {clusters.peak_megabytes:.0f} MB;",
        f"their variance of 0.09 is estimated as {clusters.answers['variance']:.3f}.",
    )


def sizes() -> None:
    for size in (10, 32, 100):
        datasets.triangle(size)
    methods = ("chain_ladder", "mack", "odp", "gamma", "tweedie", "log_normal", "clark")
    names = [f"estimator/{one}" for one in methods]
    names += [f"with_premiums/{one}" for one in ("benktander", "cape_cod", "additive")]
    others: tuple[str, ...] = (
        "consensus",
        "munich",
        "paid-incurred",
        "case-outstanding",
        "blend",
        "expected-loss",
    )
    others += ("chain-ladder-intercept", "clark-cape-cod", "double-chain-ladder", "disposal-rate")
    names += ["collective", "multivariate", *(f"by_name/{one}" for one in others)]
    for name in names:
        small, large = (ours(f"{name}/{size}", runs=5) for size in (10, 100))
        growth(f"{name.split('/')[-1]}, 10 origins", small, large, first=name == names[0])
    small, large = (ours(f"bootstrap/{size}/0/1", runs=1) for size in (10, 100))
    growth("200,000 bootstrap replicates, 10 origins", small, large)
    small, large = (ours(f"with_premiums/settlement_rate/{size}", runs=1) for size in (10, 32))
    growth("settlement rate, 10 origins and 32", small, large)


def portable() -> None:
    for size in (10, 120):
        datasets.triangle(size)
    heading(*RATIOS)
    for name in (
        "bootstrap/10/0/1",
        "estimator/mack/10",
        "estimator/gamma/10",
        "estimator/gamma/120",
    ):
        native, plain = in_turn(partial(ours, name), partial(ours, name, "portable"), rounds=8)
        compare(name, native, "portable build", plain, None, reserve=1e-9, se=1e-9)


ALL = (
    bootstrap,
    mack,
    clark,
    glm,
    settlement,
    consensus,
    reading,
    listings,
    rating,
    segments,
    review,
    what_if,
    click,
    refits,
    prospicio,
    python,
    sizes,
    portable,
)
COMPARISONS = {one.__name__: one for one in ALL}

if __name__ == "__main__":
    for chosen in sys.argv[1:]:
        COMPARISONS[chosen]()
