"""Chooses the engine that runs the hot loops: the C++ kernel or its NumPy twin."""

from __future__ import annotations

import os
import sys

from portal3 import _progress
from portal3._errors import InputError, quoted

TYPE_CHECKING = False
if TYPE_CHECKING:
    from portal3._engine.interface import Engine


def widths() -> list[str]:
    """Return the kernels that are installed and that this processor runs, the widest first."""
    try:
        from portal3._engine._cpu import widths as supported
    except ImportError:
        return []
    return supported()


def load() -> Engine:
    """Return the engine that the environment asks for, or else the fastest."""
    name = os.environ.get("PORTAL3_ENGINE")
    width = os.environ.get("PORTAL3_WIDTH")
    if name and name not in ("native", "numpy"):
        raise InputError(f"PORTAL3_ENGINE is {quoted(name)}, but must be native or numpy")
    available = widths()
    if name == "numpy" or not (name or width or available):
        from portal3._engine import numpy

        return numpy
    if not available:
        raise InputError(
            f"{'PORTAL3_ENGINE' if name else 'PORTAL3_WIDTH'} asks for the native engine, which "
            "was not built: install again with a C++17 compiler, or unset it"
        )
    if width and width not in available:
        raise InputError(
            f"PORTAL3_WIDTH is {quoted(width)}, but this processor runs {', '.join(available)}"
        )
    module = f"{__name__}._{width or available[0]}"
    __import__(module)
    sys.modules[module].configure(_threads(), _progress.report)
    return sys.modules[module]


def _threads() -> int:
    if asked := os.environ.get("PORTAL3_THREADS"):
        if not (asked.isdecimal() and len(asked) <= 3 and int(asked) > 0):
            raise InputError(f"PORTAL3_THREADS is {quoted(asked)}, but must be from 1 to 999")
        return int(asked)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
