"""The exact saving of each link, by the definition. Twin: native/loops/score.hpp.

An origin gains only by reaching one end sooner through the other, so it is summed in one
direction or not at all. O(links * origins * destinations) at most.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from portal3._arrays import as_table, to_beat, total_type
from portal3._progress import report

if TYPE_CHECKING:
    from portal3._travel import Buffer, Links, Travel

_CELLS = 1 << 16  # in one step, so that it stays in the cache


def score(travel: Travel, links: Links) -> tuple[Buffer, int]:
    trips, direct = np.asarray(travel.trips), np.asarray(travel.direct)
    to_site, from_site = np.asarray(travel.to_site), np.asarray(travel.from_site)
    first, second = np.asarray(links.first), np.asarray(links.second)
    crossing = np.asarray(links.crossing).astype(direct.dtype)
    savings, summed = np.zeros(len(links), total_type(travel)), 0
    step = _CELLS // max(travel.destinations, 1)

    for origin in range(travel.origins):
        report("verifying", origin / travel.origins)
        to_first, to_second = to_site[first, origin], to_site[second, origin]
        arrival = np.minimum(to_first, to_second) + crossing
        sooner = np.flatnonzero(arrival < np.maximum(to_first, to_second))
        summed += len(sooner)
        for start in range(0, len(sooner), step):
            ways = sooner[start : start + step]
            exits = np.where(to_first[ways] < to_second[ways], second[ways], first[ways])
            via = arrival[ways, None] + from_site[exits]
            gain = (direct[origin] - via) * (via < to_beat(travel, direct[origin]))
            savings[ways] += np.einsum("lt,t->l", gain, trips[origin], dtype=savings.dtype)
    return as_table(savings), summed
