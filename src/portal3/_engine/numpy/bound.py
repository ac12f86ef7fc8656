"""An upper bound on each link's saving. Twin: native/loops/bound.hpp.

For one origin and one exit, the gain f(y) is convex in the time y at which the traveller comes
out, so its chords between a few levels lie above it. docs/algorithm.md proves that the margins
cover all rounding. O(levels * origins * (exits * destinations + links)).
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from portal3._arrays import Array, as_table
from portal3._engine.numpy.exits import by_exit
from portal3._travel import GRADES

if TYPE_CHECKING:
    from portal3._travel import Links, Table, Travel

_TINY = 2.0**-50
_BLOCK = 128  # origins taken together, so that their rows stay in the cache


def bound(travel: Travel, links: Links, grade: int) -> Table:
    levels, real = GRADES[grade]
    unit = float(np.finfo(real).eps) / 2
    raised = 1 + 16 * unit
    time_scale, trip_scale = _scale_below_one(travel.direct), _scale_below_one(travel.trips)

    def scaled(times: Array | Table) -> Array:
        # Every direct time scales to less than 1, so a longer time can be cut to 2.
        return np.asarray(np.minimum(np.asarray(times) * time_scale, 2), real)

    travelled = (np.asarray(travel.trips) > 0) & (np.asarray(travel.direct) > 0)
    trips = np.maximum(np.asarray(travel.trips) * trip_scale, _TINY).astype(real) * travelled
    direct = (scaled(travel.direct) * raised + _TINY) * travelled
    to_site, from_site = scaled(travel.to_site), np.asarray(travel.from_site)
    crossing = np.broadcast_to(scaled(links.crossing), len(links))

    sums = np.zeros(len(links))
    for exit, ways, entries in by_exit(links, "bounding"):
        onward = scaled(from_site[exit])
        for first in range(0, travel.origins, _BLOCK):
            block = slice(first, first + _BLOCK)
            arrivals = to_site[entries, block] + crossing[ways, None]
            y = _spread_levels(arrivals, to_site[exit, block], levels)
            intercepts, slopes = _fit_chords(y, trips[block], direct[block] - onward)
            height = np.zeros_like(arrivals)
            for intercept, slope in zip(intercepts * raised, slopes, strict=True):
                np.maximum(height, intercept - slope * arrivals, out=height)
            np.add.at(sums, ways, height.sum(axis=1))

    additions = travel.destinations + _BLOCK + 32
    margin = 1 + 2 * (additions * unit + travel.origins * 2.0**-53)
    return as_table(sums * (margin / time_scale / trip_scale))


def _scale_below_one(table: Table) -> float:
    """Return a power of two, so that scaling by it is exact."""
    return math.ldexp(1.0, -math.frexp(np.max(table, initial=0))[1])


def _spread_levels(arrivals: Array, today: Array, levels: int) -> list[Array]:
    """Span the exit's own entries. Nobody gains by coming out later than they can `today`."""
    lowest, highest = arrivals.min(axis=0), arrivals.max(axis=0)
    second = np.where(arrivals > lowest, arrivals, highest).min(axis=0)
    y = [lowest]
    for left in range(levels - 1, 0, -1):
        step = np.minimum((today - y[-1]) / (left + 1), (highest - y[-1]) / left)
        y.append(np.maximum(y[-1] + np.maximum(step, 0), second))
    return y


def _fit_chords(levels: list[Array], trips: Array, slack: Array) -> tuple[Array, Array]:
    """Evaluate f at the levels, and return the intercept and downward slope of each chord."""
    horizon = slack.max(axis=1, initial=0)  # f is 0 from here on
    y = np.minimum([*levels, horizon], horizon)
    f = np.zeros_like(y)
    zero = np.zeros_like(slack)  # NumPy's maximum is quicker on two arrays than with a scalar
    for level, at in enumerate(y[:-1]):
        gain = slack - at[:, None]
        f[level] = np.einsum("st,st->s", trips, np.maximum(gain, zero, out=gain))
    slopes = np.maximum(f[:-1] - f[1:], 0) / np.maximum(y[1:] - y[:-1], _TINY)
    return f[:-1] + slopes * y[:-1], slopes
