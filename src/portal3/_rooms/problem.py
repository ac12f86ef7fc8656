"""Reduces rooms to a Travel and ranks their portals. This is the path of `portal3 solve`."""

from __future__ import annotations

from portal3._errors import InputError
from portal3._limits import MAX_TOTAL
from portal3._search import MAX_SITES_AT_ONCE, rank_all, rank_links
from portal3._travel import Links, Travel, index_list

TYPE_CHECKING = False
if TYPE_CHECKING:
    from portal3._engine.interface import Engine
    from portal3._search.podium import Ranked
    from portal3._travel import Buffer, Rooms


class Problem:
    """The tables of one input. Building it replaces `rooms.times` by the shortest times."""

    def __init__(self, engine: Engine, rooms: Rooms) -> None:
        self._engine = engine
        self._trips = engine.count_trips(rooms.visits, len(rooms.times))
        engine.shorten(rooms.times)
        self.baseline = engine.total_time(self._trips, rooms.times)
        if self.baseline > MAX_TOTAL:
            raise InputError(
                f"the total time with no portal is {self.baseline}, "
                f"but the limit is {MAX_TOTAL} (63 bits)"
            )

        # Every room is a site, but only those with trips are origins and destinations.
        self._every = index_list(range(len(rooms.times)))
        self.busy = engine.busy_rooms(self._trips)
        self.tabulate(rooms.times)

    def tabulate(self, shortest: Buffer) -> None:
        """Take these as the shortest times."""
        self._shortest = shortest
        from_site = self._busy_columns(shortest)
        to_site = self._engine.columns_as_rows(self._busy_rows(shortest), self._every)
        trips = self._busy_rows(self._busy_columns(self._trips))
        self.travel = Travel(trips, self._busy_rows(from_site), to_site, from_site)

    def rank(self, top: int) -> Ranked:
        """Return the `top` portals that save anything: by saving, then by lowest pair."""
        engine, limit = self._engine, MAX_SITES_AT_ONCE**2 // 2
        if pairs := engine.shortlist(self._trips, self._shortest, top, limit):
            return rank_links(engine, self.travel, Links(*pairs), top)
        return rank_all(engine, self.travel, top)

    def _busy_rows(self, table: Buffer) -> Buffer:
        return table if len(self.busy) == len(table) else self._engine.take(table, self.busy)

    def _busy_columns(self, table: Buffer) -> Buffer:
        if len(self.busy) == len(table):
            return table
        turn = self._engine.columns_as_rows
        return turn(turn(table, self.busy), self._every)
