"""Opens new arcs in a table of shortest times. Twin: native/loops/arcs.hpp."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from portal3._travel import Buffer


def open_arcs(table: Buffer, tails: Buffer, heads: Buffer, times: Buffer) -> None:
    shortest = np.asarray(table)
    for tail, head, time in zip(tails, heads, times, strict=True):
        arrival = shortest[:, tail] + time
        sooner = np.flatnonzero(arrival < shortest[:, head])
        shortest[sooner] = np.minimum(shortest[sooner], arrival[sooner, None] + shortest[head])
