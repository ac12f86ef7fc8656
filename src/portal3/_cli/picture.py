"""The `--plot` option, shared by `explain` and `network`."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from importlib.util import find_spec
from typing import TYPE_CHECKING

from portal3._cli.output import OutputFile
from portal3._errors import InputError, brief

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Picture:
    """Checks at once that a picture can be made at `path`, and saves it later."""

    def __init__(self, path: str, inputs: Iterable[str | None]) -> None:
        self._file = OutputFile(path, inputs)
        self._format = os.path.splitext(path)[1][1:].lower()
        if self._format not in ("png", "svg"):
            raise InputError(f"--plot {brief(path, 100)}: the name must end in .png or .svg")
        if find_spec("matplotlib") is None:
            raise InputError(
                '--plot needs matplotlib: run `pip install ".[plot]"` in the portal3 folder, '
                "or `pip install matplotlib`"
            )

    def save(self, draw: Callable[[], Figure]) -> None:
        from portal3._plot.style import render

        self._file.write([render(draw, self._format)])
