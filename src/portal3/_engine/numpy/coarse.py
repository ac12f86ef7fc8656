"""A first bound on every portal, in 16-bit integers. Twin: native/loops/coarse.hpp.

Both halves of the bound are sums of hinges, weight * max(0, knot - value), and every number is
rounded the safe way. It needs shortest times. O(origins * sites * (destinations + sites)).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from portal3._arrays import Array, as_table
from portal3._progress import report

if TYPE_CHECKING:
    from portal3._travel import Buffer, Travel

_BITS = 13
_MOST = (1 << _BITS) - 1
_BLOCK = 128  # rows taken together, so that they stay in the cache


def coarse_bound(travel: Travel) -> Buffer:
    time_shift, trip_shift = _shift_to_fit(travel.direct), _shift_to_fit(travel.trips)
    trips = _shrunk(travel.trips, trip_shift, round_up=True)
    direct = _shrunk(travel.direct, time_shift, round_up=True)
    to_site = _shrunk(travel.to_site, time_shift, round_up=False)
    from_site = _shrunk(travel.from_site, time_shift, round_up=False)

    # For each origin, half its mean time to a site, but no less than the time to its nearest.
    nearest = to_site.min(axis=0, where=to_site > 0, initial=_MOST)
    middles = np.maximum(nearest, to_site.sum(axis=0) // travel.sites // 2).astype(np.int16)
    # No slope is steeper than its origin has trips. A power of two, so that scaling is exact.
    slope_scale = 2.0 ** (_BITS - int(trips.sum(axis=1).max(initial=1)).bit_length())

    def slope(fall: Array, width: Array) -> Array:
        return np.asarray(np.ceil(fall * slope_scale / np.maximum(width, 1)))

    top, half = np.empty((2, travel.sites, travel.origins))  # f at 0, and at the middle level
    for origin in range(travel.origins):
        report("bounding", origin / travel.origins / 2)
        top[:, origin] = _sum_hinges(trips[origin], direct[origin], from_site)
        half[:, origin] = _sum_hinges(trips[origin], direct[origin] - middles[origin], from_site)

    # Each of the two chords ends in a hinge, whose weight is the change of slope there.
    gains = np.empty((travel.sites, travel.sites))
    for exit in range(travel.sites):
        report("bounding", (1 + exit / travel.sites) / 2)
        end = np.minimum(to_site[exit] + (2 if time_shift else 0), _MOST)
        middle = np.minimum(middles, end)
        gentle = slope(half[exit], end - middle)
        extra = np.maximum(slope(top[exit] - half[exit], middle) - gentle, 0)
        gains[exit] = _sum_hinges(extra, middle, to_site) + _sum_hinges(gentle, end, to_site)
    first, second = np.triu_indices(travel.sites, 1)
    unit = 2.0 ** (time_shift + trip_shift) / slope_scale
    return as_table(unit * (gains[first, second] + gains[second, first]))


def _shift_to_fit(table: Buffer) -> int:
    return (int(np.max(table, initial=0)) // _MOST).bit_length()


def _shrunk(table: Buffer, shift: int, round_up: bool) -> Array:
    cells = np.asarray(table)
    spill = cells.dtype.type((1 << shift) - 1 if round_up else 0)
    return np.asarray(np.minimum((cells + spill) >> shift, _MOST), np.int16)


def _sum_hinges(weights: Array, knots: Array, values: Array) -> Array:
    """Return a sum for each row of values. They are whole and below 2^53, so float64 is exact."""
    sums, weights = [], weights.astype(float)
    for rows in np.split(values, range(_BLOCK, len(values), _BLOCK)):
        sums.append(np.einsum("rk,k->r", (np.maximum(knots, rows) - rows).astype(float), weights))
    return np.concatenate(sums)
