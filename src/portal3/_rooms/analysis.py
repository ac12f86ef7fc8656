"""Everything that can be said about one input of rooms."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from portal3 import _engine
from portal3._arrays import Array, as_table
from portal3._rooms.problem import Problem
from portal3._rooms.routes import Router
from portal3._search import outcome
from portal3._solution import Solution
from portal3._travel import Links, Rooms, index_list


@dataclass(frozen=True)
class LegGain:
    """A leg that the portal makes quicker: how often it is walked, and how long it takes."""

    start: int
    end: int
    count: int
    before: int
    after: int


class Analysis:
    """Finds the shortest times once, and answers each question from them."""

    def __init__(self, rooms: Rooms) -> None:
        self.rooms = rooms
        self.size = len(rooms.times)
        self._engine = _engine.load()
        self._shortest = np.array(rooms.times)
        self._problem = Problem(self._engine, Rooms(as_table(self._shortest), rooms.visits))
        self._travel, self._busy = self._problem.travel, self._problem.busy

    def solution(self, top: int, portal: tuple[int, int] | None) -> Solution[int, int]:
        """Rank the `top` portals, and report on the given one or else the best."""
        asked = None
        if portal:
            link = Links(index_list([portal[0]]), index_list([portal[1]]))
            asked = (self._engine.score(self._travel, link)[0][0], *portal)
        ranked = self._problem.rank(top)
        return outcome.solution(self._problem.baseline, ranked, asked, range(self.size))

    def savings(self) -> Array:
        """Return every portal's saving, as a symmetric table."""
        table = np.zeros((self.size, self.size), np.int64)
        links = Links(*self._engine.all_pairs(self.size))
        if len(links):
            first, second = np.asarray(links.first), np.asarray(links.second)
            table[first, second] = table[second, first] = self._engine.sweep(self._travel, links)
        return table

    def router(self, portal: tuple[int, int] | None) -> Router:
        """Return a way to walk the legs with this portal open."""
        return Router(self.rooms, self._shortest, portal)

    def distinct_legs(self) -> list[tuple[int, int]]:
        """Return the start and end of each leg that is walked at all."""
        starts, ends = np.asarray(self._travel.trips).nonzero()
        return [(self._busy[a], self._busy[b]) for a, b in zip(starts, ends, strict=True)]

    def best_legs(self, portal: tuple[int, int], count: int) -> list[LegGain]:
        """Return the legs that gain most in all, the most first."""
        trips, direct = np.asarray(self._travel.trips), np.asarray(self._travel.direct)
        gain = outcome.gain_per_trip(self._travel, *portal)
        saved = gain.astype(np.uint64).ravel() * trips.ravel()
        cells = [cell for cell in self._engine.highest(as_table(saved), count) if saved[cell]]
        legs = []
        for cell in sorted(cells, key=saved.item, reverse=True):
            start, end = (self._busy[index] for index in divmod(cell, len(trips)))
            before = direct.item(cell)
            legs.append(LegGain(start, end, trips.item(cell), before, before - gain.item(cell)))
        return legs
