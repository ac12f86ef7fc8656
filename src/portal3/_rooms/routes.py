"""Walks the legs room by room, on the input's own times."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from portal3._arrays import Array
from portal3._solution import Leg
from portal3._travel import Rooms


class Router:
    """Finds quickest paths with a given portal open, and of those the ones with fewest steps.

    A step is tight if it adds just its own time to the shortest time from the start. A
    breadth-first search over tight steps reaches each room once, so cycles that take no time
    cannot trap it. O(n^2) for each room that a leg starts in, and then O(steps) for each leg.
    """

    def __init__(self, rooms: Rooms, shortest: Array, portal: tuple[int, int] | None) -> None:
        self._visits = rooms.visits
        self._times = np.array(rooms.times)
        self._shortest = shortest
        self._portal = portal or (0, 0)
        self._times[self._portal] = self._times[self._portal[::-1]] = 0
        self._trees: dict[int, tuple[array[int], Array]] = {}

    def legs(self) -> Iterator[Leg]:
        """Yield the legs of the walk, in order."""
        return (self.leg(start, end) for start, end in pairwise(self._visits))

    def leg(self, start: int, end: int) -> Leg:
        """Return a quickest way from one room to another."""
        if start not in self._trees:
            self._trees[start] = self._tree(start)
        before, times = self._trees[start]
        path = [end]
        while path[-1] != start:
            path.append(before[path[-1]])
        path.reverse()
        first, second = self._portal
        crossing = None
        if first in path and second in path:
            one, other = path.index(first), path.index(second)
            crossing = min(one, other) if abs(one - other) == 1 else None
        return Leg(tuple(path), times.item(end), crossing)

    def _tree(self, start: int) -> tuple[array[int], Array]:
        """Return the room before each room on its path from `start`, and the time to it."""
        times = today = self._shortest[start]
        for entry, exit in self._portal, self._portal[::-1]:
            times = np.minimum(times, today[entry] + self._shortest[exit])
        tight = np.packbits(times[:, None] + self._times == times, axis=1, bitorder="little")

        before = array("H", [start]) * len(times)
        unseen = (1 << len(times)) - 1 - (1 << start)  # one bit for each room
        queue = [start]
        for room in queue:
            found = int.from_bytes(tight[room].tobytes(), "little") & unseen
            unseen -= found
            while found:
                lowest = found & -found
                found -= lowest
                queue.append(lowest.bit_length() - 1)
                before[queue[-1]] = room
        return before, times
