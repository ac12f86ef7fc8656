"""The exact saving of many links with one crossing time. Twin: native/loops/sweep.hpp.

For one origin and one exit, each trip drops into the bin of the latest arrival that still helps
it, and a running sum over the bins gives f at every entry.
O(origins * exits * (destinations * log(sites) + sites)).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from portal3._arrays import Array, as_table, to_beat, total_type
from portal3._progress import report

if TYPE_CHECKING:
    from portal3._travel import Buffer, Links, Travel

_EXITS = 128  # taken together, so that their bins stay in the cache


def sweep(travel: Travel, links: Links) -> Buffer:
    total = total_type(travel)
    trips, direct = np.asarray(travel.trips), np.asarray(travel.direct)
    sites, ends = np.unique(np.concatenate([links.first, links.second]), return_inverse=True)
    exits, entries = ends, np.roll(ends, len(links))
    (crossing,) = np.asarray(links.crossing).astype(direct.dtype)
    arrivals = np.asarray(travel.to_site)[sites].T + crossing
    gains = np.zeros(len(exits), total)

    for first in range(0, len(sites), _EXITS):
        # Sorted for each destination, the binary searches run in order and so run faster.
        onward = np.asarray(travel.from_site)[sites[first : first + _EXITS]].T
        order = np.argsort(onward, axis=1)
        onward = np.take_along_axis(onward, order, axis=1)
        gain = np.zeros((len(sites), order.shape[1]), total)
        for origin in range(travel.origins):
            report("sweeping", (first + origin / travel.origins * order.shape[1]) / len(sites))
            levels, level_of = np.unique(arrivals[origin], return_inverse=True)
            limit = to_beat(travel, direct[origin]) * (trips[origin] > 0)
            row = trips[origin].astype(total), direct[origin], limit
            gain += _gain_at_levels(levels, *row, onward, order)[level_of]
        ways = np.flatnonzero((first <= exits) & (exits < first + _EXITS))
        gains[ways] = gain[entries[ways], exits[ways] - first]
    return as_table(gains[: len(links)] + gains[len(links) :])


def _gain_at_levels(
    levels: Array, trips: Array, direct: Array, limit: Array, onward: Array, exits: Array
) -> Array:
    """Return one origin's f, as a table of levels x exits."""
    deadline = limit[:, None] - np.minimum(limit[:, None], onward)
    helped = deadline > levels[0]
    per_destination = helped.sum(axis=1)
    count, time = np.repeat(trips, per_destination), np.repeat(direct, per_destination)
    level = np.searchsorted(levels, deadline[helped]) - 1

    bin_trips, bin_gain = np.zeros((2, len(levels), exits.shape[1]), trips.dtype)
    bins = level * exits.shape[1] + exits[helped]
    np.add.at(bin_trips.ravel(), bins, count)
    np.add.at(bin_gain.ravel(), bins, count * (time - onward[helped] - levels[level]))

    above = np.cumsum(bin_trips[:0:-1], axis=0)[::-1]
    bin_gain[:-1] += above * np.diff(levels)[:, None]
    return np.cumsum(bin_gain[::-1], axis=0)[::-1]
