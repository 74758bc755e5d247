"""Times runoff and its peers, checks that they agree, and prints the ratios."""

import json
import math
import os
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")
SOURCE = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Timing:
    """The best time of several runs, and the figures that they gave."""

    seconds: float
    answers: dict[str, float]
    peak_megabytes: float = 0

    def per(self, count: float) -> "Timing":
        return Timing(self.seconds / count, self.answers, self.peak_megabytes)


def ours(name: str, preset: str = "release", runs: int = 3) -> Timing:
    return benchmark(SOURCE / "build" / "benchmarks" / preset, name, runs)


def benchmark(build: Path, name: str, runs: int = 3) -> Timing:
    """Runs one C++ benchmark in a process of its own, so that the peak memory is its alone."""
    program = build / "bin" / "runoff_benchmarks"
    options = [f"--benchmark_filter=^{name}/real_time$", f"--benchmark_repetitions={runs}"]
    options += ["--benchmark_min_time=0.1", "--benchmark_format=json"]
    done = subprocess.run(
        ["time", "--format=%M", program, *options],
        capture_output=True,
        text=True,
        check=True,
    )
    found = [run for run in json.loads(done.stdout)["benchmarks"] if run["run_type"] == "iteration"]
    best = min(found, key=lambda run: run["real_time"])
    return Timing(best["real_time"] * 1e-9, best, int(done.stderr.split()[-1]) * 1024 / 1e6)


def in_turn(*cases: Callable[[], Timing], rounds: int = 4) -> list[Timing]:
    """Each case's best, taken in rounds, so that a busy moment does not fall on one side alone."""
    timings = [[case() for case in cases] for _ in range(rounds)]
    return [min(own, key=lambda one: one.seconds) for own in zip(*timings, strict=True)]


def peer(
    work: Callable[[], T],
    answers: Callable[[T], dict[str, float]],
    runs: int = 3,
    warm: bool = True,
) -> Timing:
    """Times a call, after one run that warms its caches unless that is not needed."""
    if warm:
        work()
    best = math.inf
    for _ in range(runs):
        start = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - start)
    return Timing(best, answers(result))


def in_r(*arguments: object) -> Timing:
    """Runs a case of peers.R, which prints its seconds and answers as lines of name and value."""
    command = ["Rscript", str(Path(__file__).with_name("peers.R")), *map(str, arguments)]
    lines = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
    figures = {name: float(value) for name, value in map(str.split, lines.splitlines())}
    return Timing(figures.pop("seconds"), figures)


def duration(seconds: float) -> str:
    if seconds >= 100:
        return f"{seconds:,.0f} s"
    for unit, size in (("s", 1), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e9:.3g} ns"


def heading(*columns: str) -> None:
    print()
    row(*columns)
    print("|" + "---|" * len(columns))


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def compare(
    work: str, mine: Timing, against: str, theirs: Timing, target: float | None, **tolerances: float
) -> None:
    """Prints a ratio, but only if each named answer agrees within its relative tolerance."""
    for name, tolerance in tolerances.items():
        a, b = mine.answers[name], theirs.answers[name]
        if not abs(a - b) <= tolerance * abs(b):
            raise SystemExit(f"{work}: {name} is {a} in runoff and {b} in {against}")
    ratio = theirs.seconds / mine.seconds
    shown = f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.3g}"
    verdict = "" if target is None else f"{target:,g}" + ("" if ratio >= target else ", missed")
    row(work, duration(mine.seconds), against, duration(theirs.seconds), shown, verdict)


def growth(work: str, small: Timing, large: Timing, first: bool = False) -> None:
    """Prints time and peak memory at a usual size and at ten times that."""
    if first:
        heading("work", "time", "at ten times the size", "ratio", "memory", "at ten times")
    times = (
        duration(small.seconds),
        duration(large.seconds),
        f"{large.seconds / small.seconds:,.1f}",
    )
    row(work, *times, f"{small.peak_megabytes:.0f} MB", f"{large.peak_megabytes:.0f} MB")


def data_file(name: str) -> Path:
    return Path(os.environ["RUNOFF_BENCHMARK_DATA"]) / f"{name}.csv"
