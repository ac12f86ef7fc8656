"""Chooses the engine that runs the hot loops: the C++ kernel or its NumPy twin."""

from __future__ import annotations

import os
import sys

from portal3 import _progress
from portal3._errors import InputError, quoted

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from portal3._engine.interface import Engine, Graphs

fell_back = False  # whether the NumPy engine ran for want of the kernel


def widths() -> list[str]:
    """Return the kernels that are installed and that this processor runs, the widest first."""
    if (cpu := _kernel("cpu")) is None:
        return ["portable"] if _kernel("portable") else []
    folder, _, ending = cpu.__file__.rpartition("_cpu")
    return [width for width in cpu.widths() if os.path.exists(f"{folder}_{width}{ending}")]


def load() -> Engine:
    """Return the engine that the environment asks for, or else the fastest that will load."""
    kernels, limit = widths(), os.environ.get("PORTAL3_WIDTH")
    if limit and os.environ.get("PORTAL3_ENGINE") != "numpy":
        # An install may lack a width that the processor runs, and then a narrower one serves.
        runs = cpu.widths() if (cpu := _kernel("cpu")) else kernels
        narrower = runs[runs.index(limit) :] if limit in runs else []
        if not (kernels := [width for width in kernels if width in narrower]):
            usable = ", ".join(widths()) or "no native engine"
            raise InputError(f"PORTAL3_WIDTH is {quoted(limit)}, but this install runs {usable}")
    engine: Engine = _choose(kernels, "numpy")
    return engine


def load_graphs() -> Graphs:
    """Return the loops on sparse graphs, chosen as `load` chooses."""
    graphs: Graphs = _choose(["graphs"], "numpy.graphs")
    return graphs


def _choose(kernels: list[str], twin: str) -> Any:
    global fell_back
    name = os.environ.get("PORTAL3_ENGINE")
    if name and name not in ("native", "numpy"):
        raise InputError(f"PORTAL3_ENGINE is {quoted(name)}, but must be native or numpy")
    if name != "numpy":
        if kernel := next(filter(None, map(_kernel, kernels)), None):
            kernel.configure(_threads(), _progress.report)
            return kernel
        if name:
            raise InputError(
                "PORTAL3_ENGINE asks for the native engine, which was not built: install again "
                "with a C++17 compiler, or unset it"
            )
        fell_back = True
    __import__(f"{__name__}.{twin}")
    return sys.modules[f"{__name__}.{twin}"]


def _kernel(name: str) -> Any:
    """Return a native module, or None if it is missing or will not load."""
    try:
        __import__(f"{__name__}._{name}")
    except ImportError:
        return None
    return sys.modules[f"{__name__}._{name}"]


def _threads() -> int:
    if asked := os.environ.get("PORTAL3_THREADS"):
        if not (asked.isdecimal() and len(asked) <= 3 and int(asked) > 0):
            raise InputError(f"PORTAL3_THREADS is {quoted(asked)}, but must be from 1 to 999")
        return int(asked)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([cores or 1, *cpu_quotas()])


def cpu_quotas(root: str = "/sys/fs/cgroup", membership: str = "/proc/self/cgroup") -> list[int]:
    """Return, in whole cores, the quota of each control group that holds this process."""

    def text(path: str) -> str:
        try:
            with open(path, "rb", buffering=0) as file:
                return file.read().decode(errors="replace")
        except OSError:
            return ""

    quotas = []
    for line in text(membership).splitlines() or ["0::/", "0:cpu:/"]:
        controllers, _, group = line.partition(":")[2].partition(":")
        if controllers and "cpu" not in controllers.split(","):
            continue
        parts = group.rstrip("/").split("/")
        for depth in range(1, len(parts) + 1):
            folder = root + ("/cpu" if controllers else "") + "/".join(parts[:depth])
            names = ["cfs_quota_us", "cfs_period_us"] if controllers else ["max"]  # version 1 or 2
            found = " ".join(text(f"{folder}/cpu.{name}") for name in names).split()
            if len(found) == 2 and all(it.isdecimal() and int(it) for it in found):
                quotas.append(-(-int(found[0]) // int(found[1])))
    return quotas
