"""Times whole processes against the C++ baseline, and prints the tables of docs/benchmark.md."""

from __future__ import annotations

import argparse
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import cities
from processes import HERE, PORTAL3, Bench, Command, Figure, Timing, phases, solve

from portal3._engine import widths

MAIN = ["uniform", "narrow", "plane", "ring", "circle", "equal", "clusters", "few"]
OTHERS = ["tiny", "near-ties", "overflow", "detours", "shuttle", "slope", "dense"]
FLOOR = [sys.executable, "-c", "import os\nwhile os.read(0, 1 << 16): pass\nos._exit(0)"]

chart_rows: list[tuple[str, float, float]] = []
floors: list[float] = []


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*names: str) -> None:
    print()
    row(*names)
    row(*["---"] * len(names))


def families(bench: Bench, names: list[str]) -> dict[str, tuple[Timing, Timing]]:
    """Print a line for each family, and return the baseline's and portal3's timings."""
    timings = {}
    for name in names:
        path = bench.input(name)
        theirs, ours = timings[name] = bench.race(bench.contest("baseline", path), solve(path))
        (floor,) = bench.time(Command(FLOOR, path))
        floors.append(floor.seconds)
        spent = phases(["solve", str(path)], bench.rounds)
        if len(timings) == 1:
            heading("family", "baseline ms", "portal3 ms", "ratio", "MB", "floor", *spent)
        whole = (f"{timing.seconds * 1e3:.0f}" for timing in (theirs, ours))
        parts = (f"{seconds * 1e3:.0f}" for seconds in (floor.seconds, *spent.values()))
        row(name, *whole, f"{theirs.seconds / ours.seconds:.1f}×", f"{ours.megabytes:.0f}", *parts)
    return timings


def ratios(timings: dict[str, tuple[Timing, Timing]]) -> dict[str, float]:
    return {name: theirs.seconds / ours.seconds for name, (theirs, ours) in timings.items()}


def main_families(bench: Bench) -> Iterator[Figure]:
    timings = families(bench, MAIN)
    chart_rows.extend((name, a.seconds, b.seconds) for name, (a, b) in timings.items())
    ratio = ratios(timings)
    mean, worst = statistics.geometric_mean(ratio.values()), min(ratio, key=ratio.get)
    peak = max(ours.megabytes for _, ours in timings.values())
    yield "`solve`, geometric mean of eight families", f"{mean:.1f}×"
    yield "the worst family", f"{ratio[worst]:.1f}× ({worst})"
    yield "peak memory", f"{peak:.0f} MB"


def other_families(bench: Bench) -> Iterator[Figure]:
    ratio = ratios(families(bench, OTHERS))
    worst, mean = min(ratio, key=ratio.get), statistics.geometric_mean(ratio.values())
    yield "the other seven families", f"{mean:.1f}×; worst {ratio[worst]:.1f}× ({worst})"


def variants(bench: Bench) -> Iterator[Figure]:
    settings = {f"{width} kernel": {"PORTAL3_WIDTH": width} for width in widths()[1:]}
    settings["one thread"] = {"PORTAL3_THREADS": "1"}
    races = [
        bench.race(bench.contest("baseline", path), *(solve(path, **s) for s in settings.values()))
        for path in map(bench.input, MAIN)
    ]
    for index, name in enumerate(settings, 1):
        mean = statistics.geometric_mean(race[0].seconds / race[index].seconds for race in races)
        yield f"eight families, {name}", f"{mean:.1f}×"


def growth(bench: Bench) -> Iterator[Figure]:
    for name in "plane", "circle":
        path = bench.input(name, 1600, 10**7)
        small, large = bench.time(solve(bench.input(name)), solve(path), rounds=5)
        bench.race(bench.contest("baseline", path), solve(path), rounds=1)
        time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
        yield (
            f"n = 1600, k = 10⁷, {name}",
            f"time {time:.0f}× ({large.seconds:.1f} s), memory {memory:.1f}×",
        )


def slowest(bench: Bench, what: str, command) -> Figure:
    """Run a slower solver once on every family, and check its answers against the kernel's."""
    timings = {
        name: bench.race(command(bench.input(name)), solve(bench.input(name)), rounds=1)[0]
        for name in MAIN + OTHERS
    }
    worst = max(timings, key=lambda name: timings[name].seconds)
    time, peak = timings[worst].seconds, max(timing.megabytes for timing in timings.values())
    return f"{what}, slowest of all families", f"{time:.1f} s ({worst}), {peak:.0f} MB"


def numpy_engine(bench: Bench) -> Iterator[Figure]:
    yield slowest(bench, "NumPy engine", lambda path: solve(path, PORTAL3_ENGINE="numpy"))


def judge(bench: Bench) -> Iterator[Figure]:
    if not shutil.which("pypy3"):
        yield "judge/solution.py", "skipped: pypy3 is not installed"
        return
    command = ["pypy3", str(HERE.parent / "judge" / "solution.py")]
    yield slowest(bench, "judge/solution.py", lambda path: Command(command, path))


def quartic(bench: Bench) -> Iterator[Figure]:
    path = bench.input("dense")
    slow, _ = bench.race(bench.contest("quartic", path), solve(path), rounds=1)
    yield (
        "an O(n⁴) C++ solution on dense",
        f"{slow.seconds:.0f} s",
    )


def plot(bench: Bench) -> Iterator[Figure]:
    command = [PORTAL3, "explain", "--plot", str(bench.scratch / "plane.png")]
    (run,) = bench.time(Command(command, bench.input("plane")), rounds=3)
    yield "`explain --plot` on plane", f"{run.seconds:.1f} s, {run.megabytes:.0f} MB"


SECTIONS = {
    "main": main_families,
    "others": other_families,
    "variants": variants,
    "growth": growth,
    "numpy": numpy_engine,
    "judge": judge,
    "quartic": quartic,
    "plot": plot,
    "city": cities.berlin,
    "plans": cities.plans,
    "hard": cities.hard_plans,
    "streets": cities.streets,
    "congestion": cities.congestion,
    "peers": cities.peers,
}


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return f"{len(names)} cores of {names[0]}" if names else platform.processor()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"all, or any of: {', '.join(SECTIONS)}")
    parser.add_argument("--rounds", type=int, default=15, help="pairs of runs for each family")
    parser.add_argument("--chart", metavar="OUT.png", help="draw the main section")
    options = parser.parse_args()
    names = list(SECTIONS) if options.sections == ["all"] else options.sections or ["main"]
    if not cities.NETWORKS.is_dir():
        print("Skipping the real networks: set PORTAL3_NETWORKS to their folder.", file=sys.stderr)
        real = [name for name, section in SECTIONS.items() if section.__module__ == "cities"]
        names = [name for name in names if name not in real]
    if unknown := set(names) - set(SECTIONS):
        parser.error(f"unknown section: {', '.join(unknown)}")

    subprocess.run([PORTAL3, "--version"], check=True)
    print(processor())
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), options.rounds)
        figures = [figure for name in names for figure in SECTIONS[name](bench)]
    heading("what", "measured")
    for figure in figures:
        row(*figure)
    if options.chart and chart_rows:
        import chart  # only now: a child's peak memory starts from this process's

        chart.save(options.chart, chart_rows, statistics.median(floors))


if __name__ == "__main__":
    main()
