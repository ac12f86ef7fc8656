"""Times whole processes against the C++ baseline, and prints the tables of docs/benchmark.md."""

from __future__ import annotations

import argparse
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from processes import HERE, PORTAL3, Bench, Command, Timing, solve

from portal3._engine import widths

MAIN = ["uniform", "narrow", "plane", "ring", "circle", "equal", "clusters", "few"]
OTHERS = ["tiny", "near-ties", "overflow", "detours", "shuttle", "slope", "dense"]
NETWORKS = Path(os.environ.get("PORTAL3_NETWORKS", HERE.parent.parent / "shared" / "networks"))
FLOOR = [sys.executable, "-c", "import os\nwhile os.read(0, 1 << 16): pass\nos._exit(0)"]

Figure = tuple[str, str, str]  # what, the figure, and how it stands against its target
chart_rows: list[tuple[str, float, float]] = []
floors: list[float] = []


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*names: str) -> None:
    print()
    row(*names)
    row(*["---"] * len(names))


def target(text: str, met: bool) -> str:
    return f"{text}: {'met' if met else '**missed**'}"


def phases(arguments: list[str], rounds: int) -> dict[str, float]:
    """Return the median seconds in each phase, each run in a new process."""
    command = [sys.executable, HERE / "phases.py", *arguments]
    runs = [json.loads(subprocess.check_output(command)) for _ in range(rounds)]
    return {phase: statistics.median(run[phase] for run in runs) for phase in runs[0]}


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
    yield "`solve`, geometric mean of eight families", f"{mean:.1f}×", target("5×", mean >= 5)
    yield "the worst family", f"{ratio[worst]:.1f}× ({worst})", target("2×", ratio[worst] >= 2)
    yield "peak memory", f"{peak:.0f} MB", target("128 MB", peak < 128)


def other_families(bench: Bench) -> Iterator[Figure]:
    ratio = ratios(families(bench, OTHERS))
    worst, mean = min(ratio, key=ratio.get), statistics.geometric_mean(ratio.values())
    yield "the other seven families", f"{mean:.1f}×; worst {ratio[worst]:.1f}× ({worst})", ""


def variants(bench: Bench) -> Iterator[Figure]:
    settings = {f"{width} kernel": {"PORTAL3_WIDTH": width} for width in widths()[1:]}
    settings["one thread"] = {"PORTAL3_THREADS": "1"}
    races = [
        bench.race(bench.contest("baseline", path), *(solve(path, **s) for s in settings.values()))
        for path in map(bench.input, MAIN)
    ]
    for index, name in enumerate(settings, 1):
        mean = statistics.geometric_mean(race[0].seconds / race[index].seconds for race in races)
        yield f"eight families, {name}", f"{mean:.1f}×", ""


def growth(bench: Bench) -> Iterator[Figure]:
    for name in "plane", "circle":
        path = bench.input(name, 1600, 10**7)
        small, large = bench.time(solve(bench.input(name)), solve(path), rounds=5)
        bench.race(bench.contest("baseline", path), solve(path), rounds=1)
        time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
        yield (
            f"n = 1600, k = 10⁷, {name}",
            f"time {time:.0f}× ({large.seconds:.1f} s), memory {memory:.1f}×",
            target("33× and 10×", time <= 33 and memory <= 10),
        )


def slowest(bench: Bench, what: str, command, seconds: int, megabytes: int) -> Figure:
    """Run a slower solver once on every family, and check its answers against the kernel's."""
    timings = {
        name: bench.race(command(bench.input(name)), solve(bench.input(name)), rounds=1)[0]
        for name in MAIN + OTHERS
    }
    worst = max(timings, key=lambda name: timings[name].seconds)
    time, peak = timings[worst].seconds, max(timing.megabytes for timing in timings.values())
    limits = target(f"{seconds} s and {megabytes} MB", time <= seconds and peak <= megabytes)
    return f"{what}, slowest of all families", f"{time:.1f} s ({worst}), {peak:.0f} MB", limits


