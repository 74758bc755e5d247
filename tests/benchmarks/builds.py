"""Build time and run speed of the working tree, as ratios to a release. `run` starts it."""

import io
import os
import shutil
import subprocess
import sys
import tarfile
import time
from functools import cache, partial
from pathlib import Path

from harness import SOURCE, Timing, benchmark, compare, duration, heading, in_turn, row

RELEASE = "a852728"
WORK = Path(os.environ["RUNOFF_BENCHMARK_DIR"])
MOST_MEGABYTES = 1500
EDITED = "include/runoff/estimators/log_normal.hpp"
COLUMNS = ("work", "now", "against", "its time", "ratio", "at most", "compiler memory", "its")

# Each compiler process runs under GNU time, which adds its peak kilobytes to this file.
COMPILERS = WORK / "compilers.txt"
LAUNCHER = [shutil.which("time") or "time", "--quiet", "-a", "-o", str(COMPILERS), "-f", "%M"]
ENVIRONMENT = os.environ | {
    "CMAKE_CXX_COMPILER_LAUNCHER": ";".join(LAUNCHER),
    "CCACHE_DISABLE": "1",
}


def git(*arguments: str) -> bytes:
    return subprocess.check_output(["git", *arguments], cwd=SOURCE)


@cache
def then() -> Path:
    """The release's files."""
    tree = WORK / RELEASE
    with tarfile.open(fileobj=io.BytesIO(git("archive", RELEASE))) as archive:
        archive.extractall(tree)
    return tree


@cache
def now() -> Path:
    """A copy of the working tree, so that its own builds are left alone."""
    tree = WORK / "now"
    for stale in tree.glob("*"):
        if stale.is_file():
            stale.unlink()
        elif stale.name != "build":
            shutil.rmtree(stale)
    for name in git("ls-files", "-z", "-co", "--exclude-standard").decode().split("\0"):
        if (SOURCE / name).is_file():
            (tree / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(SOURCE / name, tree / name)
    return tree


def timed(tree: Path, *command: str) -> Timing:
    """Wall time, with the number of compiler processes and the peak memory of the largest."""
    COMPILERS.write_text("")
    log = WORK / "output.txt"
    with log.open("w") as output:
        start = time.perf_counter()
        done = subprocess.run(command, cwd=tree, env=ENVIRONMENT, stdout=output, stderr=output)
        seconds = time.perf_counter() - start
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(command)} failed in {tree}; its output is in {log}")
    peaks = [int(line) * 1024 / 1e6 for line in COMPILERS.read_text().split()]
    return Timing(seconds, {"objects": len(peaks)}, max(peaks, default=0))


def compiler(tree: Path) -> list[str]:
    return ["g++", "-std=c++20", f"-I{tree / 'include'}", "-isystem", "/usr/include/eigen3"]


def compiled(tree: Path, program: str, *flags: str) -> Timing:
    source = WORK / "program.cpp"
    source.write_text(program)
    return timed(tree, *LAUNCHER, *compiler(tree), *flags, "-c", str(source), "-o", os.devnull)


def ratio(work: str, mine: Timing, against: str, theirs: Timing, most: float | None) -> None:
    found = mine.seconds / theirs.seconds
    verdict = "" if most is None else f"{most:g}" + ("" if found <= most else ", missed")
    over = "" if mine.peak_megabytes <= MOST_MEGABYTES else f", over {MOST_MEGABYTES}"
    memory = f"{mine.peak_megabytes:.0f} MB{over}", f"{theirs.peak_megabytes:.0f} MB"
    times = duration(mine.seconds), against, duration(theirs.seconds)
    row(work, *times, f"{found:.2f}", verdict, *memory)


def compare_compiling(work: str, source: str, most: float, *flags: str) -> None:
    builds = (partial(compiled, tree, source, *flags) for tree in (now(), then()))
    mine, theirs = in_turn(*builds, rounds=2)
    ratio(work, mine, RELEASE, theirs, most)


