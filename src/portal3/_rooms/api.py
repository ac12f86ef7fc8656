"""The public functions for rooms. Rooms are numbered from 0, and no argument is changed."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from portal3._limits import MAX_BUILD
from portal3._rooms.analysis import Analysis
from portal3._rooms.arguments import checked_portal, checked_rooms
from portal3._search.outcome import checked_count
from portal3._solution import Leg, Solution


def solve(
    times: ArrayLike,
    visits: ArrayLike,
    *,
    top: int = 1,
    portal: tuple[int, int] | None = None,
    build: int | None = None,
) -> Solution[int, int]:
    """Find the free two-way portal that makes the walk quickest.

    `times[i][j]` is the time straight from room i to room j; the diagonal is taken as 0.
    `visits` lists the rooms to reach, in order. `top` is the length of the ranking. With
    `portal`, the result reports on that pair and not on the best. With `build`, its `plan` holds
    up to that many portals, each the best given those before it.

    Takes up to 10,000 rooms, 10**8 visits and totals below 2**63, and raises InputError for
    anything else. About O(n**3 + k) time and O(n**2 + k) memory.
    """
    rooms = checked_rooms(times, visits)
    pair = None if portal is None else checked_portal(portal, len(rooms.times))
    top = checked_count(top, "top")
    build = None if build is None else checked_count(build, "build", MAX_BUILD)
    return Analysis(rooms).solution(top, pair, build)


def route(times: ArrayLike, visits: ArrayLike, portal: tuple[int, int] | None) -> Iterator[Leg]:
    """Walk the visits with `portal` open, or with none, yielding one quickest leg at a time.

    The input is as for `solve`. O(n**3) time, plus the length of the route, which is not stored.
    """
    rooms = checked_rooms(times, visits)
    pair = None if portal is None else checked_portal(portal, len(rooms.times))
    return Analysis(rooms).router(pair).legs()


def savings(times: ArrayLike, visits: ArrayLike) -> NDArray[np.int64]:
    """Return the symmetric n x n table of the time that each portal saves.

    The input is as for `solve`. O(n**3 log n) time, since nothing can be pruned.
    """
    return Analysis(checked_rooms(times, visits)).savings()