def numpy_engine(bench: Bench) -> Iterator[Figure]:
    yield slowest(bench, "NumPy engine", lambda path: solve(path, PORTAL3_ENGINE="numpy"), 10, 512)


def judge(bench: Bench) -> Iterator[Figure]:
    if not shutil.which("pypy3"):
        yield "judge/solution.py", "skipped: pypy3 is not installed", ""
        return
    command = ["pypy3", str(HERE.parent / "judge" / "solution.py")]
    yield slowest(bench, "judge/solution.py", lambda path: Command(command, path), 10, 1024)


def quartic(bench: Bench) -> Iterator[Figure]:
    path = bench.input("dense")
    slow, _ = bench.race(bench.contest("quartic", path), solve(path), rounds=1)
    yield (
        "an O(n⁴) C++ solution on dense",
        f"{slow.seconds:.0f} s",
        target("over 5 s", slow.seconds > 5),
    )


def plot(bench: Bench) -> Iterator[Figure]:
    command = [PORTAL3, "explain", "--plot", str(bench.scratch / "plane.png")]
    (run,) = bench.time(Command(command, bench.input("plane")), rounds=3)
    limits = target("10 s and 1024 MB", run.seconds <= 10 and run.megabytes <= 1024)
    yield "`explain --plot` on plane", f"{run.seconds:.1f} s, {run.megabytes:.0f} MB", limits


def city(bench: Bench) -> Iterator[Figure]:
    if not NETWORKS.is_dir():
        yield "Berlin-Center", "skipped: set PORTAL3_NETWORKS to the folder of networks", ""
        return
    runs = json.loads((NETWORKS / "expected.json").read_text())
    (expected,) = (run for run in runs if "Berlin-Center" in run["arguments"][0])
    arguments = ["network", *(str(NETWORKS / name) for name in expected["arguments"]), "--json"]
    baseline = bench.contest("baseline", bench.input("plane"))
    unit, run = bench.time(baseline, Command([PORTAL3, *arguments, "--top", "5"]), rounds=3)
    found, tolerance = json.loads(run.output), 1e-9 * expected["baseline"]
    pairs = zip(found["ranking"], expected["ranking"], strict=True)
    if abs(found["baseline"] - expected["baseline"]) > tolerance or any(
        a["portal"] != b["portal"] or abs(a["saved"] - b["saved"]) > tolerance for a, b in pairs
    ):
        sys.exit("Berlin-Center does not give the expected answer")
    count = run.seconds / unit.seconds
    yield (
        "`network` on Berlin-Center",
        f"{count:.1f} baseline runs on plane ({run.seconds:.1f} s), {run.megabytes:.0f} MB",
        target("12 runs and 1024 MB", count <= 12 and run.megabytes <= 1024),
    )
    spent = phases(arguments, 1).items()
    yield "its phases", ", ".join(f"{name} {time:.1f} s" for name, time in spent), ""


SECTIONS = {
    "main": main_families,
    "others": other_families,
    "variants": variants,
    "growth": growth,
    "numpy": numpy_engine,
    "judge": judge,
    "quartic": quartic,
    "plot": plot,
    "city": city,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"all, or any of: {', '.join(SECTIONS)}")
    parser.add_argument("--rounds", type=int, default=15, help="pairs of runs for each family")
    parser.add_argument("--chart", metavar="OUT.png", help="draw the main section")
    options = parser.parse_args()
    names = list(SECTIONS) if options.sections == ["all"] else options.sections or ["main"]
    if unknown := set(names) - set(SECTIONS):
        parser.error(f"unknown section: {', '.join(unknown)}")

    subprocess.run([PORTAL3, "--version"], check=True)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), options.rounds)
        figures = [figure for name in names for figure in SECTIONS[name](bench)]
    heading("what", "measured", "target")
    for figure in figures:
        row(*figure)
    if options.chart and chart_rows:
        import chart  # only now: a child's peak memory starts from this process's

        chart.save(options.chart, chart_rows, statistics.median(floors))


if __name__ == "__main__":
    main()