def including() -> None:
    heading(*COLUMNS)
    compare_compiling("runoff.hpp, unused", "#include <runoff/runoff.hpp>\n", 1.6, "-O0")


def program() -> None:
    heading(*COLUMNS)
    source = (then() / "examples" / "first_reserve.cpp").read_text()
    compare_compiling("the README's program at -O2, header-only", source, 1.15, "-O2")
    compare_compiling("the same in compiled mode", source, 0.75, "-O2", "-DRUNOFF_COMPILED")


def commands() -> None:
    heading(*COLUMNS)
    for tree in (now(), then()):
        shutil.rmtree(tree / "build" / "release", ignore_errors=True)
    for action in ("example", "test"):
        mine, theirs = (timed(tree, "cmake/run", action) for tree in (now(), then()))
        ratio(f"cmake/run {action}", mine, RELEASE, theirs, None)


def editing() -> None:
    """Starts from the builds that `commands` leaves, or makes them."""
    heading(f"after touching {Path(EDITED).name}", "objects rebuilt", "time", "ratio")
    build = "cmake", "--build", "--preset", "release", "--parallel", str(os.cpu_count())
    timings = []
    for name, tree in ((RELEASE, then()), ("now", now())):
        timed(tree, "cmake", "--preset", "release", "-DRUNOFF_BUILD_TESTS=ON")
        timed(tree, *build)
        objects = len(list((tree / "build" / "release").rglob("*.o")))
        (tree / EDITED).touch()
        timings.append(last := timed(tree, *build))
        rebuilt = f"{last.answers['objects']:.0f} of {objects}"
        row(name, rebuilt, duration(last.seconds), f"{last.seconds / timings[0].seconds:.2f}")


def speed() -> None:
    os.environ["RUNOFF_BENCHMARK_DATA"] = str(data := WORK / "made_up")
    data.mkdir(exist_ok=True)
    import datasets  # Only this part needs pandas.

    for size in (10, 120):
        datasets.triangle(size, made_up=True)
    datasets.transactions(1_000_000)
    datasets.policies(1_000_000)
    builds = [tree / "build" / "speed" for tree in (now(), then())]
    only = "-DRUNOFF_BUILD_BENCHMARKS=ON", "-DRUNOFF_BUILD_EXAMPLES=OFF", "-DRUNOFF_BUILD_TESTS=OFF"
    for build in builds:
        timed(build.parents[1], "cmake", "--preset", "release", "-B", str(build), *only)
        timed(build, "cmake", "--build", ".", "--parallel", str(os.cpu_count()))

    # Rounding can change a draw, and then those after it: four errors of 200,000 are allowed.
    drawn = {"reserve": 0.003, "se": 0.015}
    exact = {"reserve": 1e-9, "se": 1e-9}
    heading("work", "now", "against", "its time", "times as fast", "target")
    for work, name, tolerances in (
        ("200,000 bootstrap replicates by origin", "bootstrap/10/0/1", drawn),
        ("the same with cash flows", "bootstrap/10/1/1", drawn),
        ("Mack, 10 x 10", "estimator/mack/10", exact),
        ("gamma GLM, 10 x 10", "estimator/gamma/10", exact),
        ("gamma GLM, 120 x 120", "estimator/gamma/120", exact),
        ("collective model, 10 x 10", "collective/10", exact),
        ("reading 1,000,000 transactions", "transactions/1000000", {"sum": 1e-12, "cell": 1e-12}),
        ("rating 1,000,000 policies", "policies/1000000", {"deviance": 1e-9}),
    ):
        mine, theirs = in_turn(*(partial(benchmark, build, name) for build in builds), rounds=5)
        compare(work, mine, RELEASE, theirs, 1, **tolerances)


PARTS = {one.__name__: one for one in (including, program, commands, editing, speed)}

if __name__ == "__main__":
    for chosen in sys.argv[1:]:
        PARTS[chosen]()
