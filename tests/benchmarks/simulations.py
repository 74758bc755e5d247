"""Simulations and searches, against prospicio and against runoff's plainest work of the kind."""

import json
import subprocess
from functools import partial

import numpy as np
import pandas as pd
from prospicio import reserving

import datasets
from harness import SOURCE, Timing, compare, duration, heading, in_turn, ours, peer, row

COMMAND = SOURCE / "build" / "benchmarks" / "release" / "bin" / "runoff"


def whole_command(arguments: str, runs: int = 1) -> Timing:
    def answers(output: bytes) -> dict[str, float]:
        total = json.loads(output)["total"]
        return {"reserve": total["reserve"], "se": total["se"], **total.get("quantiles", {})}

    line = [str(COMMAND), *arguments.split(), "--format", "json"]
    return peer(
        lambda: subprocess.check_output(line, stderr=subprocess.DEVNULL), answers, runs, warm=False
    )


def in_prospicio(premium: float = 0) -> reserving.Triangle:
    cells = pd.read_csv(datasets.triangle(10)).melt("origin", var_name="lag").dropna()
    values = {"values": cells["value"].tolist()} | (
        {"premium": [premium] * len(cells)} if premium else {}
    )
    return reserving.Triangle.from_long(
        (2000 + cells["origin"]).tolist(), (12 * cells["lag"].astype(int)).tolist(), values
    )


def compare_refits() -> None:
    """Each model's replicate, as a multiple of the plain ODP's."""
    paid = f"simulate {datasets.triangle(10)} --cumulative --method"
    data = SOURCE / "examples" / "data"
    files = (f"--{part} {data}/collective_{part}.csv" for part in ("counts", "severities"))
    heading("a replicate of", "time", "times the plain ODP's")
    for work, arguments in (
        ("collective model", f"collective {' '.join(files)}"),
        ("gamma GLM", f"{paid} gamma"),
        ("Tweedie GLM", f"{paid} tweedie --power 1.5"),
        ("Tweedie GLM, power 1.3", f"{paid} tweedie --power 1.3"),
        ("log-normal regression", f"{paid} log-normal"),
        ("ODP with an origin trend", f"{paid} odp --origin-effect trend"),
        ("ODP with a Hoerl curve", f"{paid} odp --lag-effect hoerl"),
    ):
        lines = (f"{one} --replicates 100000 --threads 1" for one in (arguments, f"{paid} odp"))
        mine, plain = in_turn(*(partial(whole_command, line, 3) for line in lines), rounds=2)
        row(work, duration(mine.per(1e5).seconds), f"{mine.seconds / plain.seconds:.2g}")


def compare_searches() -> None:
    """Each search, as a multiple of the same command with one fit."""
    trends = "--incremental --method gamma --origin-effect trend --lag-effect trend"
    tweedie = f"{datasets.triangle(240)} --cumulative --method tweedie --power"
    broken = f"{datasets.broken(120)} {trends}"
    heading("search", "time", "times the command with one fit")
    for work, search, single in (
        ("--find-breaks, 120 x 120", f"{broken} --find-breaks", broken),
        ("--power estimate, 240 x 240", f"{tweedie} estimate", f"{tweedie} 1.5"),
    ):
        mine, plain = in_turn(
            *(partial(whole_command, f"reserve {one}") for one in (search, single))
        )
        row(work, duration(mine.seconds), f"{mine.seconds / plain.seconds:.2g}")


def compare_bootstraps() -> None:
    paid = in_prospicio()
    line = f"simulate {datasets.triangle(10)} --cumulative --replicates 2000000 --threads 1"

    def theirs(
        model: reserving.OdpBootstrap | reserving.MackBootstrap, by_origin: bool
    ) -> dict[str, float]:
        fit = model.fit(paid, "values")
        reserves = fit.reserves
        parts = [reserves.marginal((origin,)) for origin in fit.origins] if by_origin else []
        quantiles = [
            part.quantile(level) for part in [*parts, reserves] for level in (0.75, 0.95, 0.995)
        ]
        return {
            "reserve": reserves.mean(),
            "se": reserves.variance() ** 0.5,
            "0.995": quantiles[-1],
        }

    for work, arguments, model, target in (
        (
            "2,000,000 ODP replicates with each origin's quantiles",
            "",
            reserving.OdpBootstrap(2_000_000),
            45,
        ),
        (
            "2,000,000 of Mack's bootstrap, the total",
            "--method mack --total-only",
            reserving.MackBootstrap(2_000_000, sigma_interpolation="mack"),
            40,
        ),
    ):
        mine, other = in_turn(
            partial(whole_command, f"{line} {arguments}", 3),
            partial(peer, partial(theirs, model, not arguments), dict, 1, warm=False),
            rounds=2,
        )
        compare(work, mine, "prospicio", other, target, reserve=0.005, se=0.02, **{"0.995": 0.02})


def compare_settlement() -> None:
    """Effective draws are those of the rate of settlement, which both report."""
    paid = in_prospicio(10 * float(pd.read_csv(datasets.triangle(10)).iloc[0, 1]))

    def answers(fit: reserving.MeyersFit) -> dict[str, float]:
        effective = fit.summary().set_index("parameter")["ess_bulk"]
        return {
            "reserve": float(np.asarray(fit.reserves.mean())),
            "effective": effective.filter(like="gamma").iloc[0],
        }

    mine, theirs = in_turn(
        partial(ours, "settlement_draws/10"),
        partial(
            peer,
            partial(reserving.Meyers("csr").fit, paid, "values", "premium"),
            answers,
            1,
            warm=False,
        ),
        rounds=2,
    )
    mine, theirs = (one.per(one.answers["effective"]) for one in (mine, theirs))
    compare("settlement rate, an effective draw", mine, "prospicio", theirs, 20, reserve=0.03)
