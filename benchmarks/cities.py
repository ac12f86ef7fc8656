"""The benchmark's sections on real networks and street maps. Each checks its answers."""

from __future__ import annotations

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from processes import HERE, PORTAL3, Bench, Command, Figure, Timing, phases

NETWORKS = Path(os.environ.get("PORTAL3_NETWORKS", HERE.parent.parent / "shared" / "networks"))
STREETS = NETWORKS.parent / "streets"
SIOUX_FALLS = ["SiouxFalls/SiouxFalls_net.tntp", "SiouxFalls/SiouxFalls_trips.tntp"]


def network(*arguments: object) -> Command:
    paths = (NETWORKS / str(it) if "/" in str(it) else it for it in arguments)
    return Command([PORTAL3, "network", *map(str, paths), "--json"])


def paired(bench: Bench, command: Command, rounds: int = 3) -> tuple[float, Timing, dict]:
    """Return a command's time in baseline runs on plane, its timing, and its report."""
    baseline = bench.contest("baseline", bench.input("plane"))
    unit, run = bench.time(baseline, command, rounds=rounds)
    return run.seconds / unit.seconds, run, json.loads(run.output)


def cost(runs: float, timing: Timing) -> str:
    return f"{runs:.1f} baseline runs ({timing.seconds:.1f} s), {timing.megabytes:,.0f} MiB"


def expected(name: str) -> list[dict]:
    return json.loads((NETWORKS / name).read_text())


def check(found: float, right: float, tolerance: float) -> None:
    if abs(found - right) > tolerance:
        sys.exit(f"found {found}, but expected {right}")


def berlin(bench: Bench) -> Iterator[Figure]:
    (right,) = (run for run in expected("expected.json") if "Berlin-Center" in run["arguments"][0])
    command = network(*right["arguments"], "--top", 5)
    runs, one, found = paired(bench, command, rounds=5)
    for ours, theirs in zip(found["ranking"], right["ranking"], strict=True):
        check(ours["saved"], theirs["saved"], 1e-9 * right["baseline"])
    yield "Berlin-Center, `--top 5`", cost(runs, one)
    spent = phases(command.arguments[1:], 3).items()
    yield "its phases", ", ".join(f"{name} {time:.1f} s" for name, time in spent if time > 0.05)
    one, ten = bench.time(command, network(*right["arguments"], "--build", 10), rounds=3)
    ratio = ten.seconds / one.seconds
    yield "Berlin-Center, `--build 10`", f"{ratio:.1f}× one link, {ten.megabytes:.0f} MiB"


def plans(bench: Bench) -> Iterator[Figure]:
    for right in (run for run in expected("plans.json") if "saved" in run):
        runs, _, found = paired(bench, network(*right["arguments"]))
        check(found["plan"]["saved"], right["saved"], 1e-9 * right["baseline"])
        name, proof = right["arguments"][3], "proved" if found["plan"]["proved"] else "not proved"
        yield f"`--budget` on {name.removesuffix('.csv')}", f"{proof} in {runs:.1f} baseline runs"


def designs(bench: Bench, size: int) -> Iterator[tuple[float, dict, dict]]:
    for right in expected("SiouxFalls-DNDP/expected.json"):
        if f"_{size}_" in right["candidates"]:
            flags = "--candidates", f"SiouxFalls-DNDP/{right['candidates']}", "--budget"
            command = network(*SIOUX_FALLS, "--congestion", *flags, right["budget"])
            runs, _, found = paired(bench, command, rounds=1)
            yield runs, found["plan"], right


def hard_plans(bench: Bench) -> Iterator[Figure]:
    """These may run to the time limit of a minute each."""
    command = network(*SIOUX_FALLS, "--candidates", "SiouxFalls/proposals-80.csv", "--budget", 1000)
    _, run, found = paired(bench, command, rounds=1)
    saved, ceiling = found["plan"]["saved"], found["plan"]["ceiling"]
    yield (
        "`--budget` on SiouxFalls/proposals-80",
        f"saves {saved:,.0f}, with a gap of {1 - saved / ceiling:.1%} after {run.seconds:.0f} s",
    )
    results = list(designs(bench, 20))
    matched = sum(plan["total"] <= right["published_total"] + 50 for _, plan, right in results)
    proved = [runs for runs, plan, _ in results if plan["proved"]]
    yield (
        "`--congestion --budget`, twenty candidates",
        f"{matched} of {len(results)} as good as published; {len(proved)} proved, in up to "
        f"{max(proved, default=0):.0f} baseline runs",
    )


def congestion(bench: Bench) -> Iterator[Figure]:
    results = list(designs(bench, 10))
    for _, plan, right in results:
        check(plan["total"], right["best_total"], 7.4)
    proved, slowest = sum(plan["proved"] for _, plan, _ in results), max(it[0] for it in results)
    yield (
        "`--congestion --budget`, ten candidates",
        f"{proved} of {len(results)} proved, in up to {slowest:.1f} baseline runs",
    )


def peers(_: Bench) -> Iterator[Figure]:
    for folder in "SiouxFalls", "Anaheim", "Chicago-Sketch":
        files = [next((NETWORKS / folder).glob(f"*_{part}.tntp")) for part in ("net", "trips")]
        output = subprocess.check_output([sys.executable, HERE / "peers.py", *files], text=True)
        yield f"one equilibrium on {folder}", output.splitlines()[-1]


def streets(bench: Bench) -> Iterator[Figure]:
    def command(extract: Path, places: Path) -> Command:
        flags = "--places", str(places), "--build", "10", "--json"
        return Command([PORTAL3, "streets", str(extract), *flags])

    city = STREETS / "porto-alegre.osm.pbf", STREETS / "porto-alegre-places.csv"
    runs, one, found = paired(bench, command(*city))
    yield "Porto Alegre with its places, `--build 10`", cost(runs, one)
    copies = bench.scratch / "ten.osm.pbf", bench.scratch / "ten.csv"
    subprocess.run([sys.executable, HERE / "tenfold.py", *city, *copies], check=True)
    _, ten, tenfold = paired(bench, command(*copies), rounds=1)
    check(tenfold["baseline"], 10 * found["baseline"], 1e-3 * tenfold["baseline"])
    time, memory = ten.seconds / one.seconds, ten.megabytes / one.megabytes
    yield "ten copies of it, side by side", f"time {time:.1f}×, memory {memory:.1f}×"
