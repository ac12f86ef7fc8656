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
    from portal3._travel import Buffer, Links, Travel

_TINY = 2.0**-50
_BLOCK = 128  # rows taken together, so that they stay in the cache


def bound(travel: Travel, links: Links, grade: int) -> Buffer:
    levels, real = GRADES[grade]
    unit = float(np.finfo(real).eps) / 2
    raised = 1 + 16 * unit
    time_scale, trip_scale = _scale_below_one(travel.direct), _scale_below_one(travel.trips)

    def scaled(times: Array | Buffer) -> Array:
        # Every direct time scales to less than 1, so a longer time can be cut to 2.
        return np.asarray(np.minimum(np.asarray(times) * time_scale, 2), real)

    travelled = (np.asarray(travel.trips) > 0) & (np.asarray(travel.direct) > 0)
    trips = np.maximum(np.asarray(travel.trips) * trip_scale, _TINY).astype(real) * travelled
    direct = (scaled(travel.direct) * raised + _TINY) * travelled
    to_site, from_site = scaled(travel.to_site), np.asarray(travel.from_site)
    crossing = np.broadcast_to(scaled(links.crossing), len(links))

    sites = np.union1d(links.first, links.second)

    sums = np.zeros(len(links))
    for exit, ways, entries in by_exit(links, "bounding"):
        arrivals = to_site[entries]
        arrivals += crossing[ways, None]
        placed = _place_levels(_spread(arrivals), to_site[exit], levels)
        crowded = 2 * len(entries) > len(sites)  # then few trips can be sifted out
        y, f = _evaluate(placed, trips, direct - scaled(from_site[exit]), sift=not crowded)
        slopes = np.maximum(f[:-1] - f[1:], 0) / np.maximum(y[1:] - y[:-1], _TINY)
        intercepts = (f[:-1] + slopes * y[:-1]) * raised
        np.add.at(sums, ways, _sum_chords(intercepts, slopes, arrivals))

    margin = 1 + 1.01 * (travel.destinations + travel.origins + 16) * unit
    return as_table(sums * (margin / time_scale / trip_scale))


def _scale_below_one(table: Buffer) -> float:
    """Return a power of two, so that scaling by it is exact."""
    return math.ldexp(1.0, -math.frexp(np.max(table, initial=0))[1])


def _spread(arrivals: Array) -> Array:
    """Return each origin's lowest, next lowest and highest arrival time."""
    lowest, highest = arrivals.min(axis=0), arrivals.max(axis=0)
    return np.array([lowest, np.where(arrivals > lowest, arrivals, highest).min(axis=0), highest])


def _place_levels(spread: Array, today: Array, levels: int) -> list[Array]:
    """Span the arrivals. Nobody gains by coming out later than they can reach the exit `today`."""
    lowest, second, highest = spread
    y = [lowest]
    for left in range(levels - 1, 0, -1):
        step = np.minimum((today - y[-1]) / (left + 1), (highest - y[-1]) / left)
        y.append(np.maximum(y[-1] + np.maximum(step, 0), second))
    return y


def _evaluate(levels: list[Array], trips: Array, slack: Array, sift: bool) -> tuple[Array, Array]:
    """Return the levels and f at each. One more level is added, where f reaches 0."""
    horizon = slack.max(axis=1, initial=0)
    y = np.minimum([*levels, horizon], horizon)
    f = np.zeros_like(y)
    origins = np.arange(len(slack))
    if sift:  # leave out the origins and destinations that gain nothing even at the first level
        origins = np.flatnonzero(horizon > y[0])
        trips, slack = trips[origins], slack[origins]
        destinations = np.flatnonzero((slack > y[0, origins, None]).any(axis=0))
        trips, slack = trips.take(destinations, axis=1), slack.take(destinations, axis=1)
    for rows in _blocks(len(slack)):
        chosen = origins[rows]
        zero = np.zeros_like(slack[rows])  # NumPy's maximum is quicker so than with a scalar
        for level, at in enumerate(y[:-1, chosen]):
            gain = slack[rows] - at[:, None]
            f[level, chosen] = np.einsum("st,st->s", trips[rows], np.maximum(gain, zero, out=gain))
    return y, f


def _sum_chords(intercepts: Array, slopes: Array, arrivals: Array) -> Array:
    """Bound each entry by the highest chord at each origin's arrival."""
    sums = np.empty(len(arrivals))
    for rows in _blocks(len(arrivals)):
        height = np.zeros_like(arrivals[rows])
        for intercept, slope in zip(intercepts, slopes, strict=True):
            chord = slope * arrivals[rows]
            np.maximum(height, np.subtract(intercept, chord, out=chord), out=height)
        sums[rows] = np.einsum("es->e", height)
    return sums


def _blocks(rows: int) -> list[slice]:
    return [slice(start, start + _BLOCK) for start in range(0, rows, _BLOCK)]
